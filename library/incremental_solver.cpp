#include "library/incremental_solver.h"

#include <algorithm>
#include <limits>

#include "library/failure.h"
#include "library/formula/input_limits.h"
#include "library/root_folder.h"

namespace bj {
namespace {

bool is_literal(std::int32_t number) {
  return number != 0 && number != std::numeric_limits<std::int32_t>::min();
}

skeleton_options store_at(const std::optional<std::string>& root,
                          std::function<bool(ticks)> expired) {
  skeleton_options options;
  options.expired = std::move(expired);
  if (root) options.root = absolute_root(*root);
  return options;
}

}  // namespace

incremental_solver::incremental_solver(const std::optional<std::string>& root)
    : guard_([this] {
        return solving_ && stop_ && stop_() ? stop_reason::interrupt : stop_reason::none;
      }),
      store_(store_at(root, [this](ticks spent) { return !solving_ || guard_.expired(spent); })),
      deducer_(options_.deducing, guard_) {}

void incremental_solver::require_idle() const {
  if (solving_) throw call_error(error_code::wrong_state, "a callback may not use the solver");
}

quanton incremental_solver::internal(std::int32_t literal) {
  require_idle();
  if (!is_literal(literal)) throw call_error(error_code::bad_argument, "that is no literal");
  const quanton result = names_.find_or_add(literal);
  if (result.var() == formula_.num_vars()) formula_.new_variable();
  return result;
}

void incremental_solver::add(std::int32_t literal) {
  if (literal != 0) return open_clause_.push_back(internal(literal));
  constexpr input_limits limits;
  require_idle();
  if (formula_.size() >= limits.clauses ||
      formula_.num_literals() + open_clause_.size() > limits.literals) {
    throw call_error(error_code::file_too_big, "the formula is too large");
  }
  formula_.add(open_clause_);
  deducer_.add(open_clause_);
  open_clause_.clear();
}

void incremental_solver::assume(std::int32_t literal) { assumptions_.push_back(internal(literal)); }

verdict incremental_solver::solve() {
  require_idle();
  last_ = {};
  if (open_clause_.empty()) {
    guard_.rearm();
    solving_ = true;
    try {
      last_ = solve_incrementally(deducer_, formula_, assumptions_, options_, store_, guard_,
                                  counters_);
    } catch (const stopped&) {
      // Terminated while training was being set up, which leaves the deducer as it was.
    }
    store_.flush();
    solving_ = false;
    guard_.rearm();
    std::sort(last_.failed.begin(), last_.failed.end());
  }
  assumptions_.clear();
  return last_.answer;
}

std::optional<bool> incremental_solver::is_true(std::int32_t literal) const {
  if (last_.answer != verdict::satisfiable || !is_literal(literal)) return std::nullopt;
  const auto known = names_.find(literal);
  const bool value = known && known->var() < last_.values.size() && last_.values[known->var()];
  return value == (literal > 0);
}

bool incremental_solver::failed(std::int32_t literal) const {
  const auto known = is_literal(literal) ? names_.find(literal) : std::nullopt;
  return known && std::binary_search(last_.failed.begin(), last_.failed.end(), *known);
}

void incremental_solver::on_learned(std::size_t longest,
                                    std::function<void(std::int32_t*)> receive) {
  if (!receive) return deducer_.on_learned(0, {});
  deducer_.on_learned(longest, [this, receive = std::move(receive)](clause_view clause) {
    learned_.clear();
    for (const quanton literal : clause) learned_.push_back(names_.user_literal(literal));
    learned_.push_back(0);
    receive(learned_.data());
  });
}

}  // namespace bj
