#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "library/formula/lemma.h"
#include "library/proof/drat_output.h"

namespace bj {

/// A DRAT or LRAT file that takes steps as they are found. A new file appears whole, at
/// commit(), or not at all. Threads must take turns at it, each with its own watchdog.
///
/// A write that fails does not end a search, which may yet find a model. The stream then takes no
/// more steps, and commit() throws.
class proof_stream {
 public:
  /// `formula` and `guard` must outlive it. Throws write_failure and `stopped`.
  proof_stream(const std::string& path, const instance& formula, clausal_format format,
               watchdog& guard, if_present rule = if_present::overwrite);

  /// A step whose hints are as replay::derive() needs them. `id` is at least next_id().
  void add(clause_id id, clause_view clause, id_view hints, watchdog& guard);
  void remove(clause_id id, clause_view clause);
  /// Writes a derivation that is a refutation or has one step, with all its lemmas. In LRAT, the id
  /// that it returns is that of the last step. Throws `stopped`.
  clause_id derive(const proof_graph& proof, watchdog& guard);

  clause_id next_id() const { return writer_.next_id(); }
  bool has_hints() const { return with_hints_; }
  /// Whether no step is of any use to it, since it has the empty clause or has failed.
  bool closed() const { return writer_.finished() || failed_; }
  /// Why it has failed, or null. Any thread may ask at any time.
  const std::string* failure() const { return failed_ ? &failure_ : nullptr; }

  /// Once it is closed. Throws write_failure and `stopped`.
  void commit();

 private:
  void fail(const write_failure& cause);

  const cnf& formula_;
  bool with_hints_;
  watchdog& owner_guard_;
  proofs::step_writer writer_;
  /// That of the thread which is translating, on the side.
  watchdog translating_;
  std::optional<proofs::drat_output> translated_;
  std::string failure_;
  std::atomic<bool> failed_ = false;
};

/// Writes a whole refutation of `formula`. Throws write_failure and `stopped`.
void write_clausal_proof(const std::string& path, const instance& formula, const proof_graph& proof,
                         clausal_format format, watchdog& guard);

}  // namespace bj
