#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/key_sorter.h"

namespace bj {

/// What the analysis of one conflict knows of a variable.
enum class mark : std::uint8_t {
  none,
  /// It does not follow from the clause.
  independent,
  /// It is on the way from a level's literals to the one that may replace them.
  shrinking,
  /// It follows from the clause.
  implied,
  /// It is, or was, in the clause.
  met,
};

/// Shortens a learned clause. A literal can go if all its causes are in the clause or can go
/// themselves (minimisation: Sörensson and Biere, 2009). All literals of a level can be replaced by
/// one that implies them, if the way there brings in nothing new from other levels (shrinking: Feng
/// and Bacchus, 2020; Fleury and Biere, 2021).
class minimizer {
 public:
  minimizer(brain& state, std::vector<mark>& marks, bool shrink)
      : brain_(state), marks_(marks), shrink_(shrink) {}

  /// `positions` has the trail positions of the literals below the current level, all marked as
  /// met. Appends what is left of them to `clause`, by falling level, and sets `chain` to the
  /// variables whose causes justify that. Returns the number of their levels, and leaves
  /// the marks as they were.
  std::uint32_t minimize(std::vector<std::uint32_t>& positions, std::vector<quanton>& clause,
                         std::vector<variable>& chain);
  /// Whether one of those causes may have a literal that is false at the root.
  bool met_unit() const { return met_unit_; }

 private:
  /// A variable whose causes are being followed, and those still to look at.
  struct frame {
    variable var;
    const quanton* next;
    const quanton* end;
  };

  bool shrink_level(std::span<const std::uint32_t> block, std::vector<quanton>& clause);
  bool follows(variable start);
  /// A choice is the first of its level, so it never may.
  bool may_follow(const prop_signal& fired) const {
    return fired.position > earliest_[fired.level];
  }
  void set_mark(variable var, mark value) {
    marks_[var] = value;
    marked_.push_back(var);
  }

  brain& brain_;
  std::vector<mark>& marks_;
  bool shrink_;
  bool met_unit_ = false;
  key_sorter<std::uint32_t> sorter_;
  /// For each level, the first trail position that the clause has there. Nothing before it can
  /// follow from the clause.
  std::vector<std::uint32_t> earliest_;
  std::vector<variable> marked_;
  std::vector<variable> shrinking_;
  std::vector<variable> resolved_;
  /// The variables whose causes the shorter clause rests on, each after those that it needs.
  std::vector<variable> justified_;
  std::vector<frame> stack_;
};

}  // namespace bj
