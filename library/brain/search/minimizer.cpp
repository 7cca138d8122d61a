#include "library/brain/search/minimizer.h"

#include <algorithm>
#include <limits>

namespace bj {
namespace {

constexpr std::uint32_t not_in_clause = std::numeric_limits<std::uint32_t>::max();

}  // namespace

std::uint32_t minimizer::minimize(std::vector<std::uint32_t>& positions,
                                  std::vector<quanton>& clause, std::vector<variable>& chain) {
  met_unit_ = false;
  if (earliest_.size() < brain_.level()) earliest_.resize(brain_.level(), not_in_clause);
  const clause_view trail = brain_.trail();
  const auto level_at = [&](std::uint32_t position) {
    return brain_.signal(trail[position].var()).level;
  };
  sorter_.sort(positions, [](std::uint32_t position) { return position; });

  // Level by level from the root, since causes never lie in later levels.
  const std::size_t first_added = clause.size();
  std::uint32_t levels = 0;
  for (auto begin = positions.begin(), end = begin; begin != positions.end(); begin = end) {
    const std::uint32_t level = level_at(*begin);
    const std::uint32_t next_start = brain_.level_data(level + 1).start;
    while (end != positions.end() && *end < next_start) ++end;
    ++levels;
    earliest_[level] = *begin;
    if (shrink_ && end - begin > 1 && shrink_level({begin, end}, clause)) continue;
    clause.push_back(~trail[*begin]);
    for (auto position = begin + 1; position != end; ++position) {
      if (!follows(trail[*position].var())) clause.push_back(~trail[*position]);
    }
  }
  std::reverse(clause.begin() + static_cast<std::ptrdiff_t>(first_added), clause.end());

  chain.swap(justified_);
  for (const quanton literal : clause_view(clause).subspan(first_added)) {
    earliest_[brain_.signal(literal.var()).level] = not_in_clause;
  }
  for (const variable var : marked_) marks_[var] = mark::none;
  brain_.meter.charge(4 * (positions.size() + marked_.size()));
  marked_.clear();
  justified_.clear();
  return levels;
}

bool minimizer::shrink_level(std::span<const std::uint32_t> block, std::vector<quanton>& clause) {
  const quanton* position = brain_.trail().data() + block.back();
  const std::uint32_t level = brain_.signal(position->var()).level;
  shrinking_.clear();
  resolved_.clear();

  for (std::size_t unresolved = block.size();; --position) {
    while (marks_[position->var()] == mark::none) --position;
    if (--unresolved == 0) break;
    resolved_.push_back(position->var());
    for (const quanton cause : brain_.causes(position->var())) {
      const variable var = cause.var();
      if (marks_[var] >= mark::shrinking) continue;
      const prop_signal& fired = brain_.signal(var);
      if (fired.level == level) {
        marks_[var] = mark::shrinking;
        shrinking_.push_back(var);
        ++unresolved;
      } else if (fired.level == 0) {
        met_unit_ = true;
      } else if (marks_[var] == mark::independent || !may_follow(fired) || !follows(var)) {
        for (const variable undone : shrinking_) marks_[undone] = mark::none;
        return false;
      }
    }
  }

  for (const variable var : shrinking_) set_mark(var, mark::implied);
  justified_.insert(justified_.end(), resolved_.rbegin(), resolved_.rend());
  earliest_[level] = brain_.signal(position->var()).position;
  clause.push_back(~*position);
  brain_.counters.shrunk += block.size() - 1;
  return true;
}

bool minimizer::follows(variable start) {
  const auto enter = [&](variable var) {
    const clause_view causes = brain_.causes(var);
    return frame{var, causes.data(), causes.data() + causes.size()};
  };
  const auto conclude = [&](variable var, mark value) {
    if (marks_[var] == mark::none) set_mark(var, value);
  };

  stack_.clear();
  for (frame top = enter(start);;) {
    while (top.next != top.end) {
      const variable var = (top.next++)->var();
      if (marks_[var] >= mark::implied || var == top.var) continue;
      const prop_signal& fired = brain_.signal(var);
      if (fired.level == 0) {
        met_unit_ = true;
        continue;
      }
      if (marks_[var] == mark::independent || !may_follow(fired)) {
        conclude(top.var, mark::independent);
        for (const frame& waiting : stack_) conclude(waiting.var, mark::independent);
        return false;
      }
      stack_.push_back(top);
      top = enter(var);
    }
    conclude(top.var, mark::implied);
    justified_.push_back(top.var);
    if (stack_.empty()) return true;
    top = stack_.back();
    stack_.pop_back();
  }
}

}  // namespace bj
