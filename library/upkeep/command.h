#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "library/upkeep/upkeep.h"
#include "skeleton/audit.h"
#include "skeleton/lock_wait.h"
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

/// A root without a skeleton is an empty one, but a mistyped root must not pass for that.
inline void require_root(const std::string& root) {
  struct stat facts {};
  if (root.empty() || stat(root.c_str(), &facts) == 0) return;
  throw store_error(trouble::unreachable, about_skeleton(store_path(root), "does not exist"));
}

/// Repeats `attempt` while it meets a lock, for as long as a solver would. Throws `stopped`.
template <class function>
auto when_unlocked(watchdog& guard, const function& attempt) {
  const auto expired = [&guard](ticks spent) {
    guard.poll(spent);
    return false;
  };
  return despite_locks(skeleton_options().patience, expired, attempt);
}

/// Runs `command` on the database at `path`, or on null if there is none yet. Its store_error is
/// completed to a sentence that names the file.
template <class function>
auto with_store(const std::string& path, store_access access, watchdog& guard,
                const function& command) {
  try {
    const auto file = when_unlocked(guard, [&] { return store_file::open(path, access); });
    if (file) file->report_to(guard);
    return command(file.get());
  } catch (const store_error& error) {
    throw store_error(error.kind, about_skeleton(path, error.what()));
  } catch (const stopped&) {
    throw stopped(guard.reason());
  }
}

/// Runs `command` on one state of that database, or on null.
template <class function>
auto with_snapshot(const std::string& path, watchdog& guard, const function& command) {
  return with_store(path, store_access::existing, guard, [&](store_file* file) {
    if (!file) return command(file);
    const store_file::visit snapshot =
        when_unlocked(guard, [&] { return store_file::visit(*file, hold_kind::reading); });
    return command(file);
  });
}

}  // namespace bj
