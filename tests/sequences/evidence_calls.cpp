// Writing proofs, cores and reports, and checking proofs.

#include <algorithm>
#include <filesystem>

#include "tests/sequences/call_table.h"
#include "tests/sequences/callbacks.h"
#include "tests/sequences/judge.h"
#include "tests/sequences/result_checks.h"
#include "tests/support/scratch_folder.h"

namespace bj::sequences {
namespace {

/// In the order of bj_proof_format_t. A new format needs only its name here. The number after the
/// last stands for a format that does not exist.
constexpr std::array format_names = {"json", "drat", "binary_drat", "lrat", "binary_lrat"};

std::size_t format_number(const call& made) {
  if (made.text("format") == nullptr) return bjf_json;
  return std::ranges::find(format_names, made.word("format")) - format_names.begin();
}

void draw_file(chooser& choose, call& made) {
  made.set("file", choose.below(2));
  if (choose.one_in(12)) made.set("unwritable", 1);
}

/// Each file has a folder of its own, in which anything that is left behind shows.
std::string output_path(const world& state, const std::string& kind, const call& made) {
  if (made.number("unwritable") != 0) return state.path("absent") + "/file";
  const std::string folder = state.path(kind, made.number("file"));
  std::filesystem::create_directory(folder);
  return folder + "/file";
}

bj_error_t error_of_writing(bool is_there, const call& made) {
  if (!is_there) return bje_wrong_state;
  return made.number("unwritable") != 0 ? bje_file_cannot_write : bje_no_error;
}

void expect_nothing_beside(const std::filesystem::path& path) {
  std::error_code no_folder;
  for (const auto& entry : std::filesystem::directory_iterator(path.parent_path(), no_folder)) {
    expect(entry.path() == path, "no temporary file is left", entry.path());
  }
}

bj_error_t write_whole(api_solver& solver, const std::string& path, bj_error_t due, stoppable stops,
                       const std::function<bj_error_t()>& write) {
  const bool existed = testing::exists(path);
  const std::string before = testing::read_file(path);
  const bj_error_t error = long_call(solver, due, stops, write);
  expect(testing::exists(path) == (existed || error == bje_no_error), "only success makes a file");
  if (error != bje_no_error) expect(testing::read_file(path) == before, "failure changes no file");
  expect_nothing_beside(path);
  return error;
}

void draw_proof(chooser& choose, call& made) {
  draw_file(choose, made);
  made.set("format", choose.one_in(15) ? "unknown" : choose.among(format_names));
}

std::string run_write_proof(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const solve_model& last = solver.last;
  const std::string path = output_path(state, "proof", made);
  const std::size_t format = format_number(made);
  const bool is_there = last.refuted_with("proof") || last.refuted_with("write_proofs");
  const bj_error_t due =
      format == format_names.size() ? bje_bad_argument : error_of_writing(is_there, made);
  const bj_error_t error = write_whole(solver, path, due, stoppable::always, [&] {
    return bj_write_proof(solver.handle, path.c_str(), static_cast<bj_proof_format_t>(format));
  });
  if (error != bje_no_error) return bj_error_str(error);
  state.proofs[path] = {last.clauses, last.vars};
  expect_sound_proof(state, last, path);
  return format_names.at(format);
}

void draw_stream(chooser& choose, call& made) {
  made.set("format", choose.one_in(15) ? "unknown" : choose.among(format_names));
  if (choose.one_in(12)) made.set("unwritable", 1);
  if (choose.one_in(12)) made.set("withdraw", 1);
}

/// The solve that follows looks at what becomes of the file.
std::string run_stream_proof(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const std::size_t format = format_number(made);
  const bool has_hints = format >= bjf_lrat;
  const std::string path =
      output_path(state, (has_hints ? "lrat-" : "drat-") + std::to_string(made.slot), made);
  const bool withdraws = made.number("withdraw") != 0;
  const bj_error_t error = bj_stream_proof(solver.handle, withdraws ? nullptr : path.c_str(),
                                           static_cast<bj_proof_format_t>(format));
  const bool is_clausal = format != bjf_json && format != format_names.size();
  if (is_clausal) solver.streams.erase(has_hints);
  if (is_clausal && !withdraws) solver.streams[has_hints] = path;
  return solver.settle(error, is_clausal ? bje_no_error : bje_bad_argument);
}

void draw_check(chooser& choose, call& made) {
  made.set("file", choose.below(2));
  made.set("satisfiable", choose.below(2));
}

/// With `satisfiable`, the proof is checked against a part of its formula that has a model.
std::string run_check_proof(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const std::string path = output_path(state, "proof", made);
  const auto written = state.proofs.find(path);
  proof_file proof;
  // A missing proof is one that does not check.
  bj_error_t due = bje_proof_rejected;
  if (written != state.proofs.end()) {
    proof = written->second;
    due = made.number("satisfiable") != 0 ? bje_proof_rejected : bje_no_error;
    if (due == bje_proof_rejected) proof.clauses = satisfiable_start(proof.clauses);
  }
  const std::string formula = state.path("formula");
  testing::write_file(formula, dimacs_of(proof.clauses, proof.vars));
  return bj_error_str(long_call(solver, due, stoppable::always, [&] {
    return bj_check_proof(solver.handle, formula.c_str(), path.c_str());
  }));
}

std::string run_write_core(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const std::string path = output_path(state, "core", made);
  const bj_error_t due = error_of_writing(check_core(solver) == "core", made);
  const bj_error_t error = write_whole(solver, path, due, stoppable::perhaps,
                                       [&] { return bj_write_core(solver.handle, path.c_str()); });
  if (error != bje_no_error) return bj_error_str(error);
  clause_list core;
  for (const long position : list_at(bj_get_core(solver.handle))) {
    core.push_back(solver.last.clauses.at(position - 1));
  }
  expect(testing::read_file(path) == dimacs_of(core, solver.last.vars), "the file has the core");
  return "written";
}

std::string run_write_report(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const std::string path = output_path(state, "report", made);
  const bool is_there = solver.last.switches.contains("report") && solver.last.result != bjr_error;
  return bj_error_str(write_whole(solver, path, error_of_writing(is_there, made),
                                  stoppable::perhaps,
                                  [&] { return bj_write_report(solver.handle, path.c_str()); }));
}

}  // namespace

std::vector<call_kind> evidence_calls() {
  return {
      {"write_proof", 8, draw_proof, run_write_proof,
       "set_option 0 name=proof value=1\n solve 0\n write_proof 0\n write_proof 0\n check_proof 0"},
      {"stream_proof", 8, draw_stream, run_stream_proof,
       "stream_proof 0 format=lrat\n stream_proof 0\n solve 0"},
      {"check_proof", 2, draw_check, run_check_proof},
      {"write_core", 2, draw_file, run_write_core,
       "set_option 0 name=core value=1\n solve 0\n write_core 0"},
      {"write_report", 1, draw_file, run_write_report,
       "set_option 0 name=report value=1\n solve 0\n write_report 0"},
  };
}

}  // namespace bj::sequences
