#include "library/linear/recovery/parity_gates.h"

#include <algorithm>
#include <array>

#include "library/linear/recovery/neighbourhood.h"

namespace bj::linear {
namespace {

constexpr std::size_t most_visited = 1'000;
constexpr std::size_t most_read_for_inputs = 32;

/// Propagates under the four cases of two variables at once, one bit for each.
class gate_prober {
 public:
  gate_prober(const cnf& formula, watchdog& guard)
      : formula_(formula),
        holding_(occurrences(formula, guard)),
        true_in_(formula.num_codes()),
        guard_(guard) {}

  void probe(variable one, variable other, std::vector<row>& found) {
    constexpr std::uint8_t all = 0b1111;
    constexpr std::uint8_t odd = 0b0110;
    note({one, false}, 0b1010);
    note({one, true}, 0b0101);
    note({other, false}, 0b1100);
    note({other, true}, 0b0011);
    propagate();
    unsigned refuted = 0;
    for (const quanton literal : set_)
      refuted |= true_in_[literal.code()] & true_in_[(~literal).code()];
    std::vector<quanton> counted{{one, false}, {other, false}};
    const auto output = std::ranges::find_if(set_, [&](quanton literal) {
      return true_in_[literal.code()] == odd && true_in_[(~literal).code()] == (all ^ odd);
    });
    if (output != set_.end()) counted.push_back(*output);
    // A gate whose output is fixed has only its inputs left.
    if (output != set_.end() || refuted == odd || refuted == (all ^ odd)) {
      excerpt_builder support(counted);
      std::ranges::sort(fired_);
      fired_.erase(std::unique(fired_.begin(), fired_.end()), fired_.end());
      for (const clause_index index : fired_) support.add(formula_[index]);
      guard_.poll(100 + 10 * fired_.size());
      found.push_back({support.finish(), static_cast<std::uint32_t>(counted.size()),
                       refuted == (all ^ odd) ? 1U : 0U, true});
    }
    for (const quanton literal : set_) true_in_[literal.code()] = 0;
    set_.clear();
    fired_.clear();
  }

 private:
  void note(quanton literal, std::uint8_t cases) {
    true_in_[literal.code()] |= cases;
    set_.push_back(literal);
  }

  void propagate() {
    std::size_t visited = 0;
    for (std::size_t next = 0; next < set_.size() && visited < most_visited; ++next) {
      const quanton literal = set_[next];
      for (const clause_index index : holding_[(~literal).code()]) {
        if (++visited == most_visited) break;
        guard_.poll(2);
        const clause_view clause = formula_[index];
        for (const quanton implied : clause) {
          std::uint8_t cases = 0b1111;
          for (const quanton rest : clause)
            cases &= rest == implied ? cases : true_in_[(~rest).code()];
          if ((cases & ~true_in_[implied.code()]) == 0) continue;
          note(implied, cases);
          fired_.push_back(index);
        }
      }
    }
  }

  const cnf& formula_;
  flat_lists<clause_index> holding_;
  std::vector<std::uint8_t> true_in_;
  std::vector<quanton> set_;
  std::vector<clause_index> fired_;
  watchdog& guard_;
};

}  // namespace

std::vector<row> find_parity_gates(const cnf& formula, const std::vector<bool>& covered,
                                   watchdog& guard) {
  cnf gates(formula.num_vars());
  each_clause(formula, guard, [&](clause_index index, clause_view clause) {
    if (!covered[index] && clause.size() <= 3) gates.add(clause);
  });
  // The inputs of AND gates.
  const neighbourhood around(gates, most_read_for_inputs, guard);
  std::vector<std::pair<variable, variable>> pairs;
  for (const clause_view clause : gates) {
    for (std::size_t at = 0; at < 3 && clause.size() == 3; ++at) {
      const quanton one = clause[(at + 1) % 3];
      const quanton other = clause[(at + 2) % 3];
      if (!around.has(std::array{~clause[at], ~one}) ||
          !around.has(std::array{~clause[at], ~other}))
        continue;
      pairs.emplace_back(std::minmax({one.var(), other.var()}));
      break;
    }
  }
  guard.poll(8 * pairs.size());
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  gate_prober prober(gates, guard);
  std::vector<row> found;
  for (const auto& [one, other] : pairs) prober.probe(one, other, found);
  return found;
}

}  // namespace bj::linear
