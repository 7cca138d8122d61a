#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "library/formula/flat_lists.h"
#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"

namespace bj {

/// A use that has not been checked yet. Without a lemma, it proposes that propagation is enough.
struct proposal {
  lemma_ref used;
  substitution map;
};

/// What a successful check relied on. Cores are made of these, but no lemma rests on them: the
/// kernel checks a core by itself.
struct premises {
  /// Clauses of the host, ascending.
  std::vector<clause_index> clauses;
  /// Those of the choices that it needed.
  std::vector<quanton> choices;
};

/// A use that has passed the check, and so refutes the choices that it needs.
struct checked_use {
  proposal use;
  premises needs;
};

/// The one gate between a proposal and the search. Soundness rests on it, so it has its own plain
/// propagation and shares nothing with the finders or the brain. Hashes only point at a clause,
/// which is then compared in full.
class use_check {
 public:
  /// Any formula will do, and it must outlive the check.
  use_check(const cnf& host, watchdog& guard);

  /// Succeeds if, under `map`, each clause of `used` is true or follows by unit propagation from
  /// the host and the choices. Since `used` is unsatisfiable, that refutes the choices.
  std::optional<premises> check(const lemma& used, const substitution& map, clause_view choices);
  /// Succeeds if unit propagation alone refutes the choices.
  std::optional<premises> check_conflict(clause_view choices);
  /// One of those two, by whether `use` has a lemma.
  std::optional<premises> check(const proposal& use, clause_view choices) {
    return use.used ? check(*use.used, use.map, choices) : check_conflict(choices);
  }

  /// Whether each of `clauses`, under `map`, follows by unit propagation from the host.
  bool implies(const cnf& clauses, const substitution& map);
  /// The positions of the first `most` of them that do not. `map` must be in range.
  std::vector<clause_index> not_implied(const cnf& clauses, const substitution& map,
                                        std::size_t most);
  /// The same for the clause that joins these two. False if it has a variable that the host has
  /// not.
  bool implies_either(clause_view one, clause_view other);
  /// The host's clauses that those have relied on, since any other call.
  std::vector<clause_index> relied_on() const { return finish({}).clauses; }

  /// Succeeds if `map` takes each clause of the host to one that the host holds or subsumes, and
  /// gives those. Then whatever refutes a choice, taken through `map`, refutes its image.
  std::optional<std::vector<clause_index>> check_symmetry(const substitution& map);

 private:
  static constexpr clause_index none = ~0U;

  struct partner {
    quanton literal = quanton::truth();
    clause_index clause = none;
  };

  bool in_range(const substitution& map) const;
  bool begin(clause_view choices);
  void begin_implications();
  premises finish(clause_view choices) const;
  bool all_follow(const lemma& used, const substitution& map);
  bool image_follows(clause_view clause, const substitution& map);
  bool pair_follows(quanton first, quanton second);
  bool follows(std::vector<quanton>& clause);
  bool follows_by_propagation(clause_view clause);

  void index_open_clauses(bool with_pairs = false);
  void read_row(quanton literal);
  clause_index find_pair(quanton first, quanton second);
  clause_index find_subset(clause_view clause);
  clause_index find_in_table(clause_view clause);

  bool set(quanton literal);
  bool assume(quanton literal);
  void assign(quanton literal, clause_index reason);
  bool seek(clause_view clause, std::uint32_t& at, quanton besides);
  bool visit(clause_index index);
  bool propagate(std::size_t next);
  void undo(std::size_t length);
  void explain(variable var);
  void explain_clause(clause_index index);

  const cnf& host_;
  watchdog& guard_;
  flat_lists<clause_index> occurrences_;
  /// Where two literals of each clause were last found open, so that scans go on from there.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> resume_;

  /// By literal: 1 true, -1 false, 0 open. `chosen_` is how it stood after the choices.
  std::vector<std::int8_t> value_;
  std::vector<std::int8_t> chosen_;
  std::vector<clause_index> reason_;
  std::vector<quanton> trail_;
  std::size_t chosen_length_ = 0;
  /// The literal that is assumed on top of the choices, kept from one clause to the next.
  std::optional<quanton> held_;
  bool held_fails_ = false;

  /// The clauses that the choices leave open, by a hash of their open literals.
  std::vector<clause_index> table_;
  /// Which calls may go on using it.
  enum class table_use : std::uint8_t { one_check, symmetries, implications };
  table_use table_for_ = table_use::one_check;
  /// While it is for implications: the host's units conflict, so everything follows.
  bool units_conflict_ = false;
  /// Binary clauses stay out of the table while they are asked for in order, since it is quicker
  /// to read those of one literal, its row, than to miss the cache for each. By literal,
  /// `partners_` has its clause in the last row that held it.
  bool pairs_in_table_ = false;
  std::optional<quanton> row_;
  std::vector<partner> partners_;
  std::size_t rows_read_ = 0;
  std::vector<std::uint8_t> in_clause_;
  std::vector<quanton> mapped_;

  std::vector<std::uint8_t> used_;
  std::vector<std::uint8_t> explained_;
  std::vector<variable> to_explain_;
};

}  // namespace bj
