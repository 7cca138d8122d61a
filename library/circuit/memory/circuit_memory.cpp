#include "library/circuit/memory/circuit_memory.h"

namespace bj::circuits {
namespace {

/// A goal is false for all inputs only if it implies all constraints, which is mostly just its OR.
constexpr clause_index most_assumed = 4;

}  // namespace

circuit_memory::circuit_memory(const netlist& circuit, const formula_link& link,
                               const wire_classes& classes, const memory_access& access,
                               const workshop& shop)
    : access_(access), was_gate_(circuit.num_vars()) {
  for (const variable var : circuit.gates()) was_gate_[var] = true;
  if (access.may_find) searching_.emplace(circuit, link, classes, access, known_, shop);
  if (!access.may_write) return;
  kept_.proved.names = link.names;
  kept_.proved.premises = circuit.gate_clauses();
  if (circuit.constraints.size() <= most_assumed) kept_.proved.assumed = circuit.constraints;
  kept_.least_work = access.keeps_all ? 1 : least_work_to_store(circuit.num_literals());
  kept_.file = file_circuit;
  shop.guard.poll(circuit.num_literals() / 2);
}

void circuit_memory::try_lemmas(std::span<const digest> names) {
  for (const digest& name : names) {
    if (searching_) searching_->try_lemma(name);
  }
}

void circuit_memory::try_lemmas_for(const equality& claim) {
  if (searching_) searching_->try_lemmas_for(claim);
}

const known_fact* circuit_memory::known(variable var, const netlist& circuit) const {
  if (var >= known_.size()) return nullptr;
  const std::optional<known_fact>& fact = known_[var];
  if (!fact) return nullptr;
  // A gate that has been dropped looks like an input.
  const quanton equal = fact->claim.equal;
  const bool is_gone = !equal.constant() && was_gate_[equal.var()] &&
                       circuit.kind_of(equal.var()) == netlist::kind::input;
  return is_gone ? nullptr : &*fact;
}

void circuit_memory::note(const equality& proved, ticks work, bool is_new) {
  if (!access_.may_write) return;
  proved.each_clause([&](clause_view clause, clause_id id) {
    kept_.proved.conclusions.add(clause, id);
    kept_.efforts.push_back(work);
  });
  kept_.proved.work += work;
  if (is_new) kept_.new_work += work;
}

std::optional<engine::keepsake> circuit_memory::copy_if_grown(ticks least_work) {
  if (!access_.may_write ||
      kept_.new_work < std::max({least_work, kept_.least_work, 2 * copied_work_})) {
    return std::nullopt;
  }
  copied_work_ = kept_.new_work;
  return kept_;
}

std::optional<engine::keepsake> circuit_memory::take_keepsake() {
  if (kept_.proved.assumed.size() == 0) kept_.goals.clear();
  if (!access_.may_write || (kept_.goals.empty() && kept_.new_work < kept_.least_work))
    return std::nullopt;
  return std::move(kept_);
}

}  // namespace bj::circuits
