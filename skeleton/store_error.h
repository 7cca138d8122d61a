#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace bj {

enum class trouble : std::uint8_t {
  /// There is no skeleton yet, or it has been deleted.
  missing,
  /// The file or its folder cannot be reached.
  unreachable,
  /// Another process held the file for too long.
  locked,
  read_only,
  /// A write failed, usually for lack of space.
  full,
  damaged,
  /// The file belongs to another program.
  foreign,
  newer_format,
};

inline std::string about_skeleton(const std::string& path, const std::string& predicate) {
  return "the skeleton " + path + " " + predicate;
}

/// Trouble with a skeleton's file. A solve turns it into a warning; upkeep reports it as an error.
/// Within skeleton/ the message is a predicate, such as "is read-only", for about_skeleton().
struct store_error : std::runtime_error {
  store_error(trouble what_kind, const std::string& message)
      : std::runtime_error(message), kind(what_kind) {}
  trouble kind;
};

}  // namespace bj
