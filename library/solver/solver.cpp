#include "library/solver/solver.h"

#include <algorithm>

#include "library/compat/result_string.h"
#include "library/formula/assertion.h"
#include "library/solver/outputs.h"
#include "library/solver/rank_settings.h"
#include "library/solver/root_folder.h"
#include "library/solver/running_call.h"

namespace bj {

namespace {

/// The formula's weights are only those of the variables that its own projection shows.
void project(instance& input, const std::vector<long>& shown) {
  counting_question& question = input.question;
  if (question.shown && question.weighted) {
    throw call_error(error_code::bad_argument,
                     "a formula with weights and a projection of its own takes no other");
  }
  if (input.helper_vars > 0 && !shown.empty() && shown.back() > input.user_vars()) {
    throw call_error(error_code::bad_argument, "the projection shows " +
                                                   std::to_string(shown.back()) +
                                                   ", which the formula does not have");
  }
  question.shown = shown;
  std::erase_if(question.weights, [&](const counting_question::variable_weights& each) {
    return !std::ranges::binary_search(shown, each.name);
  });
}

}  // namespace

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

void solver::on_answer(std::function<bool()> listener) {
  require_idle();
  answer_listener_ = std::move(listener);
}

void solver::set_projection(std::optional<std::vector<long>> shown) {
  require_idle();
  if (shown) {
    require_literals(*shown);
    std::ranges::sort(*shown);
    shown->erase(std::unique(shown->begin(), shown->end()), shown->end());
    if (!shown->empty() && shown->front() < 0) {
      throw call_error(error_code::bad_argument,
                       "a projection takes variables, not " + std::to_string(shown->front()));
    }
  }
  projection_ = std::move(shown);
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
  answer(source.name, [&](running_call& call) { read_and_search(source, call); });
  if (settings_.test_result && source.is_file &&
      findings_.record.fault.code == error_code::no_error) {
    test_against_earlier_run(source.name);
  }
}

/// Makes what `search` finds or throws the last solve.
void solver::answer(const std::string& source, const std::function<void(running_call&)>& search) {
  require_idle();
  findings_ = {};
  proofs_ = std::exchange(next_proofs_, {});
  solve_record& record = findings_.record;
  running_call call(*this);
  try {
    if (kind_ == library_kind::debug) {
      debug_ = debug_config::load([this](auto kind, const auto& text) { tell(kind, text); });
      if (debug_.active(debug_level::start_and_finish, 0)) {
        tell(message_kind::trace, "starting " + source);
      }
    }
    search(call);
  } catch (...) {
    record.fault = current_failure(source);
    record.result = record.fault.at_limit ? outcome::unknown : outcome::error;
    findings_.assignment.reset();
    findings_.failed.reset();
  }
  record.options.streams = {};
  proofs_.close();
  flush_skeleton();
  call.time_into(nullptr);
  if (debug_.active(debug_level::start_and_finish, record.laps())) {
    tell(message_kind::trace, "finished " + result_string(record.fields()));
  }
}

void solver::read_and_search(const formula_source& source, running_call& call) {
  solve_record& record = findings_.record;
  if (source.is_file) record.path = source.name;
  settle_options();
  call.time_into(&record.load_seconds);
  read_options reading = settings_.reading;
  reading.directives = wants_models();
  std::unique_ptr<incremental_formula> grown;
  const std::function<void(const incremental_query&)> take_query =
      [&](const incremental_query& asked) {
        if (!grown) grown = new_formula();
        answer_query(*grown, asked, call);
      };
  const solve_options& options = record.options;
  if (answer_listener_ && !wants_models() && !options.want_core && !options.want_proof &&
      !proofs_.are_wanted()) {
    reading.take_query = &take_query;
  }
  instance input = source.read(reading, call.guard());
  for (const std::string& warning : input.warnings) {
    tell(message_kind::warning, source.name + warning);
  }
  if (grown) return;
  record.variables = input.user_vars();
  record.clauses = input.num_lines();
  record.literals = input.clauses.num_literals();
  call.time_into(&record.solve_seconds);
  start_counting_conflicts();
  search_whole(std::move(input), call);
}

void solver::search_whole(instance input, running_call& call) {
  solve_record& record = findings_.record;
  const message_listener relay = [this](auto kind, const auto& text) { tell(kind, text); };
  if (projection_ && wants_models()) project(input, *projection_);
  skeleton& store = open_skeleton();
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
  if (result.core_is_untrimmed && (settings_.search.want_core || !terms_.needs_core)) {
    tell(message_kind::warning,
         "the search outgrew its record (see the option record_limit), so the core is the whole "
         "formula");
  }
  if (answer == verdict::satisfiable && !wants_models()) {
    findings_.assignment.emplace(input, result.values);
  }
  std::vector<clause_index>& core = findings_.core;
  core.clear();
  for (const clause_index clause : result.core) core.push_back(input.line_of(clause));
  core.erase(std::unique(core.begin(), core.end()), core.end());
  if (record.options.want_core || record.options.want_proof) {
    findings_.input = std::move(input);
    findings_.found = std::move(result);
  }
  if (answer == verdict::unknown) throw stopped(call.guard().reason());
  record.result = answer == verdict::satisfiable ? outcome::satisfiable : outcome::unsatisfiable;
}

std::uint64_t solver::last_lap_from_now() const {
  const std::uint64_t laps = findings_.record.laps();
  const std::uint64_t limit = settings_.search.conflict_limit;
  return limit == 0 ? 0 : laps + std::min(limit, ~laps);
}

void solver::start_counting_conflicts() {
  terms_.last_lap = last_lap_from_now();
  settle_options();
}

void solver::flush_skeleton() {
  try {
    if (skeleton_) skeleton_->flush_training();
  } catch (const std::bad_alloc&) {
    tell(message_kind::warning, "out of memory while storing what was learned");
  }
}

/// Makes the record's options those of the running call. The searches hold them by reference, so a
/// switch of the debug library takes effect as they go.
void solver::settle_options() {
  solve_record& record = findings_.record;
  const std::uint64_t lap = record.laps();
  record.options = settings_.as_release ? settings_.search : debug_.applied(settings_.search, lap);
  record.options.streams = proofs_.streams();
  record.options.may_be_resumed = true;
  record.options.deducing.may_spill = root_.has_value();
  record.options.conflict_limit = terms_.last_lap;
  // The page highlights the core.
  record.options.want_core |= record.options.want_trace || terms_.needs_core;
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

skeleton& solver::open_skeleton() {
  const bool read_only =
      settings_.read_only || (!settings_.as_release && debug_.active(debug_level::only_read, 0));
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
