#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "library/search/solve_instance.h"
#include "library/solver/variable_names.h"

namespace bj {

/// A formula that grows between solves, each under its own assumptions. One brain lasts through
/// them all, and so do its learned clauses. Literals are the user's. After any call has thrown, the
/// formula may lack a part, so it must not be used again.
class incremental_formula {
 public:
  /// `guard` must outlive it, and is the watchdog of every solve.
  incremental_formula(const deducing_options& options, watchdog& guard)
      : guard_(guard), search_(options, guard) {}

  /// 0 ends the open clause.
  void add(std::int32_t literal);
  /// For the next solve only.
  void assume(std::int32_t literal);
  /// Unknown if the watchdog expires, or while a clause is open.
  verdict solve(const solve_options& options, skeleton& store, solve_counters& counters);

  /// Under the last solve's model, where a variable of no clause is false. Nothing without one.
  std::optional<bool> is_true(std::int32_t literal) const;
  /// Whether the last solve's refutation used this assumption.
  bool failed(std::int32_t literal) const;

  /// `receive` gets each learned clause of up to `longest` literals, with a 0 after them.
  void on_learned(std::size_t longest, std::function<void(std::int32_t*)> receive);

 private:
  quanton internal(std::int32_t literal);

  watchdog& guard_;
  lasting_search search_;
  variable_names names_;
  /// For the model check and the training search, which need the clauses as they were given.
  cnf formula_;
  std::vector<quanton> open_clause_;
  std::vector<quanton> assumptions_;
  std::vector<std::int32_t> learned_;
  /// Its failed assumptions are sorted.
  solve_result last_;
};

}  // namespace bj
