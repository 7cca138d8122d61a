#include "programs/batch/batch_schedule.h"

#include <utility>

namespace bj::programs {

batch_schedule::batch_schedule(std::vector<bool> alone) : alone_(std::move(alone)) {
  for (std::size_t entry = 0; entry < alone_.size(); ++entry) waiting_.insert(entry);
}

std::optional<batch_schedule::turn> batch_schedule::take() {
  std::unique_lock lock(mutex_);
  // A thread stays while entries wait, so a repeat costs the rest of the list no thread.
  changed_.wait(lock, [this] { return stopped_ || waiting_.empty() || next_may_start(); });
  if (stopped_ || waiting_.empty()) return std::nullopt;
  const std::size_t entry = waiting_.extract(waiting_.begin()).value();
  exclusive_ = alone_[entry];
  return turn{.entry = entry, .joined_others = running_++ > 0, .number = ++turns_};
}

bool batch_schedule::had_company(const turn& running) const {
  const std::lock_guard lock(mutex_);
  return running.joined_others || turns_ != running.number;
}

void batch_schedule::finish() {
  const std::lock_guard lock(mutex_);
  --running_;
  changed_.notify_all();
}

void batch_schedule::repeat_alone(const turn& done) {
  const std::lock_guard lock(mutex_);
  alone_[done.entry] = true;
  waiting_.insert(done.entry);
  --running_;
  changed_.notify_all();
}

void batch_schedule::stop() {
  const std::lock_guard lock(mutex_);
  stopped_ = true;
  changed_.notify_all();
}

bool batch_schedule::next_may_start() const {
  return running_ == 0 || (!exclusive_ && !alone_[*waiting_.begin()]);
}

}  // namespace bj::programs
