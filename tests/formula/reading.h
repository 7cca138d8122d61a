#pragma once

#include <string>
#include <string_view>

#include "library/io/dimacs.h"

namespace bj::testing {

/// The declared variable count, then the literals in the user's numbering: "3: 1 -3 0".
inline std::string shown(const instance& input) {
  std::string text = std::to_string(input.declared_vars) + ":";
  for (const clause_view clause : input.clauses) {
    for (const quanton literal : clause) {
      text.append(" ").append(std::to_string(input.user_literal(literal)));
    }
    text += " 0";
  }
  return text;
}

inline instance read_text(std::string_view bytes, const read_options& options = {}) {
  watchdog guard;
  return read_dimacs_memory(bytes, options, guard);
}

/// What `read` throws. It must throw.
template <class reader>
input_error error_from(reader read) {
  try {
    read();
  } catch (const input_error& error) {
    return error;
  }
  throw std::logic_error("the input was accepted");
}

inline input_error error_in(std::string_view bytes, const read_options& options = {}) {
  return error_from([&] { read_text(bytes, options); });
}

}  // namespace bj::testing
