#include "library/search/brain_keeper.h"

namespace bj {

brain_keeper::brain_keeper(const cnf& formula, const deducing_options& options,
                           const brain_links& links, watchdog& guard)
    : formula_(formula), options_(options), links_(links), guard_(guard) {}

brain_keeper::brain_keeper(const cnf& formula, deducing_search& lent,
                           const deducing_counters& so_far, watchdog& guard)
    : formula_(formula), guard_(guard), search_(&lent), earlier_(so_far - lent.counters()) {}

deducing_search& brain_keeper::ready() {
  engine_news::parcel latest = news().collect(links_ ? links_->thread : 0);
  const bool restarts = latest.reduced && !borrowed();
  const bool starts = restarts || search_ == nullptr;
  if (latest.taught) taught_ = latest.taught;
  if (starts) start(restarts ? latest.reduced.get() : nullptr);
  if (taught_ && (starts || latest.taught)) search_->go_on_from(*taught_);
  if (latest.facts.size() == 0) return *search_;
  if (borrowed()) search_->restore(latest.facts.clauses.literals());
  search_->import(latest.facts, restarts ? latest.first_later : 0);
  return *search_;
}

void brain_keeper::start(const reduction* reduced) {
  if (own_) {
    earlier_ = counters();
    own_->retire();
  }
  search_ = nullptr;
  own_.reset();
  own_ = std::make_unique<deducing_search>(options_, guard_, &links_->log);
  if (reduced != nullptr) {
    own_->start_on(*reduced, formula_.num_vars());
  } else {
    own_->add(formula_);
  }
  if (links_->exchange != nullptr) own_->join(*links_->exchange, links_->thread);
  search_ = own_.get();
  on_recalled_ = reduced != nullptr && reduced->is_recalled;
}

}  // namespace bj
