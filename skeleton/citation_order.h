#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace bj {

/// For each lemma, by position, the lemmas that its derivation uses.
using citation_lists = std::vector<std::vector<std::uint32_t>>;

/// The lemmas of `wanted` in that order, but each preceded by those that it uses, directly or not.
/// In a circle of uses one lemma has to come before one that it uses.
inline std::vector<std::uint32_t> used_before_users(const citation_lists& cited,
                                                    const std::vector<std::uint32_t>& wanted) {
  std::vector<std::uint32_t> order;
  std::vector<bool> met(cited.size());
  // The lemmas being visited, each with how many of its citations were followed.
  std::vector<std::pair<std::uint32_t, std::size_t>> path;
  const auto visit = [&](std::uint32_t position) {
    if (!met[position]) path.emplace_back(position, 0);
    met[position] = true;
  };
  for (const std::uint32_t start : wanted) {
    visit(start);
    while (!path.empty()) {
      auto& [position, followed] = path.back();
      if (followed < cited[position].size()) {
        visit(cited[position][followed++]);
      } else {
        order.push_back(position);
        path.pop_back();
      }
    }
  }
  return order;
}

}  // namespace bj
