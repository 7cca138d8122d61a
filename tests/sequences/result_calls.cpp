// Reading the last solve, whatever has happened since.

#include "tests/sequences/call_table.h"
#include "tests/sequences/result_checks.h"

namespace bj::sequences {
namespace {

template <std::string (*check)(api_solver&)>
std::string run_check(world& state, const call& made) {
  return check(state.solver(made));
}

std::string check_counters(api_solver& solver) {
  const std::string json = bj_get_counters_json(solver.handle);
  const solve_model& last = solver.last;
  const bool never_solved = last.result == bjr_unknown_satisf && last.error == bje_no_error;
  for (long index = 0; const char* const name = bj_counter_name(index); ++index) {
    const double value = bj_get_counter(solver.handle, name);
    expect(value >= 0, "a counter is not negative", name);
    expect(value == 0 || !never_solved, "the counters are 0 without a solve", name);
    expect(bj_get_counter_string(solver.handle, name) != nullptr, "a counter has a text", name);
    expect(json.find(std::string("\"") + name + '"') != std::string::npos,
           "the JSON has every counter", name);
  }
  expect(bj_get_counter(solver.handle, "laps") == bj_get_output(solver.handle).bjo_num_laps,
         "the counters agree with the output");
  return "done";
}

std::string check_unknown_names(api_solver& solver) {
  expect(bj_get_counter(solver.handle, "no_such_counter") == -1, "an unknown counter is -1");
  expect(bj_get_figure(solver.handle, "no_such_figure") == -1, "an unknown figure is -1");
  expect(bj_get_option(solver.handle, "no_such_option") == nullptr, "an unknown option is NULL");
  solver.error = bje_bad_argument;
  return "done";
}

}  // namespace

std::vector<call_kind> result_calls() {
  return {
      {"read_result", 8, nullptr, run_check<check_result>},
      {"read_model", 3, nullptr, run_check<check_model>},
      {"read_core", 3, nullptr, run_check<check_core>,
       "set_option 0 name=core value=1\n solve 0\n read_core 0"},
      {"read_count", 2, nullptr, run_check<check_count>,
       "set_option 0 name=count value=1\n solve 0\n solve 0\n set_option 0 name=count value=0\n"
       "read_count 0"},
      {"read_counters", 2, nullptr, run_check<check_counters>},
      {"read_unknown", 1, nullptr, run_check<check_unknown_names>},
  };
}

}  // namespace bj::sequences
