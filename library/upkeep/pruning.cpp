#include "library/upkeep/command.h"
#include "skeleton/eviction.h"
#include "skeleton/tables.h"

namespace bj {
namespace {

constexpr double seconds_per_day = 24 * 3600;

struct pruning_counts {
  std::uint64_t lemmas_before = 0;
  std::uint64_t lemmas = 0;
  std::uint64_t damaged = 0;
  std::uint64_t bytes_before = 0;
  std::uint64_t bytes = 0;
};

void ignore_fault(const std::string& /*fault*/) {}

/// This is the long part of pruning, so it only reads and keeps no solver waiting.
std::uint64_t count_damaged_records(store_file& file, watchdog& guard) {
  const store_file::visit snapshot =
      when_unlocked(guard, [&] { return store_file::visit(file, hold_kind::reading); });
  if (!audit_structure(file, ignore_fault, guard)) {
    throw store_error(trouble::damaged,
                      "has damaged pages; import it under a new root to save what is left");
  }
  fault_log faults;
  audit_records(file, audit_action::report, faults.listener(), guard);
  return faults.count();
}

/// Rewrites the file without its free pages, and empties the log unless another is reading it.
void compact(store_file& file, watchdog& guard) {
  when_unlocked(guard, [&] {
    const store_file::visit writing(file, hold_kind::appending);
    file.database().run("VACUUM");
  });
  file.checkpoint_on_close();
  file.checkpoint(5 * one_lock_wait);
}

void drop_records(store_file& file, const upkeep_options& options, pruning_counts& counts,
                  watchdog& guard) {
  store_file::transaction pruning =
      when_unlocked(guard, [&] { return store_file::transaction(file); });
  sql::connection& database = file.database();
  const auto count_lemmas = [&] { return database.number("SELECT count(*) FROM lemmas"); };
  const std::int64_t now = seconds_since_1970();
  if (options.size_cap) file.set_size_cap(*options.size_cap);
  const std::optional<std::uint64_t> cap = file.size_cap();
  if (!cap) throw store_error(trouble::damaged, "has a damaged size cap; give it a new one");
  counts.lemmas_before = count_lemmas();
  if (counts.damaged > 0) audit_records(file, audit_action::drop, ignore_fault, guard);
  if (options.unused_days) evict_idle(database, *options.unused_days * seconds_per_day, now, guard);
  // One round, and compacting does the rest: further rounds would evict more than the cap asks.
  evict_once(file, *cap, now, guard);
  counts.lemmas = count_lemmas();
  pruning.commit();
}

pruning_counts prune(store_file& file, const upkeep_options& options, watchdog& guard) {
  pruning_counts counts;
  counts.bytes_before = file.disk_bytes();
  counts.damaged = count_damaged_records(file, guard);
  drop_records(file, options, counts, guard);
  compact(file, guard);
  counts.bytes = file.disk_bytes();
  return counts;
}

}  // namespace

upkeep_report prune_skeleton(const std::string& root, const upkeep_options& options,
                             watchdog& guard) {
  // A cap can be set before there is any training.
  if (!options.size_cap) require_root(root);
  const store_access access = options.size_cap ? store_access::create : store_access::existing;
  const pruning_counts counts = with_store(store_path(root), access, guard, [&](store_file* file) {
    return file ? prune(*file, options, guard) : pruning_counts();
  });
  return {{{"lemmas", counts.lemmas},
           {"lemmas_removed", counts.lemmas_before - counts.lemmas},
           {"damaged_removed", counts.damaged},
           {"disk_bytes", counts.bytes},
           {"disk_bytes_before", counts.bytes_before}},
          {}};
}

}  // namespace bj
