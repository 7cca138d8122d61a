#pragma once

#include <string>
#include <utility>
#include <vector>

#include "library/io/input_error.h"

namespace bj {

/// What a reader lets pass, and the user should know of.
class input_warnings {
 public:
  explicit input_warnings(bool relaxed) : relaxed_(relaxed) {}

  void add(const std::string& text, const input_place& at = {}) {
    const std::string place =
        at.line == 0 ? "" : ':' + std::to_string(at.line) + ':' + std::to_string(at.column);
    lines_.push_back(place + ": " + text);
  }
  /// The error for what may be a cut or broken file, with the way to read it all the same.
  static input_error doubtful(input_fault fault, const std::string& cause, const input_place& at) {
    return {fault, cause + "; --relaxed reads it anyway", at};
  }
  /// Throws that error, unless reading is relaxed. Then it warns, and says what `is_done` instead.
  void forgive(input_fault fault, const std::string& cause, const char* is_done,
               const input_place& at) {
    if (!relaxed_) throw doubtful(fault, cause, at);
    add(cause + "; " + is_done, at);
  }

  std::vector<std::string> take() { return std::exchange(lines_, {}); }

 private:
  bool relaxed_;
  std::vector<std::string> lines_;
};

}  // namespace bj
