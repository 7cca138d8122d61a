#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "programs/batch/batch_files.h"
#include "programs/batch/batch_outcome.h"
#include "programs/batch/batch_request.h"

namespace bj::programs {

void print_message(bj_message_kind_t kind, const char* text);

/// Prints, logs and tests the outcomes of a batch in the list's order, whichever order they come
/// in. For one thread at a time. Throws std::system_error if a log cannot be written.
class batch_report {
 public:
  /// Starts both logs afresh. The arguments must outlive this.
  batch_report(const batch_request& asked, const std::vector<std::string>& paths);

  /// Writes all that no longer waits for an earlier entry.
  void add(std::size_t entry, batch_outcome outcome);
  /// Writes what waited for an entry that was never finished, and then the summary.
  void conclude(const std::string& root);

  /// Of the last entry that has one, or empty.
  const std::string& last_proof() const { return last_proof_; }
  /// Whether every entry was written, with no error and no failed test.
  bool all_well() const { return !failed_ && outputs_.size() == paths_.size(); }

 private:
  void write_earliest();
  void write_trouble(const batch_outcome& outcome, const std::string& path);

  const batch_request& asked_;
  const std::vector<std::string>& paths_;
  log_file results_;
  log_file stats_;
  std::map<std::size_t, batch_outcome> held_;
  /// Of the entries that have been written.
  std::vector<bj_output_t> outputs_;
  std::string last_proof_;
  bool failed_ = false;
};

}  // namespace bj::programs
