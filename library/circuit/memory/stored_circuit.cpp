#include "library/circuit/memory/stored_circuit.h"

#include <algorithm>

#include "library/formula/random.h"
#include "library/io/bytes.h"
#include "skeleton/listing.h"

namespace bj::circuits {
namespace {

constexpr std::size_t most_hard_facts = 64;
/// Efforts are stored in this unit.
constexpr ticks effort_unit = 1024;

/// Nothing unless each clause starts with its highest variable, and those ascend.
std::optional<netlist> gates_in(const cnf& premises, watchdog& guard) {
  netlist circuit(premises.num_vars());
  for (clause_index at = 0; at < premises.size(); ++at) {
    const clause_view clause = premises[at];
    guard.poll(2 * clause.size());
    const auto is_lower = [&](quanton literal) { return literal.var() < clause[0].var(); };
    if (clause.empty() || !std::ranges::all_of(clause.subspan(1), is_lower)) return std::nullopt;
    if (at > 0 && premises[at - 1][0].var() > clause[0].var()) return std::nullopt;
    if (at > 0 && premises[at - 1][0].var() < clause[0].var())
      circuit.close_gate(netlist::kind::full);
    circuit.add_clause(clause, given_id(at));
  }
  if (!premises.empty()) circuit.close_gate(netlist::kind::full);
  return circuit;
}

/// A constant is one unit, and an equivalence is two clauses in a row.
std::vector<stored_circuit::fact> facts_in(const cnf& conclusions, std::span<const ticks> efforts) {
  std::vector<stored_circuit::fact> facts;
  for (clause_index at = 0; at < conclusions.size(); ++at) {
    const clause_view clause = conclusions[at];
    const bool is_pair =
        clause.size() == 2 && at + 1 < conclusions.size() &&
        std::ranges::is_permutation(conclusions[at + 1], std::array{~clause[0], ~clause[1]});
    if (is_pair || clause.size() == 1)
      facts.push_back({equality::stated_by(clause), at, efforts[at]});
    if (is_pair) ++at;
  }
  std::ranges::stable_sort(facts, std::greater(), &stored_circuit::fact::work);
  return facts;
}

std::optional<stored_circuit> as_circuit(const lemma_ref& stored, std::span<const ticks> efforts,
                                         watchdog& guard) {
  entailment proved(stored, guard);
  if (efforts.size() != proved.conclusions().size()) return std::nullopt;
  std::optional<netlist> gates = gates_in(proved.premises(), guard);
  if (!gates) return std::nullopt;
  wire_shapes shapes(*gates, guard);
  std::vector<stored_circuit::fact> facts = facts_in(proved.conclusions(), efforts);
  return stored_circuit{std::move(proved), std::move(*gates), std::move(shapes), std::move(facts)};
}

}  // namespace

std::span<const stored_circuit::fact> stored_circuit::hard_facts() const {
  return std::span(facts).first(std::min(facts.size(), most_hard_facts));
}

digest key_of_claim(const wire_shapes& shapes, const equality& claim, std::size_t reach) {
  return listing_key("claim", reach + mix(shapes.of({claim.var, false}, reach)) +
                                  mix(shapes.of(claim.equal, reach)));
}

void file_circuit(skeleton& store, const lemma_ref& made, const std::vector<ticks>& efforts) {
  watchdog unlimited;
  const std::optional<stored_circuit> circuit = as_circuit(made, efforts, unlimited);
  if (!circuit) return;
  byte_writer writer;
  writer.number(made->clauses.num_literals());
  writer.number(efforts.size());
  for (const ticks work : efforts) writer.number(work / effort_unit);
  store.remember(memo_kind::efforts, made->name, std::move(writer.bytes), made->work);
  for (const stored_circuit::fact& hard : circuit->hard_facts()) {
    for (std::size_t reach = 0; reach < listed_reaches; ++reach) {
      list_under(store, key_of_claim(circuit->shapes, hard.claim, reach), made->name, hard.work);
    }
  }
}

std::optional<stored_circuit> read_circuit(skeleton& store, const digest& name,
                                           std::size_t most_literals, watchdog& guard) {
  const std::optional<std::string> memo = store.recall(memo_kind::efforts, name);
  byte_reader reader(memo);
  reader.number(most_literals);
  std::vector<ticks> efforts(reader.length());
  for (ticks& work : efforts) work = effort_unit * reader.number(most_lemma_work / effort_unit);
  const lemma_ref stored = reader.good() ? store.find(name) : nullptr;
  if (!stored || stored->clauses.num_vars() > most_literals) return std::nullopt;
  guard.poll(4 * stored->clauses.num_literals());
  return as_circuit(stored, efforts, guard);
}

}  // namespace bj::circuits
