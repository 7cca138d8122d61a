#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "library/io/message_listener.h"
#include "library/proof/proof_stream.h"

namespace bj {

/// The DRAT and LRAT files that one solve writes while it searches.
class proof_files {
 public:
  /// In place of an earlier request for the same of the two. Without a path, it is only withdrawn.
  void request(std::optional<std::string> path, clausal_format format);

  bool are_wanted() const { return files_[0].path || files_[1].path; }
  /// In place of open(), for an answer that is known to need no proof.
  void leave_empty(watchdog& guard);
  /// `formula` and `guard` must outlive the files. Throws write_failure and `stopped`.
  void open(const instance& formula, watchdog& guard);
  std::span<proof_stream* const> streams() const { return streams_; }
  /// Tells of each file that has failed, once.
  void warn_of_failures(const message_listener& tell);
  /// After an unsatisfiable answer. `proof` must be there if the search has left a file open.
  void finish(const std::optional<proof_graph>& proof, watchdog& guard);
  /// At the end of any solve. The reader of a pipe then sees its end, even if it was not opened.
  void close();

 private:
  struct file {
    std::optional<std::string> path;
    clausal_format format;
    std::unique_ptr<proof_stream> stream;
    bool warned = false;
  };

  std::array<file, 2> files_;
  std::vector<proof_stream*> streams_;
};

}  // namespace bj
