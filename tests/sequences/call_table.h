#pragma once

#include <string>
#include <vector>

#include "tests/sequences/generator.h"
#include "tests/sequences/trace.h"
#include "tests/sequences/world.h"

namespace bj::sequences {

/// A new kind of call is a function or two and a row, in one of the files *_calls.cpp.
struct call_kind {
  const char* name;
  /// How often it is drawn, against the others.
  std::size_t weight;
  /// Chooses the arguments. Null if there are none.
  void (*draw)(chooser& choose, call& made);
  /// Makes the call, holds the product to the model with expect(), and updates the model. It
  /// returns a word for what happened, by which tests see what the sequences reach.
  std::string (*run)(world& state, const call& made);
  /// For a call that seldom finds a solver in a state to serve it: a trace around it, which is
  /// drawn in its place half of the time. The slots, and the arguments that it lacks, are drawn.
  const char* context = nullptr;
};

const std::vector<call_kind>& call_table();
/// Throws std::invalid_argument if there is none.
const call_kind& find_call(const std::string& name);

// The parts of call_table(), one to a file.
std::vector<call_kind> handle_calls();
std::vector<call_kind> option_calls();
std::vector<call_kind> solve_calls();
std::vector<call_kind> incremental_calls();
std::vector<call_kind> result_calls();
std::vector<call_kind> evidence_calls();
std::vector<call_kind> skeleton_calls();
std::vector<call_kind> ipasir_calls();

}  // namespace bj::sequences
