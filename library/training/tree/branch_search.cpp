// The way down: looking nodes up, and branching. branch_closing.cpp has the way back up.

#include "library/training/tree/branch_search.h"

#include <algorithm>
#include <utility>

#include "library/formula/assertion.h"
#include "library/training/pigeonhole_proof.h"
#include "library/training/tree/hole_guard.h"

namespace bj {
namespace {

/// A node has visible structure if it seems to have at least 2 to the power of this symmetries.
constexpr double least_symmetry = 4;
/// They must move this share of its literals. Most circuits have a few that move next to nothing.
constexpr double least_alike_share = 0.3;
/// Without it, this many choices in a row are made in the hope that a finder then gets a match.
constexpr int full_patience = 2;
/// A row shows once a few choices have told it from the rows that cross it.
constexpr std::size_t row_depth = 6;
/// A formula of fewer literals is cheaper to refute than to look up.
constexpr std::size_t least_literals_to_index = 24;
/// A search is judged by how fast its formulas shrink once it holds this much, in so many nodes.
constexpr std::size_t trial_stack_bytes = std::size_t{12} << 20;
constexpr std::size_t trial_depth = 6;
/// With its symmetries and waiting parts, a node takes about this many times its clauses.
constexpr std::size_t node_overhead = 3;
constexpr ticks deducing_slice = 500'000;
/// The ticks for a try at a crowd, for each literal.
constexpr ticks crowding_effort = 4;
/// A crowd under a choice earns this many times what it took to get there from the node above.
constexpr ticks reward_for_crowd = 16;
/// A symmetric choice earns this many times what its node took, up to a limit. It saves nothing
/// until its branch is closed, and a search with costlier nodes seldom gets that far.
constexpr ticks reward_for_symmetry = 2;
constexpr ticks most_for_symmetry = 30'000'000;

std::vector<quanton> without_constants(std::vector<quanton> literals) {
  std::erase_if(literals, [](quanton literal) { return literal.constant(); });
  return literals;
}

}  // namespace

branch_search::branch_search(training_context& context, std::vector<goal> goals,
                             branching_rule rule, std::size_t most_bytes)
    : context_(context), rule_(rule), most_bytes_(most_bytes) {
  node& bottom = stack_.emplace_back();
  bottom.waiting = std::move(goals);
  bottom.values.resize(context.formula.num_vars());
  bottom.patience = full_patience;
  if (context.tracing()) bottom.to_formula = identity(context.formula.num_vars());
}

branch_search::state branch_search::step() {
  step_start_ = context_.guard.spent();
  node& top = stack_.back();
  if (top.deducer) {
    deduce();
  } else if (top.waiting.empty()) {
    pass_model_up();
  } else if (std::exchange(top.expects_crowd, false)) {
    find_expected_crowd();
  } else {
    const goal next = std::move(top.waiting.back());
    top.waiting.pop_back();
    examine(next);
  }
  work_ = work();
  return state_;
}

void branch_search::examine(const goal& next) {
  ++context_.counters.nodes;
  const node& parent = stack_.back();
  node fresh;
  fresh.work_before = work();
  fresh.is_crowd = next.is_crowd;
  fresh.within_crowd = next.is_crowd || parent.within_crowd;
  fresh.patience = parent.patience;

  stabilizer sorter(next.part.clauses, context_.guard);
  fresh.form = sorter.quick_form();
  const substitution inward = inverse(fresh.form.to_source, fresh.form.clauses.num_vars());
  fresh.form.to_source = compose(std::move(fresh.form.to_source), next.part.to_host);
  fresh.worth_indexing = fresh.form.clauses.num_literals() >= least_literals_to_index ||
                         context_.options.train_smallest;
  fresh.stack_bytes = parent.stack_bytes + node_overhead * fresh.form.clauses.bytes();
  fresh.place = parent.branch;
  if (context_.tracing()) {
    fresh.to_formula = compose(fresh.form.to_source, parent.to_formula);
    if (stack_.size() == 1 || !parent.waiting.empty() || next.is_crowd) {
      fresh.place = context_.trace_branch(trace_event::kind::part, parent.branch,
                                          without_constants(fresh.to_formula));
    }
  }
  if (find_equal(fresh)) return;

  const bool structured =
      sorter.apparent_symmetry() >= least_symmetry && sorter.alike_share() >= least_alike_share;

  stack_.push_back(std::move(fresh));
  checker_.reset();
  lookahead ahead(stack_.back().form.clauses, context_.guard);
  if (find_crowd(stack_.back(), ahead, structured)) return;
  branch(ahead, sorter, inward, structured);
}

bool branch_search::find_equal(const node& fresh) {
  if (!fresh.worth_indexing) return false;
  std::optional<checked_use> closed;
  {
    const finder_try attempt(context_.counters.equal, context_.guard);
    closed = context_.find_use(fresh.form, fresh.form.to_source, stack_.back().choices,
                               [this]() -> use_check& { return checker(); });
  }
  if (!closed) return false;
  const lemma& used = *closed->use.used;
  const finder_kind finder = fresh.is_crowd ? finder_kind::crowded : finder_kind::equal;
  context_.note_find(finder, used);
  context_.earn(used.work);
  work_ += used.work;
  fruitful_ = true;
  stack_.back().patience = full_patience;
  trace_match(fresh.place, finder, closed->use);
  deliver(std::move(*closed));
  return true;
}

bool branch_search::find_crowd(const node& fresh, lookahead& ahead, bool structured) {
  // The top nodes are searched for crowds apart, and at length.
  if (!context_.options.crowded_finder || fresh.within_crowd || stack_.size() == 2) return false;
  if (structured && crowding_work_ > work() / 8) return false;
  const ticks before = context_.guard.spent();
  std::optional<crowd> found;
  {
    const finder_try attempt(context_.counters.crowded, context_.guard);
    crowded_finder finder(ahead, context_.guard);
    const ticks effort = (structured || !finder.promising() ? 1 : 8) * crowding_effort;
    found = finder.find(effort * fresh.form.clauses.num_literals());
  }
  if (!found) {
    crowding_work_ += context_.guard.spent() - before;
    return false;
  }
  context_.earn(reward_for_crowd * (work() - stack_[stack_.size() - 2].work_before));
  stack_[stack_.size() - 2].patience = full_patience;
  stack_.back().branch = stack_.back().place;
  return use_crowd(std::move(*found));
}

/// Tries one start in each part of the open branch, before any is stabilized or given a model.
void branch_search::find_expected_crowd() {
  for (const goal& each : stack_.back().waiting) {
    std::optional<crowd> found;
    {
      const finder_try attempt(context_.counters.crowded, context_.guard);
      lookahead ahead(each.part.clauses, context_.guard);
      found = crowded_finder(ahead, context_.guard).find(1);
    }
    if (!found) continue;
    found->seats = compose(std::move(found->seats), each.part.to_host);
    context_.earn(reward_for_crowd * (work() - stack_.back().work_before));
    use_crowd(std::move(*found));
    return;
  }
}

/// Closes the top node's open branch with a crowd, or makes the lemma for that its next goal.
bool branch_search::use_crowd(crowd found) {
  fruitful_ = true;
  node& top = stack_.back();
  if (found.holes <= most_holes_written_out) {
    top.waiting.push_back({{pigeonhole_formula(found.holes), std::move(found.seats)}, true});
    return true;
  }
  std::optional<checked_use> closed =
      context_.check(checker(), {context_.lemmas.implicit(found.holes), found.seats}, top.choices);
  if (!closed) return false;
  context_.note_find(finder_kind::crowded, *closed->use.used);
  trace_match(top.branch, finder_kind::crowded, closed->use);
  deliver(std::move(*closed));
  return true;
}

void branch_search::branch(lookahead& ahead, stabilizer& sorter, const substitution& inward,
                           bool structured) {
  node& top = stack_.back();
  const variable num_vars = top.form.clauses.num_vars();
  if (rule_ == branching_rule::whole_row && !met_row_ &&
      (!structured || stack_.size() > row_depth)) {
    // With no rows, this search would only repeat another.
    state_ = state::abandoned;
    return;
  }
  if (is_bottomless()) {
    state_ = state::abandoned;
    return;
  }
  if ((!structured && top.patience <= 0) || top.stack_bytes > most_bytes_) {
    start_deducing();
    return;
  }
  const coloring outer_colors = sorter.colors();
  coloring colors(outer_colors.size());
  for (std::uint32_t code = 0; code < colors.size(); ++code) {
    colors[image(inward, quanton::from_code(code)).code()] = outer_colors[code];
  }
  // With no symmetry to go by, the best hope is a choice that switches on a part of the formula.
  const branching_rule rule = structured || rule_ == branching_rule::tightest_clause
                                  ? rule_
                                  : branching_rule::most_shortening;
  const substitution outward = inverse(inward, num_vars);
  const auto in_row = [&](quanton literal) {
    return sorter.leaves_others_alike(image(outward, literal));
  };
  branching chosen = choose_branch(ahead, colors, rule, in_row, context_.guard);
  met_row_ |= chosen.for_row;
  if (!chosen.failed.empty()) {
    if (!structured) --top.patience;
    for (quanton& literal : chosen.failed) literal = ~literal;
    if (auto conflict = open_remainder(std::move(chosen.failed), &ahead)) {
      deliver(std::move(*conflict));
    }
    return;
  }

  // Further down, guards are mostly left by the choices above, and opening them settles nothing.
  const bool may_close = stack_.size() == 2 || stack_[stack_.size() - 2].closes_hole;
  if (may_close && structured && rule_ == branching_rule::longest_propagation &&
      !top.within_crowd && context_.options.crowded_finder) {
    const std::optional<quanton> closer = hole_closer(ahead, colors, context_.guard);
    top.closes_hole = closer.has_value();
    chosen.choice = closer.value_or(chosen.choice);
  }

  std::vector<substitution> symmetries =
      sorter.orbit_of(image(outward, chosen.choice)).symmetries();
  for (substitution& symmetry : symmetries) symmetry = compose(compose(outward, symmetry), inward);
  const orbit& alike = top.first_choice.emplace(chosen.choice, std::move(symmetries), num_vars);
  if (!structured) {
    --top.patience;
  } else if (alike.members().size() > 1) {
    fruitful_ = true;
    top.patience = 0;
    context_.earn(std::min(reward_for_symmetry * (work() - top.work_before), most_for_symmetry));
  }
  open({chosen.choice}, ahead, trace_event::kind::choice);
}

/// Whether its stack would be full before the bottom, if its formulas go on shrinking as they have.
bool branch_search::is_bottomless() const {
  const node& top = stack_.back();
  if (top.within_crowd || top.stack_bytes < trial_stack_bytes || stack_.size() <= trial_depth) {
    return false;
  }
  const double left = static_cast<double>(top.form.clauses.num_literals()) /
                      static_cast<double>(stack_[1].form.clauses.num_literals());
  return static_cast<double>(top.stack_bytes) >
         (1 - left * left) * static_cast<double>(most_bytes_);
}

/// Makes choices that do not conflict, and lists the parts that they leave.
void branch_search::open(std::vector<quanton> choices, lookahead& ahead, trace_event::kind why) {
  node& top = stack_.back();
  top.choices = std::move(choices);
  if (context_.tracing()) top.branch = context_.trace_branch(why, top.place, traced(top.choices));
  for (const quanton choice : top.choices) BJ_REQUIRE(ahead.assume(choice));
  residual left = residual_of(ahead, context_.guard);
  top.repairs = std::move(left.repairs);
  top.values.assign(top.form.clauses.num_vars(), false);
  top.expects_crowd = top.closes_hole;
  top.waiting.clear();
  for (neuromap& part : components(left.remaining, context_.guard)) {
    top.waiting.push_back({std::move(part)});
  }
}

/// Sets units that are known to hold. Gives the conflict, if they lead to one.
std::optional<checked_use> branch_search::open_remainder(std::vector<quanton> units,
                                                         lookahead* ahead) {
  node& top = stack_.back();
  if (std::optional<premises> needs = checker().check_conflict(units)) {
    ++context_.counters.laps;
    ++context_.counters.recoils;
    if (context_.tracing()) {
      top.branch = context_.trace_branch(trace_event::kind::remainder, top.place, traced(units));
      context_.trace({.what = trace_event::kind::conflict, .branch = top.branch});
    }
    return checked_use{{}, std::move(*needs)};
  }
  std::optional<lookahead> rebuilt;
  if (ahead == nullptr) ahead = &rebuilt.emplace(top.form.clauses, context_.guard);
  open(std::move(units), *ahead, trace_event::kind::remainder);
  return std::nullopt;
}

void branch_search::start_deducing() {
  if (!fruitful_) {
    // Nothing has set this search apart from the deducing one that runs on the whole formula.
    state_ = state::abandoned;
    return;
  }
  descending_ = false;
  node& top = stack_.back();
  deducing_options options = context_.deducing;
  options.track = context_.lemmas.for_proof() ? tracking::full : tracking::bounded;
  top.deducer = std::make_unique<deducing_search>(options, context_.guard);
  top.deducer->add(top.form.clauses);
  top.branch = top.place;
}

void branch_search::deduce() {
  node& top = stack_.back();
  const verdict answer = top.deducer->solve(deducing_slice);
  const deducing_counters& now = top.deducer->counters();
  context_.counters.laps += now.conflicts - top.counted.conflicts;
  context_.counters.recoils += now.recoils - top.counted.recoils;
  top.counted = now;
  context_.guard.poll(0);
  if (answer == verdict::unknown) return;
  context_.trace(
      {.what = trace_event::kind::deduction, .branch = top.place, .count = now.conflicts});
  if (answer == verdict::satisfiable) {
    top.values = top.deducer->values();
    top.deducer.reset();
    return;
  }
  const cnf& clauses = top.form.clauses;
  const lemma_store& lemmas = context_.lemmas;
  std::optional<refutation> found = top.deducer->refuted(
      clauses, lemmas.for_proof() ? all_steps : lemmas.largest_derivation(clauses), context_.guard);
  std::optional<checked_use> closed =
      conclude(from_deduction(std::move(found), clauses.size(), now.conflicts));
  if (closed) deliver(std::move(*closed));
}

void branch_search::pop() {
  // A node counts for no more than its lemma can, so no sum overflows.
  work_ = std::min(work_, stack_.back().work_before + most_lemma_work);
  checker_.reset();
  stack_.pop_back();
}

use_check& branch_search::checker() {
  if (stack_.size() == 1) return context_.formula_check();
  if (!checker_) checker_ = std::make_unique<use_check>(stack_.back().form.clauses, context_.guard);
  return *checker_;
}

/// `use` maps into the top node.
void branch_search::trace_match(std::uint32_t place, finder_kind finder, const proposal& use) {
  if (!context_.tracing()) return;
  context_.trace_lemma({.what = trace_event::kind::match, .branch = place, .finder = finder},
                       *use.used, compose(use.map, stack_.back().to_formula));
}

/// Literals of the top node, as the whole formula's.
std::vector<quanton> branch_search::traced(clause_view literals) const {
  return without_constants(compose({literals.begin(), literals.end()}, stack_.back().to_formula));
}

}  // namespace bj
