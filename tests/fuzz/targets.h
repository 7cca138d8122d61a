#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bj::fuzz {

/// One of the project's readers, and what must hold of it on any bytes.
struct target {
  std::string_view name;
  /// Well-formed inputs to start from.
  std::vector<std::string> (*samples)();
  /// Tells whether the reader accepted the bytes. It throws only if it has found a fault.
  bool (*run)(std::string_view bytes);
  /// A fuzzing run gives it so many times fewer inputs than the others.
  unsigned cost = 1;
};

const std::vector<target>& targets();

/// Throws std::invalid_argument, listing the names, if there is no such target.
const target& target_named(std::string_view name);

// The parts of targets(), one to a file.
std::vector<target> text_targets();
std::vector<target> proof_targets();
std::vector<target> skeleton_targets();
std::vector<target> revision_targets();
std::vector<target> message_targets();

}  // namespace bj::fuzz
