#include "library/brain/simplify/congruence.h"

#include <bit>

#include "library/brain/simplify/cut_finder.h"
#include "library/formula/assertion.h"

namespace bj {
namespace {

/// Wider conjunctions are rare, and an at-most-one group holds one for each of its literals.
constexpr std::size_t most_inputs = 32;
/// After so many full slots a gate takes the last of them: most hold gates that have changed.
constexpr std::size_t longest_probe = 16;
constexpr std::size_t slots_per_gate = 3;
/// The search for gates stops at this many, which take about 150 MB.
constexpr std::size_t most_gates = 1'000'000;

}  // namespace

congruence::congruence(brain& state)
    : brain_(state),
      prover_(state),
      gates_(1),
      links_(state.num_vars()),
      readers_(state.num_vars(), state.meter) {}

void congruence::find_gates(ticks limit, bool with_cuts, cursor& next) {
  occurrence_index index(brain_);
  gate_finder finder(brain_, index);
  cut_finder cuts(brain_);
  const auto in_time = [&] { return brain_.meter.spent() < limit && gates_.size() < most_gates; };
  // The cut finder takes gates in the order of their variables, so none after going round.
  const variable first = next.gates;
  const gate_finder::receiver keep = [&](const gate& found) {
    if (store(found) && with_cuts && next.gates >= first) cuts.add(found);
    return true;
  };
  for (variable left = brain_.num_vars(); left > 0 && in_time(); --left) {
    if (brain_.is_free(next.gates)) finder.find(next.gates, keep);
    next.gates = (next.gates + 1) % brain_.num_vars();
  }
  if (!with_cuts) return;
  const gate_finder::receiver keep_joined = [&](const gate& found) { return store(found); };
  for (; next.cuts < brain_.num_vars() && in_time(); ++next.cuts) cuts.find(next.cuts, keep_joined);
  next.cuts_done = next.cuts == brain_.num_vars();
}

void congruence::run(ticks limit, bool with_cuts, cursor& next) {
  find_gates(limit, with_cuts && !next.cuts_done, next);
  brain_.meter.enlarge(table_, std::bit_ceil(slots_per_gate * gates_.size()));
  for (std::size_t at = 0; at < queue_.size() && !brain_.refuted(); ++at) {
    gates_[queue_[at]].queued = false;
    examine(queue_[at]);
  }
  prover_.clear();
  brain_.settle();
}

bool congruence::store(const gate& found) {
  const clause_view inputs = found.inputs;
  // A parity of two inputs comes as two selections, one on each input.
  const bool mirrored = found.function == gate::kind::selection && inputs[1] == ~inputs[2] &&
                        inputs[0].var() > inputs[1].var();
  if (mirrored || inputs.size() > most_inputs) return false;
  const auto index = static_cast<gate_index>(gates_.size());
  inputs_.insert(inputs_.end(), inputs.begin(), inputs.end());
  clauses_.insert(clauses_.end(), found.clauses.begin(), found.clauses.end());
  gates_.push_back({found.function, true, static_cast<std::uint16_t>(found.table), found.output,
                    static_cast<std::uint32_t>(inputs_.size()),
                    static_cast<std::uint32_t>(clauses_.size())});
  for (const quanton input : inputs) readers_.push({input.var(), false}, index);
  queue_.push_back(index);
  brain_.meter.charge(4 * inputs.size());
  return true;
}

clause_view congruence::inputs_of(gate_index index) const {
  return {inputs_.data() + gates_[index - 1].inputs_end, inputs_.data() + gates_[index].inputs_end};
}

quanton congruence::resolved(quanton literal) const {
  while (!links_[literal.var()].parent.constant()) {
    literal = links_[literal.var()].parent ^ literal.negative();
  }
  return brain_.is_open(literal) ? literal : quanton::truth() ^ brain_.is_false(literal);
}

quanton congruence::normalize(gate_index index, gate_form& form) {
  scratch_.clear();
  for (const quanton input : inputs_of(index)) scratch_.push_back(resolved(input));
  brain_.meter.poll(20 + 4 * scratch_.size());
  form.assign(gates_[index].function, gates_[index].table, scratch_);
  return resolved(gates_[index].output) ^ form.negated;
}

void congruence::examine(gate_index index) {
  const quanton output = normalize(index, form_);
  gate_index twin = 0;
  quanton equal = quanton::falsity();
  if (form_.inputs.size() == 1) {
    equal = form_.inputs[0];
  } else if (form_.inputs.size() > 1) {
    twin = find_or_enter(index);
    if (twin == 0) return;
    equal = resolved(gates_[twin].output) ^ rival_.negated;
  }
  if (equal == output) return;

  prover_.clear();
  add_premises(index);
  if (twin != 0) add_premises(twin);
  merge(output, equal);
  ++brain_.counters.congruent;
}

/// Returns another gate with the form in form_, and leaves that one's in rival_. Otherwise 0.
congruence::gate_index congruence::find_or_enter(gate_index index) {
  const std::uint64_t hash = form_.hash();
  const slot entry{static_cast<std::uint32_t>(hash >> 32), index};
  for (std::size_t probe = 0;; ++probe) {
    slot& held = table_[(hash + probe) & (table_.size() - 1)];
    if (held.index == 0 || held.index == index || probe == longest_probe) {
      held = entry;
      return 0;
    }
    if (held.hash != entry.hash) continue;
    normalize(held.index, rival_);
    if (rival_.same_function(form_)) return held.index;
  }
}

void congruence::add_premises(gate_index index) {
  const auto add_path = [&](quanton start) {
    for (quanton literal(start.var(), false); !links_[literal.var()].parent.constant();) {
      const link& up = links_[literal.var()];
      prover_.add_premise(std::array{literal, ~up.parent}, up.ids[0]);
      prover_.add_premise(std::array{~literal, up.parent}, up.ids[1]);
      literal = quanton(up.parent.var(), false);
    }
  };
  add_path(gates_[index].output);
  for (std::uint32_t at = gates_[index - 1].clauses_end; at < gates_[index].clauses_end; ++at) {
    const neuron& cell = brain_.neurons[clauses_[at]];
    prover_.add_premise(cell.fibres(), cell.id);
  }
  for (const quanton input : inputs_of(index)) add_path(input);
}

/// Both are roots or constants, and the premises make them equal.
void congruence::merge(quanton one, quanton other) {
  const auto derive = [&](std::initializer_list<quanton> clause) {
    const std::optional<clause_id> id = prover_.prove(clause);
    BJ_REQUIRE(id.has_value());
    brain_.insert(clause, *id, true, 1);
    return *id;
  };
  const auto num_readers = [&](quanton root) { return readers_[{root.var(), false}].size; };
  if (one.constant() || (!other.constant() && num_readers(one) > num_readers(other))) {
    std::swap(one, other);
  }
  if (one.constant()) {
    derive({});
  } else if (other.constant()) {
    derive({one ^ other.negative()});
    wake(one.var());
  } else if (one == ~other) {
    derive({one});
    derive({});
  } else {
    const quanton child(one.var(), false);
    const quanton parent = other ^ one.negative();
    links_[child.var()] = {parent, {derive({child, ~parent}), derive({~child, parent})}};
    wake(child.var());
    for (const gate_index reader : readers_[child]) readers_.push({parent.var(), false}, reader);
  }
}

void congruence::wake(variable var) {
  for (const gate_index reader : readers_[{var, false}]) {
    brain_.meter.charge(2);
    if (!std::exchange(gates_[reader].queued, true)) queue_.push_back(reader);
  }
}

}  // namespace bj
