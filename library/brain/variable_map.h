#pragma once

#include <span>
#include <vector>

#include "library/formula/cnf.h"

namespace bj {

/// Keeps the entries of the `kept` variables, which ascend, as those of variables 0, 1, ...
template <class item>
void keep_only(std::vector<item>& by_variable, std::span<const variable> kept) {
  std::size_t size = 0;
  for (const variable var : kept) {
    if (var < by_variable.size()) by_variable[size++] = by_variable[var];
  }
  by_variable.resize(size);
  by_variable.shrink_to_fit();
}

/// Between a brain's own variables, the inner ones, and its caller's, the outer ones. A brain drops
/// those that it has fixed or eliminated, so that the rest fit the caches better.
class variable_map {
 public:
  variable num_outer() const { return static_cast<variable>(inner_.size()); }
  /// Whether each variable still has its outer number.
  bool is_identity() const { return is_identity_; }

  quanton outer(quanton literal) const { return {outer_[literal.var()], literal.negative()}; }
  /// The result may lie in `room`.
  clause_view outer(clause_view clause, std::vector<quanton>& room) const {
    if (is_identity_) return clause;
    room.resize(clause.size());
    for (std::size_t at = 0; at < clause.size(); ++at) room[at] = outer(clause[at]);
    return room;
  }
  /// The constant, if it was fixed and dropped. It must not be gone.
  quanton inner(quanton literal) const { return inner_[literal.var()] ^ literal.negative(); }
  /// Whether an outer variable was eliminated and dropped.
  bool is_gone(variable var) const { return inner_[var] == gone; }
  bool is_dropped(variable var) const { return is_gone(var) || inner_[var].constant(); }

  /// Gives the next inner number to an outer variable that is dropped, or is the next.
  void add(variable var) {
    if (var == num_outer()) inner_.emplace_back();
    inner_[var] = {static_cast<variable>(outer_.size()), false};
    outer_.push_back(var);
  }
  /// Keeps the `kept` inner variables, which ascend. Of the others, those of `fixed` are true.
  void renumber(std::span<const variable> kept, clause_view fixed) {
    for (const variable var : outer_) inner_[var] = gone;
    for (const quanton literal : fixed) {
      inner_[outer_[literal.var()]] = quanton::truth() ^ literal.negative();
    }
    keep_only(outer_, kept);
    for (variable var = 0; var < outer_.size(); ++var) inner_[outer_[var]] = {var, false};
    is_identity_ = false;
  }

 private:
  static constexpr quanton gone = quanton::from_code(quanton::truth().code() - 2);

  std::vector<variable> outer_;
  std::vector<quanton> inner_;
  bool is_identity_ = true;
};

}  // namespace bj
