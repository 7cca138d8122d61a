#include "library/training/training_context.h"

#include "library/training/finders/finder_table.h"

namespace bj {
namespace {

constexpr std::size_t most_events = 20'000;

}  // namespace

training_context::training_context(const cnf& solved, const training_options& chosen,
                                   const deducing_options& for_leaves, lemma_store& store,
                                   watchdog& watch, training_counters& tally, run_trace* trace)
    : formula(solved),
      options(chosen),
      deducing(for_leaves),
      lemmas(store),
      guard(watch),
      counters(tally),
      trace_(trace) {}

const cnf& training_context::clean_formula() {
  const variable num_vars = formula.num_vars();
  if (!clean_) clean_ = sorted_form(formula, identity(num_vars), num_vars, guard);
  return *clean_;
}

const residual* training_context::root_residual() {
  if (!root_residual_) {
    const lookahead state(clean_formula(), guard);
    if (!state.consistent()) return nullptr;
    root_residual_ = residual_of(state, guard);
  }
  return &*root_residual_;
}

use_check& training_context::formula_check() {
  if (!formula_check_) formula_check_ = std::make_unique<use_check>(formula, guard);
  return *formula_check_;
}

std::optional<checked_use> training_context::check(use_check& checker, proposal use,
                                                   clause_view choices) {
  std::optional<premises> needs = checker.check(use, choices);
  if (!needs) {
    ++counters.rejected_uses;
    return std::nullopt;
  }
  return checked_use{std::move(use), std::move(*needs)};
}

bool training_context::may_cite(const lemma_ref& used) {
  // About two seconds, whose steps take some 10 MB.
  constexpr ticks short_search = 400'000'000;
  const bool better_streamed = options.only_streams && used->work > short_search &&
                               used->clauses.size() > formula.size() / 2;
  return (options.may_derive_again && !better_streamed) || lemmas.provable(used);
}

std::optional<checked_use> training_context::first_use(
    index_kind kind, const canon_cnf& form, const substitution& to_host,
    const std::function<std::optional<checked_use>(proposal)>& try_use) {
  for (proposal& use : lemmas.look_up(kind, form.name, form.clauses.num_vars())) {
    use.map = compose(std::move(use.map), to_host);
    if (std::optional<checked_use> found = try_use(std::move(use))) return found;
  }
  return std::nullopt;
}

std::optional<checked_use> training_context::find_use(
    const canon_cnf& form, const substitution& to_host, clause_view choices,
    const std::function<use_check&()>& host_check) {
  return first_use(index_kind::equal, form, to_host, [&](proposal use) {
    return lemmas.provable(use.used) ? check(host_check(), std::move(use), choices) : std::nullopt;
  });
}

std::optional<checked_use> training_context::find_use_in_formula(index_kind kind,
                                                                 const canon_cnf& form,
                                                                 const substitution& to_formula,
                                                                 std::vector<digest>* near_misses) {
  return first_use(kind, form, to_formula, [&](proposal use) -> std::optional<checked_use> {
    if (!may_cite(use.used)) return std::nullopt;
    if (near_misses == nullptr) return check(formula_check(), std::move(use), {});
    if (std::optional<premises> needs = formula_check().check(*use.used, use.map, {})) {
      return checked_use{std::move(use), std::move(*needs)};
    }
    near_misses->push_back(use.used->name);
    return std::nullopt;
  });
}

void training_context::note_find(finder_kind finder, const lemma& used) {
  ++(counters.*row_of(finder).counters).hits;
  ++counters.laps;
  ++counters.recoils;
  lemmas.note_find(used);
  note_skipped(used, 1);
}

void training_context::note_recalled(finder_kind finder, const lemma& used) {
  note_find(finder, used);
  counters.recalled_work += used.work;
}

void training_context::note_whole_match(finder_kind finder, const checked_use& closed) {
  note_recalled(finder, *closed.use.used);
  trace_lemma({.what = trace_event::kind::match, .finder = finder}, *closed.use.used,
              closed.use.map);
}

void training_context::note_skipped(const lemma& used, std::size_t times) {
  // Others may add to the same counters.
  leaf_count skipped(used.tree_size);
  skipped *= times;
  skipped += leaf_count(counters.skipped_tree);
  counters.skipped_tree = skipped.decimal();
}

std::uint32_t training_context::trace_branch(trace_event::kind what, std::uint32_t parent,
                                             std::vector<quanton> literals) {
  trace({.what = what, .branch = ++branches_, .parent = parent, .literals = std::move(literals)});
  return branches_;
}

void training_context::trace(trace_event event) {
  if (trace_ == nullptr) return;
  // What happens at the top is always kept, since it holds the answer.
  if (trace_->events.size() < most_events || event.branch == 0) {
    trace_->events.push_back(std::move(event));
  } else {
    ++trace_->omitted;
  }
}

void training_context::trace_lemma(trace_event event, const lemma& used,
                                   const substitution& to_formula) {
  if (trace_ == nullptr) return;
  std::vector<bool> seen(used.clauses.num_vars());
  for (const quanton literal : used.clauses.literals()) {
    const quanton mapped = to_formula[literal.var()];
    if (!seen[literal.var()] && !mapped.constant()) event.literals.push_back(mapped);
    seen[literal.var()] = true;
  }
  event.lemma_name = used.name;
  event.count = used.clauses.size();
  for (const clause_view group : used.at_most_one) {
    event.count += group.size() * (group.size() - 1) / 2;
  }
  trace(std::move(event));
}

}  // namespace bj
