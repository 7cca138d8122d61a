#include "library/circuit/simulation/exhaustive_search.h"

#include <algorithm>
#include <numeric>

#include "library/kernel/lemma_maker.h"

namespace bj::circuits {
namespace {

/// With more it would take hours, on all but the smallest circuits.
constexpr std::size_t most_exhausted_inputs = 40;
/// At worst each takes a kilobyte.
constexpr std::size_t most_exhausted_gates = 100'000;
constexpr std::uint64_t sample_rounds = 4;

/// A circuit's clauses, each constraint right after the gates that it needs. The constraints near
/// the inputs come first, since a round ends as soon as all its cases are closed.
class layout {
 public:
  explicit layout(const netlist& circuit)
      : all{cnf(circuit.num_vars()), {}}, circuit_(circuit), is_met_(circuit.num_vars()) {
    const logged_clauses& constraints = circuit.constraints;
    std::vector<clause_index> order(constraints.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<quanton> highest;
    for (const clause_view clause : constraints.clauses) {
      highest.push_back(clause.empty() ? quanton() : std::ranges::max(clause));
    }
    std::ranges::stable_sort(order, {}, [&](clause_index at) { return highest[at]; });
    for (const clause_index at : order) {
      if (inputs.size() > most_exhausted_inputs) return;
      for (const quanton literal : constraints.clauses[at]) add_cone(literal.var());
      all.add(constraints.clauses[at], constraints.ids[at]);
      is_rule.push_back(false);
    }
  }

  logged_clauses all;
  std::vector<bool> is_rule;
  std::vector<variable> inputs;

 private:
  void add_cone(variable root) {
    // Each with the number of its inputs that have been met.
    std::vector<std::pair<variable, std::size_t>> path;
    const auto meet = [&](variable var) {
      if (!is_met_[var]) path.emplace_back(var, 0);
      is_met_[var] = true;
    };
    for (meet(root); !path.empty();) {
      const variable var = path.back().first;
      if (path.back().second < circuit_.inputs_of(var).size()) {
        meet(circuit_.inputs_of(var)[path.back().second++]);
        continue;
      }
      path.pop_back();
      if (circuit_.kind_of(var) == netlist::kind::input) inputs.push_back(var);
      circuit_.each_clause_of(var, [&](clause_view clause, clause_id id) {
        all.add(clause, id);
        is_rule.push_back(true);
      });
    }
  }

  const netlist& circuit_;
  std::vector<bool> is_met_;
};

}  // namespace

std::unique_ptr<exhaustive_search> exhaustive_search::of(const netlist& circuit,
                                                         const workshop& shop) {
  if (circuit.gates().size() > most_exhausted_gates) return nullptr;
  shop.guard.poll(circuit.num_vars() / 8 + circuit.num_literals());
  layout laid_out(circuit);
  if (laid_out.inputs.size() > most_exhausted_inputs) return nullptr;
  return std::make_unique<exhaustive_search>(
      exhaustion(std::move(laid_out.all.clauses), laid_out.is_rule, std::move(laid_out.inputs),
                 shop.options.avx2, shop.guard),
      std::move(laid_out.all.ids), shop);
}

exhaustive_search::exhaustive_search(exhaustion cases, std::vector<clause_id> ids,
                                     const workshop& shop)
    : cases_(std::move(cases)), ids_(std::move(ids)), shop_(shop) {
  while (!has_ended() && cases_.rounds_done() < sample_rounds) run(0);
}

ticks exhaustive_search::work_left() const {
  return has_ended() ? 0 : spent_ / cases_.rounds_done() * cases_.rounds_left();
}

void exhaustive_search::run(ticks slice) {
  const ticks start = shop_.guard.spent();
  while (!has_ended()) {
    open_case_ = cases_.advance();
    shop_.counters.cases += std::uint64_t{1} << exhaustion::inputs_of_round;
    if (shop_.guard.spent() - start >= slice) break;
  }
  spent_ += shop_.guard.spent() - start;
}

clause_id exhaustive_search::conclude() {
  cnf refutation;
  refutation.close();
  const proposal use{lemma_maker::by_exhaustion(cases_, spent_),
                     identity(cases_.clauses().num_vars())};
  return shop_.log.derive_by_entailment(use, ids_, refutation).front();
}

}  // namespace bj::circuits
