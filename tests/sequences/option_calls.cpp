// Options, and the calls that stand for some of them.

#include <algorithm>

#include "tests/sequences/call_table.h"

namespace bj::sequences {
namespace {

struct option_choice {
  std::string name;
  std::size_t weight;
  /// Repeats make a value likelier. Those that keep solves from answering are rare.
  std::vector<std::string> good = {"0", "1", "false", "true"};
  /// Any other value counts as good, so a trace may be edited by hand.
  std::vector<std::string> bad = {"", "2", "yes", "-1"};
};

std::vector<option_choice> make_choices() {
  const std::vector<std::string> mostly_on = {"1", "1", "true", "0"};
  const std::vector<std::string> not_whole = {"", "-1", "1.5", "many", "99999999999999999999"};
  const std::vector<std::string> not_amount = {"", "-1", "nan", "inf", "1s"};
  std::vector<option_choice> choices = {
      {"core", 5, mostly_on},
      {"proof", 5, mostly_on},
      {"report", 2},
      {"count", 2, {"0", "0", "1"}},
      {"write_proofs", 2},
      {"relaxed", 2},
      {"read_only", 3},
      {"only_deduc", 3},
      {"train_smallest", 6, mostly_on},
      // It would fail on the second formula of a path.
      {"test_result", 1, {"0"}},
      {"procedure", 4, {"default", "default", "cover", "triples"}, {"", "Cover", "1"}},
      {"threads", 2, {"1", "2", "3", "4"}, {"", "-1", "1025", "2.5"}},
      {"solo_work", 2, {"0", "0", "2000", "16000000"}, not_whole},
      {"seed", 2, {"0", "1", "18446744073709551615"}, not_whole},
      {"skeleton_memory", 2, {"0", "1", "96"}, not_whole},
      {"eliminate_growth", 1, {"0", "16", "10000"}, {"", "-1", "10001"}},
      {"decay", 1, {"1", "500"}, {"0", "501", "0.5"}},
      {"time_limit", 1, {"0", "0", "3600", "1e-09"}, not_amount},
      {"conflict_limit", 1, {"0", "0", "1", "30"}, not_whole},
      {"memory_limit", 1, {"0", "0", "65536", "0.001"}, not_amount},
  };
  // All other switches, so that a new technique is tested from its first day.
  const api_solver probe("");
  for (const auto& [name, value] : probe.options) {
    const bool listed = std::ranges::count(choices, name, &option_choice::name) != 0;
    if (!listed && bj_set_option(probe.handle, name.c_str(), "true") == bje_no_error) {
      choices.push_back({name, 1});
    }
  }
  return choices;
}

const std::vector<option_choice>& option_choices() {
  static const std::vector<option_choice> choices = make_choices();
  return choices;
}

void draw_option(chooser& choose, call& made) {
  std::vector<const option_choice*> urn;
  for (const option_choice& row : option_choices()) urn.insert(urn.end(), row.weight, &row);
  const option_choice& option = *choose.among(urn);
  made.set("name", option.name);
  made.set("value", choose.among(option.good));
}

void draw_bad_option(chooser& choose, call& made) {
  const option_choice option = choose.among(option_choices());
  if (!choose.one_in(8)) made.set("name", choose.one_in(8) ? "no_such_option" : option.name);
  if (!choose.one_in(8)) made.set("value", choose.among(option.bad));
}

/// Updates the model, and returns the error that is due.
bj_error_t model_option(api_solver& solver, const std::string& name, const char* value) {
  if (value == nullptr || !solver.options.contains(name)) return bje_bad_argument;
  const auto row = std::ranges::find(option_choices(), name, &option_choice::name);
  const std::string text = value;
  if (row != option_choices().end() && std::ranges::count(row->bad, text) != 0) {
    return bje_bad_argument;
  }
  solver.options[name] = text == "true" ? "1" : text == "false" ? "0" : text;
  return bje_no_error;
}

/// An argument that is left out is passed as NULL.
std::string run_option(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  return solver.settle(bj_set_option(solver.handle, made.text("name"), made.text("value")),
                       model_option(solver, made.word("name"), made.text("value")));
}

void draw_threads(chooser& choose, call& made) {
  made.set("count", choose.among({-1, 1, 2, 2, 3, 4, 1025}));
}

std::string run_threads(world& state, const call& made) {
  api_solver& solver = state.solver(made);
  // 0 would make the run depend on the machine.
  const long count = made.text("count") == nullptr ? 1 : made.number("count");
  return solver.settle(bj_set_threads(solver.handle, count),
                       model_option(solver, "threads", std::to_string(count).c_str()));
}

void draw_param(chooser& choose, call& made) {
  made.set("param", choose.among({bjp_invalid, bjp_as_release, bjp_only_deduc, bjp_write_proofs}));
  made.set("value", choose.among({0, 0, 1, -7}));
}

std::string run_param(world& state, const call& made) {
  constexpr std::array names = {"", "as_release", "only_deduc", "write_proofs"};
  api_solver& solver = state.solver(made);
  const std::string name = names.at(made.number("param"));
  const auto param = static_cast<bj_param_t>(made.number("param"));
  const auto value = static_cast<char>(made.number("value"));
  bj_set_param_char(solver.handle, param, value);
  model_option(solver, name, value != 0 ? "1" : "0");
  expect(bj_get_param_char(solver.handle, param) == (value != 0 && !name.empty() ? 1 : 0),
         "a parameter reads back as 0 or 1");
  return "done";
}

std::string run_read_options(world& state, const call& made) {
  const api_solver& solver = state.solver(made);
  for (const auto& [name, value] : solver.options) {
    const char* const text = bj_get_option(solver.handle, name.c_str());
    expect(text != nullptr && text == value, "an option lasts until it is set again", name);
  }
  return "done";
}

}  // namespace

std::vector<call_kind> option_calls() {
  return {
      {"set_option", 20, draw_option, run_option},
      {"set_bad_option", 2, draw_bad_option, run_option},
      {"set_threads", 2, draw_threads, run_threads,
       "set_option 0 name=solo_work value=0\n set_threads 0\n solve 0 hard=1"},
      {"set_param", 1, draw_param, run_param},
      {"read_options", 2, nullptr, run_read_options},
  };
}

}  // namespace bj::sequences
