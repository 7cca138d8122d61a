#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "library/kernel/use_check.h"

namespace bj {

/// Why a formula is unsatisfiable, in the shape that training finds: some units hold, and under
/// them one use refutes the formula. With no units it is just that use.
struct case_split {
  /// One refuted choice, of which each unit's negation is an image. Say `base` refutes the choice,
  /// and the formula implies the image of `base` under some map. Then the formula refutes the image
  /// of the choice.
  struct symmetric_cases {
    cnf base;
    quanton choice;
    /// Refutes the choice in `base`.
    proposal first;
    std::vector<substitution> symmetries;
    /// For each unit, the symmetries that lead from the choice to its negation, in order.
    std::vector<std::vector<std::uint32_t>> ways;
    /// Whether `base` implies its image under each symmetry, so that no way needs a check of its
    /// own.
    bool closed = false;
  };

  std::vector<quanton> units{};  // NOLINT(*-member-init)
  /// Without them, propagation refutes the negation of each unit.
  std::optional<symmetric_cases> branches{};  // NOLINT(*-member-init)
  proposal last{};
};

/// Whether `cases` show that `formula` is unsatisfiable, given that the lemmas that they use are.
/// They may be any garbage. Throws `stopped`.
bool is_refuted_by(const cnf& formula, const case_split& cases, watchdog& guard);

}  // namespace bj
