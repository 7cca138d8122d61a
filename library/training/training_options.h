#pragma once

#include <cstdint>

namespace bj {

struct training_options {
  /// Answer with a stored model, or start from one or from a stopped search. Whoever names a seed
  /// wants a search instead.
  bool recall_models = true;
  /// Look lemmas up. Off, only symmetric branches are skipped.
  bool find = true;
  /// Store lemmas in the skeleton.
  bool write = true;
  bool variant_finder = true;
  bool embedded_finder = true;
  bool crowded_finder = true;
  bool aligned_finder = true;
  /// Also train on the values that blocks of variables spell.
  bool decode_blocks = true;
  /// Give the brain the units that training has proved.
  bool hand_over = true;
  /// Store how the search stands at a time limit or an interrupt, and go on from there next time.
  bool resume = true;
  /// Refute each lemma again, by deducing alone, before storing it. That takes exponential time on
  /// just the lemmas that training is for.
  bool verify_lemmas = false;
  /// Also look up and index sub-formulas that are cheaper to refute than to find.
  bool train_smallest = false;
  /// The whole formula may be closed by a lemma whose derivation has to be found again afterwards.
  bool may_derive_again = true;
  /// A proof, if any, is only streamed. Deriving again holds its steps in memory, and a new search
  /// would not.
  bool only_streams = false;
  /// Which of several searches on one formula this is. Each favours another branching rule, and
  /// only the first looks the whole formula up.
  std::uint32_t copy = 0;
};

}  // namespace bj
