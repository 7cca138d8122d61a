#include "library/training/finders/crowded_finder.h"

#include <algorithm>
#include <limits>
#include <tuple>

#include "library/training/pigeonhole_proof.h"

namespace bj {
namespace {

/// Each clause is a narrow start this many times, with ties broken at random after the first.
constexpr std::size_t narrow_rounds = 8;
constexpr std::size_t most_wide_starts = 64;
constexpr std::size_t most_tied = 256;
/// So many pigeons on the same few holes are no accident.
constexpr std::size_t telling_pigeons = 8;
/// A start may at first overrun the budget by this much for each literal of the formula.
constexpr ticks start_effort = 40;

}  // namespace

crowded_finder::crowded_finder(lookahead& state, watchdog& guard)
    : formula_(state.formula()),
      guard_(guard),
      excluded_(state, guard),
      options_(formula_.num_codes()),
      covered_(formula_.size()),
      standing_(formula_.size()),
      literal_stamp_(formula_.num_codes()),
      clause_stamp_(formula_.size()),
      next_switch_(start_effort * formula_.num_literals()),
      overrun_(next_switch_ / (promising() ? 1 : 8)) {}

bool crowded_finder::exhausted() const {
  const std::size_t starts = excluded_.pigeons().size();
  return starts < 2 || (narrow_starts_ >= narrow_rounds * starts &&
                        wide_starts_ >= std::min(most_wide_starts, 2 * starts));
}

std::optional<crowd> crowded_finder::find(ticks budget) {
  const std::vector<clause_index>& starts = excluded_.pigeons();
  const ticks deadline = guard_.spent() + budget;
  while (!exhausted() && guard_.spent() < deadline) {
    const ticks before = guard_.spent();
    const bool narrow =
        wide_starts_ >= most_wide_starts ||
        (narrow_starts_ < narrow_rounds * starts.size() && narrow_work_ <= wide_work_);
    const clause_index start =
        starts[narrow ? narrow_starts_++ % starts.size() : random_.below(starts.size())];
    // A crowd's first pigeon may lack some of its holes.
    const std::size_t most_holes = narrow ? 2 * formula_[start].size() - 1 : most_holes_ever;

    std::optional<crowd> found = grow(start, most_holes, deadline + overrun_);
    const bool cut_short = guard_.spent() >= deadline + overrun_;
    closing_in_ = cut_short && pigeons_.size() >= telling_pigeons &&
                  holes_.size() < 2 * formula_[start].size();
    if (cut_short) overrun_ *= closing_in_ ? 16 : 2;
    clear();
    (narrow ? narrow_work_ : wide_work_) += guard_.spent() - before;
    if (!narrow) ++wide_starts_;
    if (found) return found;
    // A quarter of the work goes into deep exclusions, in spells that double.
    if (!closing_in_ && narrow_work_ + wide_work_ >= next_switch_) {
      excluded_.switch_depth();
      next_switch_ = (narrow_work_ + wide_work_) * (excluded_.deep() ? 8 : 12) / 7;
    }
  }
  return std::nullopt;
}

std::optional<crowd> crowded_finder::grow(clause_index start, std::size_t most_holes,
                                          ticks deadline) {
  for (std::optional<clause_index> next = start; next && guard_.spent() < deadline;
       next = next_pigeon()) {
    const std::size_t opened = formula_[*next].size() - covered_[*next];
    if (holes_.size() + opened > std::min(most_holes, most_holes_ever)) break;
    take(*next);
    if (std::optional<crowd> found = match_last_pigeon()) return found;
  }
  return std::nullopt;
}

void crowded_finder::clear() {
  for (const hole& each : holes_) {
    for (const quanton literal : each.joinable) options_[literal.code()].clear();
    guard_.poll(4 + each.joinable.size() / 2);
  }
  for (const clause_index index : seen_) {
    standing_[index] = standing::unseen;
    covered_[index] = 0;
  }
  holes_.clear();
  pigeons_.clear();
  seen_.clear();
  candidates_.clear();
}

std::optional<clause_index> crowded_finder::next_pigeon() {
  std::erase_if(candidates_,
                [&](clause_index index) { return standing_[index] == standing::blocked; });
  guard_.poll(candidates_.size());
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  std::vector<clause_index> tied;
  for (const clause_index index : candidates_) {
    const std::size_t opened = formula_[index].size() - covered_[index];
    if (covered_[index] == 0 || opened > fewest) continue;
    if (opened < fewest) tied.clear();
    fewest = opened;
    tied.push_back(index);
  }
  if (tied.empty()) return std::nullopt;
  return tied.size() == 1 ? tied[0] : break_tie(tied);
}

/// The clause that excludes most of the others, judged by one of its literals.
clause_index crowded_finder::break_tie(std::vector<clause_index>& tied) {
  const bool first_round = narrow_starts_ <= excluded_.pigeons().size();
  random_.shuffle(tied);
  const std::uint64_t is_tied = ++stamp_;
  for (const clause_index index : tied) clause_stamp_[index] = is_tied;
  tied.resize(std::min(tied.size(), most_tied));
  clause_index best = tied[0];
  std::size_t most = 0;
  for (const clause_index index : tied) {
    const clause_view clause = formula_[index];
    const quanton joining = *std::find_if(clause.begin(), clause.end(), [&](quanton literal) {
      return !options_[literal.code()].empty();
    });
    std::size_t score = 0;
    for (const quanton other : excluded_.of(joining)) {
      for (const clause_index rival : excluded_.pigeons_with(other)) {
        score += rival != index && clause_stamp_[rival] == is_tied ? 1 : 0;
      }
    }
    guard_.poll(2 + excluded_.of(joining).size());
    if (!first_round) score += random_.below(1 + score / 2);
    if (score > most) std::tie(most, best) = std::pair(score, index);
  }
  return best;
}

void crowded_finder::take(clause_index clause) {
  for (const quanton literal : formula_[clause]) {
    for (const clause_index sharing : excluded_.pigeons_with(literal)) {
      if (standing_[sharing] == standing::unseen) seen_.push_back(sharing);
      standing_[sharing] = standing::blocked;
    }
  }
  std::vector<place> places = assign_holes(formula_[clause]);
  for (place& seat : places) {
    if (seat.hole != none) join(seat);
  }
  for (place& seat : places) {
    if (seat.hole != none) continue;
    seat.hole = static_cast<std::uint32_t>(holes_.size());
    open_hole(seat.literal);
  }
  pigeons_.push_back({clause, std::move(places)});
}

/// Gives each literal a hole of its own, or none. Where there is a choice, as between the columns
/// and diagonals of a board, it goes to the hole that stays open to the most literals.
std::vector<crowded_finder::place> crowded_finder::assign_holes(clause_view clause) {
  struct bid {
    std::size_t stays_open = 0;
    std::uint32_t position = 0;
    std::uint32_t hole = 0;
  };
  std::vector<bid> bids;
  std::vector<place> places;
  for (const quanton literal : clause) {
    const auto position = static_cast<std::uint32_t>(places.size());
    places.push_back({literal, none});
    if (options_[literal.code()].empty()) continue;
    ++stamp_;
    for (const quanton other : excluded_.of(literal)) literal_stamp_[other.code()] = stamp_;
    for (const std::uint32_t option : options_[literal.code()]) {
      const std::vector<quanton>& joinable = holes_[option].joinable;
      const auto open = std::count_if(joinable.begin(), joinable.end(), [&](quanton other) {
        return literal_stamp_[other.code()] == stamp_;
      });
      bids.push_back({static_cast<std::size_t>(open), position, option});
      guard_.poll(4 + joinable.size() / 4);
    }
  }
  std::stable_sort(bids.begin(), bids.end(), [](const bid& one, const bid& other) {
    return one.stays_open > other.stays_open;
  });
  std::vector<bool> given(holes_.size());
  for (const bid& offer : bids) {
    if (given[offer.hole] || places[offer.position].hole != none) continue;
    given[offer.hole] = true;
    places[offer.position].hole = offer.hole;
  }
  return places;
}

void crowded_finder::open_hole(quanton literal) {
  const auto number = static_cast<std::uint32_t>(holes_.size());
  std::vector<quanton>& joinable = holes_.emplace_back().joinable;
  for (const quanton other : excluded_.of(literal)) {
    const std::span<const clause_index> holding = excluded_.pigeons_with(other);
    const auto blocked = [&](clause_index index) { return standing_[index] == standing::blocked; };
    guard_.poll(2 + holding.size());
    if (std::all_of(holding.begin(), holding.end(), blocked)) continue;
    joinable.push_back(other);
    options_[other.code()].push_back(number);
    if (options_[other.code()].size() > 1) continue;
    for (const clause_index index : holding) {
      ++covered_[index];
      if (standing_[index] != standing::unseen) continue;
      standing_[index] = standing::candidate;
      seen_.push_back(index);
      candidates_.push_back(index);
    }
  }
}

void crowded_finder::join(const place& seat) {
  ++stamp_;
  const std::vector<quanton>& excluded = excluded_.of(seat.literal);
  for (const quanton other : excluded) literal_stamp_[other.code()] = stamp_;
  std::vector<quanton>& joinable = holes_[seat.hole].joinable;
  guard_.poll(2 + excluded.size() / 4 + joinable.size());
  std::erase_if(joinable, [&](quanton other) {
    if (literal_stamp_[other.code()] == stamp_) return false;
    std::erase(options_[other.code()], seat.hole);
    if (options_[other.code()].empty()) {
      for (const clause_index index : excluded_.pigeons_with(other)) --covered_[index];
    }
    return true;
  });
}

/// Finds the newest pigeon a hole, moving others if need be. If there is none, gives the crowd.
std::optional<crowd> crowded_finder::match_last_pigeon() {
  struct mover {
    std::uint32_t pigeon = 0;
    /// The hole that it would leave, and the position in the list of the mover that wants it.
    std::uint32_t leaves = none;
    std::uint32_t wanted_by = none;
  };
  std::vector<mover> movers{{static_cast<std::uint32_t>(pigeons_.size() - 1)}};
  std::vector<std::uint32_t> rank(holes_.size(), none);
  for (std::uint32_t at = 0; at < movers.size(); ++at) {
    const std::vector<place>& places = pigeons_[movers[at].pigeon].places;
    guard_.poll(2 + places.size() / 2);
    for (const place& option : places) {
      if (rank[option.hole] != none) continue;
      if (holes_[option.hole].tenant != none) {
        rank[option.hole] = static_cast<std::uint32_t>(movers.size() - 1);
        movers.push_back({holes_[option.hole].tenant, option.hole, at});
        continue;
      }
      for (std::uint32_t vacant = option.hole, who = at; who != none; who = movers[who].wanted_by) {
        holes_[vacant].tenant = movers[who].pigeon;
        vacant = movers[who].leaves;
      }
      return std::nullopt;
    }
  }
  crowd found;
  found.holes = static_cast<std::uint32_t>(movers.size() - 1);
  found.seats.assign(movers.size() * found.holes, quanton::falsity());
  for (std::uint32_t at = 0; at < movers.size(); ++at) {
    for (const place& option : pigeons_[movers[at].pigeon].places) {
      found.seats[seat(found.holes, at, rank[option.hole]).var()] = option.literal;
    }
  }
  return found;
}

}  // namespace bj
