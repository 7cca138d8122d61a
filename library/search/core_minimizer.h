#pragma once

#include <span>
#include <vector>

#include "library/formula/clause_range.h"
#include "library/search/lasting_search.h"
#include "library/search/model_rotator.h"

namespace bj {

/// Decides which members of a core are needed. Each member is a range of clauses.
///
/// One whose clauses have a *selector* is left out by not assuming that. But a learned clause has
/// the selectors of all that it rests on, and thousands of them make a search many times slower. So
/// only the members in a *window* have one at a time. Those outside it go by *trimming*: the core
/// is refuted as it stands, with a record of what that uses.
class core_minimizer {
 public:
  /// `guard` must outlive it. Throws `stopped`, as run() does.
  core_minimizer(std::span<const clause_range> core, const cnf& formula, watchdog& guard);

  void run(const lasting_search::setting& with);
  /// The rest are unsatisfiable at any time.
  bool is_dropped(variable member) const { return needs_[selector(member).code()] == need::none; }

 private:
  variable num_members() const { return static_cast<variable>(starts_.size() - 1); }
  quanton selector(variable member) const { return {num_plain_vars_ + member, false}; }
  need& status(variable member) { return needs_[selector(member).code()]; }
  clause_view plain_clause(clause_index index) const {
    return selected_[index].first(selected_[index].size() - 1);
  }

  cnf with_selectors(std::span<const clause_range> core, const cnf& formula);
  cnf formula_of(std::span<const variable> window) const;
  void decide(std::span<const variable> window, const lasting_search::setting& with);
  void rotate(model values, variable broken, ticks work);
  void trim(const lasting_search::setting& with);

  watchdog& guard_;
  variable num_plain_vars_ = 0;
  /// Of each member's clauses in `selected_`, and then their end.
  std::vector<clause_index> starts_{0};
  cnf selected_;
  model_rotator rotator_;
  std::vector<need> needs_;
  /// What the windows' refutations have taken since the last trimming.
  ticks refuting_work_ = 0;
};

}  // namespace bj
