#pragma once

#include <optional>
#include <vector>

#include "library/brain/brain.h"

namespace bj {

/// Proves a clause from a handful of others by trying all cases, and logs each case as a step that
/// follows by unit propagation. A technique that knows what follows, and from what, can so leave
/// the proof to it, and is checked on the way.
class case_splitter {
 public:
  explicit case_splitter(brain& state) : brain_(state), is_false_(state.num_codes()) {}

  void clear();
  void add_premise(clause_view clause, clause_id id);
  /// Uses the premises and the root's units. Nothing if `goal` does not follow.
  std::optional<clause_id> prove(clause_view goal);

 private:
  struct premise {
    std::size_t start;
    std::size_t size;
    clause_id id;
  };

  bool is_false(quanton literal) const {
    return is_false_[literal.code()] != 0 || brain_.is_false(literal);
  }
  clause_view literals_of(const premise& given) const {
    return clause_view(literals_).subspan(given.start, given.size);
  }
  void fire(const premise& given);
  void make_false(quanton literal);
  /// Makes `clause` false and propagates. Returns a literal to split on, falsity after a conflict,
  /// or truth if all premises hold.
  quanton examine(clause_view clause);

  brain& brain_;
  std::vector<premise> premises_;
  std::vector<quanton> literals_;
  std::vector<std::uint8_t> is_false_;
  std::vector<quanton> falsified_;
  /// The premises that fired, and the units that they needed.
  std::vector<clause_id> fired_;
  std::vector<clause_id> units_;
  /// The premises that are only steps on the way to a goal.
  std::vector<premise> cases_;
  /// The goal, and the cases that are open.
  std::vector<quanton> attempt_;
};

}  // namespace bj
