#include "library/linear/wording.h"

#include <algorithm>
#include <unordered_set>

namespace bj::linear {
namespace {

/// Rows of one kind, each with a number.
class row_group {
 public:
  explicit row_group(const char* noun) : noun_(noun) {}

  void add(std::uint32_t number) {
    least_ = count_ == 0 ? number : std::min(least_, number);
    most_ = std::max(most_, number);
    ++count_;
  }
  std::size_t count() const { return count_; }
  /// With no number above 0, it names none.
  std::string text(bool is_alone = true) const {
    std::string made = is_alone && count_ == 1 ? noun_ : counted_noun(count_, noun_);
    if (most_ > 0) made += " of " + std::to_string(least_);
    if (most_ > least_) made += " to " + std::to_string(most_);
    return made;
  }

 private:
  const char* noun_;
  std::size_t count_ = 0;
  std::uint32_t least_ = 0;
  std::uint32_t most_ = 0;
};

std::string both_of(const row_group& one, const row_group& other) {
  if (one.count() == 0 || other.count() == 0) return (one.count() == 0 ? other : one).text();
  return one.text(false) + " and " + other.text(false);
}

std::string equations_in_words(const row_sum& sum, const row_pool& pool) {
  row_group parities("XOR constraint");
  row_group equations("exact count");
  for (const multiple& each : sum.rows) {
    if (each.times > 0) (pool[each.row].is_parity ? parities : equations).add(0);
  }
  const bool is_one = parities.count() + equations.count() == 1;
  return (is_one ? "this " : "these ") + both_of(parities, equations) +
         (is_one ? " comes" : " add up") + " to 0 = 1, modulo " + std::to_string(sum.modulus);
}

}  // namespace

std::string counted_noun(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string in_words(const row_sum& sum, const row_pool& pool) {
  if (sum.modulus != 0) return equations_in_words(sum, pool);
  row_group clauses("clause");
  row_group demands("demand");
  row_group limits("limit");
  std::unordered_set<variable> variables;
  std::size_t needed = 0;
  for (const multiple& each : sum.rows) {
    const row& bound = pool[each.row];
    needed += bound.bound;
    for (const quanton literal : bound.literals()) variables.insert(literal.var());
    if (bound.bound == 1) {
      clauses.add(0);
    } else if (2 * bound.bound <= bound.size) {
      demands.add(bound.bound);
    } else {
      limits.add(bound.size - bound.bound);
    }
  }
  const std::size_t asking = clauses.count() + demands.count();
  if (asking == 0 || limits.count() == 0) {
    return "these " + counted_noun(sum.rows.size(), "constraint") + " need " +
           std::to_string(needed) + " true literals, and have only " +
           counted_noun(variables.size(), "variable") + " to give them";
  }
  return (asking == 1 ? "this " : "these ") + both_of(clauses, demands) +
         (asking == 1 ? " needs more than " : " need more than ") +
         (limits.count() == 1 ? "that " + limits.text() + " allows"
                              : "those " + limits.text() + " allow");
}

}  // namespace bj::linear
