#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace bj {

struct finder_counters {
  std::uint64_t tries = 0;
  /// Proposals that passed the use check.
  std::uint64_t hits = 0;
  /// In ticks.
  std::uint64_t work = 0;
};

struct training_counters {
  /// Conflicts, those of the deducing searches under training nodes too, and nodes closed by uses.
  std::uint64_t laps = 0;
  std::uint64_t recoils = 0;
  std::uint64_t nodes = 0;
  /// New lemmas.
  std::uint64_t saved = 0;
  /// Uses of lemmas that were already there.
  std::uint64_t finds = 0;
  /// Candidates that an invariant ruled out.
  std::uint64_t quick_discards = 0;
  /// Branches that a symmetry closed.
  std::uint64_t symmetric_branches = 0;
  /// Proposals that the use check turned down.
  std::uint64_t rejected_uses = 0;
  std::uint64_t remembered_models = 0;
  std::uint64_t unchecked_lemmas = 0;
  std::uint64_t refused_lemmas = 0;
  std::uint64_t kernel_work = 0;
  std::uint64_t guiding_models = 0;
  std::uint64_t doubts_settled = 0;
  std::uint64_t resumed_clauses = 0;
  /// What the lemmas and models that served the whole formula took to find, in ticks.
  std::uint64_t recalled_work = 0;
  finder_counters equal, variant, embedded, crowded, aligned;
  /// The leaves of the search tree that lemmas and symmetries skipped, in decimal.
  std::string skipped_tree = "0";
};

struct training_counter {
  /// Empty if users see it only as a part of a sum.
  std::string_view name;
  std::uint64_t training_counters::*member;
  std::string_view help;
};

/// The plain counts. Those of the finders follow from finder_table().
inline constexpr auto training_counter_table = std::to_array<training_counter>({
    {"", &training_counters::recoils, ""},
    {"", &training_counters::saved, ""},
    {"", &training_counters::finds, ""},
    {"training_laps", &training_counters::laps, "Backtracks of the training search."},
    {"nodes", &training_counters::nodes, "Nodes of the training search."},
    {"quick_discards", &training_counters::quick_discards,
     "Candidates that an invariant ruled out."},
    {"symmetric_branches", &training_counters::symmetric_branches,
     "Branches that a symmetry closed."},
    {"rejected_uses", &training_counters::rejected_uses,
     "Proposals that the use check turned down."},
    {"remembered_models", &training_counters::remembered_models, "Models taken from the skeleton."},
    {"unchecked_lemmas", &training_counters::unchecked_lemmas,
     "Lemmas made on trust, or from one that was."},
    {"refused_lemmas", &training_counters::refused_lemmas,
     "Lemmas that failed the kernel's check."},
    {"kernel_work", &training_counters::kernel_work, "Ticks spent checking new lemmas."},
    {"guiding_models", &training_counters::guiding_models,
     "Models of similar formulas that the search started from."},
    {"doubts_settled", &training_counters::doubts_settled,
     "Clauses of an aligned lemma that needed a search."},
    {"resumed_clauses", &training_counters::resumed_clauses,
     "Learned clauses taken over from a run that was stopped."},
    {"", &training_counters::recalled_work, ""},
});

}  // namespace bj
