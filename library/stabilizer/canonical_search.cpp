#include "library/stabilizer/canonical_search.h"

#include <algorithm>

namespace bj {
namespace {

/// The search gives up when its leaves and symmetries hold more literals than this (64 MB).
constexpr std::size_t most_literals_kept = std::size_t{1} << 24;

}  // namespace

std::optional<leaf> canonical_search::run(ticks budget) {
  const ticks start = guard_.spent();
  const sort_glb::checkpoint root = sorter_.save();
  const std::size_t literals = sorter_.literal_order().size();
  covered_.assign(literals, 0);
  if (const std::optional<sorset> cell = sorter_.target())
    first_choice_ = likeliest(*cell, budget / 8);
  if (descend()) reach_leaf();
  while (!levels_.empty() && guard_.spent() - start < budget &&
         (symmetries_.size() / 2 + visited_.size()) * literals < most_literals_kept) {
    level& at = levels_.back();
    sorter_.restore(at.state);
    inherit_symmetries();
    prune(at);
    if (!at.waiting || at.waiting->empty()) {
      levels_.pop_back();
      informed_ = levels_.size();
      continue;
    }
    const sortee literal = at.waiting->back();
    at.waiting->pop_back();
    if (choose(literal) && descend()) reach_leaf();
  }
  sorter_.restore(root);
  if (!levels_.empty()) return std::nullopt;
  const auto by_certificate = [](const auto& one, const auto& other) {
    return one.first < other.first;
  };
  return std::move(std::min_element(visited_.begin(), visited_.end(), by_certificate)->second.end);
}

/// The member of the cell with the least trace, of those that the budget reaches. Starting there
/// saves searching below members that a later one beats.
sortee canonical_search::likeliest(sorset cell, ticks budget) {
  const ticks deadline = guard_.spent() + budget;
  const sort_glb::checkpoint state = sorter_.save();
  const std::vector<sortee> members(sorter_.members(cell).begin(), sorter_.members(cell).end());
  sortee best = members.front();
  refinement_trace least;
  for (std::size_t at = 0; at < members.size() && guard_.spent() < deadline; ++at) {
    if (at == 0) sorter_.single_out(best);
    if (at == 0 || sorter_.single_out(members[at], least, sort_glb::give_up::if_after) ==
                       sort_glb::standing::before) {
      best = members[at];
      least = sorter_.trace();
    }
    sorter_.restore(state);
  }
  return best;
}

/// Takes first choices down to a leaf. False if one of them is worse than the best path's.
bool canonical_search::descend() {
  while (const std::optional<sorset> cell = sorter_.target()) {
    level& next = levels_.emplace_back();
    next.state = sorter_.save();
    next.cell = *cell;
    guard_.poll(20);
    if (!choose(levels_.size() == 1 ? first_choice_ : sorter_.members(*cell).front())) return false;
  }
  return true;
}

void canonical_search::inherit_symmetries() {
  for (informed_ = std::max<std::size_t>(informed_, 1); informed_ < levels_.size(); ++informed_) {
    const level& above = levels_[informed_ - 1];
    const quanton fixed = quanton::from_code(above.tried.back());
    for (const std::uint32_t symmetry : above.symmetries) {
      if (image(symmetries_[symmetry], fixed) == fixed)
        levels_[informed_].symmetries.push_back(symmetry);
    }
    guard_.poll(above.symmetries.size());
  }
}

bool canonical_search::choose(sortee literal) {
  levels_.back().tried.push_back(literal);
  if (improving_) {
    sorter_.single_out(literal);
    return true;
  }
  const auto standing = sorter_.single_out(literal, best_trace_, sort_glb::give_up::if_after);
  improving_ = standing == sort_glb::standing::before;
  return standing != sort_glb::standing::after;
}

void canonical_search::reach_leaf() {
  if (improving_) {
    best_trace_ = sorter_.trace();
    visited_.clear();
    improving_ = false;
  }
  visit here{leaf(sorter_), {}};
  for (const level& at : levels_) here.path.push_back(at.tried.back());
  const std::uint64_t certificate = here.end.certificate;
  const auto twin = visited_.find(certificate);
  if (twin == visited_.end()) {
    visited_.emplace(certificate, std::move(here));
    return;
  }
  // The symmetry maps the twin's finished subtree onto this one, from where their paths part.
  const std::vector<sortee>& other = twin->second.path;
  const auto parting =
      std::mismatch(here.path.begin(), here.path.end(), other.begin(), other.end());
  levels_.resize(std::min<std::size_t>(levels_.size(), parting.first - here.path.begin() + 1));
  informed_ = std::min(informed_, levels_.size());
  for (level& at : std::span(levels_).first(informed_))
    at.symmetries.push_back(static_cast<std::uint32_t>(symmetries_.size()));
  symmetries_.push_back(twin->second.end.onto(here.end.order));
}

/// Drops the waiting choices that are in the orbit of a tried one.
void canonical_search::prune(level& at) {
  const bool first = !at.waiting;
  if (!at.waiting) {
    at.waiting.emplace(sorter_.members(at.cell).begin(), sorter_.members(at.cell).end());
  }
  if (!first && at.symmetries.empty()) return;
  // The orbits of earlier choices only grow when there is a new symmetry.
  const std::size_t known = at.pruned_symmetries == at.symmetries.size() ? at.pruned_tried : 0;
  std::vector<sortee> orbit(at.tried.begin() + static_cast<std::ptrdiff_t>(known), at.tried.end());
  for (const sortee literal : orbit) covered_[literal] = 1;
  const std::size_t cell_size = sorter_.members(at.cell).size();
  for (std::size_t next = 0; next < orbit.size() && orbit.size() < cell_size; ++next) {
    for (const std::uint32_t symmetry : at.symmetries) {
      const sortee other = image(symmetries_[symmetry], quanton::from_code(orbit[next])).code();
      if (covered_[other] == 0) orbit.push_back(other);
      covered_[other] = 1;
    }
    guard_.poll(1 + at.symmetries.size() / 2);
  }
  guard_.poll(at.waiting->size() / 4);
  std::erase_if(*at.waiting, [&](sortee literal) { return covered_[literal] != 0; });
  for (const sortee literal : orbit) covered_[literal] = 0;
  at.pruned_tried = at.tried.size();
  at.pruned_symmetries = at.symmetries.size();
}

}  // namespace bj
