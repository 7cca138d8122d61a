#include "library/stabilizer/stabilizer.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <tuple>

#include "library/stabilizer/canonical_search.h"

namespace bj {
namespace {

/// A full search takes about one leaf for each level. Below this cost it is always run.
constexpr ticks cheap_search = 2'000'000;
/// Above it, the quick form stands if this many random leaves all give the same form.
constexpr int agreeing_leaves = 6;
/// Literals of one cell that follow() tries before it gives a path up.
constexpr std::size_t tries_per_level = 16;
/// Levels that it may exhaust without getting any deeper.
constexpr std::size_t most_dead_ends = 24;
/// Paths that may fail before an orbit is taken as it is.
constexpr ticks failed_paths = 12;
/// Bounds the memory of an orbit. Two or three random symmetries are usually enough.
constexpr std::size_t most_symmetries = 24;
constexpr std::size_t longest_way = 64;

bool same(sort_glb::standing standing) { return standing == sort_glb::standing::same; }

/// A long rotation alone reaches its last member in as many steps. Its powers are short cuts.
void shorten_ways(orbit& found, watchdog& guard) {
  while (found.symmetries().size() < 2 * most_symmetries) {
    const std::vector<std::uint32_t> way = found.way_to(found.members().back());
    if (way.size() <= longest_way) return;
    substitution power = found.symmetries()[way[way.size() / 2]];
    for (int squarings = 0; squarings < 3; ++squarings) power = compose(power, power);
    guard.poll(3 * power.size() + found.members().size() * found.symmetries().size());
    found.add(std::move(power));
  }
}

}  // namespace

stabilizer::stabilizer(const cnf& formula, watchdog& guard)
    : formula_(formula),
      guard_(guard),
      graph_(formula, guard),
      sorter_(graph_, guard),
      root_(sorter_.save()) {
  const ticks start = guard_.spent();
  for (; const std::optional<sorset> cell = sorter_.target(); ++depth_) {
    apparent_symmetry_ += std::log2(static_cast<double>(sorter_.members(*cell).size()));
    sorter_.single_out(sorter_.members(*cell).front());
  }
  first_ = leaf(sorter_);
  first_trace_ = sorter_.trace();
  sorter_.restore(root_);
  leaf_cost_ = guard_.spent() - start;
}

coloring stabilizer::colors() const {
  coloring result(graph_.literals());
  for (sortee literal = 0; literal < result.size(); ++literal) {
    result[literal] = sorter_.sorset_of(literal);
  }
  return result;
}

canon_cnf stabilizer::quick_form() const {
  return make_canon_cnf(formula_, first_.numbering(), guard_);
}

std::optional<canon_cnf> stabilizer::better_form(ticks budget) {
  if (depth_ == 0) return std::nullopt;
  if (depth_ * leaf_cost_ > std::min(cheap_search, budget) && random_leaves_agree()) {
    return std::nullopt;
  }
  const std::optional<leaf> best = canonical_search(sorter_, guard_).run(budget);
  if (!best || best->certificate == first_.certificate) return std::nullopt;
  return make_canon_cnf(formula_, best->numbering(), guard_);
}

canon_cnf stabilizer::canonical_form(ticks budget) {
  std::optional<canon_cnf> better = better_form(budget);
  return better ? std::move(*better) : quick_form();
}

bool stabilizer::random_leaves_agree() {
  bool agree = true;
  for (int round = 0; agree && round < agreeing_leaves; ++round) {
    while (const std::optional<sorset> cell = agree ? sorter_.target() : std::nullopt) {
      const std::span<const sortee> alike = sorter_.members(*cell);
      agree = same(sorter_.single_out(alike[random_.below(alike.size())], first_trace_,
                                      sort_glb::give_up::if_different));
    }
    agree = agree && sorter_.certificate() == first_.certificate;
    sorter_.restore(root_);
  }
  return agree;
}

/// Takes random choices that keep the trace equal to `model_path`. True if that reaches a leaf. A
/// wrong choice may only show a few levels further down, so it goes back that far.
bool stabilizer::follow(const refinement_trace& model_path) {
  struct level {
    sort_glb::checkpoint state;
    sorset cell = 0;
    std::size_t tries = 0;
    sortee first = 0;
    std::vector<sortee> others{};  // NOLINT(*-member-init)
  };
  std::vector<level> levels;
  std::size_t deepest = 0;
  std::size_t dead_ends = 0;
  for (bool fits = true;;) {
    if (fits) {
      const std::optional<sorset> cell = sorter_.target();
      if (!cell) return true;
      levels.push_back({sorter_.save(), *cell});
      if (levels.size() > deepest) std::tie(deepest, dead_ends) = std::pair(levels.size(), 0);
    }
    while (levels.back().tries > 1 && levels.back().others.empty()) {
      levels.pop_back();
      if (levels.empty() || ++dead_ends > most_dead_ends) return false;
    }
    level& at = levels.back();
    sorter_.restore(at.state);
    const std::span<const sortee> alike = sorter_.members(at.cell);
    if (at.tries == 0) at.first = alike[random_.below(alike.size())];
    if (at.tries == 1) {
      std::remove_copy(alike.begin(), alike.end(), std::back_inserter(at.others), at.first);
      random_.shuffle(at.others);
      at.others.resize(std::min(at.others.size(), tries_per_level));
    }
    const sortee pick = at.tries == 0 ? at.first : at.others.back();
    if (at.tries++ > 0) at.others.pop_back();
    fits = same(sorter_.single_out(pick, model_path, sort_glb::give_up::if_different));
    guard_.poll(10);
  }
}

bool stabilizer::leaves_others_alike(quanton literal) {
  const std::span<const sortee> cell = sorter_.members(sorter_.sorset_of(literal.code()));
  const std::size_t others = cell.size() - 1;
  if (others == 0) return true;
  const sortee other = cell[cell.front() == literal.code() ? 1 : 0];
  sorter_.single_out(literal.code());
  const bool alike = sorter_.members(sorter_.sorset_of(other)).size() == others;
  sorter_.restore(root_);
  return alike;
}

orbit stabilizer::orbit_of(quanton literal) {
  orbit found(literal, {}, formula_.num_vars());
  const std::span<const sortee> cell = sorter_.members(sorter_.sorset_of(literal.code()));
  if (cell.size() == 1) return found;
  std::vector<sortee> candidates(cell.begin(), cell.end());
  random_.shuffle(candidates);

  sorter_.single_out(literal.code());
  while (const std::optional<sorset> next = sorter_.target()) {
    sorter_.single_out(sorter_.members(*next).front());
  }
  const leaf reference(sorter_);
  const refinement_trace path = sorter_.trace();
  sorter_.restore(root_);

  const ticks patience = guard_.spent() + 8 * failed_paths * leaf_cost_;
  ticks failures = 0;
  while (!candidates.empty() && failures < failed_paths && guard_.spent() < patience &&
         found.symmetries().size() < most_symmetries) {
    const sortee other = candidates.back();
    if (found.contains(quanton::from_code(other))) {
      candidates.pop_back();
      continue;
    }
    if (!same(sorter_.single_out(other, path, sort_glb::give_up::if_different))) {
      candidates.pop_back();
    } else if (follow(path) && sorter_.certificate() == reference.certificate) {
      found.add(reference.onto(sorter_.literal_order()));
      guard_.poll(found.members().size() * found.symmetries().size());
    } else {
      ++failures;
      std::swap(candidates.back(), candidates[random_.below(candidates.size())]);
    }
    sorter_.restore(root_);
  }
  shorten_ways(found, guard_);
  return found;
}

}  // namespace bj
