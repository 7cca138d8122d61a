#pragma once

#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "library/brain/engine.h"

namespace bj {

/// What engines have logged for the brains, until each brain has taken it. Any thread may call it.
class engine_news {
 public:
  struct parcel {
    /// The latest, or null. It accounts for the facts before `first_later`.
    std::shared_ptr<const reduction> reduced;
    logged_clauses facts;
    clause_index first_later = 0;
    /// The latest, or null.
    std::shared_ptr<const experience> taught;
  };

  explicit engine_news(std::uint32_t threads) : inboxes_(threads) {}

  void post(const engine::report& report) {
    if (!report.reduced && !report.taught && report.facts.size() == 0) return;
    const std::lock_guard lock(mutex_);
    for (parcel& inbox : inboxes_) {
      inbox.facts.append(report.facts);
      if (report.taught) inbox.taught = report.taught;
      if (!report.reduced) continue;
      // Two engines may reduce the formula, each by itself. A refutation must not be lost.
      if (inbox.reduced && inbox.reduced->is_refutation()) continue;
      inbox.reduced = report.reduced;
      inbox.first_later = inbox.facts.size();
    }
  }

  parcel collect(std::uint32_t thread) {
    const std::lock_guard lock(mutex_);
    return std::exchange(inboxes_[thread], {});
  }

 private:
  std::mutex mutex_;
  std::vector<parcel> inboxes_;
};

}  // namespace bj
