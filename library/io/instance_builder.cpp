#include "library/io/instance_builder.h"

#include <algorithm>
#include <utility>

#include "library/io/renumbering.h"
#include "library/io/xor_encoding.h"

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

instance_builder::instance_builder(const read_options& options, input_warnings& warnings)
    : options_(options), warnings_(warnings) {}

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
  largest_allowed_ = vars;
  expected_clauses_ = clauses;
}

void instance_builder::declare_incremental() {
  declared_ = incremental_ = true;
  expected_clauses_ = options_.limits.clauses;
}

void instance_builder::admit(long literal, std::size_t length, const input_place& at) {
  if (literal > largest_allowed_ || literal < -largest_allowed_) take_large_literal(literal, at);
  if (length > options_.limits.clause_length) {
    throw input_error(input_fault::dimacs_clause_too_long,
                      "this line has more literals than the limit of " +
                          std::to_string(options_.limits.clause_length),
                      at);
  }
}

void instance_builder::add_xor(std::vector<long> literals, const input_place& at) {
  if (is_empty()) {
    warnings_.forgive(input_fault::dimacs_no_cnf_declaration,
                      "there is no 'p cnf' header before the first XOR line",
                      "the counts come from the clauses", at);
  }
  // A line takes the memory of several literals, even if it has none.
  xor_literals_ += literals.size() + sizeof(xor_line);
  if (xor_literals_ > options_.limits.literals) {
    throw past_limit(options_.limits.literals, "there are more literals", at);
  }
  for (const long literal : literals)
    largest_in_xor_ = std::max(largest_in_xor_, std::abs(literal));
  xor_lines_.push_back({std::move(literals), {}});
}

void instance_builder::add_query(std::span<const long> assumptions) {
  std::vector<quanton> assumed;
  for (const long literal : assumptions) assumed.push_back(quanton::from_dimacs(literal));
  (*options_.take_query)({clauses_, assumed});
  clauses_.clear();
}

void instance_builder::open_unexpected_clause() {
  if (clauses_.size() >= options_.limits.clauses) {
    throw past_limit(options_.limits.clauses, "there are more clauses", clause_start_);
  }
  const long surplus = long{clauses_.size()} - declared_clauses_;
  if (surplus == 0) first_surplus_ = clause_start_;
  if (!declared_ && xor_lines_.empty()) {
    warnings_.forgive(input_fault::dimacs_no_cnf_declaration,
                      "there is no 'p cnf' header before the first clause",
                      "the counts come from the clauses", clause_start_);
  }
  if (options_.relaxed) {
    expected_clauses_ = options_.limits.clauses;
  } else if (surplus == most_surplus_clauses) {
    throw input_warnings::doubtful(input_fault::dimacs_bad_cls_num,
                                   wrong_count("more than " + std::to_string(clauses_.size())),
                                   first_surplus_);
  }
}

void instance_builder::add_first(long literal, const input_place& at, watchdog& guard) {
  if (literal > largest_allowed_ || literal < -largest_allowed_) take_large_literal(literal, at);
  if (clauses_begun() == 0) return add(literal, at);
  const bool last_is_open = inside_clause();
  if (last_is_open) clauses_.close();
  const cnf earlier = std::exchange(clauses_, {});
  if (literal == 0) {
    clauses_.close();
  } else {
    clauses_.push(quanton::from_dimacs(literal));
  }
  for (clause_index index = 0; index < earlier.size(); ++index) {
    guard.poll(1 + earlier[index].size());
    for (const quanton each : earlier[index]) clauses_.push(each);
    if (index + 1 < earlier.size() || !last_is_open) clauses_.close();
  }
}

instance instance_builder::finish(const input_place& end, watchdog& guard) {
  if (is_empty()) {
    warnings_.forgive(input_fault::dimacs_no_cnf_declaration,
                      "the input has no 'p cnf' header and no clauses", "it is the empty formula",
                      end);
  }
  if (inside_clause()) {
    warnings_.forgive(input_fault::dimacs_format_err,
                      "the last clause does not end in 0, so the input may be cut short",
                      "it is taken as it is", clause_start_);
  }
  if (declared_ && !incremental_ && !has_all_clauses()) {
    const long found = clauses_begun() + std::ssize(xor_lines_);
    const std::string taken =
        found < declared_clauses_
            ? std::to_string(found) + " of " + counted(declared_clauses_, "clause") + " were found"
            : "all are taken";
    warnings_.forgive(input_fault::dimacs_bad_cls_num, wrong_count(std::to_string(found)),
                      taken.c_str(), clauses_begun() > declared_clauses_ ? first_surplus_ : end);
  }
  if (inside_clause()) close_clause();
  const long user_vars = std::max({long{clauses_.num_vars()}, declared_vars_, largest_in_xor_});
  const long helper_vars =
      encode_xor_lines(xor_lines_, user_vars, clauses_, options_.limits, guard);
  instance result = without_gaps(std::move(clauses_), guard);
  result.declared_vars = user_vars + helper_vars;
  result.helper_vars = helper_vars;
  result.xor_lines = std::move(xor_lines_);
  return result;
}

void instance_builder::annotate(input_error& error) const {
  error.declared_vars = declared_vars_;
  error.declared_clauses = declared_clauses_;
  error.read_clauses = clauses_.size();
}

void instance_builder::take_large_literal(long literal, const input_place& at) {
  constexpr long largest = input_limits::largest_variable;
  const std::string beyond = "literal " + std::to_string(literal) + " is beyond the ";
  try {
    if (literal > largest || literal < -largest) {
      throw input_error(input_fault::dimacs_bad_literal,
                        beyond + "limit of " + counted(largest, "variable"), at);
    }
    warnings_.forgive(input_fault::dimacs_bad_literal,
                      beyond + "header's " + counted(declared_vars_, "variable"),
                      "the count grows to fit all literals", at);
  } catch (input_error& error) {
    error.bad_literal = literal;
    throw;
  }
  largest_allowed_ = largest;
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

std::string instance_builder::wrong_count(const std::string& found) const {
  return "the header declares " + counted(declared_clauses_, "clause") + ", but the input has " +
         found;
}

}  // namespace bj
