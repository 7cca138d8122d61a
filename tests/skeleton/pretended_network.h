#pragma once

#include <cstdlib>

namespace bj::testing {

/// While this lives, fstatfs() in this test program and its children calls every file system NFS.
class pretended_network {
 public:
  static constexpr const char* switch_name = "BJ_TEST_PRETENDS_NFS";

  explicit pretended_network(bool on = true) {
    if (on) setenv(switch_name, "1", 1);
  }
  pretended_network(const pretended_network&) = delete;
  pretended_network& operator=(const pretended_network&) = delete;
  ~pretended_network() { unsetenv(switch_name); }
};

}  // namespace bj::testing
