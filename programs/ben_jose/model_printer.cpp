#include "programs/ben_jose/model_printer.h"

#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace bj::programs {

void print_model(const long* literals, long variables, long width) {
  std::string line = "v";
  const auto end_line = [&line] {
    line += '\n';
    std::fwrite(line.data(), 1, line.size(), stdout);
    line = "v";
  };
  const auto add = [&](long number) {
    std::array<char, 24> text{' '};
    char* const end = std::to_chars(text.data() + 1, text.data() + text.size(), number).ptr;
    if (std::ssize(line) + (end - text.data()) > width) end_line();
    line.append(text.data(), end);
  };
  for (long name = 1; name <= variables && ferror_unlocked(stdout) == 0; ++name) {
    add(std::labs(*literals) == name ? *literals++ : -name);
  }
  add(0);
  end_line();
}

}  // namespace bj::programs
