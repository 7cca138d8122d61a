#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <utility>

namespace bj::programs {

/// The place that a DRAT or LRAT proof goes to, as it is before the solve. It must outlive the
/// solve, and no more: until it is gone, the reader of a named pipe sees no end.
class stream_target {
 public:
  explicit stream_target(std::string path);
  stream_target(const stream_target&) = delete;
  stream_target& operator=(const stream_target&) = delete;
  ~stream_target();

  /// Whether steps may go there before the answer is known. They may not if they would mix with
  /// the program's own output, stay in a caller's file after a model, or wait for a reader who
  /// comes only after a refutation.
  bool takes_steps_early() const { return early_; }
  /// Removes the plain file that was there before, unless a proof has replaced it.
  void remove_if_stale() const;

 private:
  bool meets_reader();

  std::string path_;
  std::optional<std::pair<dev_t, ino_t>> identity_;
  int pipe_ = -1;
  bool early_ = true;
};

}  // namespace bj::programs
