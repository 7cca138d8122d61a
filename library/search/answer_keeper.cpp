#include "library/search/answer_keeper.h"

#include <algorithm>

#include "library/formula/occurrences.h"
#include "library/formula/random.h"
#include "library/io/bytes.h"
#include "library/kernel/model_check.h"
#include "library/stabilizer/stabilizer.h"
#include "library/training/finders/clause_shapes.h"
#include "library/training/finders/variant_finder.h"

namespace bj {
namespace {

/// The ticks for each literal that a form usually takes, and the most to spend on a canonical one.
constexpr ticks usual_effort = 25;
constexpr ticks canonical_effort = 200;
constexpr ticks least_canonical_budget = 200'000'000;
/// An answer is stored if it took this many times what storing it takes, and this much in any case.
constexpr ticks least_gain = 4;
constexpr ticks least_work_to_keep = 200'000;
/// The same factor for filing it under its guide too.
constexpr ticks guide_gain = 100;
/// What may always go into storing a refutation that an engine found.
constexpr ticks cheap_to_keep = 10'000'000;

/// A fingerprint's value is this, and then perhaps the most that its form is worth.
constexpr std::string_view seen_mark = "1";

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

ticks canonical_budget(const cnf& formula) {
  return least_canonical_budget + canonical_effort * formula.num_literals();
}

}  // namespace

ticks answer_keeper::cost() const { return usual_effort * context_.formula.num_literals(); }

engine::report answer_keeper::recall() {
  if (!context_.options.find) return {};
  const finder_try attempt(context_.counters.equal, context_.guard);
  fingerprint_ = fingerprint_of(context_.formula, context_.guard);
  const std::optional<std::string> seen =
      context_.lemmas.store().recall(memo_kind::fingerprint, *fingerprint_);
  if (!seen) {
    ++context_.counters.quick_discards;
    return {};
  }
  stabilizer sorter(context_.clean_formula(), context_.guard);
  engine::report found = recall(form_.emplace(sorter.quick_form()));
  if (recalled_) return found;
  byte_reader reader(seen);
  const ticks most = canonical_budget(context_.clean_formula());
  const ticks limit = reader.skips(seen_mark) ? reader.number(most) : 0;
  std::optional<canon_cnf> better = sorter.better_form(reader.good() && limit > 0 ? limit : most);
  return better ? recall(form_.emplace(std::move(*better))) : found;
}

engine::report answer_keeper::recall(const canon_cnf& form) {
  if (auto use = context_.find_use_in_formula(index_kind::equal, form, form.to_source)) {
    recalled_ = true;
    context_.note_whole_match(finder_kind::equal, *use);
    return {.refuted = std::move(use)};
  }
  if (!context_.options.recall_models) return {};
  const std::optional<std::string> memo =
      context_.lemmas.store().recall(memo_kind::model, form.name);
  byte_reader reader(memo);
  const model stored = reader.bits(form.to_source.size());
  if (!reader.done()) return {};
  model values(stored.size());
  lift(stored, form.to_source, values);
  if (!satisfies(values, context_.formula)) return {};
  recalled_ = true;
  ++context_.counters.remembered_models;
  context_.trace({.what = trace_event::kind::satisfied});
  return {.values = std::move(values)};
}

bool answer_keeper::worth_keeping(ticks work) const {
  return context_.options.write &&
         (context_.options.train_smallest || work >= least_work_to_keep + least_gain * cost());
}

void answer_keeper::keep(const engine::report& found, ticks work) {
  if (recalled_ || !context_.options.write) return;
  if (found.work_again) worth_of_form_ = cost() + *found.work_again + cheap_to_keep;
  unless_stopped([&] {
    if (found.values && worth_keeping(work)) keep_model(*found.values, work);
    if (found.from_neighbour && !worth_keeping(work)) return;
    if (found.refuted && found.refuted->use.used) keep_use(*found.refuted, found.matched, work);
  });
}

void answer_keeper::keep(const node_refutation& refuted, ticks work) {
  if (!worth_keeping(work)) return;
  unless_stopped([&] {
    const proposal tauto = file_core(refuted, work);
    if (!tauto.used) return;
    context_.trace_lemma({.what = trace_event::kind::saved}, *tauto.used, tauto.map);
    offer_core(tauto, work);
    if (revisions_ != nullptr) revisions_->keep(tauto, work);
  });
}

const canon_cnf& answer_keeper::form(ticks work) {
  if (!form_) {
    const cnf& clean = context_.clean_formula();
    // A search for the form that takes much longer than solving would not pay on the next run.
    const ticks budget =
        std::min(canonical_budget(clean), worth_of_form_.value_or(cost() + 4 * work + 20'000'000));
    form_ = stabilizer(clean, context_.guard).canonical_form(budget);
  }
  if (!fingerprint_) fingerprint_ = fingerprint_of(context_.formula, context_.guard);
  std::string seen(seen_mark);
  if (worth_of_form_) put_varint(seen, *worth_of_form_);
  context_.lemmas.store().remember(memo_kind::fingerprint, *fingerprint_, std::move(seen), work);
  return *form_;
}

void answer_keeper::keep_model(const model& values, ticks work) {
  const canon_cnf& whole = form(work);
  model stored;
  for (const quanton literal : whole.to_source) {
    stored.push_back(values[literal.var()] != literal.negative());
  }
  context_.lemmas.store().remember(memo_kind::model, whole.name, pack_bits(stored), work);
  if (revisions_ != nullptr) revisions_->keep(values, work);
}

void answer_keeper::keep_use(const checked_use& refuted, bool matched, ticks work) {
  if (cost() < cheap_to_keep || worth_keeping(work)) {
    const proposal tauto = file_use(refuted, work);
    if (tauto.used && !matched) offer_core(tauto, work);
  } else if (!matched) {
    // A small core of a large formula is found again sooner than that formula's form.
    const lemma& used = *refuted.use.used;
    context_.lemmas.store().list_core(used.name, profile_of(used.clauses));
  }
}

/// Stores the core as a lemma, under the formula's form. Returns its use in the formula, which has
/// no lemma if the kernel has refused it.
proposal answer_keeper::file_core(const node_refutation& refuted, ticks work) {
  const canon_cnf& whole = form(work);
  const variable num_vars = context_.formula.num_vars();
  const substitution inward = inverse(whole.to_source, num_vars);
  lemma_statement stated;
  stated.clauses =
      sorted_form(context_.formula.subset(refuted.core), inward, num_vars, context_.guard);
  stated.name = sha256(encode(stated.clauses));
  stated.work = work;
  stated.tree_size = refuted.tree_size.decimal();
  // The reason for a whole formula is always one use.
  std::optional<case_split> reason = refuted.reason;
  if (reason) reason->last.map = compose(std::move(reason->last.map), inward);
  const lemma_ref made = context_.lemmas.make(std::move(stated), reason);
  if (!made) return {};
  std::optional<derivation> steps;
  if (refuted.steps && context_.lemmas.may_keep(*made, *refuted.steps)) {
    steps = renamed(*refuted.steps, inward);
  }
  const lemma_ref saved = context_.lemmas.save(made, std::move(steps));
  context_.lemmas.index(index_kind::equal, whole.name, {saved, identity(num_vars)});
  return {saved, whole.to_source};
}

/// The same for a use. Its lemma serves as it is if it is just the core, renamed.
proposal answer_keeper::file_use(const checked_use& refuted, ticks work) {
  const lemma& used = *refuted.use.used;
  std::size_t literals = 0;
  for (const clause_index index : refuted.needs.clauses) literals += context_.formula[index].size();
  if (!used.at_most_one.empty() || refuted.needs.clauses.size() != used.clauses.size() ||
      literals != used.clauses.num_literals()) {
    return file_core(from_use(refuted, context_.formula.num_vars()), std::max(work, used.work));
  }
  const canon_cnf& whole = form(work);
  const substitution inward = inverse(whole.to_source, context_.formula.num_vars());
  context_.lemmas.index(index_kind::equal, whole.name,
                        {refuted.use.used, compose(refuted.use.map, inward)});
  return refuted.use;
}

/// Lets the variant and embedded finders of later runs know of it.
void answer_keeper::offer_core(const proposal& tauto, ticks work) {
  context_.lemmas.store().list_core(tauto.used->name, profile_of(tauto.used->clauses));
  // The guide takes as long again as the whole form, and the embedded finder can do without it.
  if (cost() >= cheap_to_keep && work <= guide_gain * cost()) return;
  if (const residual* const whole = context_.root_residual()) {
    file_variant(context_, *whole, tauto, cheap_to_keep / 4 + work);
  }
}

}  // namespace bj
