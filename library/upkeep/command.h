#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "library/upkeep/upkeep.h"
#include "skeleton/audit.h"
#include "skeleton/skeleton.h"
#include "skeleton/store_error.h"
#include "skeleton/store_file.h"

// What the upkeep commands share.

namespace bj {

/// Counts faults, and keeps the first for the report.
class fault_log {
 public:
  void add(const std::string& fault) {
    if (count_++ < most_lines) lines_.push_back(fault);
  }
  fault_listener listener() {
    return [this](const std::string& fault) { add(fault); };
  }
  std::uint64_t count() const { return count_; }

  upkeep_report report(std::vector<upkeep_report::figure> figures) const {
    figures.push_back({"faults", count_});
    return {std::move(figures), lines_};
  }

 private:
  /// More would scroll by unread.
  static constexpr std::uint64_t most_lines = 100;
  std::vector<std::string> lines_;
  std::uint64_t count_ = 0;
};

/// Runs `command` on the database at `path`, or on null if there is none yet. Its store_error is
/// completed to a sentence that names the file.
template <class function>
auto with_store(const std::string& path, store_access access, watchdog& guard,
                const function& command) {
  try {
    const auto file = store_file::open(path, access, skeleton_options().patience);
    if (file) file->database().report_to(guard);
    return command(file.get());
  } catch (const store_error& error) {
    throw store_error(error.kind, about_skeleton(path, error.what()));
  } catch (const stopped&) {
    throw stopped(guard.reason());
  }
}

}  // namespace bj
