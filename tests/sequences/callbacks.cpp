#include "tests/sequences/callbacks.h"

#include <unistd.h>

namespace bj::sequences {
namespace {

void read_while_running(bj_solver_t handle) {
  expect(bj_get_counter(handle, "laps") >= 0, "a callback can read a counter");
  expect(bj_get_counters_json(handle) != nullptr, "a callback can read all counters");
  expect(bj_get_option(handle, "seed") != nullptr, "a callback can read an option");
  expect(bj_get_output(handle).bjo_num_laps >= 0, "a callback can read the output");
}

void meddle_while_running(api_solver& solver) {
  bj_solver_t handle = solver.handle;
  solver.during.was_refused = true;
  // Even a solve that is refused is the next one.
  solver.last.lent.clear();
  expect(bj_solve_data(handle, 9, "p cnf 0 0") == bjr_error, "a callback cannot solve");
  expect(bj_solve_assuming(handle, 0, nullptr) == bjr_error, "a callback cannot solve");
  bj_restart(handle);
  expect_error(bj_add_clause(handle, 0, nullptr), bje_wrong_state);
  expect_error(bj_clear_clauses(handle), bje_wrong_state);
  expect_error(bj_minimize_core(handle), bje_wrong_state);
  expect_error(bj_set_option(handle, "seed", "77"), bje_wrong_state);
  expect_error(bj_set_progress_callback(handle, nullptr, nullptr), bje_wrong_state);
  expect_error(bj_write_core(handle, "/dev/null"), bje_wrong_state);
}

/// Returns whether the callback is to return non-zero.
bool follow(callback_plan& plan, api_solver& solver) {
  if (plan.calls++ != plan.at) return false;
  if (plan.action == "read") read_while_running(solver.handle);
  if (plan.action == "meddle") meddle_while_running(solver);
  if (plan.action == "interrupt") bj_interrupt(solver.handle);
  if (plan.action == "interrupt" || plan.action == "stop") solver.during.asked_to_stop = true;
  return plan.action == "stop";
}

int in_callback(void* data, const std::function<bool(api_solver&)>& work) {
  api_solver& solver = *static_cast<api_solver*>(data);
  try {
    expect(gettid() == getpid(), "callbacks come on the calling thread");
    return work(solver) ? 1 : 0;
  } catch (const broken_promise& broken) {
    if (!solver.during.broken) solver.during.broken = broken;
    return 1;
  }
}

bool had_cause(const api_solver& solver, bj_error_t limit) {
  // A limit is either too small for any call, or too large.
  const auto is_tight = [&solver](const char* option) {
    const double value = std::stod(solver.options.at(option));
    return value > 0 && value < 1;
  };
  if (limit == bje_timeout) return is_tight("time_limit");
  if (limit == bje_memout) return is_tight("memory_limit");
  if (limit == bje_conflict_limit) {
    const double laps = std::stod(solver.options.at("conflict_limit"));
    return laps > 0 && bj_get_counter(solver.handle, "laps") >= laps;
  }
  return limit == bje_interrupted &&
         (solver.interrupt != waiting::no || solver.during.asked_to_stop);
}

}  // namespace

int on_progress(void* data, bj_solver_t handle) {
  return in_callback(data, [handle](api_solver& solver) {
    expect(handle == solver.handle, "a callback gets its own solver");
    expect(!solver.progress.action.empty(), "a callback that was removed is not called");
    expect(!solver.during.asked_to_stop, "a call that was asked to stop makes no more progress");
    return follow(solver.progress, solver);
  });
}

void on_message(void* data, bj_message_kind_t kind, const char* text) {
  in_callback(data, [=](api_solver& solver) {
    const bool may_forgive = kind == bjm_warning && solver.reads_flawed_input;
    expect(may_forgive || (kind != bjm_warning && kind != bjm_fault),
           "nothing troubles a sound skeleton", text);
    expect(std::string(text).find('\n') == std::string::npos, "a message is one line", text);
    return follow(solver.message, solver);
  });
}

int on_model(void* data, const long* literals) {
  return in_callback(data, [literals](api_solver& solver) {
    clause_list& models = solver.during.models;
    expect(std::ssize(models) < solver.models_wanted, "no model comes that is not wanted");
    models.push_back(list_at(literals));
    return std::ssize(models) == solver.models_wanted;
  });
}

bj_error_t long_call(api_solver& solver, bj_error_t due, stoppable stops,
                     const std::function<bj_error_t()>& make) {
  solver.during = {};
  solver.progress.calls = 0;
  solver.message.calls = 0;
  const bj_error_t given = make();
  if (const auto& broken = solver.during.broken) throw broken_promise(*broken);

  if (solver.interrupt == waiting::yes && stops == stoppable::always && due == bje_no_error) {
    expect(given == bje_interrupted, "an interrupt stops the next call", bj_error_str(given));
  }
  if (given != due && !had_cause(solver, given)) {
    expect(false, std::string("the error is ") + bj_error_str(due) + ", not " + bj_error_str(given),
           bj_get_error_message(solver.handle));
  }
  const bool used_up = given == bje_interrupted || solver.interrupt == waiting::no;
  solver.interrupt = used_up ? waiting::no : waiting::perhaps;
  if (solver.during.was_refused) solver.error = bje_wrong_state;
  if (given != bje_no_error) solver.error = given;
  return given;
}

}  // namespace bj::sequences
