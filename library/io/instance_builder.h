#pragma once

#include <cstdint>
#include <string>

#include "library/io/dimacs.h"
#include "library/io/input_warnings.h"

namespace bj {

/// Takes a header and literals in the user's numbering, however they were written, holds them to
/// the header and the limits, and makes an instance of them. Throws input_error.
class instance_builder {
 public:
  instance_builder(const read_options& options, input_warnings& warnings);

  void declare(long vars, long clauses, const input_place& at);
  /// In place of that, for a header with no counts.
  void declare_incremental();
  /// 0 ends a clause.
  void add(long literal, const input_place& at) {
    if (open_length_ == 0) open_clause(at);
    if (literal == 0) {
      close_clause();
      return;
    }
    if (literal > largest_allowed_ || literal < -largest_allowed_) take_large_literal(literal, at);
    if (++open_length_ > options_.limits.clause_length ||
        clauses_.num_literals() >= options_.limits.literals) {
      refuse_length(at);
    }
    clauses_.push(quanton::from_dimacs(literal));
  }
  /// Puts `literal` before all that was added.
  void add_first(long literal, const input_place& at, watchdog& guard);
  /// Each takes a whole line, without its 0. Those literals must have passed admit().
  void add_xor(std::vector<long> literals, const input_place& at);
  void add_query(std::span<const long> assumptions);
  /// Holds the last of `length` literals of such a line to the header and the limits.
  void admit(long literal, std::size_t length, const input_place& at);
  instance finish(const input_place& end, watchdog& guard);

  bool is_incremental() const { return incremental_; }
  /// Whether it has had neither a header nor a literal.
  bool is_empty() const { return !declared_ && clauses_begun() == 0 && xor_lines_.empty(); }
  /// Counts the open clause too.
  long clauses_begun() const { return long{clauses_.size()} + (inside_clause() ? 1 : 0); }
  /// Some headers count the XOR lines, and some do not.
  bool has_all_clauses() const {
    return clauses_begun() == declared_clauses_ ||
           clauses_begun() + std::ssize(xor_lines_) == declared_clauses_;
  }
  bool inside_clause() const { return open_length_ != 0; }
  /// Adds the counts so far.
  void annotate(input_error& error) const;

 private:
  void open_clause(const input_place& at) {
    clause_start_ = at;
    if (clauses_.size() >= expected_clauses_) open_unexpected_clause();
  }
  void close_clause() {
    clauses_.close();
    open_length_ = 0;
  }
  void open_unexpected_clause();
  void take_large_literal(long literal, const input_place& at);
  [[noreturn]] void refuse_length(const input_place& at) const;
  std::string wrong_count(const std::string& found) const;

  read_options options_;
  input_warnings& warnings_;
  /// The user's variable n is variable n - 1 here.
  cnf clauses_;
  std::vector<xor_line> xor_lines_;
  /// Of those lines.
  std::uint64_t xor_literals_ = 0;
  long largest_in_xor_ = 0;
  bool declared_ = false;
  bool incremental_ = false;
  long declared_vars_ = 0;
  long declared_clauses_ = 0;
  long largest_allowed_ = input_limits::largest_variable;
  /// So many clauses need no closer look.
  std::uint64_t expected_clauses_ = 0;
  std::uint64_t open_length_ = 0;
  input_place clause_start_;
  input_place first_surplus_;
};

}  // namespace bj
