#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/deducing_options.h"
#include "library/brain/word_buffer.h"
#include "library/formula/cnf.h"

namespace bj {

/// Names a clause in the history. Later clauses have larger ids.
using clause_id = std::uint32_t;
using id_view = std::span<const clause_id>;

/// The proof log: every clause that a search was given, borrowed or derived, and whence it came.
///
/// A derived clause follows by unit propagation from its antecedents and earlier unit clauses. The
/// units are never listed, since the replay can look them up. So a clause also keeps its id when it
/// loses a literal that is false for good. Antecedents may come in any order; the order in which
/// they propagate is the quickest to replay.
class history {
 public:
  /// The id of every clause once nothing is being kept.
  static constexpr clause_id no_id = 0xFFFFFFFF;

  explicit history(tracking track) : track_(track) {}

  bool kept() const { return track_ != tracking::none; }
  /// Gives up at once if a bounded history would be spent on the formula itself.
  void expect(const cnf& formula);
  clause_id give(clause_view clause);
  clause_id derive(clause_view clause, id_view antecedents) {
    return kept() ? append(clause, antecedents, 0) : no_id;
  }

  /// Where another search has a clause.
  struct origin {
    std::uint32_t thread;
    clause_id id;
  };
  clause_id borrow(clause_view clause, origin from) {
    return kept() ? append(clause, std::array{from.thread, from.id}, borrowed_flag) : no_id;
  }
  /// The id that the next clause gets.
  clause_id end() const { return static_cast<clause_id>(words_.size()); }

  clause_view literals(clause_id id) const {
    const std::uint32_t* const record = words_.data() + id;
    return {reinterpret_cast<const quanton*>(record + header_words), record[0]};
  }
  id_view antecedents(clause_id id) const {
    const std::uint32_t* const record = words_.data() + id;
    return {record + header_words + record[0], record[1]};
  }
  /// For prefetching.
  const void* address(clause_id id) const { return words_.data() + id; }
  bool given(clause_id id) const { return (words_.data()[id + 1] & given_flag) != 0; }
  /// Of a given clause: how many were given before it.
  clause_index position(clause_id id) const { return words_.data()[id + 1] & ~given_flag; }
  bool borrowed(clause_id id) const {
    return !given(id) && (words_.data()[id + 1] & borrowed_flag) != 0;
  }
  origin origin_of(clause_id id) const {
    const std::uint32_t* const place = words_.data() + id + header_words + words_.data()[id];
    return {place[0], place[1]};
  }
  /// The first clause that is just `literal`, or no_id.
  clause_id unit(quanton literal) const {
    return literal.code() < units_.size() ? units_[literal.code()] : no_id;
  }

 private:
  /// An id is the offset of a record: the number of literals, the number of antecedents or the
  /// flagged position, the literals, and the antecedents or the origin.
  static constexpr std::size_t header_words = 2;
  static constexpr std::uint32_t given_flag = 0x80000000;
  static constexpr std::uint32_t borrowed_flag = 0x40000000;

  clause_id append(clause_view clause, id_view antecedents, std::uint32_t tag);
  void give_up();

  tracking track_;
  word_buffer words_;
  std::vector<clause_id> units_;
  clause_index num_given_ = 0;
};

}  // namespace bj
