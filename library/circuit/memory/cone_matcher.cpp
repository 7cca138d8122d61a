#include "library/circuit/memory/cone_matcher.h"

#include <algorithm>

#include "library/formula/random.h"

namespace bj::circuits {
namespace {

/// Of the clauses of a gate, with `output` as its sign and its inputs as `name` gives them.
template <class naming>
std::uint64_t gate_key(const netlist& circuit, quanton output, const naming& name,
                       watchdog& guard) {
  std::uint64_t key = 0;
  circuit.each_clause_of(output.var(), [&](clause_view clause, clause_id) {
    guard.poll(1);
    std::uint64_t sum = clause[0] == output ? 1 : 2;
    for (const quanton literal : clause.subspan(1)) sum += mix(name(literal).code());
    key += mix(sum);
  });
  return key;
}

}  // namespace

descent::descent(const netlist& circuit, watchdog& guard)
    : circuit_(circuit),
      guard_(guard),
      hashes_(2 * std::size_t{circuit.num_vars()}),
      is_reached_(circuit.num_vars()) {}

void descent::start(clause_view roots) {
  for (const variable var : reached_) {
    is_reached_[var] = false;
    hashes_[2 * std::size_t{var}] = hashes_[2 * std::size_t{var} + 1] = 0;
  }
  reached_.clear();
  frontier_.clear();
  for (std::size_t at = 0; at < roots.size(); ++at) {
    if (roots[at].constant()) continue;
    for (const bool flip : {false, true}) reach(roots[at] ^ flip, mix(at));
  }
}

void descent::reach(quanton literal, std::uint64_t path) {
  hashes_[literal.code()] += path;
  if (is_reached_[literal.var()]) return;
  is_reached_[literal.var()] = true;
  reached_.push_back(literal.var());
  frontier_.push_back(literal.var());
  std::ranges::push_heap(frontier_);
}

std::optional<variable> descent::next() {
  guard_.poll(10);
  if (frontier_.empty()) return std::nullopt;
  std::ranges::pop_heap(frontier_);
  const variable highest = frontier_.back();
  frontier_.pop_back();
  return highest;
}

void descent::enter(variable var) {
  circuit_.each_clause_of(var, [&](clause_view clause, clause_id) {
    guard_.poll(clause.size());
    const std::uint64_t path = mix(hash_of(clause[0]) + mix(hash_of(~clause[0]) + clause.size()));
    for (const quanton literal : clause.subspan(1)) reach(literal, path);
  });
}

std::uint64_t descent::key_of(variable var) const {
  return mix(hash_of({var, false})) + mix(hash_of({var, true}));
}

cone_matcher::cone_matcher(const netlist& pattern, const netlist& host, watchdog& guard)
    : pattern_(pattern),
      guard_(guard),
      in_pattern_(pattern, guard),
      in_host_(host, guard),
      gate_keys_(2 * std::size_t{host.num_vars()}),
      proposed_(pattern.num_vars(), quanton::falsity()) {
  by_gate_key_.reserve(2 * host.gates().size());
  for (const variable var : host.gates()) {
    guard.poll(20);
    for (const quanton output : {quanton(var, false), quanton(var, true)}) {
      gate_keys_[output.code()] = gate_key(host, output, std::identity(), guard);
      by_gate_key_.emplace(gate_keys_[output.code()], output);
    }
  }
  start_over();
}

void cone_matcher::start_over() { map_.assign(pattern_.num_vars(), quanton::falsity()); }

void cone_matcher::aim(clause_view roots) {
  roots_.assign(roots.begin(), roots.end());
  cone_.clear();
  by_paths_.clear();
  in_pattern_.start(roots);
  while (const std::optional<variable> var = in_pattern_.next()) {
    guard_.poll(20);
    cone_.push_back(*var);
    by_paths_[in_pattern_.key_of(*var)].wires.push_back(*var);
    in_pattern_.enter(*var);
  }
}

/// Wires that look alike from above are paired in the order of their numbers.
bool cone_matcher::propose(clause_view roots) {
  ++descents_;
  in_host_.start(roots);
  std::size_t num_met = 0;
  for (; const std::optional<variable> var = in_host_.next(); ++num_met) {
    const auto found = by_paths_.find(in_host_.key_of(*var));
    if (found == by_paths_.end()) return false;
    look_alikes& alike = found->second;
    if (std::exchange(alike.descent_number, descents_) != descents_) alike.met = 0;
    if (alike.met == alike.wires.size()) return false;
    const variable own = alike.wires[alike.met++];
    proposed_[own] = {*var, in_host_.hash_of({*var, false}) != in_pattern_.hash_of({own, false})};
    if (pattern_.kind_of(own) != netlist::kind::input) in_host_.enter(*var);
  }
  return num_met == cone_.size();
}

void cone_matcher::place_gate(variable var) {
  guard_.poll(1);
  const auto has_place = [&](variable wire) { return is_placed({wire, false}); };
  if (has_place(var) || !std::ranges::all_of(pattern_.inputs_of(var), has_place)) return;
  const std::uint64_t key = gate_key(
      pattern_, {var, false}, [&](quanton literal) { return image(map_, literal); }, guard_);
  // The host may have the same gate twice, and only the proposal tells which is read.
  for (const quanton guess : {proposed_[var], ~proposed_[var]}) {
    if (!guess.constant() && gate_keys_[guess.code()] == key) map_[var] = guess;
  }
  if (has_place(var)) return;
  guard_.poll(10);
  if (const auto found = by_gate_key_.find(key); found != by_gate_key_.end())
    map_[var] = found->second;
}

bool cone_matcher::place(clause_view roots) {
  if (!propose(roots)) return false;
  std::vector<variable> fresh;
  for (std::size_t at = cone_.size(); at-- > 0;) {
    const variable var = cone_[at];
    if (is_placed({var, false})) continue;
    fresh.push_back(var);
    if (pattern_.kind_of(var) == netlist::kind::input) {
      map_[var] = proposed_[var];
    } else {
      place_gate(var);
    }
  }
  if (!std::ranges::all_of(roots_, [&](quanton root) { return is_placed(root); })) {
    for (const variable var : fresh) map_[var] = quanton::falsity();
    return false;
  }
  for (const variable var : pattern_.gates()) place_gate(var);
  return true;
}

void cone_matcher::place_inputs(const substitution& guess) {
  map_ = guess;
  for (const variable var : pattern_.gates()) map_[var] = quanton::falsity();
  for (const variable var : pattern_.gates()) place_gate(var);
}

}  // namespace bj::circuits
