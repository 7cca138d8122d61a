// Solving through the C API.

#include "tests/sequences/solve_calls.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "tests/sequences/call_table.h"
#include "tests/sequences/callbacks.h"
#include "tests/sequences/judge.h"
#include "tests/sequences/result_checks.h"
#include "tests/sequences/solve_input.h"
#include "tests/support/scratch_folder.h"

namespace bj::sequences {
namespace {

constexpr std::size_t most_cover_variables = 22;

/// The two procedures and counting take seconds on formulas that the search does not notice. So
/// does refuting a pigeonhole lemma again by deducing.
bool would_be_slow(const api_solver& solver, const clause_list& clauses) {
  const std::size_t used = dense_numbers(clauses).size();
  const std::string& procedure = solver.options.at("procedure");
  if (procedure == "cover") {
    return used > (solver.is_on("trace_sets") ? 8 : 12) && used <= most_cover_variables;
  }
  if (procedure != "triples")
    return (solver.is_on("count") || solver.is_on("verify_lemmas")) && used > 45;
  std::size_t with_splits = used;
  for (const number_list& clause : clauses) with_splits += std::max(clause.size(), 3UL) - 3;
  return with_splits > 32;
}

/// The error of a formula that was read well.
bj_error_t error_of_mode(const api_solver& solver, const clause_list& clauses) {
  for (const auto& [has_hints, path] : solver.streams) {
    if (!testing::exists(std::filesystem::path(path).parent_path())) return bje_file_cannot_write;
  }
  const std::string& procedure = solver.options.at("procedure");
  const bool counts = solver.is_on("count");
  const bool lists = solver.models_wanted != 0;
  const bool wants_evidence = solver.is_on("core") || solver.is_on("proof") ||
                              solver.is_on("report") || solver.is_on("write_proofs") ||
                              !solver.streams.empty();
  if ((counts || lists) && ((counts && lists) || wants_evidence || procedure != "default")) {
    return bje_bad_argument;
  }
  const bool too_large = dense_numbers(clauses).size() > most_cover_variables;
  return procedure == "cover" && too_large ? bje_file_too_big : bje_no_error;
}

/// What a root holds, as another solver sees it.
number_list stored_figures(const std::string& root) {
  const api_solver onlooker(root);
  expect_error(bj_skeleton_stats(onlooker.handle), bje_no_error);
  number_list figures;
  for (const char* name : {"lemmas", "derivations", "index_entries", "cores", "models",
                           "fingerprints", "model_counts", "uses"}) {
    figures.push_back(bj_get_figure(onlooker.handle, name));
  }
  return figures;
}

void check_listing(const api_solver& solver) {
  const clause_list& models = solver.during.models;
  for (const number_list& listed : models) expect_model(solver.last, listed);
  expect(std::set(models.begin(), models.end()).size() == models.size(), "no model comes twice");
  if (solver.last.result == bjr_yes_satisf) expect(!models.empty(), "a model is listed");
  if (!solver.last.has_count) return;
  expect(bj_get_model_count(solver.handle) == std::to_string(models.size()),
         "the count is that of the models listed");
}

void check_stored_proof(world& state, const api_solver& solver) {
  const char* const path = bj_get_last_proof_path(solver.handle);
  const bool due = solver.last.refuted_with("write_proofs") && !solver.root.empty();
  expect((path != nullptr) == due, "a refutation's proof goes under the root if that is asked");
  if (path != nullptr) expect_sound_proof(state, solver.last, path);
}

/// Leaves their folders empty for the next solve.
void check_streamed_proofs(world& state, api_solver& solver) {
  for (const auto& [has_hints, path] : std::exchange(solver.streams, {})) {
    const bool due = solver.last.result == bjr_no_satisf;
    expect(testing::exists(path) == due, "a streamed proof appears only with a refutation");
    if (due) expect_sound_proof(state, solver.last, path);
    std::error_code no_folder;
    std::filesystem::remove(path, no_folder);
    expect(std::filesystem::is_empty(std::filesystem::path(path).parent_path(), no_folder) ||
               no_folder,
           "no temporary file is left");
  }
}

/// `asked` has what the call alone tells of the solve.
void model_solve(api_solver& solver, solve_model asked, bj_error_t error) {
  solver.forget_solve();
  solver.error = error;
  solve_model& last = solver.last = std::move(asked);
  last.error = error;
  for (const auto& [name, value] : solver.options) {
    if (value == "1") last.switches.insert(name);
  }
  if (error != bje_no_error) {
    last.result = is_limit(error) ? bjr_unknown_satisf : bjr_error;
    return;
  }
  last.result = is_satisfiable(last.clauses) ? bjr_yes_satisf : bjr_no_satisf;
  const bool counts = solver.is_on("count");
  last.has_model = last.result == bjr_yes_satisf && !counts && solver.models_wanted == 0;
  last.has_count = counts || std::ssize(solver.during.models) < solver.models_wanted;
}

}  // namespace

std::string make_solve(world& state, api_solver& solver, solve_model asked, bj_error_t input_error,
                       const std::function<bj_satisf_val_t()>& solve) {
  if (would_be_slow(solver, asked.clauses)) return "skipped";
  const bj_error_t due =
      input_error != bje_no_error ? input_error : error_of_mode(solver, asked.clauses);
  const bool only_reads = solver.is_on("read_only") && !solver.root.empty();
  const number_list stored = only_reads ? stored_figures(solver.root) : number_list();

  bj_satisf_val_t result = bjr_error;
  const bj_error_t error = long_call(solver, due, stoppable::always, [&] {
    result = solve();
    return bj_get_error(solver.handle);
  });
  model_solve(solver, std::move(asked), error);
  expect(result == solver.last.result, std::string("the result is ") +
                                           result_name(solver.last.result) + ", not " +
                                           result_name(result));
  check_result(solver);
  check_model(solver);
  check_count(solver);
  check_failed(solver);
  // Asking for a core that is not there would replace the solve's error.
  if (solver.last.refuted_with("core")) check_core(solver);
  if (solver.models_wanted != 0) check_listing(solver);
  check_stored_proof(state, solver);
  check_streamed_proofs(state, solver);
  if (only_reads) expect(stored_figures(solver.root) == stored, "read_only changes no skeleton");

  if (error != bje_no_error) return bj_error_str(error);
  const bool found = bj_get_counter(solver.handle, "finds") > 0;
  return result_name(result) + std::string(found ? "_with_finds" : "");
}

std::vector<call_kind> solve_calls() {
  const auto run_solve = [](world& state, const call& made) {
    api_solver& solver = state.solver(made);
    solve_input input(state, made, solver.is_on("relaxed"));
    solve_model asked;
    asked.clauses = made.clauses;
    asked.vars = input.vars();
    asked.path = input.path();
    return make_solve(state, solver, std::move(asked), input.error(), [&] {
      solver.reads_flawed_input = solver.is_on("relaxed") && input.is_flawed();
      const bj_satisf_val_t result = input.solve(solver.handle);
      solver.reads_flawed_input = false;
      return result;
    });
  };
  return {{"solve", 30, solve_input::draw, run_solve}};
}

}  // namespace bj::sequences
