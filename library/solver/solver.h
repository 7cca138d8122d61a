#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "library/compat/debug_config.h"
#include "library/io/message_listener.h"
#include "library/solver/failure.h"
#include "library/solver/findings.h"
#include "library/solver/incremental_formula.h"
#include "library/solver/modes.h"
#include "library/solver/proof_files.h"
#include "library/solver/settings.h"

namespace bj {

enum class library_kind : std::uint8_t { release, debug };

/// Where a formula comes from.
struct formula_source {
  /// What messages call it.
  std::string name;
  bool is_file = false;
  std::function<instance(const read_options&, watchdog&)> read;
};

/// What a handle of the C API or of IPASIR stands for: settings, a skeleton, and the findings of
/// the last solve. Only interrupt() may be called while another thread uses it.
class solver {
 public:
  /// Without a root it never touches the disk unasked.
  solver(const std::optional<std::string>& root, library_kind kind);

  const std::optional<std::string>& root() const { return root_; }
  library_kind kind() const { return kind_; }
  const settings& current_settings() const { return settings_; }
  const solve_findings& findings() const { return findings_; }
  /// Stops the call that is running, or else the next one. A signal handler may call it.
  void interrupt() noexcept { interrupted_ = true; }
  void tell(message_kind kind, const std::string& text) const;
  /// For what a listener may do with it too: read the last answer, and set its own listener.
  incremental_formula& formula();

  // The calls below throw call_error if a listener makes them while the solver is running.

  settings& change_settings();
  /// Called now and then during a long call, which it stops by returning true.
  void on_progress(std::function<bool()> listener);
  void on_message(message_listener listener);
  /// While there is one, a solve hands it every model.
  void on_model(model_listener listener);

  /// While there is one, a solve takes an incremental problem too, and calls it after each query
  /// with the findings of that. It returns true to stop.
  void on_answer(std::function<bool()> listener);
  /// The variables that listing and counting are to show, in any order, or nothing for the usual.
  void set_projection(std::optional<std::vector<long>> shown);

  /// What is requested here, the next solve writes.
  proof_files& next_proof_files();
  /// While it has one as rank 0, its solves use all ranks. Null for none.
  void use_channel(std::unique_ptr<cubes::channel> link);
  /// As another rank, solves cubes until the channel closes.
  void serve();

  /// Reads and solves a formula. What goes wrong in that is in the record, not thrown.
  void solve(const formula_source& source);

  /// The formula that is given clause by clause. Solves of whole formulas leave it alone.
  incremental_formula& change_formula();
  void add_file(const std::string& path);
  void clear_formula();
  /// Solves that formula, as solve() does another. `assumptions` must not point into the findings.
  void solve_assuming(const std::function<std::span<const long>()>& assumptions);

  // Each shrinks what the findings have until nothing can go, or until it throws `stopped`.
  void minimize_failed();
  void minimize_core();

  /// Forgets the last solve, and any interrupt that is waiting.
  void restart();
  /// Makes `record` the last solve.
  void restore(solve_record record);

  /// The next solve opens it again.
  void close_skeleton();
  /// Does other long work under the user's limits.
  void run(const std::function<void(watchdog&)>& work);

 private:
  class running_call;

  /// What the running call adds to the settings.
  struct call_terms {
    /// The record's laps at which it stops, or 0.
    std::uint64_t last_lap = 0;
    /// To tell which assumptions have failed.
    bool needs_core = false;
  };

  void require_idle() const;
  bool wants_models() const { return settings_.count || model_listener_; }
  skeleton& open_skeleton();
  void flush_skeleton();
  void settle_options();
  std::uint64_t last_lap_from_now() const;
  void start_counting_conflicts();

  void answer(const std::string& source, const std::function<void(running_call&)>& search);
  void read_and_search(const formula_source& source, running_call& call);
  void search_whole(instance input, running_call& call);
  void test_against_earlier_run(const std::string& path);

  std::unique_ptr<incremental_formula> new_formula();
  void search_assuming(incremental_formula& grown, std::span<const long> assumptions,
                       running_call& call);
  void search_with_units(incremental_formula& grown, std::span<const long> assumptions,
                         running_call& call);
  void answer_query(incremental_formula& grown, const incremental_query& asked, running_call& call);
  void minimize(const std::function<void(const lasting_search::setting&)>& work);

  std::optional<std::string> root_;
  library_kind kind_;
  settings settings_;
  std::function<bool()> progress_listener_;
  message_listener message_listener_;
  model_listener model_listener_;
  std::function<bool()> answer_listener_;
  std::optional<std::vector<long>> projection_;
  std::unique_ptr<cubes::channel> channel_;
  std::atomic<bool> interrupted_ = false;
  bool running_ = false;
  /// That of the running call. It stays in place, since the incremental brain refers to it.
  watchdog guard_;
  std::unique_ptr<incremental_formula> incremental_;
  debug_config debug_;
  call_terms terms_;
  solve_findings findings_;
  /// Those of the next solve, and of the one that is running.
  proof_files next_proofs_;
  proof_files proofs_;
  /// What `skeleton_` was opened with.
  skeleton_options skeleton_options_;
  /// Last, since it may warn while it closes.
  std::unique_ptr<skeleton> skeleton_;
};

}  // namespace bj
