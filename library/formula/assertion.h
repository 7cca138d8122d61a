#pragma once

#include <array>
#include <stdexcept>
#include <string>

namespace bj {

/// A check of the library's own state failed. It reaches the user as an error, never as an answer.
class assertion_failure : public std::logic_error {
 public:
  /// Notes the calls that led here.
  explicit assertion_failure(const std::string& check);

  /// Those calls, innermost first, one a line: with function, file and line where the library has
  /// debug information.
  std::string stack() const;

 private:
  /// Nothing in the library recurses, so this reaches well into the caller's own frames.
  std::array<void*, 32> frames_{};
  int depth_ = 0;
};

/// Throws assertion_failure.
[[noreturn]] void fail_assertion(const char* condition, const char* file, int line);

}  // namespace bj

/// Checked in every build: for what soundness rests on.
#define BJ_REQUIRE(condition) \
  ((condition) ? void() : ::bj::fail_assertion(#condition, __FILE__, __LINE__))

/// Checked in the debug library only.
#ifdef BJ_DEBUG
#define BJ_ASSERT(condition) BJ_REQUIRE(condition)
#else
#define BJ_ASSERT(condition) (true ? void() : BJ_REQUIRE(condition))
#endif
