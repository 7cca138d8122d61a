#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "library/solve_instance.h"
#include "library/variable_names.h"

namespace bj {

/// A formula that grows between solves, each under its own assumptions: what an IPASIR solver is.
/// One deducing search and one skeleton last through them all, and so do learned clauses and
/// lemmas. Literals are the user's. After any call has thrown, the formula may lack a part, so the
/// solver must not be used again.
class incremental_solver {
 public:
  /// Without a root it trains in memory.
  explicit incremental_solver(const std::optional<std::string>& root);

  /// 0 ends the open clause.
  void add(std::int32_t literal);
  /// For the next solve only.
  void assume(std::int32_t literal);
  /// Unknown if terminated, or while a clause is open.
  verdict solve();

  /// Under the last solve's model, where a variable of no clause is false. Nothing without one.
  std::optional<bool> is_true(std::int32_t literal) const;
  /// Whether the last solve's refutation used this assumption.
  bool failed(std::int32_t literal) const;

  /// A solve stops once `stop` returns true.
  void on_terminate(std::function<bool()> stop) { stop_ = std::move(stop); }
  /// `receive` gets each learned clause of up to `longest` literals, with a 0 after them.
  void on_learned(std::size_t longest, std::function<void(std::int32_t*)> receive);

 private:
  void require_idle() const;
  quanton internal(std::int32_t literal);

  std::function<bool()> stop_;
  bool solving_ = false;
  watchdog guard_;
  solve_options options_;
  solve_counters counters_;
  skeleton store_;
  deducing_search deducer_;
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
