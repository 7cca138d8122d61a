#pragma once

#include <sys/stat.h>

#include <chrono>
#include <optional>
#include <string>

#include "programs/ben_jose/time_budget.h"

namespace bj::programs {

/// A file that a command was asked to write, and may have nothing for. However the command ends,
/// the reader of a named pipe sees its end.
class output_target {
 public:
  /// Without a path there is nothing to do.
  explicit output_target(std::optional<std::string> path);
  output_target(const output_target&) = delete;
  output_target& operator=(const output_target&) = delete;
  ~output_target();

  bool wanted() const { return path_.has_value(); }
  const char* path() const { return path_.value().c_str(); }
  bool is_pipe_or_device() const { return before_ && !S_ISREG(before_->st_mode); }

  /// Whether steps may go there before the answer is known. They may not if they would mix with
  /// the program's own output, stay in a caller's file after a model, or wait for a reader who
  /// comes only after a refutation.
  bool takes_steps_early();

  /// For output that is written whatever the limits: waits for a pipe's reader while there is time,
  /// and tells whether to write. If not, it warns.
  bool is_ready(const time_budget& budget);
  /// Empties a plain file, whose old contents would pass for this run's. It does nothing to what
  /// the run has written.
  void clear_old_contents() const;

  // Call one of these two once it is known what the file gets.
  void note_written();
  /// Clears a plain file, and removes it if it held an older output that nobody has open. A pipe's
  /// reader is waited for, but not for long.
  void leave_nothing(const time_budget& budget);

 private:
  bool is_pipe() const { return before_ && S_ISFIFO(before_->st_mode); }
  bool meets_reader(std::chrono::milliseconds patience, const time_budget* budget = nullptr);

  std::optional<std::string> path_;
  /// The file before the solve, if there was one.
  std::optional<struct stat> before_;
  int pipe_ = -1;
  bool settled_ = false;
};

/// Whether `path` leads to a descriptor that the program was started with, such as standard output.
bool is_callers_descriptor(const std::string& path);

}  // namespace bj::programs
