#include "library/proof/grouping.h"

#include <cstdint>
#include <numeric>
#include <vector>

namespace bj::proofs {
namespace {

/// Works on the graph in which two literals are neighbours if a binary clause forbids both.
class clique_finder {
 public:
  clique_finder(const cnf& clauses, watchdog& guard)
      : starts_(clauses.num_codes() + 1),
        covered_(clauses.size()),
        stamps_(clauses.num_codes()),
        guard_(guard) {
    const auto for_each_edge = [&](auto visit) {
      for (clause_index index = clauses.size(); index-- > 0;) {
        guard_.poll(1);
        const clause_view clause = clauses[index];
        if (clause.size() != 2 || clause[0].var() == clause[1].var()) continue;
        visit(~clause[0], edge{~clause[1], index});
        visit(~clause[1], edge{~clause[0], index});
      }
    };
    for_each_edge([&](quanton from, edge) { ++starts_[from.code()]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    edges_.resize(starts_.back());
    for_each_edge([&](quanton from, edge to) { edges_[--starts_[from.code()]] = to; });
    credit_ = first_credit * std::ssize(edges_);
  }

  void find_all(cnf& groups) {
    for (std::uint32_t code = 0; code < stamps_.size(); ++code) {
      const quanton seed = quanton::from_code(code);
      const std::span<const edge> around = edges_of(seed);
      if (around.size() + 1 < smallest_group) continue;
      for (std::size_t first = 0; first < around.size() && credit_ > 0; ++first) {
        if (covered(around[first].clause)) continue;
        grow(seed, first);
        if (members_.size() >= smallest_group && cover()) groups.add(members_);
      }
    }
  }
  bool covered(clause_index clause) const { return covered_[clause] != 0; }

 private:
  struct edge {
    quanton to;
    clause_index clause;
  };
  /// Below this a group is hardly shorter than its clauses.
  static constexpr std::size_t smallest_group = 4;
  /// Edges that the search may visit: for each edge to start with, and for each clause it saves.
  /// Disjoint cliques need 4 a clause; the rest is for those that overlap.
  static constexpr long first_credit = 4;
  static constexpr long reward = 32;

  std::span<const edge> edges_of(quanton literal) const {
    return {edges_.data() + starts_[literal.code()], edges_.data() + starts_[literal.code() + 1]};
  }
  std::span<const edge> pay_for(std::span<const edge> edges) {
    guard_.poll(edges.size());
    credit_ -= std::ssize(edges);
    return edges;
  }

  /// A maximal clique through one edge. The neighbours of all members so far carry `stamp_`.
  void grow(quanton seed, std::size_t first) {
    const std::span<const edge> around = pay_for(edges_of(seed));
    members_.assign(1, seed);
    ++stamp_;
    for (const edge& next : around) stamps_[next.to.code()] = stamp_;
    for (const std::span<const edge> half : {around.subspan(first), around.first(first)}) {
      for (const edge& candidate : half) {
        if (stamps_[candidate.to.code()] != stamp_) continue;
        members_.push_back(candidate.to);
        const std::uint64_t before = stamp_++;
        for (const edge& next : pay_for(edges_of(candidate.to))) {
          if (stamps_[next.to.code()] == before) stamps_[next.to.code()] = before + 1;
        }
      }
    }
  }

  /// Marks the clique's clauses, if it replaces enough that no other group has.
  bool cover() {
    ++stamp_;
    saved_.clear();
    for (const quanton member : members_) {
      for (const edge& next : pay_for(edges_of(member))) {
        const bool inside = stamps_[next.to.code()] == stamp_;
        if (inside && !covered(next.clause)) saved_.push_back(next.clause);
      }
      stamps_[member.code()] = stamp_;
    }
    if (saved_.size() < members_.size()) return false;
    for (const clause_index clause : saved_) covered_[clause] = 1;
    credit_ += reward * std::ssize(saved_);
    return true;
  }

  /// Where each literal's edges start.
  std::vector<std::uint32_t> starts_;
  std::vector<edge> edges_;
  std::vector<std::uint8_t> covered_;
  std::vector<std::uint64_t> stamps_;
  std::uint64_t stamp_ = 0;
  long credit_ = 0;
  std::vector<quanton> members_;
  std::vector<clause_index> saved_;
  watchdog& guard_;
};

}  // namespace

grouped_formula with_groups(const lemma& stated, watchdog& guard) {
  grouped_formula result{cnf(), stated.at_most_one};
  clique_finder finder(stated.clauses, guard);
  finder.find_all(result.groups);
  for (clause_index index = 0; index < stated.clauses.size(); ++index) {
    guard.poll(1);
    if (!finder.covered(index)) result.clauses.add(stated.clauses[index]);
  }
  return result;
}

}  // namespace bj::proofs
