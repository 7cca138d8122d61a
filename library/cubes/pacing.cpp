#include "library/cubes/pacing.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "library/formula/encoding.h"

namespace bj::cubes {
namespace {

/// Making, sending and storing a cube, and starting a search on it, take time by its length.
constexpr ticks least_cube = 5'000'000;
constexpr ticks least_cube_per_literal = 1000;
/// As a job goes on its cubes grow, up to this part of what each rank has done. So they stay short
/// beside the job, which is what a kill loses, while a long job does not flood the skeleton.
constexpr ticks cubes_per_rank = 100;
constexpr ticks largest_grown_cube = 1'000'000'000;
/// Keeps sums of a user's figure from overflowing.
constexpr ticks largest_fixed_cube = ticks{1} << 50;

/// Cubes of one size differ severalfold, and giving one up wastes all of its work.
constexpr ticks budget_factor = 16;
/// Until one has been answered, the size is a mere guess.
constexpr ticks first_budget_factor = 3;
/// The first cube is deep, since one that is too easy costs little.
constexpr std::uint32_t first_depth = 8;
/// Bounds what a memo can say in its place.
constexpr std::uint64_t deepest_start = 64;
/// The forecast is of the typical cube, and the mean is above that.
constexpr double largest_forecast = 1.4;
/// A cube that is given up is taken to need twice its budget. For each that follows in a row that
/// factor is squared, up to this many times.
constexpr std::uint32_t most_squarings = 4;
/// Means are over about this many cubes, and one more for each rank.
constexpr double memory_span = 32;

/// Enough for training to settle most formulas that it suits.
constexpr ticks least_head_start = 20'000'000;
/// The whole formula gets this part of what all cubes are expected to take. It gets that early, but
/// never more than this many times what they have had.
constexpr double whole_part = 1.0 / 16;
constexpr double most_whole_per_cubes = 2;
/// While it is due, each other rank entitles coordination to this part of rank 0's other work.
constexpr double coordination_part = 0.25;
double real(std::uint64_t count) { return static_cast<double>(count); }

}  // namespace

pacing::pacing(const cnf& formula, std::uint32_t ranks, ticks fixed_target,
               const cube_counters& counters)
    : ranks_(ranks),
      fixed_(fixed_target != 0),
      least_target_(fixed_ ? std::min(fixed_target, largest_fixed_cube)
                           : least_cube + least_cube_per_literal * formula.num_literals()),
      coordination_weight_(cache_weight(formula.num_vars())),
      counters_(counters),
      usual_depth_(first_depth) {}

ticks pacing::coordination() const { return coordination_weight_ * counters_.coordination_work; }

ticks pacing::cubing_work() const { return counters_.work + counters_.lost_work + coordination(); }

ticks pacing::head_start() const { return 2 * least_target_ + (fixed_ ? 0 : least_head_start); }

bool pacing::whole_is_due() const {
  // The other ranks' cubes count from their start, or rank 0 would begin a long one of its own.
  const double under_way = real(target()) * (ranks_ - 1);
  double allowed = most_whole_per_cubes * (real(cubing_work()) + under_way);
  if (recent_share_ > 0) {
    // After Knuth's estimate of a search tree: the rest costs what its share has cost lately.
    const double expected =
        real(earlier_cubing_work_ + cubing_work()) + recent_work_ * open_share_ / recent_share_;
    // A lopsided tree looks nearly done for ever, but then most work goes to waste.
    const double net_waste = std::max(0.0, real(cubing_work()) - 2 * real(counters_.work));
    allowed = std::min(allowed, std::max(whole_part * expected - real(earlier_whole_work_),
                                         most_whole_per_cubes * net_waste));
  }
  return real(counters_.whole_work) < real(head_start()) + allowed;
}

bool pacing::may_coordinate(ticks own_cube_work) const {
  return real(coordination()) <
         coordination_part * (ranks_ - 1) * real(counters_.whole_work + own_cube_work);
}

ticks pacing::target() const {
  if (fixed_) return least_target_;
  const ticks grown = (earlier_cubing_work_ + cubing_work()) / (cubes_per_rank * ranks_);
  // There is a split for each cube. At twice this, rank 0 keeps all ranks busy in half of its time.
  const ticks one_round = coordination() / (counters_.splits + 1) * (ranks_ - 1);
  return std::max({least_target_, std::min(grown, largest_grown_cube), 2 * one_round});
}

ticks pacing::budget() const {
  return target() * (recent_share_ > 0 || resumed_ ? budget_factor : first_budget_factor);
}

ticks pacing::lookahead_budget(const cube& open) const {
  // It must not follow the target, which follows the cost of coordination.
  constexpr double part_of_cube = 1.0 / 16;
  // A choice near the top decides about more work.
  constexpr double extra_at_the_top = 3;
  return static_cast<ticks>(real(least_target_) * part_of_cube *
                            (1 + extra_at_the_top * open.share) / real(coordination_weight_));
}

bool pacing::too_large(const cube& fresh) {
  forecast_.note_made(fresh);
  const std::optional<double> work = forecast_.work_of(fresh);
  return work ? *work > largest_forecast * real(target()) : fresh.depth < usual_depth_;
}

void pacing::note_answered(const cube& done, ticks work) {
  failures_in_a_row_ = 0;
  usual_depth_ = done.depth;
  forecast_.note_work(done, real(work));
  const double fade = 1 - 1 / (memory_span + ranks_);
  recent_work_ = fade * recent_work_ + real(work);
  recent_share_ = fade * recent_share_ + done.share;
}

void pacing::note_given_up(const cube& hard, ticks work) {
  // All ranks may have got theirs under one forecast.
  const std::uint32_t doublings = 1U << std::min(failures_in_a_row_++ / ranks_, most_squarings);
  const double guess = std::ldexp(real(work), static_cast<int>(doublings));
  forecast_.note_work(hard, std::max(guess, forecast_.work_of(hard).value_or(0)), doublings);
}

std::string pacing::memo() const {
  std::string bytes;
  put_varint(bytes, earlier_cubing_work_ + cubing_work());
  put_varint(bytes, earlier_whole_work_ + counters_.whole_work);
  put_varint(bytes, recent_share_ > 0 || resumed_ ? usual_depth_ : 0);
  return bytes;
}

void pacing::resume(std::string_view memo) {
  std::array<std::uint64_t, 3> fields{};
  for (std::uint64_t& field : fields) {
    field = std::min(take_varint(memo).value_or(0), largest_fixed_cube);
  }
  earlier_cubing_work_ = fields[0];
  earlier_whole_work_ = fields[1];
  resumed_ = fields[2] != 0;
  if (resumed_) usual_depth_ = static_cast<std::uint32_t>(std::min(fields[2], deepest_start));
}

}  // namespace bj::cubes
