#include "library/kernel/lemma_maker.h"

#include "library/formula/encoding.h"
#include "library/formula/leaf_count.h"
#include "library/kernel/entailment.h"
#include "library/kernel/pigeonhole.h"

namespace bj {
namespace {

void inherit_mark(std::string& mark, const lemma_ref& used) {
  if (used && mark.empty()) mark = used->unchecked_by;
}

lemma_statement entailing(const cnf& premises, const cnf& conclusions, std::uint64_t work) {
  lemma_statement stated;
  stated.clauses = entailment::statement(premises, conclusions);
  stated.name = sha256(encode(stated.clauses));
  stated.work = work;
  return stated;
}

}  // namespace

lemma_ref lemma_maker::make(lemma_statement stated, std::string unchecked_by) {
  return lemma_ref(new lemma(std::move(stated), std::move(unchecked_by)));
}

lemma_ref lemma_maker::by_cases(lemma_statement stated, const case_split& cases, watchdog& guard) {
  if (!is_refuted_by(stated.clauses, cases, guard)) return nullptr;
  std::string mark;
  inherit_mark(mark, cases.last.used);
  if (cases.branches) inherit_mark(mark, cases.branches->first.used);
  return make(std::move(stated), std::move(mark));
}

lemma_ref lemma_maker::by_derivation(lemma_statement stated, const derivation& steps,
                                     const lemma_finder& find, watchdog& guard) {
  std::string mark;
  const lemma_finder find_and_note = [&](const digest& name) {
    lemma_ref used = find(name);
    inherit_mark(mark, used);
    return used;
  };
  if (fault_in_derivation(stated, steps, find_and_note, guard)) return nullptr;
  return make(std::move(stated), std::move(mark));
}

lemma_ref lemma_maker::by_replay(const replay& finished, watchdog& guard) {
  lemma_statement stated;
  stated.clauses = finished.formula_.subset(finished.core());
  std::string mark;
  for (const lemma_ref& used : finished.entailing_) inherit_mark(mark, used);
  if (!finished.uses_.empty()) {
    // Which clauses a use needs is the check's say, so each must pass again without the others.
    use_check checker(stated.clauses, guard);
    for (const replay::use_step& step : finished.uses_) {
      if (!checker.check(step.use, step.choices)) return nullptr;
      inherit_mark(mark, step.use.used);
    }
  }
  return make(std::move(stated), std::move(mark));
}

lemma_ref lemma_maker::by_conclusions(const replay& finished, std::uint64_t work) {
  std::string mark;
  for (const lemma_ref& used : finished.entailing_) inherit_mark(mark, used);
  for (const replay::use_step& step : finished.uses_) inherit_mark(mark, step.use.used);
  return make(
      entailing(finished.formula_.first(finished.first_assumed_), finished.conclusions_, work),
      std::move(mark));
}

lemma_ref lemma_maker::by_exhaustion(const exhaustion& finished, std::uint64_t work) {
  if (finished.rounds_left() > 0) return nullptr;
  cnf empty_clause;
  empty_clause.close();
  return make(entailing(finished.clauses(), empty_clause, work), {});
}

lemma_ref lemma_maker::pigeonhole(std::uint32_t holes) {
  lemma_statement stated;
  stated.clauses = every_pigeon_sits(holes);
  for (std::uint32_t hole = 0; hole < holes; ++hole) {
    for (std::uint32_t pigeon = 0; pigeon <= holes; ++pigeon) {
      stated.at_most_one.push(seat(holes, pigeon, hole));
    }
    stated.at_most_one.close();
  }
  stated.name = sha256(encode(stated.clauses) + encode(stated.at_most_one));
  leaf_count seatings = 1;
  for (std::uint32_t factor = 2; factor <= holes; ++factor) seatings *= factor;
  stated.tree_size = seatings.decimal();
  return make(std::move(stated), {});
}

lemma_ref lemma_maker::unchecked(lemma_statement stated, const std::string& version) {
  return make(std::move(stated), version.empty() ? BJ_VERSION : version);
}

lemma_ref lemma_maker::unchecked(const cnf& premises, const cnf& conclusions, std::uint64_t work) {
  return unchecked(entailing(premises, conclusions, work));
}

}  // namespace bj
