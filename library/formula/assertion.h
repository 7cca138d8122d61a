#pragma once

#include <stdexcept>

namespace bj {

/// A check of the library's own state failed. It reaches the user as an error, never as an answer.
struct assertion_failure : std::logic_error {
  using std::logic_error::logic_error;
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
