#include "library/solver/incremental_formula.h"

#include <algorithm>
#include <limits>

#include "library/io/call_error.h"
#include "library/io/input_limits.h"

namespace bj {
namespace {

bool is_literal(std::int32_t number) {
  return number != 0 && number != std::numeric_limits<std::int32_t>::min();
}

}  // namespace

quanton incremental_formula::internal(std::int32_t literal) {
  if (!is_literal(literal)) throw call_error(error_code::bad_argument, "that is no literal");
  const quanton result = names_.find_or_add(literal);
  if (result.var() == formula_.num_vars()) formula_.new_variable();
  return result;
}

void incremental_formula::add(std::int32_t literal) {
  if (literal != 0) return open_clause_.push_back(internal(literal));
  constexpr input_limits limits;
  if (formula_.size() >= limits.clauses ||
      formula_.num_literals() + open_clause_.size() > limits.literals) {
    throw call_error(error_code::file_too_big, "the formula is too large");
  }
  formula_.add(open_clause_);
  search_.deducer.add(open_clause_);
  open_clause_.clear();
}

void incremental_formula::assume(std::int32_t literal) {
  assumptions_.push_back(internal(literal));
}

verdict incremental_formula::solve(const solve_options& options, skeleton& store,
                                   solve_counters& counters) {
  last_ = {};
  if (open_clause_.empty()) {
    last_ = solve_incrementally(search_, formula_, assumptions_, options, store, guard_, counters);
    std::sort(last_.failed.begin(), last_.failed.end());
  }
  assumptions_.clear();
  return last_.answer;
}

std::optional<bool> incremental_formula::is_true(std::int32_t literal) const {
  if (last_.answer != verdict::satisfiable || !is_literal(literal)) return std::nullopt;
  const auto known = names_.find(literal);
  const bool value = known && known->var() < last_.values.size() && last_.values[known->var()];
  return value == (literal > 0);
}

bool incremental_formula::failed(std::int32_t literal) const {
  const auto known = is_literal(literal) ? names_.find(literal) : std::nullopt;
  return known && std::binary_search(last_.failed.begin(), last_.failed.end(), *known);
}

void incremental_formula::on_learned(std::size_t longest,
                                     std::function<void(std::int32_t*)> receive) {
  if (!receive) return search_.deducer.on_learned(0, {});
  search_.deducer.on_learned(longest, [this, receive = std::move(receive)](clause_view clause) {
    learned_.clear();
    for (const quanton literal : clause) learned_.push_back(names_.user_literal(literal));
    learned_.push_back(0);
    receive(learned_.data());
  });
}

}  // namespace bj
