#pragma once

#include <functional>
#include <optional>
#include <string>

#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"

namespace bj {

/// The lemma of that name if it is known to be unsatisfiable, else null.
using lemma_finder = std::function<lemma_ref(const digest&)>;

/// Checks that `steps` refutes `claim`, given the lemmas that it uses. Returns the first fault, or
/// nothing if there is none. `steps` may be any garbage. Throws `stopped`.
std::optional<std::string> fault_in_derivation(const lemma_statement& claim,
                                               const derivation& steps, const lemma_finder& find,
                                               watchdog& guard);

/// The same for a whole refutation of `formula`.
std::optional<std::string> fault_in_proof(const cnf& formula, const proof_graph& proof,
                                          watchdog& guard);

}  // namespace bj
