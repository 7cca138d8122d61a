#pragma once

#include <vector>

#include "library/formula/substitution.h"

namespace bj::aligning {

/// The variables of an old formula that have been given a literal of a new one.
class pairing {
 public:
  pairing(variable num_old, variable num_new)
      : map_(num_old, quanton::falsity()), taken_(num_new) {}

  void pair(quanton old, quanton now) {
    map_[old.var()] = now ^ old.negative();
    taken_[now.var()] = true;
    ++size_;
  }
  bool has_image(variable old) const { return !map_[old].constant(); }
  bool is_image(variable now) const { return taken_[now]; }
  /// A constant for a variable that has none.
  const substitution& map() const { return map_; }
  std::size_t size() const { return size_; }

 private:
  substitution map_;
  std::vector<bool> taken_;
  std::size_t size_ = 0;
};

}  // namespace bj::aligning
