#pragma once

#include <optional>
#include <vector>

#include "library/brain/engine.h"
#include "library/circuit/memory/recollection.h"

namespace bj::circuits {

/// What the passes over one recovered circuit know from the skeleton, and have proved for it.
class circuit_memory final : public sweep_memory {
 public:
  /// Before the first pass. What the arguments refer to must last until end_pass().
  circuit_memory(const netlist& circuit, const formula_link& link, const wire_classes& classes,
                 const memory_access& access, const workshop& shop);

  // These two do nothing after the first pass, which changes the circuit.
  void try_lemmas(std::span<const digest> names);
  void try_lemmas_for(const equality& claim) override;
  void end_pass() { searching_.reset(); }

  const known_fact* known(variable var, const netlist& circuit) const override;
  void note(const equality& proved, ticks work, bool is_new) override;

  /// Hears of the goals that are still open.
  void note_goals(clause_view goals) { kept_.goals.assign(goals.begin(), goals.end()); }

  /// What it has so far, once its new proofs have taken `least_work`, and twice those of the last
  /// copy.
  std::optional<engine::keepsake> copy_if_grown(ticks least_work);
  /// Nothing if it is not to write, or has nothing of worth. It must not be used again.
  std::optional<engine::keepsake> take_keepsake();

 private:
  memory_access access_;
  std::vector<std::optional<known_fact>> known_;
  std::vector<bool> was_gate_;
  std::optional<recollection> searching_;
  engine::keepsake kept_;
  ticks copied_work_ = 0;
};

}  // namespace bj::circuits
