#include "library/linear/proving/row_prover.h"

#include "library/formula/encoding.h"
#include "library/linear/proving/by_cases.h"
#include "library/linear/proving/by_counters.h"

namespace bj::linear {
namespace {

/// For the search that an encoding needs if it does not propagate.
constexpr ticks least_proof_search = 5'000'000;
constexpr ticks proof_search_per_literal = 20'000;

}  // namespace

std::shared_ptr<const fragment> row_prover::prove(const row& claimed) {
  if (claimed.written != row::form::encoded) return prove_anew(claimed);
  std::string bytes = encode(claimed.support.clauses);
  for (const std::uint32_t number : {claimed.size, claimed.bound, claimed.is_parity ? 1U : 0U}) {
    put_varint(bytes, number);
  }
  guard_.poll(bytes.size());
  const digest key = sha256(bytes);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  return known_.emplace(key, prove_anew(claimed)).first->second;
}

std::shared_ptr<const fragment> row_prover::prove_anew(const row& claimed) {
  const ticks budget =
      least_proof_search + proof_search_per_literal * claimed.support.clauses.num_literals();
  std::optional<fragment> made = claimed.written == row::form::encoded
                                     ? prove_by_counters(claimed, budget, guard_)
                                     : prove_by_cases(claimed, guard_);
  ++(made ? counters_.proved : counters_.unproved);
  return made ? std::make_shared<const fragment>(std::move(*made)) : nullptr;
}

}  // namespace bj::linear
