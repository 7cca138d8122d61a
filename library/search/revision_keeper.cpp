#include "library/search/revision_keeper.h"

#include <algorithm>

#include "library/formula/encoding.h"
#include "library/kernel/lemma_maker.h"

namespace bj {
namespace {

/// Clauses are stored for work of this much, and so much more for each of their literals. That
/// holds the skeleton's growth, and the time for writing, to a small part of the search.
constexpr ticks least_revision_work = 4'000'000;
constexpr ticks revision_work_per_literal = 200;
constexpr ticks least_progress_work = 50'000'000;
/// After a limit, each of these takes about a tenth of a second.
constexpr std::uint64_t most_bytes_replayed_late = std::uint64_t{16} << 20;
constexpr std::size_t most_literals_stored_late = 4'000'000;

constexpr std::size_t most_circuit_lemmas = 3;
/// Sweeping has more than this only in its first pass, and while its pieces pay.
constexpr double least_busy_share = 0.7;
/// Turns count as recent for this part of the work so far.
constexpr double recent_part = 0.125;

}  // namespace

void revision_keeper::note_turn(ticks before, ticks length, bool was_sweeping, bool has_reduced) {
  if (was_sweeping && sweeping_began_ == 0) sweeping_began_ = before + 1;
  sweeping_has_paid_ |= was_sweeping && has_reduced;
  const auto turn = static_cast<double>(length);
  const double weight = turn / (1 + turn + recent_part * static_cast<double>(before));
  sweeping_share_ += weight * ((was_sweeping ? 1 : 0) - sweeping_share_);
}

void revision_keeper::collect(engine& ended) {
  for (engine::keepsake& each : ended.take_keepsakes()) collected_.push_back(std::move(each));
}

/// Marked as unchecked if there is no record, or no time to replay it.
lemma_ref revision_keeper::save(const partial_result& proved, const proof_log* log) {
  const bool is_late = context_.guard.reason() != stop_reason::none;
  watchdog checking = is_late ? watchdog() : context_.guard.aside();
  lemma_ref made;
  if (log != nullptr && (!is_late || log->steps().bytes() <= most_bytes_replayed_late)) {
    made = entailment_in(log->steps(), proved, context_.formula.num_vars(), checking);
    context_.counters.kernel_work += checking.spent();
  }
  if (!made) {
    made = lemma_maker::unchecked(proved.premises.clauses, proved.conclusions.clauses, proved.work);
  }
  if (!made->checked()) ++context_.counters.unchecked_lemmas;
  return context_.lemmas.save(made, std::nullopt);
}

void revision_keeper::keep_collected(const proof_log* log) {
  for (const engine::keepsake& each : std::exchange(collected_, {})) {
    unless_stopped([&] {
      const lemma_ref made = save(each.proved, log);
      each.file(context_.lemmas.store(), made);
      circuit_lemmas_.push_back(made->name);
    });
  }
}

revision revision_keeper::started(ticks work) const {
  revision made;
  made.work = std::min(work, most_lemma_work);
  made.work_before_sweeping = sweeping_has_paid_ ? std::min(sweeping_began_, made.work) : 0;
  made.circuit_lemmas = circuit_lemmas_;
  for (const digest& name : advice_.circuit_lemmas) {
    if (made.circuit_lemmas.size() < most_circuit_lemmas) made.circuit_lemmas.push_back(name);
  }
  return made;
}

bool revision_keeper::is_worth_its_size(ticks work, std::size_t literals) const {
  return context_.options.write && context_.options.aligned_finder &&
         (context_.options.train_smallest ||
          work >= least_revision_work + revision_work_per_literal * literals);
}

void revision_keeper::keep(const model& values, ticks work) {
  if (!is_worth_its_size(work, context_.formula.num_literals())) return;
  revision made = started(work);
  made.formula = encode(context_.formula);
  made.values = values;
  made.values.resize(context_.formula.num_vars());
  index_.write(made);
}

void revision_keeper::keep(const proposal& core, ticks work) {
  revision made = started(work);
  if (is_worth_its_size(made.work - made.work_before_sweeping, context_.formula.num_literals())) {
    made.formula = encode(context_.formula);
    made.core = index_entry{core.used->name, core.map};
  } else if (!sweeping_has_paid_ || !is_worth_its_size(work, 0)) {
    return;
  }
  index_.write(made);
}

void revision_keeper::keep_progress(deducing_search* search, const proof_log* log,
                                    clause_index lasting, ticks work) {
  const cnf& formula = context_.formula;
  const auto fits = [&](std::size_t literals) {
    return literals <= most_literals_stored_late && is_worth_its_size(work, literals);
  };
  const bool is_long = work >= least_progress_work || context_.options.train_smallest;
  if (search == nullptr || !context_.options.resume || !is_long || !fits(formula.num_literals()))
    return;

  auto [left, gained] = search->state();
  partial_result proved{{formula.first(lasting), {}}, std::move(left.rest), {}, work};
  for (clause_index at = 0; at < gained.learned.size(); ++at) {
    proved.conclusions.add(gained.learned.clauses[at], gained.learned.ids[at]);
  }
  const cnf& conclusions = proved.conclusions.clauses;
  if (conclusions.empty() || !fits(formula.num_literals() + 2 * conclusions.num_literals())) return;
  revision made = started(work + advice_.work_resumed);
  made.unfinished = {save(proved, log)->name,
                     std::move(gained.glues),
                     std::move(left.repairs),
                     std::move(left.goals),
                     std::move(gained.choices),
                     gained.reductions,
                     sweeping_share_ >= least_busy_share};
  watchdog unlimited;
  index_.prepare(unlimited);
  index_.write(made);
}

}  // namespace bj
