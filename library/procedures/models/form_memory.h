#pragma once

#include <array>
#include <cstddef>

#include "library/formula/digest.h"
#include "library/procedures/count_models.h"
#include "library/procedures/models/count_table.h"

namespace bj {

/// Counts by canonical form, in this run and in the skeleton. A form costs several times what a
/// branch does, so each size of component has an account, and gets forms while they save more work
/// than they take.
class form_memory {
 public:
  struct form {
    digest name{};
    /// Whether it looks symmetric enough for its branches to have equal forms.
    bool symmetric = false;
  };

  form_memory(const counting_options& options, skeleton& store, watchdog& guard,
              counting_counters& counters);

  /// `outermost` marks a component of the formula itself, which a later run is sure to meet.
  bool worth_a_form(std::size_t num_vars, bool outermost) const;
  /// Sets `named`, and `found` if the count is known. `component` has no repeats.
  bool look_up(const cnf& component, bool outermost, form& named, known_count& found);
  void keep(const form& named, const mpz_class& models, ticks work, bool outermost);

 private:
  struct account {
    ticks spent = 0;
    ticks saved = 0;
    ticks last_cost = 0;
  };

  form form_of(const cnf& component, bool outermost);
  bool recall(const digest& name, variable num_vars, mpz_class& models);

  const counting_options& options_;
  skeleton& store_;
  watchdog& guard_;
  counting_counters& counters_;
  count_table table_;
  /// By the number of binary digits in a component's number of variables.
  std::array<account, 33> accounts_{};
};

}  // namespace bj
