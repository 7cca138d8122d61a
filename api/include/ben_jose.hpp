// Ben-Jose for C++17 and later: ownership, exceptions and standard types over ben_jose.h, which
// describes each call.
#ifndef BEN_JOSE_HPP
#define BEN_JOSE_HPP

#include <exception>
#include <functional>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ben_jose.h"

namespace ben_jose {

enum class result { unknown, satisfiable, unsatisfiable };

/// Thrown where the C call gives an error. what() is bj_get_error_message().
class error : public std::runtime_error {
 public:
  error(bj_error_t code, const char* message) : runtime_error(message), code_(code) {}
  bj_error_t code() const noexcept { return code_; }

 private:
  bj_error_t code_;
};

/// Owns a bj_solver_t. It can be moved. What a callback throws stops the running call, and is
/// thrown on from there.
class solver {
 public:
  /// Trains in memory.
  solver() : solver(bj_solver_create_in_memory(), adopt{}) {}
  /// Trains in <root>/SKELETON.
  explicit solver(const std::string& root) : solver(bj_solver_create(root.c_str()), adopt{}) {}

  /// For the C calls that have no member here. check() takes what they return.
  bj_solver_t handle() const noexcept { return state_->handle; }
  void check(bj_error_t code) const {
    if (state_->thrown) std::rethrow_exception(std::exchange(state_->thrown, nullptr));
    if (code != bje_no_error) throw error(code, bj_get_error_message(handle()));
  }

  void set_option(const std::string& name, const std::string& value) {
    check(bj_set_option(handle(), name.c_str(), value.c_str()));
  }
  std::string option(const std::string& name) const {
    return present(bj_get_option(handle(), name.c_str()));
  }
  void set_time_limit(double seconds) { check(bj_set_time_limit(handle(), seconds)); }
  void set_memory_limit(double megabytes) { check(bj_set_memory_limit(handle(), megabytes)); }
  void set_conflict_limit(long conflicts) { check(bj_set_conflict_limit(handle(), conflicts)); }
  void set_threads(long threads) { check(bj_set_threads(handle(), threads)); }
  void interrupt() noexcept { bj_interrupt(handle()); }

  /// `callback` returns true to stop.
  void on_progress(std::function<bool()> callback) {
    check(bj_set_progress_callback(handle(), callback ? &relay_progress : nullptr, state_.get()));
    state_->progress = std::move(callback);
  }
  void on_message(std::function<void(bj_message_kind_t, const char*)> callback) {
    check(bj_set_message_callback(handle(), callback ? &relay_message : nullptr, state_.get()));
    state_->message = std::move(callback);
  }
  /// `callback` gets the literals of each model, up to a 0, and returns true to stop.
  void on_model(std::function<bool(const long*)> callback) {
    check(bj_set_model_callback(handle(), callback ? &relay_model : nullptr, state_.get()));
    state_->model = std::move(callback);
  }
  /// `callback` gets the answer to each query of an incremental problem, and returns true to stop.
  void on_answer(std::function<bool(result)> callback) {
    check(bj_set_answer_callback(handle(), callback ? &relay_answer : nullptr, state_.get()));
    state_->answer = std::move(callback);
  }
  void set_projection(const std::vector<long>& variables) {
    // Null would withdraw it.
    const long none = 0;
    check(
        bj_set_projection(handle(), size(variables), variables.empty() ? &none : variables.data()));
  }
  void clear_projection() { check(bj_set_projection(handle(), 0, nullptr)); }

  // The solver's own formula.
  void add_clause(const std::vector<long>& literals) {
    check(bj_add_clause(handle(), size(literals), literals.data()));
  }
  void add_file(const std::string& path) { check(bj_add_file(handle(), path.c_str())); }
  void clear_clauses() { check(bj_clear_clauses(handle())); }
  long num_vars() const noexcept { return bj_get_num_vars(handle()); }
  long num_clauses() const noexcept { return bj_get_num_clauses(handle()); }
  void set_phases(const std::vector<long>& literals) {
    check(bj_set_phases(handle(), size(literals), literals.data()));
  }
  result solve_assuming(const std::vector<long>& assumptions = {}) {
    return checked(bj_solve_assuming(handle(), size(assumptions), assumptions.data()));
  }
  void write_clauses(const std::string& path, const std::vector<long>& assumptions = {}) {
    check(bj_write_clauses(handle(), path.c_str(), size(assumptions), assumptions.data()));
  }
  /// Empty without an unsatisfiable answer, and if that needed no assumption.
  std::vector<long> failed() const { return up_to_zero(bj_get_failed(handle())); }
  /// False if a limit came first. So too for minimize_core().
  bool minimize_failed() { return finished(bj_minimize_failed(handle())); }

  result solve_file(const std::string& path) {
    return checked(bj_solve_file(handle(), path.c_str()));
  }
  result solve_dimacs(std::string_view text) {
    return checked(bj_solve_data(handle(), static_cast<long>(text.size()), text.data()));
  }
  result solve_descriptor(int descriptor, const std::string& name) {
    return checked(bj_solve_descriptor(handle(), descriptor, name.c_str()));
  }
  /// Clauses of non-zero literals. The variables run up to the largest among them.
  result solve(const std::vector<std::vector<long>>& clauses) {
    std::vector<long> literals;
    long variables = 0;
    for (const std::vector<long>& clause : clauses) {
      for (const long literal : clause) {
        if (literal > variables) variables = literal;
        // The most negative long has no negation, and is refused as too large anyway.
        if (literal < -variables) variables = literal < -largest ? largest : -literal;
        literals.push_back(literal);
      }
      literals.push_back(0);
    }
    return checked(bj_solve_literals(handle(), variables, static_cast<long>(clauses.size()),
                                     static_cast<long>(literals.size()), literals.data()));
  }

  bj_output_t output() const noexcept { return bj_get_output(handle()); }
  /// The true literals. Empty without a model.
  std::vector<long> model() const { return up_to_zero(bj_get_assig(handle())); }
  bool is_true(long literal) const noexcept {
    return literal != 0 && bj_get_value(handle(), literal) == literal;
  }
  /// Positions of clauses, from 1.
  std::vector<long> core() const { return up_to_zero(present(bj_get_core(handle()))); }
  bool minimize_core() { return finished(bj_minimize_core(handle())); }
  void write_core(const std::string& path) { check(bj_write_core(handle(), path.c_str())); }
  /// For the next solve.
  void stream_proof(const std::string& path, bj_proof_format_t format) {
    check(bj_stream_proof(handle(), path.c_str(), format));
  }
  void write_proof(const std::string& path, bj_proof_format_t format = bjf_json) {
    check(bj_write_proof(handle(), path.c_str(), format));
  }
  void write_proof_viewer(const std::string& path, const std::string& proof_path) {
    check(bj_write_proof_viewer(handle(), path.c_str(), proof_path.c_str()));
  }
  void write_report(const std::string& path) { check(bj_write_report(handle(), path.c_str())); }
  /// Throws unless the proof refutes the formula.
  void check_proof(const std::string& formula_path, const std::string& proof_path) {
    check(bj_check_proof(handle(), formula_path.c_str(), proof_path.c_str()));
  }

  /// After listing or counting, as bj_get_model_count() gives it. Otherwise empty.
  std::string model_count() const {
    const char* const count = bj_get_model_count(handle());
    return count == nullptr ? "" : count;
  }

  double counter(const std::string& name) const {
    const double value = bj_get_counter(handle(), name.c_str());
    if (value < 0) check(bj_get_error(handle()));
    return value;
  }
  std::string counters_json() const { return present(bj_get_counters_json(handle())); }

 private:
  struct adopt {};
  static constexpr long largest = static_cast<long>(~0UL >> 1);

  /// On the heap, so that the C callbacks still find it after a move.
  struct state {
    explicit state(bj_solver_t owned) : handle(owned) {}
    state(const state&) = delete;
    state& operator=(const state&) = delete;
    ~state() { bj_solver_release(handle); }

    bj_solver_t handle;
    std::function<bool()> progress;
    std::function<void(bj_message_kind_t, const char*)> message;
    std::function<bool(const long*)> model;
    std::function<bool(result)> answer;
    std::exception_ptr thrown;
  };

  solver(bj_solver_t created, adopt) : state_(new (std::nothrow) state(created)) {
    if (!state_) bj_solver_release(created);
    if (!state_ || created == nullptr) throw std::bad_alloc();
  }

  /// Returns 1 to stop. No exception may pass through the C library.
  template <class function>
  static int relay(void* data, function call) noexcept {
    state& self = *static_cast<state*>(data);
    try {
      return call(self) ? 1 : 0;
    } catch (...) {
      self.thrown = std::current_exception();
      bj_interrupt(self.handle);
      return 1;
    }
  }
  static int relay_progress(void* data, bj_solver_t /*s*/) noexcept {
    return relay(data, [](state& self) { return self.progress(); });
  }
  static int relay_model(void* data, const long* literals) noexcept {
    return relay(data, [literals](state& self) { return self.model(literals); });
  }
  static int relay_answer(void* data, bj_solver_t s) noexcept {
    return relay(data, [s](state& self) { return self.answer(result_of(bj_get_result(s))); });
  }
  static void relay_message(void* data, bj_message_kind_t kind, const char* text) noexcept {
    relay(data, [=](state& self) {
      self.message(kind, text);
      return false;
    });
  }

  result checked(bj_satisf_val_t value) const {
    check(value == bjr_error ? bj_get_error(handle()) : bje_no_error);
    return result_of(value);
  }
  static result result_of(bj_satisf_val_t value) {
    if (value == bjr_yes_satisf) return result::satisfiable;
    return value == bjr_no_satisf ? result::unsatisfiable : result::unknown;
  }
  bool finished(bj_error_t code) const {
    const bool is_limit = code == bje_timeout || code == bje_memout || code == bje_interrupted ||
                          code == bje_conflict_limit;
    check(is_limit ? bje_no_error : code);
    return !is_limit;
  }
  static long size(const std::vector<long>& numbers) { return static_cast<long>(numbers.size()); }
  template <class item>
  const item* present(const item* pointer) const {
    if (pointer == nullptr) throw error(bj_get_error(handle()), bj_get_error_message(handle()));
    return pointer;
  }
  static std::vector<long> up_to_zero(const long* numbers) {
    std::vector<long> list;
    for (; numbers != nullptr && *numbers != 0; ++numbers) list.push_back(*numbers);
    return list;
  }

  std::unique_ptr<state> state_;
};

}  // namespace ben_jose

#endif
