#include "skeleton/disk_tier.h"

#include <algorithm>

#include "skeleton/eviction.h"

namespace bj {
namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;

/// Long enough for another solver's usual transaction, and short beside a time limit.
constexpr milliseconds brief_wait{20};
/// After a failure, so that a search does not pay for one at every node.
constexpr milliseconds pause_in_reading{1000};

}  // namespace

disk_tier::disk_tier(const skeleton_options& options)
    : options_(options), path_(store_path(*options.root)), takes_writes_(!options.read_only) {}

disk_tier::outcome disk_tier::write(const write_batch& batch, urgency when) {
  if (!takes_writes_) return outcome::lost;
  try {
    const milliseconds wait = when == urgency::now ? patience() : std::min(patience(), brief_wait);
    if (!file_) file_ = store_file::open(path_, store_access::create, wait);
    file_->database().wait_for_locks(wait);
    commit(batch);
    locked_out_ = false;
  } catch (const store_error& error) {
    if (error.kind != trouble::locked || when == urgency::now) give_way(error);
    return error.kind == trouble::locked ? outcome::postponed : outcome::lost;
  }
  return outcome::written;
}

bool disk_tier::ready_to_read() {
  if (!file_) {
    if (steady_clock::now() < next_read_) return false;
    const auto access = options_.read_only ? store_access::read : store_access::update;
    file_ = store_file::open(path_, access, patience());
  }
  return file_ != nullptr;
}

void disk_tier::commit(const write_batch& batch) {
  const std::int64_t now = seconds_since_1970();
  sql::transaction writing(file_->database(), sql::transaction::writing);
  file_->confirm_format();
  tables(file_->database()).write(batch, now);
  const std::optional<std::uint64_t> cap = file_->size_cap();
  if (!cap) warn(trouble::damaged, "has a damaged size cap, which is ignored");
  keep_to_cap(*file_, cap.value_or(0), now);
  writing.commit();
  if (!batch.only_counts_uses()) file_->checkpoint_on_close();
}

void disk_tier::give_way(const store_error& error) {
  // A lock, a lack of space and a missing folder may pass. Writing to a damaged file could spread
  // the damage, while what is left of it can still be read.
  if (error.kind == trouble::locked) {
    locked_out_ = true;
  } else if (error.kind != trouble::full && error.kind != trouble::unreachable) {
    takes_writes_ = false;
  }
  if (error.kind == trouble::newer_format) file_.reset();
  if (!file_) next_read_ = steady_clock::now() + pause_in_reading;
  warn(error.kind, error.what() + std::string("; new training is not being saved"));
}

void disk_tier::warn(trouble kind, const std::string& what) {
  if (!warned_of_.insert(kind).second || !options_.warn) return;
  options_.warn(about_skeleton(path_, what));
}

milliseconds disk_tier::patience() const {
  return locked_out_ ? std::min(options_.patience, brief_wait) : options_.patience;
}

}  // namespace bj
