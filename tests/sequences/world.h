#pragma once

#include <ben_jose.h>

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/sequences/trace.h"

// The solvers of a running sequence, each with what the documents say that its state must be.

namespace bj::sequences {

/// The product did not do what is documented.
struct broken_promise : std::runtime_error {
  broken_promise(const std::string& promise, const std::string& found)
      : std::runtime_error(promise + '\n' + found) {}
};

/// Shrinking keeps to one `promise`, so what may change with the input goes in `found`.
void expect(bool holds, const std::string& promise, const std::string& found = {});
/// Returns the error's name.
std::string expect_error(bj_error_t given, bj_error_t due);

/// Without the 0.
number_list list_at(const long* numbers);

/// What a solver must know of its last solve.
struct solve_model {
  bj_satisf_val_t result = bjr_unknown_satisf;
  bj_error_t error = bje_no_error;
  clause_list clauses;
  long vars = 0;
  std::optional<std::string> path;
  /// As they were for that solve.
  std::set<std::string> switches;
  /// Of a solve on the added clauses. They are the last of `clauses` too, as units.
  std::optional<number_list> assumptions;
  bool has_model = false;
  bool has_count = false;
  /// Pointers that it has handed out, and the bytes that must still be there.
  std::map<const void*, std::string> lent;

  bool refuted_with(const std::string& option) const {
    return result == bjr_no_satisf && switches.contains(option);
  }
};

/// A callback acts at its `at`th call within each call of the API. Actions are in callbacks.cpp.
struct callback_plan {
  std::string action;
  long at = 0;
  long calls = 0;
};

/// A call that fails on its arguments or its state may or may not use up an interrupt.
enum class waiting { no, perhaps, yes };

struct api_solver {
  /// In memory if `folder` is empty.
  explicit api_solver(std::string folder);
  api_solver(const api_solver&) = delete;
  api_solver& operator=(const api_solver&) = delete;
  ~api_solver() { bj_solver_release(handle); }

  bool is_on(const std::string& option) const { return options.at(option) == "1"; }
  void forget_solve();
  /// Notes a pointer that must stay good until the next solve, restart or release.
  void borrow(const void* start, std::size_t bytes);
  /// Holds the error of a call that cannot be interrupted to `due`.
  std::string settle(bj_error_t given, bj_error_t due);

  std::string root;
  bj_solver_t handle;
  std::map<std::string, std::string> options;
  /// Where the next solve writes its proofs, by whether they have hints.
  std::map<bool, std::string> streams;
  clause_list added;
  /// The largest variable of those, and of any assumption or phase since.
  long added_vars = 0;
  /// The last solve's failed assumptions are of a formula that is still there.
  bool can_minimize_failed = false;
  solve_model last;
  /// Of the last solve, or of a later call that failed.
  bj_error_t error = bje_no_error;
  waiting interrupt = waiting::no;

  callback_plan progress;
  callback_plan message;
  /// How many models the callback takes before it stops the solve. 0 if there is no callback.
  long models_wanted = 0;
  /// The running solve is relaxed, and may warn of the flaw that its input has.
  bool reads_flawed_input = false;

  /// What the callbacks saw and did during the running call.
  struct {
    bool asked_to_stop = false;
    bool was_refused = false;
    clause_list models;
    /// An exception must not be thrown through the library.
    std::optional<broken_promise> broken;
  } during;
};

struct ipasir_solver {
  explicit ipasir_solver(const std::string& root);
  ipasir_solver(const ipasir_solver&) = delete;
  ipasir_solver& operator=(const ipasir_solver&) = delete;
  ~ipasir_solver();

  void* handle;
  clause_list clauses;
  number_list open_clause;
  number_list assumptions;
  /// It was given something that is no literal.
  bool spoiled = false;

  /// The last solve, which may be read while clauses are added.
  int answer = 0;
  clause_list solved_clauses;
  number_list solved_assumptions;

  /// The call of the callback from which on it asks to stop, in each solve. 0 if there is none.
  long terminate_at = 0;
  long terminate_calls = 0;
  std::optional<long> longest_learned;
  clause_list learned;
};

/// A proof that was written, and of what.
struct proof_file {
  clause_list clauses;
  long vars = 0;
};

class world {
 public:
  explicit world(std::string folder) : folder_(std::move(folder)) {}

  std::string path(const std::string& name, long number = 0) const {
    return folder_ + '/' + name + '-' + std::to_string(number);
  }
  /// The folder of a root, which is made. Root 0 is memory, and has none.
  std::string root(long number) const;

  /// An empty slot gets a solver in memory, so that a trace needs no call to make one.
  api_solver& solver(const call& made);
  ipasir_solver& ipasir(const call& made);

  std::array<std::unique_ptr<api_solver>, slot_count> solvers;
  std::array<std::unique_ptr<ipasir_solver>, slot_count> ipasir_solvers;
  /// By path.
  std::map<std::string, proof_file> proofs;
  /// Those that were ever given a size cap, which a few lemmas can fill.
  std::set<std::string> capped_roots;

 private:
  std::string folder_;
};

}  // namespace bj::sequences
