#pragma once

#include <memory>

#include "library/brain/deducing_search.h"
#include "library/search/engine_news.h"

namespace bj {

/// Where the brains of one solve meet. With one thread there is no exchange.
struct brain_links {
  proof_log& log;
  engine_news& news;
  clause_exchange* exchange = nullptr;
  std::uint32_t thread = 0;
};

/// A worker's brain. It is made at its first turn, which a recalled answer never needs, and made
/// anew when an engine hands over a reduction: by then it has eliminated many of the
/// variables that the engine has merged. A borrowed brain stays, and puts those variables back.
class brain_keeper {
 public:
  /// All arguments must outlive it.
  brain_keeper(const cnf& formula, const deducing_options& options, const brain_links& links,
               watchdog& guard);
  /// counters() starts from `so_far`.
  brain_keeper(const cnf& formula, deducing_search& lent, const deducing_counters& so_far,
               watchdog& guard);

  /// Up to date with the engines' news. Throws `stopped`.
  deducing_search& ready();
  /// Once it has been ready.
  const deducing_search& current() const { return *search_; }
  /// Null if it has not been ready.
  deducing_search* if_any() { return search_; }
  /// Whether it works on a reduction from the skeleton, whose models may be none of the formula.
  bool is_on_recalled() const { return on_recalled_; }
  /// On the formula itself. Throws `stopped`.
  void start_afresh() { start(nullptr); }
  /// Of this brain and those before it.
  deducing_counters counters() const { return earlier_ + search_->counters(); }

  bool borrowed() const { return !links_; }
  /// Null if it is borrowed.
  proof_log* log() { return links_ ? &links_->log : nullptr; }
  engine_news& news() { return links_ ? links_->news : own_news_; }
  /// Frees memory once the search is over.
  void release() {
    own_.reset();
    if (!borrowed()) search_ = nullptr;
  }

 private:
  void start(const reduction* reduced);

  const cnf& formula_;
  deducing_options options_;
  std::optional<brain_links> links_;
  watchdog& guard_;
  engine_news own_news_{1};
  std::unique_ptr<deducing_search> own_;
  deducing_search* search_ = nullptr;
  deducing_counters earlier_;
  /// Each new brain gets it again.
  std::shared_ptr<const experience> taught_;
  bool on_recalled_ = false;
};

}  // namespace bj
