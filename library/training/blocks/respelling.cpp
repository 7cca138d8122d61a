#include "library/training/blocks/respelling.h"

#include <algorithm>

#include "library/formula/encoding.h"
#include "library/formula/occurrences.h"
#include "library/training/tree/node_lemma.h"

namespace bj {
namespace {

/// A proof holds every lemma on the way in memory, so it is given up past this many literals.
constexpr std::size_t most_respelled_for_proof = 64'000'000;
/// The kernel's work is most of a step, so it counts here: this many ticks for each literal.
constexpr ticks respelling_effort = 3;

/// The derivation that goes with one use, or with a split on one variable.
derivation derivation_of(const case_split& cases, variable num_vars) {
  if (!cases.branches) return single_use(cases.last, num_vars);
  derivation steps = single_use(cases.branches->first, num_vars, cases.units);
  steps.steps.close();
  steps.uses.push_back({1, cases.last.used->name, {1}});
  steps.maps.push_back(cases.last.map);
  return steps;
}

}  // namespace

respelling::respelling(training_context& context, std::vector<block> blocks, cnf core, proposal use)
    : context_(context),
      blocks_(std::move(blocks)),
      owner_(core.num_vars(), blocks_.size()),
      clauses_(std::move(core)),
      use_(std::move(use)) {
  for (const block& each : blocks_) {
    const std::size_t last = each.bits.size();
    for (std::uint32_t state = 0; state < each.states(last); ++state) {
      owner_[each.in_state(last, state).var()] = layers_.size();
    }
    layers_.push_back(last);
  }
  choose_block();
}

/// The one that adds the fewest literals goes first, which keeps the lemmas small for longest.
void respelling::choose_block() {
  std::vector<std::size_t> literals(blocks_.size() + 1);
  std::vector<std::size_t> places(blocks_.size() + 1);
  each_clause(clauses_, context_.guard, [&](clause_index, clause_view clause) {
    for (const quanton literal : clause) {
      literals[owner_[literal.var()]] += clause.size();
      ++places[owner_[literal.var()]];
    }
  });
  const auto growth = [&](std::size_t number) {
    return blocks_[number].two_valued ? literals[number] : places[number];
  };
  next_.reset();
  for (std::size_t number = 0; number < blocks_.size(); ++number) {
    if (layers_[number] == 1 || places[number] == 0) continue;
    if (!next_ || growth(number) < growth(*next_)) next_ = number;
  }
  context_.guard.poll(blocks_.size());
}

/// The clauses, with each state after `layer` replaced by the states and bits that lead to it.
cnf respelling::with_bit(const block& spelled, std::size_t layer) const {
  const quanton first = spelled.in_state(layer + 1, 0);
  const variable width = spelled.two_valued ? 1 : spelled.states(layer + 1);
  const auto is_state = [&](quanton literal) { return literal.var() - first.var() < width; };
  cnf longer(clauses_.num_vars());
  longer.reserve(2 * std::size_t{clauses_.size()}, 2 * clauses_.num_literals());
  each_clause(clauses_, context_.guard, [&](clause_index, clause_view clause) {
    const auto found = std::ranges::find_if(clause, is_state);
    if (found == clause.end()) return longer.add(clause);
    if (!spelled.two_valued && !found->negative()) return spelled.add_some_state(layer, longer);
    for (std::uint32_t state = 0; state < spelled.states(layer); ++state) {
      for (const bool bit : {false, true}) {
        const std::uint32_t reached = spelled.next[layer - 1][state][bit ? 1 : 0];
        if (*found != ~spelled.in_state(layer + 1, reached)) continue;
        for (const quanton literal : clause) {
          longer.push(literal == *found ? ~spelled.in_state(layer, state) : literal);
        }
        longer.push(quanton(spelled.bits[layer], bit));
        longer.close();
      }
    }
  });
  return longer;
}

/// The use so far, once the bit after `layer` is chosen.
proposal respelling::use_under(const block& spelled, std::size_t layer, bool bit) const {
  std::vector<quanton> images(spelled.states(layer + 1), quanton::falsity());
  for (std::uint32_t state = 0; state < spelled.states(layer); ++state) {
    // Only in a layer of two do two states meet, and it is always in one of them.
    quanton& reached = images[spelled.next[layer - 1][state][bit ? 1 : 0]];
    reached = reached == quanton::falsity() ? spelled.in_state(layer, state) : quanton::truth();
  }
  substitution map = to_next_lemma();
  for (std::uint32_t state = 0; state < images.size(); ++state) {
    const quanton later = spelled.in_state(layer + 1, state);
    map[later.var()] = images[state] ^ later.negative();
  }
  return {use_.used, compose(use_.map, map)};
}

/// The last lemma has only the formula's variables.
variable respelling::next_num_vars() const {
  return next_ ? clauses_.num_vars() : context_.formula.num_vars();
}

substitution respelling::to_next_lemma() const {
  substitution map = identity(next_num_vars());
  map.resize(clauses_.num_vars(), quanton::falsity());
  return map;
}

/// Puts the next bit back in the clauses, and gives the cases that refute them.
case_split respelling::split(std::size_t number) {
  const block& spelled = blocks_[number];
  const std::size_t layer = --layers_[number];
  clauses_ = with_bit(spelled, layer);
  choose_block();
  const quanton bit(spelled.bits[layer], false);
  case_split::symmetric_cases first_case;
  first_case.choice = ~bit;
  first_case.first = use_under(spelled, layer, false);
  first_case.ways.resize(1);
  first_case.closed = true;
  return {{bit}, std::move(first_case), use_under(spelled, layer, true)};
}

bool respelling::step() {
  watchdog& guard = context_.guard;
  lemma_store& lemmas = context_.lemmas;
  const ticks before = guard.spent();
  // The core first becomes a lemma by itself. What the given use needs to propagate there may not
  // propagate once it is spelled out.
  std::optional<case_split> cases =
      started_ && next_ ? split(*next_)
                        : case_split{.last = {use_.used, compose(use_.map, to_next_lemma())}};
  started_ = true;
  literals_ += clauses_.num_literals();
  if (lemmas.for_proof() && literals_ > most_respelled_for_proof) return false;
  const variable num_vars = next_num_vars();
  guard.poll(respelling_effort * clauses_.num_literals() + 4 * ticks{num_vars});

  lemma_statement stated;
  stated.clauses = done() ? sorted_form(clauses_, identity(num_vars), num_vars, guard) : clauses_;
  if (cases->branches) cases->branches->base = stated.clauses;
  // The lemmas on the way serve nothing but a proof.
  const bool lasting = done() || lemmas.for_proof();
  if (lasting) stated.name = sha256(encode(stated.clauses));
  leaf_count leaves = use_.used ? tree_size_of(*use_.used) : 1;
  stated.tree_size = (leaves *= cases->branches ? 2 : 1).decimal();
  stated.work = (use_.used ? use_.used->work : 0) + guard.spent() - before;
  lemma_ref made = lemmas.make(std::move(stated), cases);
  if (!made) return false;
  if (lasting) {
    std::optional<derivation> steps;
    if (lemmas.for_proof()) steps = derivation_of(*cases, num_vars);
    made = lemmas.save(std::move(made), std::move(steps));
  }
  use_ = {std::move(made), identity(num_vars)};
  return true;
}

}  // namespace bj
