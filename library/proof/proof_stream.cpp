#include "library/proof/proof_stream.h"

#include "library/formula/assertion.h"
#include "library/proof/drat_translation.h"

namespace bj {

proof_stream::proof_stream(const std::string& path, const instance& formula, clausal_format format,
                           watchdog& guard, if_present rule)
    : formula_(formula.clauses),
      with_hints_(format.hints),
      owner_guard_(guard),
      writer_(path, formula, format, rule, guard) {}

void proof_stream::add(clause_id id, clause_view clause, id_view hints, watchdog& guard) {
  if (closed()) return;
  try {
    if (is_given(id)) throw write_failure("the proof has too many steps");
    writer_.add(id, clause, hints);
    writer_.drain(guard);
  } catch (const write_failure& cause) {
    fail(cause);
  }
}

void proof_stream::remove(clause_id id, clause_view clause) {
  if (!closed()) writer_.remove(id, clause);
}

clause_id proof_stream::derive(const proof_graph& proof, watchdog& guard) {
  if (closed()) return no_id;
  translating_ = guard.aside();
  try {
    if (!translated_) translated_.emplace(formula_, writer_, with_hints_, translating_);
    proofs::translate_to_drat(proof, formula_, *translated_, translating_);
    return translated_->add(proof.top.steps[proof.top.steps.size() - 1]);
  } catch (const write_failure& cause) {
    fail(cause);
    return no_id;
  } catch (const stopped&) {
    // Another thread may have the answer. The steps so far are sound, and it starts afresh.
    if (translated_) translated_->start_afresh();
    throw;
  }
}

void proof_stream::fail(const write_failure& cause) {
  // The disk may be full, and the skeleton and the record need it too.
  writer_.discard();
  failure_ = cause.what();
  failed_ = true;
}

void proof_stream::commit() {
  if (failed_) throw write_failure(failure_);
  BJ_REQUIRE(writer_.finished());
  writer_.commit(owner_guard_);
}

void write_clausal_proof(const std::string& path, const instance& formula, const proof_graph& proof,
                         clausal_format format, watchdog& guard) {
  guard.poll(0);
  proof_stream stream(path, formula, format, guard, if_present::refill);
  stream.derive(proof, guard);
  stream.commit();
}

}  // namespace bj
