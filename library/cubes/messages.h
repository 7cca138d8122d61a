#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"
#include "skeleton/records.h"

// What ranks tell each other. wire.cpp has the bytes.

namespace bj::cubes {

/// What all cubes of one job are solved under.
struct job_terms {
  /// The solver's options. Only the function that solves a cube reads them.
  std::string settings;
  bool want_proof = false;
  std::uint32_t ranks = 1;
  /// For the lemmas that a worker keeps in memory.
  std::uint64_t store_bytes = skeleton_options().memory_bytes;
  std::uint32_t heartbeat_milliseconds = 1000;
  /// That of rank 0, which every rank must have.
  std::string release{};  // NOLINT(*-member-init)
  bool operator==(const job_terms&) const = default;
};

/// From rank 0: a cube to solve. It replaces the one that the worker has.
struct assignment {
  /// Covers the cube and all that is asked about it, so a late report is never taken for another's.
  digest ticket{};
  job_terms terms;
  ticks budget = 0;
  bool want_core = false;
  bool train = true;
  cnf clauses;
};

/// From rank 0: that cube is no longer needed.
struct withdrawal {
  digest ticket{};
};

/// From a worker: what came of an assignment.
struct cube_report {
  digest ticket{};
  /// Unknown if the budget ran out, or the cube was withdrawn.
  verdict answer = verdict::unknown;
  ticks work = 0;
  /// Of processor time.
  std::uint64_t microseconds = 0;
  std::uint64_t laps = 0;
  bool training_helped = false;
  /// For rank 0 to add to its own. Their meaning is up to the function that solves a cube.
  std::vector<std::uint64_t> counters;
  /// The counter of that name, in decimal.
  std::string skipped_tree = "0";
  model values;
  /// For each clause, whether the refutation used it. Empty if that is not known.
  std::vector<bool> core;
  std::optional<proof_graph> proof;
};

/// From a worker, and from rank 0 on to the others: lemmas that training has proved.
struct lemma_batch {
  struct listing {
    index_kind kind = index_kind::equal;
    digest key{};
    index_entry entry;
  };
  /// Each comes after those that it uses. They have derivations only if a proof is wanted.
  std::vector<proof_graph::node> lemmas;
  std::vector<listing> listings;
};

/// From a worker: it is still at its cube.
struct heartbeat {};

/// From a worker: it cannot go on.
struct breakdown {
  /// Zeros if it has stopped serving altogether.
  digest ticket{};
  /// The limit that it met. None for an error.
  stop_reason limit = stop_reason::none;
  std::string text;
};

/// The positions are part of the format.
using message =
    std::variant<assignment, withdrawal, cube_report, lemma_batch, heartbeat, breakdown>;

/// What a message is sealed under. No record of the skeleton has this key.
inline constexpr record_key wire_key{record_type::setting, 0xFF, {}};

std::string to_wire(const message& sent);
/// Throws rank_failure for bytes that to_wire() of this version cannot have written. All literals,
/// maps and uses in the result are in range, but for those that refer to a cube: see fits().
message from_wire(std::string_view bytes);

/// Whether a report has what was asked for, in the numbering of a cube with these clauses.
bool fits(const cube_report& report, const cnf& clauses, bool want_proof);

}  // namespace bj::cubes
