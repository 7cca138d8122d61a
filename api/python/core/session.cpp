#include "api/python/core/session.h"

#include <new>
#include <utility>

namespace bj::python {
namespace {

/// Each check waits for the GIL, for up to 5 ms if another thread is busy.
constexpr std::chrono::milliseconds time_between_signal_checks{50};

/// Which exception stands for which error is said in Python.
[[noreturn]] void raise_error(const char* name, const std::string& message) {
  const reference errors = owned(PyImport_ImportModule("ben_jose._errors"));
  const reference text = owned(PyUnicode_DecodeFSDefault(message.c_str()));
  const reference error =
      owned(PyObject_CallMethod(errors.get(), "error_for", "sO", name, text.get()));
  PyErr_SetObject(owned(PyObject_Type(error.get())).get(), error.get());
  throw raised();
}

}  // namespace

session::session(const char* root)
    : solver_(root == nullptr ? bj_solver_create_in_memory() : bj_solver_create(root)) {
  if (solver_ == nullptr || bj_set_option(solver_, "progress_interval", "0") != bje_no_error ||
      bj_set_progress_callback(solver_, on_progress, this) != bje_no_error ||
      bj_set_message_callback(solver_, on_message, this) != bje_no_error) {
    bj_solver_release(solver_);
    throw std::bad_alloc();
  }
}

void session::require_open() const {
  if (is_closed_) raise_error("bje_wrong_state", "the solver has been deleted");
}

bj_solver_t session::solver() const {
  require_open();
  if (is_busy_) {
    raise_error(
        "bje_wrong_state",
        "the solver is busy in another call, during which only interrupt() and delete() work");
  }
  return solver_;
}

void session::check(bj_error_t error) const {
  if (error == bje_no_error) return;
  const char* const message = bj_get_error_message(solver_);
  if (message == nullptr) throw std::bad_alloc();
  raise_error(bj_error_str(error), message);
}

void session::run(bool on_main_thread, const std::function<bj_error_t(bj_solver_t)>& call) {
  bj_solver_t idle = solver();
  is_busy_ = true;
  next_signal_check_ = {};
  PyThreadState* const thread = PyEval_SaveThread();
  // Another thread must not ask for the GIL from inside the library: if Python is shutting down by
  // then, that ends the thread on the spot.
  main_thread_ = on_main_thread ? thread : nullptr;
  const bj_error_t error = call(idle);
  PyEval_RestoreThread(thread);
  is_busy_ = false;
  add_to_totals();
  if (error == bje_interrupted) interrupt_ = false;
  if (is_closed_) close();
  if (std::exchange(handler_raised_, false)) throw raised();
  require_open();
  if (warnings_.empty()) return check(error);
  // The handler of a warning may use the solver.
  const char* const text = bj_get_error_message(solver_);
  const std::string message = text == nullptr ? "" : text;
  give_warnings();
  if (error != bje_no_error) raise_error(bj_error_str(error), message);
}

bj_satisf_val_t session::solve(bool on_main_thread, const std::vector<long>& assumptions) {
  bj_satisf_val_t result = bjr_error;
  run(on_main_thread, [&](bj_solver_t solver) {
    counted_ = {};
    result = bj_solve_assuming(solver, std::ssize(assumptions), assumptions.data());
    return result == bjr_yes_satisf || result == bjr_no_satisf ? bje_no_error
                                                               : bj_get_error(solver);
  });
  return result;
}

void session::add_to_totals() {
  for (std::size_t at = 0; at < totalled.size(); ++at) {
    const double now = bj_get_counter(solver_, totalled[at]);
    if (now >= 0) totals_[at] += now - std::exchange(counted_[at], now);
  }
}

void session::give_warnings() {
  for (const std::string& warning : std::exchange(warnings_, {})) {
    const reference text = owned(PyUnicode_DecodeFSDefault(warning.c_str()));
    // Level 2 is the caller of the package's method.
    if (PyErr_WarnFormat(PyExc_RuntimeWarning, 2, "%U", text.get()) != 0) throw raised();
  }
}

void session::set_interrupt(bool wanted) {
  require_open();
  interrupt_ = wanted;
}

void session::close() {
  is_closed_ = true;
  interrupt_ = true;
  if (!is_busy_) bj_solver_release(std::exchange(solver_, nullptr));
}

int session::on_progress(void* data, bj_solver_t /*solver*/) noexcept {
  session& self = *static_cast<session*>(data);
  if (self.interrupt_ || self.handler_raised_) return 1;
  if (self.main_thread_ == nullptr) return 0;
  const auto now = std::chrono::steady_clock::now();
  if (now < self.next_signal_check_) return 0;
  // A short call makes none.
  const bool is_first = self.next_signal_check_ == decltype(now){};
  self.next_signal_check_ = now + time_between_signal_checks;
  if (is_first) return 0;
  PyEval_RestoreThread(self.main_thread_);
  self.handler_raised_ = PyErr_CheckSignals() != 0;
  PyEval_SaveThread();
  return self.handler_raised_ ? 1 : 0;
}

void session::on_message(void* data, bj_message_kind_t kind, const char* text) noexcept {
  try {
    if (kind == bjm_warning) static_cast<session*>(data)->warnings_.emplace_back(text);
  } catch (const std::bad_alloc&) {
    // The answer matters more than the warning.
    return;
  }
}

}  // namespace bj::python
