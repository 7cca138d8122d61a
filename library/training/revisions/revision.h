#pragma once

#include <optional>
#include <string>
#include <vector>

#include "library/formula/substitution.h"
#include "library/formula/watchdog.h"
#include "skeleton/skeleton.h"

namespace bj {

/// A formula that was worked on, and what came of that. It is in that formula's own numbering.
/// Nothing in it is trusted.
struct revision {
  /// How a search stood when it met a limit.
  struct progress {
    /// An entailment. Its premises are the formula, and its conclusions first what the search had
    /// left of that, and then what it had learned.
    digest lemma_name{};
    /// Of the learned ones.
    std::vector<std::uint16_t> glues;
    /// These two are as in a reduction, and the next two as in an experience.
    cnf repairs;
    std::vector<quanton> goals;
    std::vector<quanton> choices;
    std::uint64_t reductions = 0;
    /// Whether sweeping still had most of the time.
    bool was_sweeping = false;
  };

  ticks work = 0;
  /// If sweeping has shrunk the formula, the work before it began. Otherwise 0.
  ticks work_before_sweeping = 0;
  std::vector<digest> circuit_lemmas;

  /// Encoded. Empty if it goes with neither a model nor a core.
  std::string formula;
  model values;
  /// A lemma, and its map into the formula, which has no constants.
  std::optional<index_entry> core;
  std::optional<progress> unfinished;
};

std::string encode(const revision& stored);
/// Nothing if the bytes are not such an encoding.
std::optional<revision> decode_revision(std::string_view bytes);

}  // namespace bj
