#include "library/search/revision_keeper.h"

#include <algorithm>
#include <array>

#include "library/formula/encoding.h"
#include "library/kernel/lemma_maker.h"

namespace bj {
namespace {

constexpr ticks least_progress_work = 50'000'000;
/// After a limit, each of these takes about a tenth of a second.
constexpr std::uint64_t most_bytes_replayed_late = std::uint64_t{16} << 20;
constexpr std::size_t most_literals_stored_late = 4'000'000;

/// A solver that is run in slices stores only each time that its work has grown by this part.
constexpr ticks least_growth = 4;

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

/// Null if there is no record, or no time to replay it.
lemma_ref revision_keeper::checked(const partial_result& proved, const proof_log* log) {
  const bool is_late = context_.guard.expired_now(0);
  if (log == nullptr || (is_late && log->steps().bytes() > most_bytes_replayed_late))
    return nullptr;
  watchdog checking = is_late ? watchdog() : context_.guard.aside();
  lemma_ref made = entailment_in(log->steps(), proved, context_.formula.num_vars(), checking);
  context_.counters.kernel_work += checking.spent();
  return made;
}

/// If `made` is null, it takes `proved` on trust.
lemma_ref revision_keeper::save(lemma_ref made, const partial_result& proved) {
  if (!made)
    made = lemma_maker::unchecked(proved.premises.clauses, proved.conclusions.clauses, proved.work);
  if (!made->checked()) ++context_.counters.unchecked_lemmas;
  return context_.lemmas.save(made, std::nullopt);
}

void revision_keeper::keep_so_far(const engine::keepsake& kept, proof_log* log) {
  lemma_ref made;
  if (log != nullptr) {
    const auto held = log->hold();
    made = checked(kept.proved, log);
  }
  kept.file(context_.lemmas.store(), save(made, kept.proved), kept.efforts);
  context_.lemmas.store().flush_training();
}

/// Concludes that each goal is false, if it implies all that was assumed. They share the work.
void revision_keeper::add_goals(engine::keepsake& kept, proof_log& log,
                                const brain_refutation& refuted) {
  partial_result& proved = kept.proved;
  std::vector<bool> is_concluded(proved.names.size());
  for (const clause_view clause : proved.conclusions.clauses) is_concluded[clause[0].var()] = true;
  watchdog checking = context_.guard.aside();
  use_check gates(proved.premises.clauses, checking);
  for (const quanton goal : kept.goals) {
    const std::array denial{~goal};
    bool implies_all = !is_concluded[goal.var()];
    for (const clause_view assumed : proved.assumed.clauses) {
      implies_all = implies_all && gates.implies_either(denial, assumed);
    }
    if (!implies_all) continue;
    const std::array named{image(proved.names, ~goal)};
    proved.conclusions.add(denial, log.derive(named, {&refuted.empty_clause, 1}, checking));
  }
  const std::size_t added = proved.conclusions.size() - kept.efforts.size();
  if (added == 0) return;
  kept.efforts.resize(proved.conclusions.size(), refuted.work / added);
  kept.new_work += refuted.work;
  proved.work += refuted.work;
}

void revision_keeper::keep_collected(proof_log* log,
                                     const std::optional<brain_refutation>& refuted) {
  const auto file = [&](const engine::keepsake& kept, const lemma_ref& made) {
    const lemma_ref saved = save(made, kept.proved);
    kept.file(context_.lemmas.store(), saved, kept.efforts);
    circuit_lemmas_.push_back(saved->name);
  };
  for (const engine::keepsake& each : std::exchange(collected_, {})) {
    unless_stopped([&] {
      if (log != nullptr && refuted && !each.goals.empty() &&
          each.new_work + refuted->work >= each.least_work) {
        engine::keepsake all = each;
        add_goals(all, *log, *refuted);
        // A brain that has not started over on the circuit rests on other clauses.
        const lemma_ref made = all.new_work > each.new_work ? checked(all.proved, log) : nullptr;
        if (made) return file(all, made);
      }
      if (each.new_work >= each.least_work) file(each, checked(each.proved, log));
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
         (context_.options.train_smallest || work >= least_work_to_store(literals));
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
  revision made = started(earlier_work_ + work + advice_.work_resumed);
  const ticks least_new = earlier_work_ / least_growth;
  if (!index_.improves_on_stored(made.work - std::min(made.work, least_new))) return;

  auto [left, gained] = search->state();
  partial_result proved{{formula.first(lasting), {}}, std::move(left.rest), {}, work};
  proved.conclusions.append(gained.learned);
  const cnf& conclusions = proved.conclusions.clauses;
  if (conclusions.empty() || !fits(formula.num_literals() + 2 * conclusions.num_literals())) return;
  made.unfinished = {save(checked(proved, log), proved)->name,
                     std::move(gained.glues),
                     std::move(left.repairs),
                     std::move(left.goals),
                     std::move(gained.choices),
                     gained.reductions,
                     sweeping_share_ >= least_busy_share};
  index_.write(made);
}

}  // namespace bj
