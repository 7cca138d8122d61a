#include "library/linear/recovery/behaviour.h"

#include <algorithm>

#include "library/brain/deducing_search.h"
#include "library/linear/helper_options.h"

namespace bj::linear {
namespace {

/// With all its inputs set, an encoding takes about one propagation. A part whose questions take
/// more than this is something else.
constexpr ticks least_question = 2'000;
constexpr ticks question_per_literal = 50;
constexpr int orders_tried = 4;

class examiner {
 public:
  examiner(const part& tried, watchdog& guard)
      : part_(tried),
        own_(tried.encoding.clauses.first(tried.num_own_clauses)),
        search_(without_simplifying(), guard),
        guard_(guard),
        counted_(identity(tried.num_inputs)),
        random_(tried.num_own_clauses) {
    guard.poll(2'000);
    search_.add(own_);
  }

  std::vector<row> rows() {
    // Each input is named by its first occurrence.
    const bool is_monotone = std::ranges::none_of(own_.literals(), [&](quanton literal) {
      return literal.negative() && literal.var() < part_.num_inputs;
    });
    if (!is_monotone && !orient()) return {};
    const std::vector<bool> allowed = is_monotone ? monotone_profile() : whole_profile();
    // Where the answer changes, it must do so in any order.
    for (int order = 1; order < orders_tried; ++order) {
      random_.shuffle(counted_);
      for (std::size_t count = 1; count < allowed.size(); ++count) {
        if (allowed[count - 1] == allowed[count]) continue;
        if (allows(count) != allowed[count] || allows(count - 1) != allowed[count - 1]) return {};
      }
    }
    return gave_up_ ? std::vector<row>() : rows_for(allowed);
  }

 private:
  bool allows(clause_view values) {
    if (gave_up_) return false;
    guard_.poll(20 + values.size());
    const verdict answer =
        search_.solve(least_question + question_per_literal * own_.num_literals(), values);
    guard_.poll(0);
    gave_up_ = answer == verdict::unknown;
    return answer == verdict::satisfiable;
  }
  /// With the first so many counted literals true, and the others false.
  bool allows(std::size_t count) {
    std::vector<quanton> values = counted_;
    for (std::size_t at = count; at < values.size(); ++at) values[at] = ~values[at];
    return allows(values);
  }

  /// For each number of true literals, whether it is allowed.
  std::vector<bool> monotone_profile() {
    random_.shuffle(counted_);
    std::size_t least = 0;
    for (std::size_t most = counted_.size() + 1; least < most;) {
      const std::size_t middle = (least + most) / 2;
      if (allows(middle)) {
        most = middle;
      } else {
        least = middle + 1;
      }
    }
    std::vector<bool> allowed(least, false);
    allowed.resize(counted_.size() + 1, true);
    return allowed;
  }
  std::vector<bool> whole_profile() {
    std::vector<bool> allowed;
    for (std::size_t count = 0; count <= counted_.size(); ++count) allowed.push_back(allows(count));
    return allowed;
  }

  /// Finds which sign of each input is counted. It takes allowed values that one flip makes
  /// forbidden. A second flip repairs that just if it counts the other way.
  bool orient() {
    std::vector<quanton> values;
    if (!allows(values)) return false;
    const model first = search_.values();
    for (variable var = 0; var < part_.num_inputs; ++var) values.emplace_back(var, !first[var]);
    std::optional<variable> blocked;
    for (std::size_t step = 0; step < 4 * values.size() && !blocked; ++step) {
      const variable var =
          step < values.size() ? static_cast<variable>(step) : random_.below(values.size());
      values[var] = ~values[var];
      if (!allows(values)) blocked = var;
    }
    if (!blocked) return false;
    for (variable var = 0; var < part_.num_inputs; ++var) {
      if (var == *blocked) {
        counted_[var] = values[var];
        continue;
      }
      values[var] = ~values[var];
      counted_[var] = values[var] ^ allows(values);
      values[var] = ~values[var];
    }
    return true;
  }

  std::vector<row> rows_for(const std::vector<bool>& allowed) {
    const auto size = static_cast<std::uint32_t>(counted_.size());
    const auto least =
        static_cast<std::uint32_t>(std::ranges::find(allowed, true) - allowed.begin());
    const auto spare = static_cast<std::uint32_t>(
        std::find(allowed.rbegin(), allowed.rend(), true) - allowed.rbegin());
    std::vector<row> made;
    if (least > size) return made;
    if (std::ranges::adjacent_find(allowed) == allowed.end()) {
      made.push_back(row_with(least, false));
      made.back().is_parity = true;
      return made;
    }
    if (least > 0) made.push_back(row_with(least, false));
    if (spare > 0) made.push_back(row_with(spare, true));
    return made;
  }

  row row_with(std::uint32_t bound, bool negated) const {
    const excerpt& given = part_.encoding;
    substitution signs = identity(given.clauses.num_vars());
    for (const quanton literal : counted_) signs[literal.var()] = literal ^ negated;
    row made{{cnf(given.clauses.num_vars()), compose(signs, given.names)},
             part_.num_inputs,
             bound,
             false,
             row::form::encoded};
    guard_.poll(given.clauses.num_literals());
    for (const clause_view clause : given.clauses) add_renamed(made.support.clauses, clause, signs);
    return made;
  }

  const part& part_;
  cnf own_;
  deducing_search search_;
  watchdog& guard_;
  std::vector<quanton> counted_;
  random_source random_;
  bool gave_up_ = false;
};

}  // namespace

std::vector<row> rows_by_behaviour(const part& tried, watchdog& guard) {
  return examiner(tried, guard).rows();
}

}  // namespace bj::linear
