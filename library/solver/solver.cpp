#include "library/solver/solver.h"

#include "library/compat/result_string.h"
#include "library/formula/assertion.h"
#include "library/solver/limit_monitor.h"
#include "library/solver/outputs.h"
#include "library/solver/rank_settings.h"
#include "library/solver/root_folder.h"

namespace bj {

/// One long call: it holds the solver, watches the limits and reports progress.
class solver::running_call {
 public:
  explicit running_call(solver& owner)
      : owner_(owner),
        limits_(owner.settings_.time_limit, owner.settings_.memory_limit),
        next_report_(owner.settings_.progress_interval) {
    owner_.guard_ = watchdog([this] { return ask(); });
    owner_.running_ = true;
  }
  running_call(const running_call&) = delete;
  running_call& operator=(const running_call&) = delete;
  ~running_call() {
    update_clock();
    owner_.debug_ = {};
    owner_.guard_ = watchdog();
    owner_.running_ = false;
    owner_.interrupted_ = false;
  }

  watchdog& guard() { return owner_.guard_; }

  /// From now on the time that passes goes to `seconds`.
  void time_into(double* seconds) {
    update_clock();
    clock_ = seconds;
    clock_start_ = limits_.elapsed_seconds();
  }

 private:
  void update_clock() {
    if (clock_ != nullptr) *clock_ = limits_.elapsed_seconds() - clock_start_;
  }

  stop_reason ask() {
    if (owner_.interrupted_) return stop_reason::interrupt;
    owner_.proofs_.warn_of_failures(owner_.message_listener_);
    if (!owner_.debug_.empty()) owner_.follow_debug_config();
    if (owner_.progress_listener_ && limits_.elapsed_seconds() >= next_report_) {
      update_clock();
      next_report_ = limits_.elapsed_seconds() + owner_.settings_.progress_interval;
      if (owner_.progress_listener_()) return stop_reason::interrupt;
    }
    return limits_.check();
  }

  solver& owner_;
  limit_monitor limits_;
  double next_report_;
  double* clock_ = nullptr;
  double clock_start_ = 0;
};

solver::solver(const std::optional<std::string>& root, library_kind kind) : kind_(kind) {
  if (root) root_ = absolute_root(*root);
  restart();
}

settings& solver::change_settings() {
  require_idle();
  return settings_;
}

void solver::on_progress(std::function<bool()> listener) {
  require_idle();
  progress_listener_ = std::move(listener);
}

void solver::on_message(message_listener listener) {
  require_idle();
  message_listener_ = std::move(listener);
}

void solver::on_model(model_listener listener) {
  require_idle();
  model_listener_ = std::move(listener);
}

proof_files& solver::next_proof_files() {
  require_idle();
  return next_proofs_;
}

void solver::use_channel(std::unique_ptr<cubes::channel> link) {
  require_idle();
  channel_ = std::move(link);
}

void solver::serve() {
  if (!channel_ || channel_->rank == 0) {
    throw call_error(error_code::wrong_state, "only a solver with a rank above 0 can serve");
  }
  run([this](watchdog& guard) { cubes::serve(*channel_, make_cube_solver(true), guard); });
}

void solver::solve(const formula_source& source) {
  require_idle();
  findings_ = {};
  proofs_ = std::exchange(next_proofs_, {});
  solve_record& record = findings_.record;
  running_call call(*this);
  try {
    if (source.is_file) record.path = source.name;
    read_and_search(source, call);
  } catch (...) {
    record.fault = current_failure(source.name);
    record.result = record.fault.at_limit ? outcome::unknown : outcome::error;
  }
  record.options.streams = {};
  proofs_.close();
  flush_skeleton();
  call.time_into(nullptr);

  findings_.result_line = result_string(record.fields());
  if (debug_.active(debug_level::start_and_finish, record.laps())) {
    tell(message_kind::trace, "finished " + findings_.result_line);
  }
  if (settings_.test_result && source.is_file && record.fault.code == error_code::no_error) {
    test_against_earlier_run(source.name);
  }
}

void solver::read_and_search(const formula_source& source, running_call& call) {
  solve_record& record = findings_.record;
  const message_listener relay = [this](auto kind, const auto& text) { tell(kind, text); };
  if (kind_ == library_kind::debug) {
    debug_ = debug_config::load(relay);
    if (debug_.active(debug_level::start_and_finish, 0)) {
      tell(message_kind::trace, "starting " + source.name);
    }
  }
  follow_debug_config();

  call.time_into(&record.load_seconds);
  read_options reading = settings_.reading;
  reading.directives = settings_.count || model_listener_;
  instance input = source.read(reading, call.guard());
  for (const std::string& warning : input.warnings) {
    tell(message_kind::warning, source.name + warning);
  }
  record.variables = input.declared_vars;
  record.clauses = input.clauses.size();
  record.literals = input.clauses.num_literals();

  call.time_into(&record.solve_seconds);
  const bool only_read = !settings_.as_release && debug_.active(debug_level::only_read, 0);
  skeleton& store = open_skeleton(settings_.read_only || only_read);
  proofs_.open(input, call.guard());
  record.options.streams = proofs_.streams();
  solve_result result = run_mode(
      {input, settings_, relay, model_listener_, store, call.guard(), record, channel_.get()});
  const verdict answer = result.answer;
  if (answer == verdict::unsatisfiable) {
    // Either may be stopped, which takes the answer away. So the streams get their names last.
    std::optional<std::string> stored;
    if (settings_.write_proofs && root_) {
      stored =
          store_proof(input, result.proof.value(), record.path.value_or(""), *root_, call.guard());
    }
    proofs_.finish(result.proof, call.guard());
    findings_.proof_path = std::move(stored);
  }
  if (!record.options.want_proof) result.proof.reset();
  if (result.core_is_untrimmed) {
    tell(message_kind::warning,
         "the search outgrew its record (see the option record_limit), so the core is the whole "
         "formula");
  }
  if (answer == verdict::satisfiable && !settings_.count && !model_listener_) {
    findings_.assignment.emplace(input, result.values);
  }
  if (record.options.want_core || record.options.want_proof) {
    findings_.input = std::move(input);
    findings_.found = std::move(result);
  }
  if (answer == verdict::unknown) throw stopped(call.guard().reason());
  record.result = answer == verdict::satisfiable ? outcome::satisfiable : outcome::unsatisfiable;
}

incremental_formula& solver::formula() {
  if (!incremental_) {
    incremental_ = std::make_unique<incremental_formula>(settings_.search.deducing, guard_);
  }
  return *incremental_;
}

incremental_formula& solver::change_formula() {
  require_idle();
  return formula();
}

verdict solver::solve_incrementally() {
  incremental_formula& grown = change_formula();
  const running_call call(*this);
  const verdict answer =
      grown.solve(settings_.search, open_skeleton(settings_.read_only), findings_.record.counters);
  flush_skeleton();
  return answer;
}

void solver::flush_skeleton() {
  try {
    if (skeleton_) skeleton_->flush_training();
  } catch (const std::bad_alloc&) {
    tell(message_kind::warning, "out of memory while storing what was learned");
  }
}

/// The searches hold the record's options by reference, so a switch takes effect as they go.
void solver::follow_debug_config() {
  solve_record& record = findings_.record;
  const std::uint64_t lap = record.laps();
  record.options = settings_.as_release ? settings_.search : debug_.applied(settings_.search, lap);
  record.options.streams = proofs_.streams();
  record.options.may_be_resumed = true;
  record.options.deducing.may_spill = root_.has_value();
  // The page highlights the core.
  record.options.want_core |= record.options.want_trace;
  record.options.want_proof |= settings_.write_proofs;
  record.options.training.only_streams = !record.options.want_proof;
  if (debug_.active(debug_level::trace_counters, lap)) {
    tell(message_kind::trace, result_string(record.fields()));
  }
  BJ_REQUIRE(!debug_.active(debug_level::fail_check, lap));
}

/// A difference leaves the answer standing, since that is right whatever an earlier run did.
void solver::test_against_earlier_run(const std::string& path) {
  try {
    test_result(findings_.record.fields(), path);
  } catch (...) {
    findings_.record.fault = current_failure(path);
  }
}

void solver::restart() {
  restore({});
  next_proofs_ = {};
  interrupted_ = false;
}

void solver::restore(solve_record record) {
  require_idle();
  findings_ = {};
  findings_.record = std::move(record);
  findings_.result_line = result_string(findings_.record.fields());
}

void solver::close_skeleton() {
  require_idle();
  skeleton_.reset();
}

void solver::run(const std::function<void(watchdog&)>& work) {
  require_idle();
  running_call call(*this);
  work(call.guard());
}

void solver::require_idle() const {
  if (running_) {
    throw call_error(error_code::wrong_state, "a callback may only read from a running solver");
  }
}

void solver::tell(message_kind kind, const std::string& text) const {
  if (message_listener_) message_listener_(kind, text);
}

skeleton& solver::open_skeleton(bool read_only) {
  const std::size_t bytes = skeleton_bytes(settings_);
  if (!skeleton_ || read_only != skeleton_options_.read_only ||
      bytes != skeleton_options_.memory_bytes) {
    skeleton_options_.root = root_;
    skeleton_options_.read_only = read_only;
    skeleton_options_.memory_bytes = bytes;
    skeleton_options_.warn = [this](const std::string& text) { tell(message_kind::warning, text); };
    skeleton_options_.expired = [this](ticks spent) { return !running_ || guard_.expired(spent); };
    skeleton_.reset();
    skeleton_ = std::make_unique<skeleton>(skeleton_options_);
  }
  return *skeleton_;
}

}  // namespace bj
