// Looking after skeletons, while other solvers have them open. Nothing in a sequence damages one,
// so none of these may find a fault.

#include "tests/sequences/call_table.h"
#include "tests/sequences/callbacks.h"
#include "tests/support/scratch_folder.h"

namespace bj::sequences {
namespace {

long lemmas_in(const std::string& root) {
  const api_solver onlooker(root);
  expect_error(bj_skeleton_stats(onlooker.handle), bje_no_error);
  return bj_get_figure(onlooker.handle, "lemmas");
}

bj_error_t upkeep(api_solver& solver, const std::function<bj_error_t()>& make,
                  bj_error_t due = bje_no_error) {
  if (solver.root.empty()) due = bje_invalid_root_directory;
  return long_call(solver, due, stoppable::perhaps, make);
}

/// For the calls that go through all lemmas.
std::string expect_all_lemmas(const api_solver& solver, bj_error_t error) {
  if (error != bje_no_error) return bj_error_str(error);
  const long lemmas = bj_get_figure(solver.handle, "lemmas");
  expect(lemmas == lemmas_in(solver.root), "the figure is that of the skeleton's lemmas");
  return lemmas == 0 ? "empty" : "lemmas";
}

std::string run_stats(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  return expect_all_lemmas(solver,
                           upkeep(solver, [&] { return bj_skeleton_stats(solver.handle); }));
}

void draw_verify(chooser& choose, call& made) { made.set("prove", choose.among({0, 1, 1})); }

std::string run_verify(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const auto prove = static_cast<int>(made.number("prove"));
  return expect_all_lemmas(
      solver, upkeep(solver, [&] { return bj_skeleton_verify(solver.handle, prove); }));
}

void draw_export(chooser& choose, call& made) { made.set("tree", choose.below(2)); }

std::string run_export(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const std::string tree = state.path("tree", made.number("tree"));
  return expect_all_lemmas(
      solver, upkeep(solver, [&] { return bj_skeleton_export(solver.handle, tree.c_str()); }));
}

void draw_import(chooser& choose, call& made) {
  made.set("trust", choose.below(2));
  if (choose.one_in(2)) return made.set("root", 1 + choose.below(2));
  draw_export(choose, made);
}

/// From a `root`, which may be the solver's own, or else from a `tree`.
std::string run_import(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const std::string root = state.root(made.number("root"));
  const std::string source = root.empty() ? state.path("tree", made.number("tree")) : root;
  const auto trust = static_cast<int>(made.number("trust"));
  const long before = solver.root.empty() ? 0 : lemmas_in(solver.root);
  const bool is_there = testing::exists(root.empty() ? source : root + "/SKELETON/skeleton.db");
  const bj_error_t if_missing = root.empty() ? bje_file_cannot_open : bje_file_corrupted;
  const bj_error_t error = upkeep(
      solver, [&] { return bj_skeleton_import(solver.handle, source.c_str(), trust); },
      is_there ? bje_no_error : if_missing);
  if (error != bje_no_error) return bj_error_str(error);

  const long after = lemmas_in(solver.root);
  const api_solver second(solver.root);
  expect_error(bj_skeleton_import(second.handle, source.c_str(), trust), bje_no_error);
  // Under a small cap, what comes in may go out at once.
  if (!state.capped_roots.contains(solver.root)) {
    expect(after >= before && (root.empty() || after >= lemmas_in(root)), "import loses no lemma");
    expect(lemmas_in(solver.root) == after, "importing twice adds nothing");
  }
  return after > before ? "lemmas" : "nothing_new";
}

void draw_prune(chooser& choose, call& made) {
  made.set("kilobytes", choose.among({-1, 0, 1, 70, 90}));
  made.set("days", choose.among({-1, -1, 0, 1}));
}

std::string run_prune(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  const double megabytes = static_cast<double>(made.number("kilobytes")) / 1024;
  const auto days = static_cast<double>(made.number("days"));
  const long before = solver.root.empty() ? 0 : lemmas_in(solver.root);
  if (megabytes > 0) state.capped_roots.insert(solver.root);
  const bj_error_t error =
      upkeep(solver, [&] { return bj_skeleton_prune(solver.handle, megabytes, days); });
  if (error != bje_no_error) return bj_error_str(error);
  const long after = lemmas_in(solver.root);
  const bool may_evict = days == 0 || state.capped_roots.contains(solver.root);
  expect(may_evict ? after <= before : after == before, "pruning evicts only what it is asked to");
  return after < before ? "evicted" : "kept";
}

}  // namespace

std::vector<call_kind> skeleton_calls() {
  return {
      {"skeleton_stats", 1, nullptr, run_stats},
      {"skeleton_verify", 3, draw_verify, run_verify},
      {"skeleton_export", 1, draw_export, run_export},
      {"skeleton_import", 2, draw_import, run_import,
       "create 0 root=1\n solve 0\n solve 0\n skeleton_export 0 tree=0\n create 0 root=2\n"
       "skeleton_import 0 tree=0\n skeleton_verify 0"},
      {"skeleton_prune", 2, draw_prune, run_prune},
  };
}

}  // namespace bj::sequences
