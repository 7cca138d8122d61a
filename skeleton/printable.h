#pragma once

#include <string>
#include <string_view>

namespace bj {

/// One line of ASCII. SQLite's messages quote damaged bytes, which must not reach a terminal.
inline std::string printable(std::string_view message) {
  std::string line(message);
  for (char& letter : line) {
    if (letter < ' ' || letter > '~') letter = ' ';
  }
  return line;
}

}  // namespace bj
