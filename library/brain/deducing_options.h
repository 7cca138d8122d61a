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
  tracking track = tracking::none;
  /// Whether the record may go to a temporary file.
  bool may_spill = false;
  /// In MB. A search of a minute records about 700.
  std::uint64_t record_limit = 8192;
  std::uint64_t record_memory = 16;
  /// Any seed but 0 shuffles the first choices and their signs, so that copies search differently.
  std::uint64_t seed = 0;
  /// The unit of every schedule, in conflicts. A small one makes each technique run early and
  /// often.
  std::uint32_t period = 1000;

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
});

}  // namespace bj
