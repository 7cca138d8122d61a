#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "library/formula/digest.h"
#include "library/models/count_models.h"
#include "library/models/count_table.h"
#include "library/stabilizer/stabilizer.h"

namespace bj {

/// Counts by canonical form, in this run and in the skeleton. A form costs several times what a
/// branch does, so each size of component has an account, and gets forms while they save more work
/// than they take.
class form_memory {
 public:
  form_memory(const weighting& weights, const counting_options& options, skeleton& store,
              watchdog& guard, counting_counters& counters);

  /// `outermost` marks a component of the formula itself, which a later run is sure to meet.
  bool worth_a_form(std::size_t num_vars, bool outermost) const;
  /// Takes the form of `component`, which has no repeats, and whose variable i is `variables[i]`.
  /// If its count is known, sets `found`.
  bool look_up(cnf component, std::span<const variable> variables, bool outermost,
               known_count& found);
  void keep(const digest& name, const tally& count, ticks work, bool outermost);

  // These three are about the component that was looked up last.
  /// It covers the clauses, the projection and the weights.
  const digest& name() const { return name_; }
  /// Whether it looks symmetric enough for its branches to have equal forms.
  bool symmetric() const;
  /// For each of `literals`, whether it is known to be true in as many models as the first.
  std::vector<bool> twins_of_first(clause_view literals);

 private:
  struct account {
    ticks spent = 0;
    ticks saved = 0;
    ticks last_cost = 0;
  };

  account& own_account();
  void take_form(bool outermost);
  bool recall(tally& count);

  const weighting& weights_;
  const counting_options& options_;
  skeleton& store_;
  watchdog& guard_;
  counting_counters& counters_;
  count_table table_;
  /// By the number of binary digits in a component's number of variables.
  std::array<account, 33> accounts_{};
  /// With the marks of its roles, if it has any.
  cnf component_;
  std::size_t num_vars_ = 0;
  std::optional<stabilizer> stabilizer_;
  canon_cnf form_;
  digest name_{};
};

}  // namespace bj
