#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "library/formula/clause_id.h"
#include "library/formula/instance.h"
#include "library/io/output_file.h"

namespace bj {

struct clausal_format {
  /// LRAT rather than DRAT.
  bool hints = false;
  bool binary = false;
};

}  // namespace bj

namespace bj::proofs {

/// The bytes of DRAT and LRAT, in the user's numbering. Variables beyond the formula's come after
/// the declared ones, unless those are so many that checkers would run out of numbers. Steps wait
/// in a buffer, whole, until drain() takes them to the file.
class step_writer {
 public:
  /// `formula` and `guard` must outlive it. Throws write_failure and `stopped`.
  step_writer(const std::string& path, const instance& formula, clausal_format format,
              if_present rule, watchdog& guard);

  /// `id` is at least next_id(). DRAT leaves it and the hints out. A RAT step has hints for its
  /// resolvents: each of `partners` is the position in `hints` of a clause that it resolves with,
  /// which the hints for that resolvent follow.
  void add(clause_id id, clause_view clause, id_view hints,
           std::span<const std::size_t> partners = {});
  void remove(clause_id id, clause_view clause);

  clause_id next_id() const { return next_id_; }
  /// Whether it has the empty clause. Nothing is written after that.
  bool finished() const { return finished_; }

  /// Writes the buffer out if it is full. If `guard` expires while a reader keeps it waiting, the
  /// rest stays. Throws write_failure.
  void drain(watchdog& guard) {
    if (used_ >= buffer_bytes) write_buffer(guard);
  }
  /// Writes all, and lets the file appear. Throws write_failure and `stopped`.
  void commit(watchdog& guard);
  /// In place of that. Nothing may be written afterwards.
  void discard() { file_.discard(); }

 private:
  /// Few system calls, and still in the processor's cache.
  static constexpr std::size_t buffer_bytes = 1 << 18;

  std::uint64_t number_of(clause_id id) const {
    return std::uint64_t{1} + (is_given(id) ? position_of(id) : num_given_ + std::uint64_t{id});
  }
  char* room_for(std::size_t numbers);
  char* put(char* out, std::uint64_t number, bool negative = false) const;
  long fresh_name(variable position) const;
  char* put_literals(char* out, clause_view clause) const;
  void end_step(char* out);
  void put_deletions();
  void write_buffer(watchdog& guard);

  std::span<const long> names_;
  long first_fresh_name_;
  clause_index num_given_;
  clausal_format format_;
  output_file file_;
  std::vector<char> buffer_;
  std::size_t used_ = 0;
  /// LRAT deletes many clauses in one step.
  std::vector<clause_id> deleted_;
  clause_id next_id_ = 0;
  bool finished_ = false;
};

}  // namespace bj::proofs
