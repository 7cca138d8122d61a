// Each input starts a block. A block takes in the variables that it defines alone. Two blocks that
// meet in a clause join, the smallest first, and take in that clause's other variables.

#include "library/linear/proving/input_tree.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <queue>

#include "library/formula/occurrences.h"
#include "library/linear/disjoint_sets.h"

namespace bj::linear {
namespace {

class tree_grower {
 public:
  tree_grower(const cnf& encoding, variable num_inputs, watchdog& guard)
      : encoding_(encoding),
        num_inputs_(num_inputs),
        guard_(guard),
        holding_(occurrences(encoding, guard)),
        blocks_(num_inputs),
        nodes_(num_inputs),
        owners_(encoding.num_vars(), nobody),
        settled_(encoding.num_codes()),
        is_counted_(encoding.size()) {
    std::iota(nodes_.begin(), nodes_.end(), 0U);
  }

  input_tree grow() {
    for (variable var = 0; var < num_inputs_; ++var) take_in(var, var);
    for (follow_up(); !meetings_.empty(); follow_up()) {
      const auto [size, index] = meetings_.top();
      meetings_.pop();
      guard_.poll(10);
      const std::optional<meeting> now = meeting_in(index);
      if (now && cost_of(*now, index) > size) {
        meetings_.emplace(cost_of(*now, index), index);
        continue;
      }
      if (now) join(now->first, now->second);
      const clause_view clause = encoding_[index];
      const auto owned =
          std::ranges::find_if(clause, [&](quanton literal) { return is_owned(literal); });
      for (const quanton literal : clause) take_in(literal.var(), owners_[owned->var()]);
      if (meeting_in(index)) meetings_.emplace(size, index);
    }
    for (variable var = 1; var < num_inputs_; ++var) {
      if (blocks_.find(0) != blocks_.find(var)) join(blocks_.find(0), blocks_.find(var));
    }
    return std::move(tree_);
  }

 private:
  static constexpr std::uint32_t nobody = ~0U;
  using meeting = std::pair<std::uint32_t, std::uint32_t>;
  using ranked_clause = std::pair<std::size_t, clause_index>;

  bool is_owned(quanton literal) const { return owners_[literal.var()] != nobody; }

  std::optional<meeting> meeting_in(clause_index index) {
    std::uint32_t first = nobody;
    for (const quanton literal : encoding_[index]) {
      if (!is_owned(literal)) continue;
      const std::uint32_t block = blocks_.find(owners_[literal.var()]);
      if (first != nobody && block != first) return meeting{first, block};
      first = block;
    }
    return std::nullopt;
  }

  /// A clause of inputs alone may be another constraint, so it comes last.
  std::size_t cost_of(meeting met, clause_index index) {
    const auto is_input = [&](quanton literal) { return literal.var() < num_inputs_; };
    return blocks_.size_of(met.first) + blocks_.size_of(met.second) +
           (std::ranges::all_of(encoding_[index], is_input) ? num_inputs_ : 0);
  }

  void join(std::uint32_t one, std::uint32_t other) {
    if (blocks_.size_of(one) > blocks_.size_of(other)) std::swap(one, other);
    tree_.emplace_back(nodes_[one], nodes_[other]);
    nodes_[blocks_.join(one, other)] = static_cast<std::uint32_t>(num_inputs_ + tree_.size() - 1);
    std::erase_if(waiting_,
                  [&](const auto& each) { return take_in_if_alone(each.first, each.second); });
  }

  void take_in(variable var, std::uint32_t block) {
    if (owners_[var] != nobody) return;
    owners_[var] = block;
    taken_.push_back(var);
  }

  void follow_up() {
    while (!taken_.empty()) {
      const variable var = taken_.back();
      taken_.pop_back();
      for (const bool negative : {false, true}) {
        for (const clause_index index : holding_[quanton(var, negative).code()])
          look_at(index, owners_[var]);
      }
    }
  }

  void look_at(clause_index index, std::uint32_t block) {
    guard_.poll(4);
    if (const std::optional<meeting> met = meeting_in(index)) {
      return meetings_.emplace(cost_of(*met, index), index);
    }
    const clause_view clause = encoding_[index];
    const auto is_free = [&](quanton literal) { return !is_owned(literal); };
    if (is_counted_[index] || std::ranges::count_if(clause, is_free) != 1) return;
    is_counted_[index] = true;
    const quanton defined = *std::ranges::find_if(clause, is_free);
    if (++settled_[defined.code()] < holding_[defined.code()].size()) return;
    if (!take_in_if_alone(defined, block)) waiting_.emplace_back(defined, block);
  }

  /// Each clause of this literal has all else in one block. Tells whether that is always this one.
  bool take_in_if_alone(quanton defined, std::uint32_t block) {
    const auto is_elsewhere = [&](quanton literal) {
      return is_owned(literal) && blocks_.find(owners_[literal.var()]) != blocks_.find(block);
    };
    for (const clause_index index : holding_[defined.code()]) {
      guard_.poll(1);
      if (!is_owned(defined) && std::ranges::any_of(encoding_[index], is_elsewhere)) return false;
    }
    take_in(defined.var(), block);
    return true;
  }

  const cnf& encoding_;
  variable num_inputs_;
  watchdog& guard_;
  flat_lists<clause_index> holding_;
  disjoint_sets blocks_;
  /// By the leader of a block.
  std::vector<std::uint32_t> nodes_;
  /// By variable, an input of its block.
  std::vector<std::uint32_t> owners_;
  /// By literal, its clauses in which all else is in one block.
  std::vector<std::size_t> settled_;
  std::vector<bool> is_counted_;
  std::vector<variable> taken_;
  /// Literals that several blocks define together, each with one of those.
  std::vector<std::pair<quanton, std::uint32_t>> waiting_;
  std::priority_queue<ranked_clause, std::vector<ranked_clause>, std::greater<>> meetings_;
  input_tree tree_;
};

}  // namespace

input_tree tree_of_inputs(const cnf& encoding, variable num_inputs, watchdog& guard) {
  return tree_grower(encoding, num_inputs, guard).grow();
}

}  // namespace bj::linear
