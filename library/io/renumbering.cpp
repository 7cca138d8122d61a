#include "library/io/renumbering.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

namespace bj {
namespace {

/// Ranks the variables in use by counting bits in a bitmap of them.
class bitmap_ranks {
 public:
  static constexpr variable word_bits = 64;

  bitmap_ranks(const cnf& formula, std::vector<long>& names, watchdog& guard)
      : words_(formula.num_vars() / word_bits + 1) {
    for (const clause_view clause : formula) {
      guard.poll(clause.size());
      for (const quanton literal : clause) words_[literal.var() / word_bits] |= bit(literal.var());
    }
    used_before_.reserve(words_.size());
    long first_name = 1;
    for (std::uint64_t word : words_) {
      guard.poll(1 + std::popcount(word));
      used_before_.push_back(static_cast<variable>(names.size()));
      for (; word != 0; word &= word - 1) names.push_back(first_name + std::countr_zero(word));
      first_name += word_bits;
    }
  }

  variable operator()(variable var) const {
    return used_before_[var / word_bits] + std::popcount(words_[var / word_bits] & (bit(var) - 1));
  }

 private:
  static std::uint64_t bit(variable var) { return std::uint64_t{1} << (var % word_bits); }

  std::vector<std::uint64_t> words_;
  std::vector<variable> used_before_;
};

/// Ranks them by searching their sorted list.
class sorted_ranks {
 public:
  sorted_ranks(const cnf& formula, std::vector<long>& names, watchdog& guard) : names_(names) {
    for (const quanton literal : formula.literals()) {
      guard.poll(1);
      names.push_back(long{literal.var()} + 1);
    }
    std::sort(names.begin(), names.end(), [&](long first, long second) {
      guard.poll(1);
      return first < second;
    });
    names.erase(std::unique(names.begin(), names.end()), names.end());
    names.shrink_to_fit();
  }

  variable operator()(variable var) const {
    const auto found = std::lower_bound(names_.begin(), names_.end(), long{var} + 1);
    return static_cast<variable>(found - names_.begin());
  }

 private:
  const std::vector<long>& names_;
};

template <class ranks>
instance renumber_by(cnf formula, watchdog& guard) {
  instance result;
  result.declared_vars = formula.num_vars();
  const ranks rank_of(formula, result.names, guard);
  if (result.names.size() == formula.num_vars()) {
    result.clauses = std::move(formula);
    return result;
  }
  result.clauses.reserve(formula.size(), formula.num_literals());
  for (const clause_view clause : formula) {
    for (const quanton literal : clause) {
      guard.poll(1);
      result.clauses.push(quanton(rank_of(literal.var()), literal.negative()));
    }
    result.clauses.close();
  }
  return result;
}

}  // namespace

instance without_gaps(cnf formula, watchdog& guard) {
  const bool bitmap_is_small =
      formula.num_vars() / bitmap_ranks::word_bits <= formula.num_literals();
  return bitmap_is_small ? renumber_by<bitmap_ranks>(std::move(formula), guard)
                         : renumber_by<sorted_ranks>(std::move(formula), guard);
}

}  // namespace bj
