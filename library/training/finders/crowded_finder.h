#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "library/formula/random.h"
#include "library/formula/substitution.h"
#include "library/training/finders/exclusions.h"

namespace bj {

/// A pigeonhole found in a formula.
struct crowd {
  std::uint32_t holes = 0;
  /// For each seat() of the pigeonhole formula, the formula's literal, or false if there is none.
  substitution seats;
};

/// Looks for more clauses (pigeons) than there are at-most-one groups (holes) to satisfy them. It
/// needs no names or layout. From one clause, it keeps adding the clause that opens the fewest new
/// holes, where a literal joins a hole if all in it exclude that literal. A matching of pigeons to
/// holes is kept up, and when it fails, the pigeons that it reached are a crowd (Hall's theorem).
class crowded_finder {
 public:
  /// `state` is on a neuromap's clauses. It must outlive the finder, which leaves it as it was.
  crowded_finder(lookahead& state, watchdog& guard);

  /// Tries further starts until about `budget` is spent.
  std::optional<crowd> find(ticks budget);
  /// Whether there is nothing left that is worth a try.
  bool exhausted() const;
  /// Whether much of the formula is wide clauses of literals that exclude others.
  bool promising() const { return excluded_.crowding_is_likely(); }

  /// Whether the last start was filling its holes when its time ran out.
  bool closing_in() const { return closing_in_; }

 private:
  static constexpr std::uint32_t none = ~0U;
  struct place {
    quanton literal;
    std::uint32_t hole = 0;
  };
  struct hole {
    /// The literals that all its members exclude.
    std::vector<quanton> joinable;
    /// The pigeon that the matching gives it.
    std::uint32_t tenant = none;
  };
  struct pigeon {
    clause_index clause = 0;
    std::vector<place> places;
  };

  std::optional<crowd> grow(clause_index start, std::size_t most_holes, ticks deadline);
  void clear();
  std::optional<clause_index> next_pigeon();
  clause_index break_tie(std::vector<clause_index>& tied);
  void take(clause_index clause);
  std::vector<place> assign_holes(clause_view clause);
  void open_hole(quanton literal);
  void join(const place& seat);
  std::optional<crowd> match_last_pigeon();

  const cnf& formula_;
  watchdog& guard_;
  exclusions excluded_;
  random_source random_{0};
  /// Starts that may open few holes find cliques. Those that may open many find sparse crowds.
  std::size_t narrow_starts_ = 0;
  std::size_t wide_starts_ = 0;
  ticks narrow_work_ = 0;
  ticks wide_work_ = 0;

  std::vector<pigeon> pigeons_;
  std::vector<hole> holes_;
  /// By literal, the holes that it could join.
  std::vector<std::vector<std::uint32_t>> options_;
  /// By clause, how many of its literals could join a hole.
  std::vector<std::uint32_t> covered_;
  enum class standing : std::uint8_t { unseen, candidate, blocked };
  std::vector<standing> standing_;
  std::vector<clause_index> seen_;
  std::vector<clause_index> candidates_;
  std::vector<std::uint64_t> literal_stamp_;
  std::vector<std::uint64_t> clause_stamp_;
  std::uint64_t stamp_ = 0;
  /// The work at which the exclusions next change their depth.
  ticks next_switch_;
  /// How far a start may run past the budget. It grows whenever one is cut short.
  ticks overrun_;
  bool closing_in_ = false;
};

}  // namespace bj
