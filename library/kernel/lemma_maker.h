#pragma once

#include <cstdint>
#include <string>

#include "library/kernel/case_split.h"
#include "library/kernel/derivation/check_derivation.h"
#include "library/kernel/exhaustion.h"
#include "library/kernel/replay.h"

namespace bj {

/// The only maker of lemmas. Each function checks a reason against the statement's own clauses, and
/// gives null if it does not hold there. A lemma that rests on an unchecked one takes over its
/// mark. All may throw `stopped`.
class lemma_maker {
 public:
  static lemma_ref by_cases(lemma_statement stated, const case_split& cases, watchdog& guard);
  /// For derivations from elsewhere, which may be any garbage. It is much slower.
  static lemma_ref by_derivation(lemma_statement stated, const derivation& steps,
                                 const lemma_finder& find, watchdog& guard);
  /// The core of a finished replay. It has no name, and serves to prove a lemma that has.
  static lemma_ref by_replay(const replay& finished, watchdog& guard);
  /// That the premises of a replay imply its conclusions, as an entailment.
  static lemma_ref by_conclusions(const replay& finished, std::uint64_t work);
  /// That the clauses of a finished exhaustion imply the empty one, as an entailment.
  static lemma_ref by_exhaustion(const exhaustion& finished, std::uint64_t work);
  /// The axiom that `holes` + 1 pigeons do not fit. Each hole is one at-most-one group, so its size
  /// is quadratic rather than cubic.
  static lemma_ref pigeonhole(std::uint32_t holes);
  /// Takes a statement on trust, and marks it with `version`, or with this one if that is empty.
  static lemma_ref unchecked(lemma_statement stated, const std::string& version = {});
  /// The same for an entailment.
  static lemma_ref unchecked(const cnf& premises, const cnf& conclusions, std::uint64_t work);

 private:
  static lemma_ref make(lemma_statement stated, std::string unchecked_by);
};

}  // namespace bj
