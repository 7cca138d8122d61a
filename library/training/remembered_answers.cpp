#include "library/training/remembered_answers.h"

#include <algorithm>

#include "library/formula/encoding.h"
#include "library/formula/occurrences.h"
#include "library/formula/random.h"
#include "library/stabilizer/stabilizer.h"

namespace bj {
namespace {

/// The ticks for each literal that a form usually takes, and the most to spend on a canonical one.
constexpr ticks usual_effort = 25;
constexpr ticks canonical_effort = 200;
constexpr ticks least_canonical_budget = 200'000'000;

/// Of the clause lengths, and of how often each variable occurs with each sign.
digest fingerprint_of(const cnf& formula, watchdog& guard) {
  std::vector<std::uint32_t> count(formula.num_codes());
  std::uint64_t lengths = 0;
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    lengths += mix(clause.size());
    for (const quanton literal : clause) ++count[literal.code()];
  });
  std::uint64_t degrees = 0;
  for (std::size_t code = 0; code < count.size(); code += 2) {
    const auto [fewer, more] = std::minmax(count[code], count[code + 1]);
    degrees += mix(std::uint64_t{fewer} << 32 | more);
  }
  std::string bytes;
  put_varint(bytes, lengths);
  put_varint(bytes, degrees);
  return sha256(bytes);
}

/// Eight values to a byte, in the form's numbering.
std::string pack(const model& values, const substitution& to_source) {
  std::string bytes((to_source.size() + 7) / 8, '\0');
  for (std::size_t var = 0; var < to_source.size(); ++var) {
    if (values[to_source[var].var()] == to_source[var].negative()) continue;
    bytes[var / 8] = static_cast<char>(bytes[var / 8] | 1 << (var % 8));
  }
  return bytes;
}

std::optional<model> unpack(const std::string& bytes, const substitution& to_source) {
  if (bytes.size() != (to_source.size() + 7) / 8) return std::nullopt;
  model values(to_source.size());
  for (std::size_t var = 0; var < to_source.size(); ++var) {
    values[to_source[var].var()] =
        ((bytes[var / 8] >> (var % 8) & 1) != 0) != to_source[var].negative();
  }
  return values;
}

ticks canonical_budget(const cnf& formula) {
  return least_canonical_budget + canonical_effort * formula.num_literals();
}

}  // namespace

derivation single_use(const proposal& use, variable num_vars) {
  derivation steps;
  steps.steps = cnf(num_vars);
  steps.steps.close();
  if (use.used) {
    steps.uses.push_back({0, use.used->name, {0}});
    steps.maps.push_back(use.map);
  }
  return steps;
}

derivation renamed(derivation steps, const substitution& renaming) {
  cnf clauses(static_cast<variable>(renaming.size()));
  clauses.reserve(steps.steps.size(), steps.steps.num_literals());
  for (const clause_view clause : steps.steps) {
    for (const quanton literal : clause) clauses.push(image(renaming, literal));
    clauses.close();
  }
  steps.steps = std::move(clauses);
  for (derivation::use& step : steps.uses) {
    step.chain.push_back(static_cast<std::uint32_t>(steps.maps.size()));
  }
  if (!steps.uses.empty()) steps.maps.push_back(renaming);
  return steps;
}

remembered_answers::remembered_answers(training_context& context) : context_(context) {}

const cnf& remembered_answers::clean() {
  const variable num_vars = context_.formula.num_vars();
  if (!clean_) clean_ = sorted_form(context_.formula, identity(num_vars), num_vars, context_.guard);
  return *clean_;
}

ticks remembered_answers::cost() const { return usual_effort * context_.formula.num_literals(); }

remembered_answers::answer remembered_answers::recall() {
  if (!context_.options.find) return {};
  const finder_try attempt(context_.counters.equal, context_.guard);
  fingerprint_ = fingerprint_of(context_.formula, context_.guard);
  if (!context_.lemmas.store().recall(memo_kind::fingerprint, *fingerprint_)) {
    ++context_.counters.quick_discards;
    return {};
  }
  stabilizer sorter(clean(), context_.guard);
  form_ = sorter.quick_form();
  answer found = recall(*form_);
  if (found.refuted || found.values) return found;
  std::optional<canon_cnf> better = sorter.better_form(canonical_budget(clean()));
  if (!better) return found;
  form_ = std::move(better);
  return recall(*form_);
}

remembered_answers::answer remembered_answers::recall(const canon_cnf& form) {
  answer found;
  for (proposal& use :
       context_.lemmas.look_up(index_kind::equal, form.name, form.clauses.num_vars())) {
    if (!context_.may_cite(use.used)) continue;
    use.map = compose(std::move(use.map), form.to_source);
    found.refuted = context_.check(context_.formula_check(), std::move(use), {});
    if (found.refuted) return found;
  }
  if (const auto bytes = context_.lemmas.store().recall(memo_kind::model, form.name)) {
    found.values = unpack(*bytes, form.to_source);
    if (found.values && !satisfies(*found.values, context_.formula)) found.values.reset();
  }
  return found;
}

const canon_cnf& remembered_answers::form(ticks work) {
  if (!form_) {
    stabilizer sorter(clean(), context_.guard);
    // A search for the form that takes much longer than solving would not pay on the next run.
    form_ =
        sorter.canonical_form(std::min(canonical_budget(clean()), cost() + 4 * work + 20'000'000));
  }
  if (!fingerprint_) fingerprint_ = fingerprint_of(context_.formula, context_.guard);
  context_.lemmas.store().remember(memo_kind::fingerprint, *fingerprint_, "1", work);
  return *form_;
}

void remembered_answers::remember(const model& values, ticks work) {
  const canon_cnf& whole = form(work);
  context_.lemmas.store().remember(memo_kind::model, whole.name, pack(values, whole.to_source),
                                   work);
}

proposal remembered_answers::remember(const node_refutation& refuted, ticks work) {
  const canon_cnf& whole = form(work);
  const variable num_vars = context_.formula.num_vars();
  const substitution inward = inverse(whole.to_source, num_vars);
  cnf core(num_vars);
  for (const clause_index index : refuted.core) core.add(context_.formula[index]);
  lemma made;
  made.clauses = sorted_form(core, inward, num_vars, context_.guard);
  made.name = sha256(encode(made.clauses));
  made.work = work;
  made.tree_size = refuted.tree_size.get_str();
  std::optional<derivation> steps;
  if (refuted.steps && context_.lemmas.may_keep(made, *refuted.steps)) {
    steps = renamed(*refuted.steps, inward);
  }
  const lemma_ref saved = context_.lemmas.save(std::move(made), std::move(steps));
  context_.lemmas.index(index_kind::equal, whole.name, {saved, identity(num_vars)});
  return {saved, whole.to_source};
}

proposal remembered_answers::remember(const closure& refuted, ticks work) {
  const lemma& used = *refuted.use.used;
  std::size_t literals = 0;
  for (const clause_index index : refuted.needs.clauses) literals += context_.formula[index].size();
  if (!used.at_most_one.empty() || refuted.needs.clauses.size() != used.clauses.size() ||
      literals != used.clauses.num_literals()) {
    return remember(
        node_refutation{refuted.needs.clauses, single_use(refuted.use, context_.formula.num_vars()),
                        tree_size_of(used)},
        std::max<ticks>(work, used.work));
  }
  const canon_cnf& whole = form(work);
  const substitution inward = inverse(whole.to_source, context_.formula.num_vars());
  context_.lemmas.index(index_kind::equal, whole.name,
                        {refuted.use.used, compose(refuted.use.map, inward)});
  return refuted.use;
}

}  // namespace bj
