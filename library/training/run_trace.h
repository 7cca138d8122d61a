#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/digest.h"

namespace bj {

enum class finder_kind : std::uint8_t { equal, variant, embedded, crowded, aligned };

/// One step of a run. Literals are in the numbering of the formula that was solved.
struct trace_event {
  enum class kind : std::uint8_t {
    /// Opens `branch` below `parent`, with `literals` chosen.
    choice,
    /// Opens `branch` below `parent`, with `literals` set because their negations are refuted.
    remainder,
    /// Opens `branch` below `parent`, to refute only the part over the variables of `literals`.
    part,
    /// Propagation refutes `branch`.
    conflict,
    /// `finder` closes `branch` with a lemma that covers the variables of `literals`.
    match,
    /// The choices `literals` would be symmetric to the refuted `branch`, and are skipped.
    symmetry,
    /// A deducing search answers `branch` after `count` conflicts.
    deduction,
    /// What refuted `branch` becomes a lemma over the variables of `literals`.
    saved,
    /// `branch` has a model.
    satisfied,
    /// Constraints add up to something false, as `words` says.
    sum,
  };

  kind what = kind::choice;
  /// 0 is the whole formula. Several searches take turns, so branches of theirs interleave.
  std::uint32_t branch = 0;
  std::uint32_t parent = 0;
  std::vector<quanton> literals{};  // NOLINT(*-member-init)
  finder_kind finder = finder_kind::equal;
  /// For `match` and `saved`: the lemma, and in `count` the number of its clauses.
  digest lemma_name{};
  std::uint64_t count = 0;
  std::string words{};  // NOLINT(*-member-init)
};

/// What a report page shows of a run. The last event is the one that gave the answer, if any did.
struct run_trace {
  std::vector<trace_event> events;
  /// Events left out, after the first thousands, to keep it small.
  std::uint64_t omitted = 0;
};

}  // namespace bj
