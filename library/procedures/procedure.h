#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "library/formula/lemma.h"

namespace bj {

/// A formula has more variables than a published procedure can take. Thrown before any table is
/// allocated. The message is for the user, and names the limit.
struct too_large_for_procedure : std::length_error {
  too_large_for_procedure(const std::string& message, variable most_variables)
      : std::length_error(message), limit(most_variables) {}
  variable limit;
};

/// What backs an unsatisfiable answer, if the caller asks for it.
struct evidence_request {
  bool core = false;
  bool proof = false;

  bool any() const { return core || proof; }
};

/// The clauses that a refutation used, ascending, and steps that lead from them to the empty clause
/// by unit propagation.
struct refutation_evidence {
  std::vector<clause_index> core;
  cnf steps;
};

/// Which part of a run gave the answer.
enum class decider : std::uint8_t {
  /// The watchdog expired first.
  nobody,
  /// The published procedure, with the one of its two claims that is sound.
  procedure,
  /// The search that follows its other claim: the exact cover search, or the brain.
  completion,
};

/// What the cover and the triple procedure both give.
struct procedure_result {
  /// Unknown only if the watchdog expired; it knows why.
  verdict answer = verdict::unknown;
  /// What the published procedure alone says, which may be wrong. Unknown if it was stopped.
  verdict claim = verdict::unknown;
  decider decided_by = decider::nobody;
  /// A model, checked against the formula.
  model values;
  /// If any evidence was asked for: the clauses that the refutation used, ascending.
  std::vector<clause_index> core;
  /// If asked for. It uses no lemma.
  std::optional<proof_graph> proof;

  bool claim_was_wrong() const { return answer != verdict::unknown && claim != answer; }

  void attach(refutation_evidence evidence, evidence_request wanted) {
    core = std::move(evidence.core);
    if (wanted.proof) proof.emplace().top.steps = std::move(evidence.steps);
  }
};

}  // namespace bj
