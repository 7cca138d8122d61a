#include "library/brain/search/restart_policy.h"

namespace bj {
namespace {

// The windows are those that Biere and Fröhlich (2015) found best.
constexpr double recent_window = 33;
constexpr double usual_window = 1e5;
constexpr std::uint64_t least_restart_interval = 2;

}  // namespace

restart_policy::restart_policy(const deducing_options& options)
    : options_(options),
      stable_(options.stable && !options.focused),
      recent_glue_(recent_window),
      usual_glue_(usual_window) {}

void restart_policy::note_conflict(std::uint32_t glue) {
  ++conflicts_;
  ++since_restart_;
  if (stable_) return;
  recent_glue_.add(glue);
  usual_glue_.add(glue);
}

bool restart_policy::restart_due() const {
  if (stable_) return since_restart_ >= luby_term_ * (options_.scaled(options_.restart_unit) + 1);
  return since_restart_ >= least_restart_interval &&
         100 * recent_glue_.value() >
             static_cast<double>(100 + options_.restart_margin) * usual_glue_.value();
}

void restart_policy::restarted() {
  since_restart_ = 0;
  if (!stable_) return;
  if ((luby_index_ & -luby_index_) == luby_term_) {
    ++luby_index_;
    luby_term_ = 1;
  } else {
    luby_term_ *= 2;
  }
}

bool restart_policy::switch_due(ticks searched) const {
  if (!options_.stable || !options_.focused) return false;
  return switches_ == 0 ? conflicts_ >= options_.period : searched >= spell_end_;
}

void restart_policy::start_over(ticks searched) {
  if (options_.focused) stable_ = false;
  conflicts_ = switches_ = 0;
  started_at_ = searched;
}

void restart_policy::switch_mode(ticks searched) {
  if (switches_ == 0) first_spell_ = searched - started_at_ + 1;
  const std::uint64_t round = ++switches_ / 2 + 1;
  spell_end_ = searched + first_spell_ * round * round;
  stable_ = !stable_;
  since_restart_ = 0;
  luby_index_ = luby_term_ = 1;
}

}  // namespace bj
