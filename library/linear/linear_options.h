#pragma once

namespace bj {

struct linear_options {
  bool enabled = true;
  /// Also recover constraints that have variables of their own.
  bool encodings = true;
  bool choices = true;
  bool parity_search = true;
  /// For tests: it takes every turn that it can use.
  bool eager = false;
};

}  // namespace bj
