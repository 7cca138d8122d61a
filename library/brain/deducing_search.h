#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj {

/// How much a search remembers of how it derived its clauses.
enum class tracking : std::uint8_t {
  none,
  /// Enough for a refutation, but given up when that would take too much memory.
  bounded,
  /// Enough for a refutation, whatever it takes.
  full,
};

struct deducing_options {
  tracking track = tracking::none;
  std::uint64_t seed = 0;
};

struct deducing_counters {
  std::uint64_t conflicts = 0;
  std::uint64_t choices = 0;
  /// Levels undone after conflicts.
  std::uint64_t recoils = 0;
};

/// The part of a search that led to the empty clause.
struct refutation {
  /// The clauses that it used, ascending, by the order in which they were added.
  std::vector<clause_index> core;
  /// Each follows by unit propagation from the core and those before it. The last is empty.
  cnf steps;
};

/// The CDCL search. It is incremental and resumable, and all it takes and gives is in the caller's
/// numbering.
class deducing_search {
 public:
  static constexpr ticks unlimited = std::numeric_limits<ticks>::max();

  deducing_search(const deducing_options& options, watchdog& guard);
  deducing_search(const deducing_search&) = delete;
  deducing_search& operator=(const deducing_search&) = delete;
  ~deducing_search();

  /// Any clause, at any time between calls of solve().
  void add(clause_view clause);
  /// Throws `stopped` at a limit, having added only some of the clauses.
  void add(const cnf& formula);

  /// Goes on from where the last call ended. Unknown once about `budget` more ticks are spent, or
  /// the watchdog expires.
  verdict solve(ticks budget = unlimited, clause_view assumptions = {});

  /// After a satisfiable answer.
  model values() const;
  /// After an unsatisfiable answer: assumptions that are enough for it.
  std::vector<quanton> failed() const;
  /// After an unsatisfiable answer that needed no assumptions. It is replayed before it is handed
  /// out, so the core is sure to be unsatisfiable. Nothing if tracking was off or given up.
  std::optional<refutation> refuted() const;
  const deducing_counters& counters() const;

 private:
  struct engine;
  std::unique_ptr<engine> engine_;
};

}  // namespace bj
