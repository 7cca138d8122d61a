#include "library/linear/recovery/direct_rows.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "library/formula/occurrences.h"

namespace bj::linear {
namespace {

constexpr std::size_t widest_direct = 14;
constexpr std::size_t large_row_clauses = 15;
/// The search for bounds may fail for this long: so much, and more for each literal.
constexpr ticks least_bound_search = 100'000;
constexpr ticks bound_search_per_literal = 10;
/// Enough for each binary clause to be in a few rows, which all copy it.
constexpr ticks exclusive_search_per_literal = 12;

bool may_be_direct(clause_view clause) {
  return clause.size() >= 2 && clause.size() <= widest_direct;
}

/// Finds clauses by a hash alone. A collision makes a false guess, which is then not proved.
class hashed_clauses {
 public:
  static constexpr clause_index none = ~0U;

  explicit hashed_clauses(std::size_t most) : slots_(std::bit_ceil(2 * most + 1)) {}

  clause_index& operator[](std::uint64_t hash) {
    slot& found = slots_[place_of(hash)];
    found.tag = tag_of(hash);
    return found.clause;
  }
  clause_index find(std::uint64_t hash) const { return slots_[place_of(hash)].clause; }

 private:
  struct slot {
    std::uint32_t tag = 0;
    clause_index clause = none;
  };

  static std::uint32_t tag_of(std::uint64_t hash) { return static_cast<std::uint32_t>(hash >> 32); }
  std::size_t place_of(std::uint64_t hash) const {
    std::size_t at = hash & (slots_.size() - 1);
    while (slots_[at].clause != none && slots_[at].tag != tag_of(hash))
      at = (at + 1) & (slots_.size() - 1);
    return at;
  }

  std::vector<slot> slots_;
};

row& add_row(clause_view literals, std::span<const clause_index> clauses, const cnf& formula,
             bool is_large, direct_rows& found, watchdog& guard) {
  excerpt_builder support(literals);
  for (const clause_index index : clauses) {
    guard.poll(2 * formula[index].size());
    support.add(formula[index]);
    found.covered[index] = true;
    if (is_large) found.in_large_row[index] = true;
  }
  guard.poll(50 + 10 * literals.size());
  return found.rows.emplace_back(
      row{support.finish(), static_cast<std::uint32_t>(literals.size())});
}

/// An XOR of n variables is the 2^(n-1) clauses over them with an even, or an odd, number of
/// negations.
void find_parities(const cnf& formula, const hashed_clauses& distinct, direct_rows& found,
                   watchdog& guard) {
  std::vector<clause_index> members;
  each_clause(formula, guard, [&](clause_index first, clause_view clause) {
    if (found.covered[first] || !may_be_direct(clause)) return;
    members.assign(1, first);
    std::uint64_t hash = hash_of_literals(clause);
    std::uint32_t flipped = 0;
    const auto flip = [&](std::size_t at) {
      const quanton now = clause[at] ^ ((flipped >> at & 1) != 0);
      hash += mix((~now).code()) - mix(now.code());
      flipped ^= 1U << at;
    };
    // A Gray code over all but the last literal, which flips each time.
    for (std::uint32_t count = 1; count < 1U << (clause.size() - 1); ++count) {
      guard.poll(2);
      flip(std::countr_zero(count));
      flip(clause.size() - 1);
      members.push_back(distinct.find(hash));
      if (members.back() == hashed_clauses::none) return;
    }
    row& made = add_row(clause, members, formula, clause.size() > 2, found, guard);
    made.bound = 1;
    made.is_parity = true;
  });
}

/// Clauses of whose literals no two can be true. Growing a set would miss some of those, where many
/// overlap.
void find_exclusive_clauses(const cnf& formula, const hashed_clauses& distinct, direct_rows& found,
                            watchdog& guard) {
  std::vector<clause_index> members;
  const ticks end =
      guard.spent() + least_bound_search + exclusive_search_per_literal * formula.num_literals();
  each_clause(formula, guard, [&](clause_index index, clause_view clause) {
    if (clause.size() < 3 || found.covered[index] || guard.spent() > end) return;
    members.clear();
    for (std::size_t second = 1; second < clause.size(); ++second) {
      for (const quanton first : clause.first(second)) {
        guard.poll(2);
        members.push_back(distinct.find(hash_of_literals(std::array{first, clause[second]}, true)));
        if (members.back() == hashed_clauses::none) return;
      }
    }
    row& made = add_row(negations_of(clause), members, formula, members.size() >= large_row_clauses,
                        found, guard);
    made.bound = made.size - 1;
    found.variable_sets.insert(hash_of_variables(clause));
  });
}

/// If each w of n literals make a clause, then at least n - w + 1 are true. It grows such sets from
/// one clause, as Biere, Le Berre, Lonca and Manthey do.
class bound_finder {
 public:
  bound_finder(const cnf& formula, const hashed_clauses& distinct, watchdog& guard)
      : formula_(formula),
        distinct_(distinct),
        holding_(occurrences(formula, guard, 2)),
        guard_(guard) {}

  void find_all(direct_rows& found) {
    ticks end =
        guard_.spent() + least_bound_search + bound_search_per_literal * formula_.num_literals();
    for (clause_index seed = 0; seed < formula_.size() && guard_.spent() < end; ++seed) {
      if (found.covered[seed] || !may_be_direct(formula_[seed])) continue;
      const ticks before = guard_.spent();
      find_candidates(seed);
      if (candidates_.empty()) continue;
      grown best = grow(seed, 0);
      // Where constraints overlap, the first that fits may shut out all the others.
      if (best.literals.size() == formula_[seed].size() + 1) {
        grown other = grow(seed, 1);
        if (other.literals.size() > best.literals.size()) best = std::move(other);
      }
      const auto num_new = std::ranges::count_if(
          best.clauses, [&](clause_index index) { return !found.covered[index]; });
      if (best.literals.size() == formula_[seed].size()) continue;
      row& made = add_row(best.literals, best.clauses, formula_,
                          best.clauses.size() >= large_row_clauses, found, guard_);
      found.variable_sets.insert(hash_of_variables(best.literals));
      made.bound = static_cast<std::uint32_t>(made.size - formula_[seed].size() + 1);
      end += (guard_.spent() - before) * num_new / best.clauses.size();
    }
  }

 private:
  struct grown {
    std::vector<quanton> literals;
    std::vector<clause_index> clauses;
  };

  /// Literals of the clauses of the seed's width that have its rarest literal.
  void find_candidates(clause_index seed) {
    const clause_view clause = formula_[seed];
    const auto count = [&](quanton literal) { return holding_[literal.code()].size(); };
    const quanton rarest = std::ranges::min(clause, {}, count);
    const quanton left_out = clause[clause[0] == rarest ? 1 : 0];
    const std::uint64_t rest = hash_of_literals(clause) - mix(left_out.code());
    candidates_.clear();
    guard_.poll(1);
    if (count(rarest) < clause.size()) return;
    for (const clause_index index : holding_[rarest.code()]) {
      const clause_view other = formula_[index];
      guard_.poll(1);
      if (other.size() != clause.size()) continue;
      guard_.poll(other.size() / 2);
      const std::uint64_t hash = hash_of_literals(other);
      for (const quanton literal : other) {
        if (hash - mix(literal.code()) == rest && literal != left_out)
          candidates_.push_back(literal);
      }
    }
  }

  /// It passes over the first `skipped` candidates that fit.
  grown grow(clause_index seed, std::size_t skipped) {
    const clause_view clause = formula_[seed];
    grown made{{clause.begin(), clause.end()}, {seed}};
    for (const quanton candidate : candidates_) {
      const std::size_t had = made.clauses.size();
      const bool fits = add_clauses_with(candidate, clause.size() - 1, made) &&
                        std::ranges::count(made.literals, candidate.var(), &quanton::var) == 0;
      if (fits && skipped == 0) {
        made.literals.push_back(candidate);
      } else {
        made.clauses.resize(had);
        skipped -= fits ? 1 : 0;
      }
    }
    return made;
  }

  /// Those of `literal` and any `others` of the set. False as soon as one is missing.
  bool add_clauses_with(quanton literal, std::size_t others, grown& set) {
    picks_.resize(others);
    std::iota(picks_.begin(), picks_.end(), 0);
    while (true) {
      guard_.poll(1 + others / 2);
      std::uint64_t hash = mix(literal.code());
      for (const std::size_t pick : picks_) hash += mix(set.literals[pick].code());
      set.clauses.push_back(distinct_.find(hash));
      if (set.clauses.back() == hashed_clauses::none) return false;
      std::size_t moving = others;
      while (moving > 0 && picks_[moving - 1] == set.literals.size() - others + moving - 1)
        --moving;
      if (moving == 0) return true;
      const auto moved = picks_.begin() + static_cast<long>(moving - 1);
      std::iota(moved, picks_.end(), *moved + 1);
    }
  }

  const cnf& formula_;
  const hashed_clauses& distinct_;
  flat_lists<clause_index> holding_;
  watchdog& guard_;
  std::vector<quanton> candidates_;
  std::vector<std::size_t> picks_;
};

}  // namespace

direct_rows find_direct_rows(const cnf& formula, watchdog& guard) {
  direct_rows found{{}, std::vector<bool>(formula.size()), std::vector<bool>(formula.size())};
  hashed_clauses distinct(formula.size());
  std::vector<std::pair<clause_index, clause_index>> repeats;
  each_clause(formula, guard, [&](clause_index index, clause_view clause) {
    if (!may_be_direct(clause)) return;
    guard.poll(2);
    clause_index& first = distinct[hash_of_literals(clause)];
    if (first == hashed_clauses::none) first = index;
    if (first != index) repeats.emplace_back(index, first);
    found.covered[index] = first != index;
  });
  find_parities(formula, distinct, found, guard);
  find_exclusive_clauses(formula, distinct, found, guard);
  bound_finder(formula, distinct, guard).find_all(found);
  for (const auto& [repeat, first] : repeats) {
    found.covered[repeat] = found.covered[first];
    found.in_large_row[repeat] = found.in_large_row[first];
  }
  return found;
}

}  // namespace bj::linear
