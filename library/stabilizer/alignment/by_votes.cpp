#include "library/stabilizer/alignment/by_votes.h"

#include <algorithm>

#include "library/formula/occurrences.h"

namespace bj::aligning {
namespace {

constexpr std::size_t most_voters = 64;
constexpr std::size_t longest_list = 2000;

}  // namespace

vote_pairing::vote_pairing(const cnf& old, const cnf& now, pairing& pairs, watchdog& guard)
    : old_(old),
      now_(now),
      pairs_(pairs),
      guard_(guard),
      in_old_(occurrences(old, guard)),
      in_new_(occurrences(now, guard)),
      votes_(now.num_codes()),
      marked_(now.num_codes()) {}

bool vote_pairing::pair(std::span<const variable> open, bool may_share, ticks deadline) {
  const std::size_t before = pairs_.size();
  for (const variable var : open) {
    if (guard_.spent() >= deadline) break;
    for (const quanton literal : {quanton(var, false), quanton(var, true)}) {
      const std::span<const clause_index> voters = in_old_[literal.code()];
      const std::size_t stride = 1 + voters.size() / most_voters;
      for (std::size_t at = 0; at < voters.size(); at += stride)
        cast_votes(old_[voters[at]], literal);
    }
    if (const std::optional<quanton> best = winner(may_share)) pairs_.pair({var, false}, *best);
  }
  return pairs_.size() > before;
}

void vote_pairing::cast_votes(clause_view clause, quanton open) {
  guard_.poll(1 + clause.size());
  others_.clear();
  for (const quanton literal : clause) {
    if (literal == open) continue;
    if (!pairs_.has_image(literal.var())) return;
    others_.push_back(image(pairs_.map(), literal));
  }
  if (others_.empty()) return;
  const quanton rarest =
      std::ranges::min(others_, {}, [&](quanton each) { return in_new_[each.code()].size(); });
  if (in_new_[rarest.code()].size() > longest_list) return;
  for (const quanton literal : others_) marked_[literal.code()] = true;
  const auto is_new = [&](quanton literal) { return !marked_[literal.code()]; };
  for (const clause_index index : in_new_[rarest.code()]) {
    const clause_view match = now_[index];
    guard_.poll(1);
    if (match.size() != clause.size() || std::ranges::count_if(match, is_new) != 1) continue;
    const quanton choice = *std::ranges::find_if(match, is_new) ^ open.negative();
    if (votes_[choice.code()]++ == 0) voted_for_.push_back(choice);
  }
  for (const quanton literal : others_) marked_[literal.code()] = false;
}

/// Also clears the votes.
std::optional<quanton> vote_pairing::winner(bool may_share) {
  std::optional<quanton> best;
  std::uint32_t most = 0;
  for (const quanton choice : voted_for_) {
    const std::uint32_t count = std::exchange(votes_[choice.code()], 0);
    if (count <= most || (pairs_.is_image(choice.var()) && !may_share)) continue;
    best = choice;
    most = count;
  }
  voted_for_.clear();
  return best;
}

}  // namespace bj::aligning
