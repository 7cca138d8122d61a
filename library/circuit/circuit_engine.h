#pragma once

#include <memory>
#include <optional>

#include "library/brain/engine.h"
#include "library/circuit/memory/circuit_memory.h"
#include "library/circuit/simulation/exhaustive_search.h"
#include "library/circuit/sweep/sweeper.h"
#include "library/circuit/time_account.h"
#include "library/circuit/working_circuit.h"

namespace bj {

/// The engine that reads a formula as a circuit and sweeps it, in passes of growing effort. It
/// writes its steps to the brain's log, and hands the brain what it proves. After a pass that has
/// changed much, the brain starts over on what is left. If that has few inputs, it tries all their
/// values.
class circuit_engine final : public engine {
 public:
  struct task {
    const cnf& formula;
    /// It derives nothing from the clauses after these, and finds no model if there are any.
    clause_index lasting;
    const circuit_options& options;
    const deducing_options& deducing;
    /// The brain's, or null.
    proof_log* log;
    /// Where other threads can take pieces, or null.
    piece_board* board;
    watchdog& guard;
    circuit_counters& counters;
    circuits::memory_access memory{};
    /// Or null.
    const hindsight* advice = nullptr;
    /// Each step that it logs must be one that a proof can hold.
    bool proves = false;
  };

  /// All that the task refers to must outlive it.
  explicit circuit_engine(const task& given);

  std::optional<terms> bid() const override;
  report run(ticks slice) override;
  std::vector<keepsake> take_keepsakes() override;

 private:
  enum class phase : std::uint8_t { survey, recovery, simulation, sweep, done };

  bool is_waiting() const { return sweeper_ && sweeper_->waits_for_others(); }
  bool has_paid_before() const { return task_.advice != nullptr && task_.advice->sweep_at_once; }
  bool is_nearly_gone() const;
  bool is_time_to_exhaust() const;
  void exhaust(ticks slice, report& result);
  void step(report& result);
  void survey();
  void recover(report& result);
  void begin_pass();
  void simulate(report& result);
  ticks merge_duplicates(report& result);
  circuits::piece_setting for_pieces();
  void sweep(report& result);
  void end_pass(report& result);
  bool follow_constraints(report& result);
  std::vector<quanton> goals();
  void raise_effort();
  void close_memory();

  task task_;
  std::optional<proof_log> silent_log_;
  proof_log& formula_log_;
  piece_board own_board_;
  circuits::working_circuit work_;
  circuits::workshop shop_;
  circuits::explorer patterns_;
  variable next_new_variable_;
  /// From the first pass over a recovered circuit, until it is recovered anew.
  std::optional<circuits::circuit_memory> memory_;
  std::vector<keepsake> keepsakes_;
  std::optional<circuits::sweeper> sweeper_;
  /// Of the circuit at hand, if it has few inputs.
  std::unique_ptr<circuits::exhaustive_search> exhaustive_;
  bool has_exhausted_ = false;
  /// The watchdog's count at the start and at the last reduction, and its own turns since that.
  ticks start_;
  ticks reduced_at_;
  ticks spent_since_reducing_ = 0;

  phase phase_ = phase::survey;
  circuits::pass_effort effort_;
  /// Of the pass at hand: its first rounds, and the merges that have been reported.
  ticks simulated_ = 0;
  std::uint32_t quiet_rounds_ = 0;
  std::size_t reported_ = 0;
  /// Since the last reduction.
  std::size_t new_twins_ = 0;
  bool goals_reported_ = false;
  circuits::time_account account_;
};

}  // namespace bj
