#include "library/io/instance_builder.h"

#include <algorithm>
#include <utility>

#include "library/io/renumbering.h"

namespace bj {
namespace {

/// Clauses past the declared number are counted for the message, but not without end.
constexpr long most_surplus_clauses = 100'000;

std::string counted(long count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

input_error past_limit(std::uint64_t limit, const std::string& what, const input_place& at) {
  return {input_fault::file_too_big, what + " than the limit of " + std::to_string(limit), at};
}

}  // namespace

input_error doubtful_input(input_fault fault, const std::string& cause, const input_place& at) {
  return {fault, cause + "; --relaxed reads it anyway", at};
}

instance_builder::instance_builder(const read_options& options)
    : options_(options), expected_clauses_(options.relaxed ? options.limits.clauses : 0) {}

void instance_builder::declare(long vars, long clauses, const input_place& at) {
  declared_ = true;
  declared_vars_ = vars;
  declared_clauses_ = clauses;
  if (vars < 0 || clauses < 0) {
    throw input_error(input_fault::dimacs_format_err, "the header declares a negative count", at);
  }
  if (vars > input_limits::largest_variable) {
    throw past_limit(input_limits::largest_variable, "the header declares more variables", at);
  }
  if (std::cmp_greater(clauses, options_.limits.clauses)) {
    throw past_limit(options_.limits.clauses, "the header declares more clauses", at);
  }
  if (!options_.relaxed) {
    largest_allowed_ = vars;
    expected_clauses_ = clauses;
  }
}

void instance_builder::open_unexpected_clause() {
  if (options_.relaxed) {
    throw past_limit(options_.limits.clauses, "there are more clauses", clause_start_);
  }
  if (!declared_) {
    throw doubtful_input(input_fault::dimacs_no_cnf_declaration,
                         "there is no 'p cnf' header before the first clause", clause_start_);
  }
  const long surplus = long{clauses_.size()} - declared_clauses_;
  if (surplus == 0) first_surplus_ = clause_start_;
  if (surplus == most_surplus_clauses) {
    refuse_count("more than " + std::to_string(clauses_.size()), first_surplus_);
  }
}

instance instance_builder::finish(const input_place& end, watchdog& guard) {
  if (!options_.relaxed) {
    if (!declared_) {
      throw doubtful_input(input_fault::dimacs_no_cnf_declaration,
                           "the input has no 'p cnf' header and no clauses", end);
    }
    if (inside_clause()) {
      throw doubtful_input(input_fault::dimacs_format_err,
                           "the last clause does not end in 0, so the input may be cut short",
                           clause_start_);
    }
    const long found = clauses_.size();
    if (found != declared_clauses_) {
      refuse_count(std::to_string(found), found > declared_clauses_ ? first_surplus_ : end);
    }
  }
  if (inside_clause()) close_clause();
  instance result = without_gaps(std::move(clauses_), guard);
  result.declared_vars = std::max(result.declared_vars, declared_vars_);
  return result;
}

void instance_builder::annotate(input_error& error) const {
  error.declared_vars = declared_vars_;
  error.declared_clauses = declared_clauses_;
  error.read_clauses = clauses_.size();
}

void instance_builder::refuse_literal(long literal, const input_place& at) const {
  constexpr long largest = input_limits::largest_variable;
  const std::string beyond = "literal " + std::to_string(literal) + " is beyond the ";
  input_error error =
      literal > largest || literal < -largest
          ? input_error(input_fault::dimacs_bad_literal,
                        beyond + "limit of " + counted(largest, "variable"), at)
          : doubtful_input(input_fault::dimacs_bad_literal,
                           beyond + "header's " + counted(declared_vars_, "variable"), at);
  error.bad_literal = literal;
  throw input_error(error);
}

void instance_builder::refuse_length(const input_place& at) const {
  const input_limits& limits = options_.limits;
  if (open_length_ <= limits.clause_length) {
    throw past_limit(limits.literals, "there are more literals", at);
  }
  throw input_error(
      input_fault::dimacs_clause_too_long,
      "this clause has more literals than the limit of " + std::to_string(limits.clause_length),
      clause_start_);
}

void instance_builder::refuse_count(const std::string& found, const input_place& at) const {
  throw doubtful_input(input_fault::dimacs_bad_cls_num,
                       "the header declares " + counted(declared_clauses_, "clause") +
                           ", but the input has " + found,
                       at);
}

}  // namespace bj
