#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace bj {

/// How much a search remembers of how it derived its clauses.
enum class tracking : std::uint8_t {
  none,
  /// A record, given up past `record_limit`, or past `record_memory` where it cannot spill.
  bounded,
  /// The same, but it may take up to `record_limit` in memory too.
  capped,
  /// A record, whatever it takes.
  full,
};

struct deducing_options {
  static constexpr std::uint32_t usual_period = 1000;

  tracking track = tracking::none;
  /// Whether the record may go to a temporary file.
  bool may_spill = false;
  /// In MB. A search of a minute records about 700.
  std::uint64_t record_limit = 8192;
  std::uint64_t record_memory = 16;
  /// Any seed but 0 shuffles the first choices and their signs, so that copies search differently.
  std::uint64_t seed = 0;
  /// Scales every schedule. A small one makes each technique run early and often.
  std::uint32_t period = usual_period;

  /// At a clause exchange it only gives for this many ticks, and so takes the steps it would alone.
  std::uint64_t import_delay = 0;

  // See deducing_switches.
  bool focused = true;
  bool stable = true;
  bool target = true;
  bool reuse_trail = true;
  bool shrink = true;
  bool tiers = true;
  bool rephase = true;
  bool walk = true;
  bool lucky = true;
  bool eliminate = true;
  bool gates = true;
  bool subsume = true;
  bool vivify = true;
  bool probe = true;
  bool substitute = true;
  bool compact = true;
  bool local_sweep = true;
  bool warm_up = true;
  bool transitive = true;

  // See deducing_limits.
  std::uint64_t restart_margin = 15;
  std::uint64_t restart_unit = 250;
  std::uint64_t decay = 50;
  std::uint64_t reduce_interval = 1000;
  std::uint64_t reduce_percent = 75;
  std::uint64_t tier1_glue = 2;
  std::uint64_t tier1_idle = 30;
  std::uint64_t tier2_glue = 6;
  std::uint64_t tier2_idle = 2;
  std::uint64_t eliminate_interval = 4000;
  std::uint64_t eliminate_occurrences = 1000;
  std::uint64_t eliminate_length = 100;
  std::uint64_t eliminate_growth = 16;
  std::uint64_t probe_interval = 2000;
  std::uint64_t eliminate_effort = 10;
  std::uint64_t probe_effort = 3;
  std::uint64_t local_sweep_effort = 10;
  std::uint64_t vivify_effort = 20;
  std::uint64_t walk_effort = 4;

  /// A wait, at this period.
  std::uint64_t scaled(std::uint64_t usual_wait) const {
    return usual_wait * period / usual_period;
  }

  bool operator==(const deducing_options&) const = default;
};

/// A technique that can be turned off.
struct deducing_switch {
  std::string_view name;
  bool deducing_options::*member;
  std::string_view help;
};

inline constexpr auto deducing_switches = std::to_array<deducing_switch>({
    {"focused", &deducing_options::focused, "Search in the mode that restarts often."},
    {"stable", &deducing_options::stable, "Search in the mode that seldom restarts."},
    {"target", &deducing_options::target, "Steer towards the longest assignment with no conflict."},
    {"reuse-trail", &deducing_options::reuse_trail,
     "Keep the choices that a restart would repeat."},
    {"shrink", &deducing_options::shrink, "Cut each level of a learned clause to one literal."},
    {"tiers", &deducing_options::tiers, "Keep learned clauses of low glue for longer."},
    {"rephase", &deducing_options::rephase, "Reset the saved phases now and then."},
    {"walk", &deducing_options::walk, "Find phases by local search."},
    {"lucky", &deducing_options::lucky, "First try giving all variables one sign."},
    {"eliminate", &deducing_options::eliminate, "Eliminate variables by resolution."},
    {"gates", &deducing_options::gates, "Use gates to eliminate more variables."},
    {"subsume", &deducing_options::subsume, "Remove subsumed clauses and literals."},
    {"vivify", &deducing_options::vivify, "Shorten clauses by propagation."},
    {"probe", &deducing_options::probe, "Propagate both values of each variable."},
    {"substitute", &deducing_options::substitute, "Replace equivalent literals by one."},
    {"compact", &deducing_options::compact, "Number the variables anew once many are gone."},
    {"local-sweep", &deducing_options::local_sweep,
     "Find units and equivalences by small searches on nearby clauses."},
    {"warm-up", &deducing_options::warm_up,
     "Start local search from values that propagation gives."},
    {"transitive", &deducing_options::transitive,
     "Remove binary clauses that a chain of others implies."},
});

/// A number that tunes the search.
struct deducing_limit {
  std::string_view name;
  std::uint64_t deducing_options::*member;
  std::uint64_t least;
  std::uint64_t most;
  std::string_view help;
};

inline constexpr auto deducing_limits = std::to_array<deducing_limit>({
    {"restart_margin", &deducing_options::restart_margin, 0, 1000,
     "Percent by which recent glue must exceed the usual, for a focused restart."},
    {"restart_unit", &deducing_options::restart_unit, 1, 1'000'000,
     "Conflicts in the shortest run between stable restarts."},
    {"decay", &deducing_options::decay, 1, 500,
     "Thousandths of its activity that a variable loses at each conflict."},
    {"reduce_interval", &deducing_options::reduce_interval, 1, 1'000'000,
     "Conflicts between reductions, times the root of their number."},
    {"reduce_percent", &deducing_options::reduce_percent, 1, 100,
     "Percent of the learned clauses that a reduction deletes, of those not spared."},
    {"tier1_glue", &deducing_options::tier1_glue, 0, 1000, "Highest glue in the first tier."},
    {"tier1_idle", &deducing_options::tier1_idle, 0, 255,
     "Reductions that spare an unused clause of the first tier."},
    {"tier2_glue", &deducing_options::tier2_glue, 0, 1000, "Highest glue in the second tier."},
    {"tier2_idle", &deducing_options::tier2_idle, 0, 255,
     "Reductions that spare an unused clause of the second tier."},
    {"eliminate_interval", &deducing_options::eliminate_interval, 1, 1'000'000,
     "Conflicts between rounds of elimination, times their number."},
    {"eliminate_occurrences", &deducing_options::eliminate_occurrences, 0, 10'000,
     "Most clauses that a variable may have, to be eliminated."},
    {"eliminate_length", &deducing_options::eliminate_length, 0, 10'000,
     "Most literals in a resolvent."},
    {"eliminate_growth", &deducing_options::eliminate_growth, 0, 10'000,
     "Most clauses that eliminating one variable may add."},
    {"probe_interval", &deducing_options::probe_interval, 1, 1'000'000,
     "Conflicts between rounds of the other simplifications, times their number."},
    {"eliminate_effort", &deducing_options::eliminate_effort, 0, 1000,
     "Work for elimination, in percent of the search's."},
    {"probe_effort", &deducing_options::probe_effort, 0, 1000,
     "Work for probing, in percent of the search's."},
    {"local_sweep_effort", &deducing_options::local_sweep_effort, 0, 1000,
     "Work for local sweeping, in percent of the search's."},
    {"vivify_effort", &deducing_options::vivify_effort, 0, 1000,
     "Work for vivification, in percent of the search's."},
    {"walk_effort", &deducing_options::walk_effort, 0, 1000,
     "Work for local search, in percent of the search's."},
});

}  // namespace bj
