#pragma once

#include <optional>
#include <string>
#include <unordered_set>

#include "library/formula/watchdog.h"
#include "library/kernel/derivation/check_derivation.h"
#include "library/upkeep/training_source.h"
#include "skeleton/skeleton.h"

namespace bj {

/// Solves `formula` on `store`, which then holds what was proved. Returns why it was not refuted
/// within `seconds`, or nothing if it was. Throws `stopped` if `guard` expires.
std::optional<std::string> fault_in_solving(const cnf& formula, skeleton& store, double seconds,
                                            watchdog& guard);

/// Decides whether claimed lemmas are unsatisfiable, relying only on those that it has accepted.
class lemma_judge {
 public:
  /// `fetch` finds an accepted lemma again, or returns null.
  lemma_judge(lemma_finder fetch, double seconds_per_lemma, watchdog& guard);

  struct ruling {
    /// Why the lemma is refused, if it is.
    std::optional<std::string> fault;
    /// Whether its derivation checks. If not, an accepted lemma was solved again.
    bool derivation_holds = false;
    /// The lemma as the kernel has made it anew. Null if it is refused, or held and not proved.
    lemma_ref remade{};  // NOLINT(*-member-init)
  };
  /// `held` is the lemma of that name that is relied on already, or null. If that is checked, only
  /// the derivation is in question.
  ruling judge(const lemma_dossier& dossier, const lemma* held);

 private:
  lemma_ref remake_after_solving(const lemma_statement& claim);

  lemma_finder fetch_;
  double seconds_per_lemma_;
  watchdog& guard_;
  std::unordered_set<digest, digest_hash> accepted_;
  /// No disk, so it holds only what the solver has proved here.
  skeleton scratch_{{}};
};

}  // namespace bj
