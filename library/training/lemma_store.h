#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"
#include "library/kernel/case_split.h"
#include "library/training/training_counters.h"
#include "library/training/training_options.h"
#include "skeleton/skeleton.h"

namespace bj {

/// One solve's dealings with the skeleton. It obeys the options, keeps the counters and, when a
/// proof is wanted, holds on to every lemma and derivation that the proof may need.
class lemma_store {
 public:
  lemma_store(skeleton& store, const training_options& options, training_counters& counters,
              watchdog& guard, bool for_proof);

  /// Whether save() would store these steps along with the lemma.
  bool may_keep(const lemma& made, const derivation& steps) const;
  /// The most literals that those can have, for a lemma that is a part of `formula`.
  std::size_t largest_derivation(const cnf& formula) const;
  /// Has the kernel make a lemma, on trust if there is no reason. Null if it refuses.
  lemma_ref make(lemma_statement stated, const std::optional<case_split>& reason);
  /// `made` must have its name. Without steps, a proof cannot cite it.
  lemma_ref save(lemma_ref made, std::optional<derivation> steps);
  /// The pigeonhole lemma in implicit form. It is known by construction, and never stored.
  lemma_ref implicit(std::uint32_t holes);

  /// `use` maps into the formula that `key` names.
  void index(index_kind kind, const digest& key, const proposal& use);
  /// Uses in the formula that `key` names, which has `num_vars` variables.
  std::vector<proposal> look_up(index_kind kind, const digest& key, variable num_vars);
  /// Counts a checked use of a lemma that was already there.
  void note_find(const lemma& used);

  /// Whether a proof can cite it: its derivation and those of all it rests on are at hand. Always
  /// true if no proof is wanted.
  bool provable(const lemma_ref& used);
  /// Takes over the lemmas of another solve or worker, which come in that order too.
  void adopt(std::span<const proof_graph::node> others);
  /// All that a proof can cite, each after those that it uses.
  std::span<const proof_graph::node> pinned() const { return pinned_; }
  /// `top` with all that it rests on, which must be provable.
  proof_graph assemble(derivation top) const;

  skeleton& store() { return store_; }
  bool for_proof() const { return for_proof_; }

 private:
  void pin(proof_graph::node node);

  skeleton& store_;
  const training_options& options_;
  training_counters& counters_;
  watchdog& guard_;
  bool for_proof_;
  /// Each comes after those it uses.
  std::vector<proof_graph::node> pinned_;
  std::unordered_map<digest, std::size_t, digest_hash> position_;
  std::unordered_map<std::uint32_t, lemma_ref> implicit_;
};

}  // namespace bj
