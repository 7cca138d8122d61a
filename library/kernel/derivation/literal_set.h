#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/random.h"

namespace bj::proofs {

/// One clause at a time, seen as a set: order and repeated literals do not count.
class literal_set {
 public:
  /// `clause` holds no constants, and does not point into this set.
  void assign(clause_view clause) {
    for (const quanton literal : members_) marks_[literal.code()] = 0;
    members_.clear();
    for (const quanton literal : clause) {
      if (literal.code() >= marks_.size()) marks_.resize(2 * std::size_t{literal.code()} + 1);
      if (marks_[literal.code()] == 0) members_.push_back(literal);
      marks_[literal.code()] = 1;
    }
  }

  /// In the order in which they first occurred.
  clause_view members() const { return members_; }
  bool has(quanton literal) const {
    return literal.code() < marks_.size() && marks_[literal.code()] != 0;
  }
  bool has_all(clause_view clause) const {
    return std::ranges::all_of(clause, [&](quanton literal) { return has(literal); });
  }
  bool tautology() const {
    return std::ranges::any_of(members_, [&](quanton literal) { return has(~literal); });
  }
  std::uint64_t hash() const {
    std::uint64_t sum = 0;
    for (const quanton literal : members_) sum += mix(literal.code());
    return sum;
  }

 private:
  std::vector<quanton> members_;
  std::vector<std::uint8_t> marks_;
};

}  // namespace bj::proofs
