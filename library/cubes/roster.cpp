#include "library/cubes/roster.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj::cubes {
namespace {

/// Silence is added up in steps of at least the first share of the patience, so that it costs
/// little, and of at most the second, so that a job that was suspended as a whole goes on.
constexpr double least_step = 1.0 / 64;
constexpr double longest_step = 1.0 / 4;

std::string rank_name(std::uint32_t rank) { return "rank " + std::to_string(rank); }

}  // namespace

roster::roster(channel& link, double patience, cube_counters& counters)
    : link_(link), patience_(patience), counters_(counters), errands_(link.ranks) {
  for (std::uint32_t rank = link.ranks; rank-- > 1;) idle_.push_back(rank);
}

roster::~roster() {
  for (std::uint32_t rank = 1; rank < size(); ++rank) {
    try {
      withdraw(rank);
    } catch (...) {
      // That rank then stops at the end of its budget.
    }
  }
}

void roster::send(std::uint32_t rank, std::string_view bytes) {
  link_.send(rank, bytes);
  counters_.bytes_sent += bytes.size();
}

void roster::assign(std::uint32_t rank, const digest& cube_name, const assignment& task) {
  errand& given =
      errands_[rank].emplace(errand{cube_name, task.ticket, task.train, task.want_core});
  if (rank == 0) return;
  BJ_REQUIRE(rank == idle_.back());
  idle_.pop_back();
  const std::string bytes = to_wire(task);
  given.bytes_sent = bytes.size();
  send(rank, bytes);
}

void roster::withdraw(std::uint32_t rank) {
  std::optional<errand>& given = errands_[rank];
  if (!given || std::exchange(given->withdrawn, true) || rank == 0) return;
  send(rank, to_wire(withdrawal{given->ticket}));
}

roster::errand roster::release(std::uint32_t rank) {
  if (rank != 0) idle_.push_back(rank);
  return std::exchange(errands_[rank], std::nullopt).value();
}

void roster::pass_on(std::uint32_t origin, std::string_view bytes) {
  for (std::uint32_t rank = 1; rank < size(); ++rank) {
    if (rank != origin) send(rank, bytes);
  }
}

bool roster::is_current(std::uint32_t rank, const digest& ticket) const {
  const std::optional<errand>& given = errands_[rank];
  return given && given->ticket == ticket;
}

std::optional<roster::letter> roster::receive() {
  while (size() > 1) {
    const channel::arrival got = link_.receive(0);
    if (got.what == channel::arrival::kind::nothing) break;
    if (got.what == channel::arrival::kind::closed || got.from == 0 || got.from >= size()) {
      throw rank_failure("the link to the other ranks is lost");
    }
    counters_.bytes_received += got.bytes.size();
    if (std::optional<errand>& given = errands_[got.from]) given->silence = 0;
    letter read{got.from, from_wire(got.bytes), got.bytes};
    if (const auto* const trouble = std::get_if<breakdown>(&read.content)) {
      if (trouble->ticket != digest{} && !is_current(got.from, trouble->ticket)) continue;
      if (trouble->limit != stop_reason::none) throw stopped(trouble->limit);
      throw rank_failure(rank_name(got.from) + " failed: " + trouble->text);
    }
    // A report may be left over from an earlier solve.
    const auto* const report = std::get_if<cube_report>(&read.content);
    if (report != nullptr && is_current(got.from, report->ticket)) return read;
    if (std::holds_alternative<lemma_batch>(read.content)) return read;
  }
  check_silence();
  return std::nullopt;
}

void roster::check_silence() {
  const double passed = std::chrono::duration<double>(clock::now() - last_check_).count();
  if (patience_ == 0 || passed < least_step * patience_) return;
  last_check_ = clock::now();
  for (std::uint32_t rank = 1; rank < size(); ++rank) {
    std::optional<errand>& given = errands_[rank];
    if (!given) continue;
    given->silence += std::min(passed, longest_step * patience_);
    if (given->silence > patience_) {
      throw rank_failure(rank_name(rank) + " has stopped answering (see the option rank_timeout)");
    }
  }
}

}  // namespace bj::cubes
