#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/variable_map.h"

namespace bj {

/// Variables by a count of their conflicts in which older ones fade (VSIDS: Moskewicz et al., 2001;
/// Eén and Sörensson, 2003). It changes slowly, which suits long runs between restarts.
class activity_heap {
 public:
  void grow(variable num_vars) {
    activities_.resize(num_vars);
    places_.resize(num_vars, absent);
  }
  /// Empties it, and keeps the counts as keep_only() does.
  void renumber(std::span<const variable> kept) {
    clear();
    keep_only(activities_, kept);
    keep_only(places_, kept);
  }
  /// Counts one conflict for each of `vars`. Earlier ones fade to the part `kept`, by default as in
  /// MiniSat.
  void bump(std::span<const variable> vars, double kept = 0.95) {
    for (const variable var : vars) {
      activities_[var] += increment_;
      if (places_[var] != absent) sift_up(var, places_[var]);
    }
    // Raising the worth of later conflicts is the same as fading all earlier ones.
    increment_ /= kept;
    if (increment_ > largest_increment) {
      for (double& activity : activities_) activity /= increment_;
      increment_ = 1;
    }
  }

  void insert(variable var) {
    if (places_[var] != absent) return;
    heap_.push_back(var);
    sift_up(var, static_cast<std::uint32_t>(heap_.size() - 1));
  }
  void clear() {
    for (const variable var : heap_) places_[var] = absent;
    heap_.clear();
  }
  bool empty() const { return heap_.empty(); }
  variable top() const { return heap_.front(); }
  void pop() {
    places_[top()] = absent;
    const variable last = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) sift_down(last);
  }
  bool before(variable one, variable other) const { return activities_[one] > activities_[other]; }

 private:
  static constexpr std::uint32_t absent = 0xFFFFFFFF;
  /// Far from overflow, however many bumps add up.
  static constexpr double largest_increment = 1e150;

  void put(variable var, std::uint32_t place) {
    heap_[place] = var;
    places_[var] = place;
  }
  void sift_up(variable var, std::uint32_t place) {
    while (place > 0 && before(var, heap_[(place - 1) / 2])) {
      put(heap_[(place - 1) / 2], place);
      place = (place - 1) / 2;
    }
    put(var, place);
  }
  void sift_down(variable var) {
    std::uint32_t place = 0;
    for (std::uint32_t child = 1; child < heap_.size(); child = 2 * place + 1) {
      if (child + 1 < heap_.size()) child += before(heap_[child + 1], heap_[child]) ? 1 : 0;
      if (!before(heap_[child], var)) break;
      put(heap_[child], place);
      place = child;
    }
    put(var, place);
  }

  std::vector<double> activities_;
  std::vector<std::uint32_t> places_;
  std::vector<variable> heap_;
  double increment_ = 1;
};

}  // namespace bj
