#include "programs/ben_jose/model_printer.h"

#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>

namespace bj::programs {

namespace {

/// Fits a terminal, as other solvers' lines do.
constexpr long model_width = 78;
/// So many take some tens of milliseconds, which any limit can bear.
constexpr long variables_per_look_at_clock = 1 << 20;

class value_lines {
 public:
  explicit value_lines(long width) : width_(width) {}

  void add(long number) {
    std::array<char, 24> text{' '};
    char* const end = std::to_chars(text.data() + 1, text.data() + text.size(), number).ptr;
    if (std::ssize(line_) + (end - text.data()) > width_) end_line();
    line_.append(text.data(), end);
  }
  void end_line() {
    line_ += '\n';
    std::fwrite(line_.data(), 1, line_.size(), stdout);
    line_ = "v";
  }

 private:
  long width_;
  std::string line_ = "v";
};

}  // namespace

bool print_model(const long* literals, long variables, const time_budget& budget) {
  value_lines lines(model_width);
  bool in_time = true;
  for (long name = 1; in_time && name <= variables; ++name) {
    lines.add(std::labs(*literals) == name ? *literals++ : -name);
    if (name % variables_per_look_at_clock != 0) continue;
    if (std::ferror(stdout) != 0) break;
    in_time = name == variables || !budget.is_over();
  }
  if (in_time) lines.add(0);
  lines.end_line();
  return in_time;
}

void print_listed_model(const long* literals) {
  value_lines line(std::numeric_limits<long>::max());
  do {
    line.add(*literals);
  } while (*literals++ != 0);
  line.end_line();
}

}  // namespace bj::programs
