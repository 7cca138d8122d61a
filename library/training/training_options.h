#pragma once

namespace bj {

struct training_options {
  /// Look lemmas up. Off, only symmetric branches are skipped.
  bool find = true;
  /// Store lemmas in the skeleton.
  bool write = true;
  bool variant_finder = true;
  bool embedded_finder = true;
  bool crowded_finder = true;
  /// Refute each lemma again, by deducing alone, before storing it. That takes exponential time on
  /// just the lemmas that training is for.
  bool verify_lemmas = false;
  /// Also look up and index sub-formulas that are cheaper to refute than to find.
  bool train_smallest = false;
};

}  // namespace bj
