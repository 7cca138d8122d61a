#include "skeleton/disk_tier.h"

#include <algorithm>

#include "skeleton/trimming.h"

namespace bj {
namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;

/// Long enough for another solver's usual transaction, and short beside a time limit.
constexpr milliseconds brief_wait{20};
/// After a failure, so that a search does not pay for one at every node.
constexpr milliseconds pause_in_reading{1000};
/// A run that has been stopped still gets this long to save what it learned.
constexpr milliseconds grace{30};

}  // namespace

disk_tier::disk_tier(const skeleton_options& options)
    : options_(options), path_(store_path(*options.root)), takes_writes_(!options.read_only) {}

disk_tier::write_result disk_tier::write(const write_batch& batch, urgency when) {
  if (!takes_writes_) return write_result::lost;
  std::uint64_t cap = 0;
  try {
    const milliseconds wait = when == urgency::now ? patience() : std::min(patience(), brief_wait);
    cap = patiently(wait, [&] { return commit(batch); });
    locked_out_ = false;
  } catch (const store_error& error) {
    if (error.kind != trouble::locked || when == urgency::now) give_way(error);
    return error.kind == trouble::locked ? write_result::postponed : write_result::lost;
  }
  tidy_up(cap);
  end_of_grace_.reset();
  return write_result::written;
}

bool disk_tier::out_of_time(ticks spent) {
  if (!options_.expired || !options_.expired(spent)) {
    end_of_grace_.reset();
    return false;
  }
  if (!end_of_grace_) end_of_grace_ = steady_clock::now() + grace;
  return steady_clock::now() >= *end_of_grace_;
}

bool disk_tier::ready_to_read() {
  if (!file_) {
    if (steady_clock::now() < next_read_) return false;
    file_ = store_file::open(path_, store_access::existing);
  }
  return file_ != nullptr;
}

std::uint64_t disk_tier::commit(const write_batch& batch) {
  try {
    if (file_) return commit_to_open_file(batch);
  } catch (const store_error& error) {
    if (error.kind != trouble::missing) throw;
    file_.reset();
  }
  file_ = store_file::open(path_, store_access::create);
  return commit_to_open_file(batch);
}

std::uint64_t disk_tier::commit_to_open_file(const write_batch& batch) {
  std::optional<store_file::transaction> writing(std::in_place, *file_);
  tables(file_->database()).write(batch, seconds_since_1970());
  const std::optional<std::uint64_t> cap = file_->size_cap();
  const bool too_large = cap && file_->used_bytes() > *cap;
  writing->commit();
  writing.reset();
  if (!cap) warn(trouble::damaged, "has a damaged size cap, which is ignored");
  if (!batch.only_counts_uses()) file_->checkpoint_on_close();
  return too_large ? *cap : 0;
}

void disk_tier::tidy_up(std::uint64_t cap) {
  try {
    trim_to_cap(*file_, cap, patience(), [this](ticks spent) { return out_of_time(spent); });
    file_->checkpoint_if_due();
  } catch (const store_error& error) {
    // The batch is saved, and the next writer goes on with the eviction.
    if (error.kind != trouble::locked) give_way(error);
  }
}

void disk_tier::give_way(const store_error& error) {
  // A lock, a lack of space and a missing folder may pass. Writing to a damaged file could spread
  // the damage, while what is left of it can still be read.
  if (error.kind == trouble::locked) {
    locked_out_ = true;
  } else if (error.kind != trouble::full && error.kind != trouble::unreachable &&
             error.kind != trouble::missing) {
    takes_writes_ = false;
  }
  if (error.kind == trouble::newer_format) file_.reset();
  if (!file_) next_read_ = steady_clock::now() + pause_in_reading;
  warn(error.kind, error.what() + std::string("; new training is not being saved"));
}

void disk_tier::give_up_reading(const store_error& error) {
  if (error.kind == trouble::missing) return file_.reset();
  // A wait that was cut short says nothing of the next, which may be another thread's.
  if (error.kind == trouble::locked && out_of_time(0)) return warn(error.kind, error.what());
  give_way(error);
}

void disk_tier::warn(trouble kind, const std::string& what) {
  if (!warned_of_.insert(kind).second || !options_.warn) return;
  options_.warn(about_skeleton(path_, what));
}

milliseconds disk_tier::patience() const {
  return locked_out_ ? std::min(options_.patience, brief_wait) : options_.patience;
}

}  // namespace bj
