#include "library/linear/recovery/signs.h"

#include <algorithm>
#include <array>

#include "library/formula/random.h"
#include "library/linear/recovery/neighbourhood.h"

namespace bj::linear {
namespace {

constexpr std::size_t most_sampled = 4'000;
constexpr std::size_t clauses_per_sample = 16;
constexpr std::size_t least_sampled = 100;
constexpr std::size_t most_neighbours_read = 128;
constexpr std::size_t widest_parity_sampled = 8;
constexpr variable least_variables_to_select = 100;

bool looks_like_parity(clause_view clause, const neighbourhood& around) {
  for (const std::size_t at : {1, 2}) {
    std::vector<quanton> other(clause.begin(), clause.end());
    other[0] = ~other[0];
    other[at] = ~other[at];
    if (!around.has(other)) return false;
  }
  return true;
}

}  // namespace

signs signs_in(const cnf& formula, watchdog& guard) {
  const neighbourhood around(formula, most_neighbours_read, guard);
  const std::size_t wanted =
      std::clamp(formula.size() / clauses_per_sample, least_sampled, most_sampled);
  const std::size_t samples = std::min<std::size_t>(wanted, formula.size());
  random_source random(samples);
  std::size_t parities = 0;
  std::size_t triples = 0;
  std::size_t with_converse = 0;
  std::size_t one_sided = 0;
  std::size_t two_sided = 0;
  for (std::size_t taken = 0; taken < samples; ++taken) {
    const clause_view clause =
        formula[samples == formula.size() ? taken : random.below(formula.size())];
    if (clause.size() < 2 || clause.size() > widest_parity_sampled) continue;
    with_converse += around.has_converse(clause) ? 1 : 0;
    triples += clause.size() == 3 ? 1 : 0;
    if (clause.size() == 2) continue;
    if (looks_like_parity(clause, around)) {
      ++parities;
    } else if (const auto carry = clause.size() == 3 ? around.carry_in(clause) : std::nullopt) {
      ++(around.has(std::array{~clause[*carry], ~clause[(*carry + 1) % 3]}) ? two_sided
                                                                            : one_sided);
    }
  }
  std::size_t most_often = 0;
  for (std::uint32_t code = 0; code < formula.num_codes(); ++code) {
    most_often = std::max(most_often, around.count(quanton::from_code(code)));
  }
  // A large totalizer has one such gate in a few hundred clauses. An XOR of AND gates has two in
  // nine.
  return {.counters = one_sided >= 2 && 1000 * one_sided > samples && 4 * with_converse < samples &&
                      7 * triples > samples,
          .parities = 2 * parities > samples,
          .parity_gates = 6 * two_sided > samples,
          .selector =
              4 * most_often > formula.size() && formula.num_vars() > least_variables_to_select};
}

}  // namespace bj::linear
