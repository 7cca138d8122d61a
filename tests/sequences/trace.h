#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace bj::sequences {

/// In DIMACS numbers.
using number_list = std::vector<long>;
using clause_list = std::vector<number_list>;

/// One line of a trace, such as `solve 1 by=file spare=2 : 1 -2 0 2 0`. A call has a meaning in any
/// state, and without any of its arguments, so that whatever shrinking leaves can be run.
struct call {
  std::string name;
  /// Which solver gets it.
  int slot = 0;
  /// Neither keys nor values have blanks.
  std::map<std::string, std::string> arguments{};  // NOLINT(*-member-init)
  clause_list clauses{};                           // NOLINT(*-member-init)

  /// Null if it is left out.
  const char* text(const std::string& key) const;
  /// Empty if it is left out.
  std::string word(const std::string& key) const;
  /// 0 if it is left out.
  long number(const std::string& key) const;
  void set(const std::string& key, const std::string& value) { arguments[key] = value; }
  /// Leaves out a 0, to keep traces short.
  void set(const std::string& key, long value);

  bool operator==(const call&) const = default;
};

using sequence = std::vector<call>;

/// The C API and IPASIR each have this many.
constexpr int slot_count = 3;

std::string to_line(const call& made);
std::string to_trace(const sequence& calls);

/// Skips blank lines, and those that start with #. Throws std::invalid_argument, naming the line.
sequence parse_trace(std::string_view trace);

}  // namespace bj::sequences
