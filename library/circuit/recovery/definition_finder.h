#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj::circuits {

/// Of any gate but an AND or OR. ABC's cuts have up to 8.
inline constexpr std::size_t most_table_inputs = 10;
/// Such a clause can only be the long one of an AND or OR.
inline bool is_wide(clause_view clause) { return clause.size() > most_table_inputs + 1; }

/// Finds the sets of clauses that make a variable a function of others, by what they mean. Take the
/// variable out of its clauses. A set of them is a definition if
///
/// - each that had it positive clashes with each that had it negative, so that no input forces
///   both values, and
/// - together they are unsatisfiable, so that every input forces one.
///
/// That holds of any gate or lookup table, however its encoder has covered it with clauses.
class definition_finder {
 public:
  using receiver = std::function<void(std::span<const clause_index>)>;

  /// What it finds is certain only among clauses that have no variable twice. Past `head_start`,
  /// its work is held to a bound for each clause that it is shown.
  definition_finder(const cnf& formula, ticks head_start, watchdog& guard);

  /// Hands out definitions of `output` among `clauses`, which all have it. False if they are too
  /// many or too tangled for it to have found all.
  bool find(variable output, std::span<const clause_index> clauses, const receiver& receive);

 private:
  using var_set = std::uint64_t;
  /// A clause without the output, or a partial assignment.
  struct literal_set {
    var_set positive = 0;
    var_set negative = 0;

    var_set vars() const { return positive | negative; }
    bool clashes(literal_set other) const {
      return ((positive & other.negative) | (negative & other.positive)) != 0;
    }
    bool meets(literal_set other) const {
      return ((positive & other.positive) | (negative & other.negative)) != 0;
    }
  };
  struct row : literal_set {
    clause_index clause = 0;
    /// The output's sign.
    bool side = false;
  };
  using rows = std::vector<row>;

  void find_wide(variable output, std::span<const clause_index> clauses, const receiver& receive);
  bool fill_pool(variable output, std::span<const clause_index> clauses);
  void grow_from_first(const receiver& receive);
  void choose_within(var_set vars);
  bool fits_chosen(const row& candidate) const;
  void drop_useless(rows& some);
  bool all_clash(const rows& some);
  std::optional<literal_set> model_of(const rows& some);
  void hand_out(const rows& some, const receiver& receive);

  const cnf& formula_;
  watchdog& guard_;
  /// By literal: whether it occurs beside the output, and in which binary clause.
  std::vector<std::uint8_t> occurs_;
  std::vector<clause_index> binaries_;
  /// By variable, 1 more than its bit in a var_set.
  std::vector<std::uint8_t> bits_;
  std::vector<variable> numbered_;
  rows pool_;
  rows chosen_;
  /// Sets of inputs: those to try, and those of the definitions so far.
  std::vector<var_set> attempts_;
  std::vector<var_set> found_;
  std::size_t attempts_left_ = 0;
  ticks allowance_;
  ticks spent_ = 0;
  std::vector<literal_set> open_cases_;
  std::vector<clause_index> indices_;
};

}  // namespace bj::circuits
