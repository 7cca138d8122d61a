// Making and ending solvers, interrupts, and callbacks.

#include "tests/sequences/call_table.h"
#include "tests/sequences/callbacks.h"

namespace bj::sequences {
namespace {

void draw_create(chooser& choose, call& made) { made.set("root", choose.among({0, 1, 1, 1, 2})); }

std::string run_create(world& state, const call& made) {
  const std::string root = state.root(made.number("root"));
  state.solvers.at(made.slot) = std::make_unique<api_solver>(root);
  const char* const path = bj_get_database_path(state.solver(made).handle);
  expect((path == nullptr) == root.empty(), "only a solver on disk has a path");
  return root.empty() ? "memory" : "disk";
}

std::string run_release(world& state, const call& made) {
  state.solvers.at(made.slot).reset();
  return "done";
}

std::string run_restart(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  bj_restart(solver.handle);
  solver.streams.clear();
  solver.forget_solve();
  solver.interrupt = waiting::no;
  return "done";
}

std::string run_interrupt(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  bj_interrupt(solver.handle);
  solver.interrupt = waiting::yes;
  return "done";
}

void draw_progress(chooser& choose, call& made) {
  if (choose.one_in(4)) return;
  made.set("do", choose.among({"stop", "interrupt", "read", "meddle"}));
  made.set("at", choose.among({0, 1, 1, 2, 3, 5, 8, 13}));
}

std::string run_progress(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  solver.progress = {made.word("do"), made.number("at")};
  // Then the calls follow the work done and not the clock, so a trace replays exactly.
  solver.settle(bj_set_option(solver.handle, "progress_interval", "0"), bje_no_error);
  solver.options["progress_interval"] = "0";
  const auto callback = solver.progress.action.empty() ? nullptr : on_progress;
  return solver.settle(bj_set_progress_callback(solver.handle, callback, &solver), bje_no_error);
}

void draw_message(chooser& choose, call& made) {
  made.set("do", choose.among({"interrupt", "read", "meddle"}));
  made.set("at", choose.below(3));
}

std::string run_message(world& state, const call& made) {
  state.solver(made).message = {made.word("do"), made.number("at")};
  return "done";
}

void draw_listing(chooser& choose, call& made) {
  made.set("most", choose.among({0, 0, 0, 1, 5, 300}));
}

std::string run_listing(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  solver.models_wanted = made.number("most");
  const auto callback = solver.models_wanted == 0 ? nullptr : on_model;
  return solver.settle(bj_set_model_callback(solver.handle, callback, &solver), bje_no_error);
}

}  // namespace

std::vector<call_kind> handle_calls() {
  return {
      {"create", 3, draw_create, run_create},
      {"release", 1, nullptr, run_release},
      {"restart", 3, nullptr, run_restart},
      {"interrupt", 2, nullptr, run_interrupt},
      {"on_progress", 2, draw_progress, run_progress,
       "set_param 0\n on_progress 0\n solve 0 hard=1\n write_proof 0\n on_progress 0 do=\n solve "
       "0"},
      {"on_message", 1, draw_message, run_message},
      {"on_model", 1, draw_listing, run_listing,
       "on_model 0 most=300\n solve 0\n read_count 0\n on_model 0 most=0"},
  };
}

}  // namespace bj::sequences
