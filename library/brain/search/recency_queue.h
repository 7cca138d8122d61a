#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/key_sorter.h"
#include "library/formula/quanton.h"

namespace bj {

/// Variables by how lately they were in a conflict (variable move-to-front: Ryan, 2004; Biere and
/// Fröhlich, 2015). It turns to a new part of the formula at once, which suits frequent restarts.
class recency_queue {
 public:
  static constexpr variable none = 0xFFFFFFFF;

  void grow(variable num_vars) {
    links_.resize(num_vars);
    stamps_.resize(num_vars);
  }
  /// Puts a new variable in front.
  void enqueue(variable var) {
    links_[var] = {front_, none};
    if (front_ != none) links_[front_].newer = var;
    front_ = var;
    stamps_[var] = ++clock_;
  }
  /// Moves assigned variables to the front, keeping their order among themselves.
  void bump(std::vector<variable>& vars) {
    sorter_.sort(vars, [&](variable var) { return stamps_[var]; });
    for (const variable var : vars) move_to_front(var);
  }
  void move_to_front(variable var) {
    const link old = links_[var];
    if (old.newer == none) return;
    if (var == cursor_) cursor_ = old.newer;
    links_[old.newer].older = old.older;
    if (old.older != none) links_[old.older].newer = old.newer;
    enqueue(var);
  }
  /// Calls `visit(var)` for all, the most recent first.
  template <class visitor>
  void each(const visitor& visit) const {
    for (variable var = front_; var != none; var = links_[var].older) visit(var);
  }

  /// `var` may be chosen again.
  void release(variable var) {
    if (stamps_[var] > stamps_[cursor_]) cursor_ = var;
  }
  void release_all() { cursor_ = front_; }
  /// The most recent variable that is `wanted`, or none.
  template <class predicate>
  variable first(predicate wanted) {
    for (variable var = cursor_; var != none; var = links_[var].older) {
      cursor_ = var;
      if (wanted(var)) return var;
    }
    return none;
  }
  std::uint64_t stamp(variable var) const { return stamps_[var]; }
  bool before(variable one, variable other) const { return stamps_[one] > stamps_[other]; }

 private:
  struct link {
    variable older = none;
    variable newer = none;
  };

  std::vector<link> links_;
  std::vector<std::uint64_t> stamps_;
  std::uint64_t clock_ = 0;
  variable front_ = none;
  /// No variable newer than this one can be chosen.
  variable cursor_ = none;
  key_sorter<variable> sorter_;
};

}  // namespace bj
