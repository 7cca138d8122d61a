#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "library/linear/workshop.h"

namespace bj::linear {

/// The cases into which the engine has split a formula, with the refutations of some. It goes
/// breadth first, and further the more are refuted.
class case_tree {
 public:
  /// `shop` must outlive it.
  explicit case_tree(workshop& shop) : shop_(shop) {}

  /// The choices of the next case, if it is worth going on.
  std::optional<std::vector<quanton>> next();
  void split(const std::vector<quanton>& choices, variable var);
  /// For a case that is neither split nor refuted.
  void give_up() { is_whole_ = false; }
  void close(checked_use refuted);

  /// Every case is refuted.
  bool is_closed() const { return is_whole_ && open_.empty(); }
  std::size_t num_closed() const { return closed_.size(); }
  /// Once it is closed: a use that refutes the formula. Nothing if the kernel refuses it.
  std::optional<proposal> conclude();

 private:
  workshop& shop_;
  std::deque<std::vector<quanton>> open_;
  /// Each comes after the one that it is a case of.
  std::vector<std::vector<quanton>> split_;
  std::vector<checked_use> closed_;
  std::size_t num_by_sums_ = 0;
  std::size_t num_tried_ = 0;
  bool is_whole_ = true;
};

}  // namespace bj::linear
