#include "library/training/training_context.h"

namespace bj {
namespace {

constexpr std::size_t most_events = 20'000;

}  // namespace

mpz_class tree_size_of(const lemma& used) {
  mpz_class size;
  return size.set_str(used.tree_size, 10) == 0 ? size : mpz_class(1);
}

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

use_check& training_context::formula_check() {
  if (!formula_check_) formula_check_ = std::make_unique<use_check>(formula, guard);
  return *formula_check_;
}

std::optional<closure> training_context::check(use_check& checker, proposal use,
                                               clause_view choices) {
  std::optional<evidence> needs = checker.check(*use.used, use.map, choices);
  if (!needs) {
    ++counters.rejected_uses;
    return std::nullopt;
  }
  return closure{std::move(use), std::move(*needs)};
}

finder_counters& training_context::counters_of(finder_kind finder) {
  switch (finder) {
    case finder_kind::variant:
      return counters.variant;
    case finder_kind::embedded:
      return counters.embedded;
    case finder_kind::crowded:
      return counters.crowded;
    default:
      return counters.equal;
  }
}

void training_context::note_find(finder_kind finder, const lemma& used) {
  ++counters_of(finder).hits;
  ++counters.laps;
  ++counters.recoils;
  lemmas.note_find(used);
  note_skipped(used, 1);
}

void training_context::note_whole_match(finder_kind finder, const closure& closed) {
  note_find(finder, *closed.use.used);
  trace_lemma({.what = trace_event::kind::match, .finder = finder}, *closed.use.used,
              closed.use.map);
}

void training_context::note_skipped(const lemma& used, std::size_t times) {
  skipped_ += tree_size_of(used) * times;
  counters.skipped_tree = skipped_.get_str();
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
