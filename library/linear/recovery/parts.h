#pragma once

#include <optional>
#include <unordered_set>
#include <vector>

#include "library/linear/recovery/clusters.h"
#include "library/linear/recovery/direct_rows.h"
#include "library/linear/residue.h"

namespace bj::linear {

/// Clauses that may encode one constraint, with variables that occur nowhere else.
struct part {
  /// The first `num_inputs` variables do occur elsewhere.
  excerpt encoding;
  variable num_inputs = 0;
  /// The clauses from here on have only inputs. They may belong to it, or be other constraints.
  clause_index num_own_clauses = 0;
};

/// Cuts a formula into parts. Which variables are inputs is not known, so it tries several guesses,
/// and gives each part only once.
class part_finder {
 public:
  /// It does not read the rows of `direct`.
  part_finder(const residue& left, const direct_rows& direct, watchdog& guard);

  bool done() const { return guesses_.empty(); }
  /// The new parts under the next guess.
  std::vector<part> next();
  /// Once it is done: by variable, the clusters that it is in. Empty if there are none.
  const std::vector<std::uint32_t>& spreads() const { return spreads_; }

 private:
  /// Wide clauses that have nothing to do with the constraints would make inputs of all variables.
  struct guess {
    /// Which of them to heed: all, or only those that are demands, or all but those of one width.
    bool only_demands = false;
    std::size_t ignored_width = 0;
    /// A loose short clause marks inputs from this width up. With 0, the borders of clusters do.
    std::size_t least_loose = 0;
  };

  bool is_demand(clause_view clause) const;
  std::vector<bool> certain_inputs(const guess& tried);
  void find_idle_clauses(const std::vector<bool>& is_input);
  std::vector<bool> with_borders(const std::vector<bool>& certain);
  std::vector<variable> owners_under(const std::vector<bool>& is_input);
  part part_of(std::span<const clause_index> clauses, const std::vector<bool>& is_input);

  watchdog& guard_;
  cnf short_;
  cnf wide_;
  /// As those were written.
  std::vector<std::uint32_t> widths_;
  /// By short clause: a direct row has the same variables, as if to say that just one is true.
  std::vector<bool> has_twin_;
  /// By literal, whether a short clause has it.
  std::vector<bool> in_short_;
  /// By variable.
  std::vector<bool> in_direct_;
  std::optional<clusters> clusters_;
  std::vector<std::uint32_t> spreads_;
  flat_lists<clause_index> holding_;
  /// By short clause, under the guess at hand.
  std::vector<bool> is_idle_;
  /// The next is the last.
  std::vector<guess> guesses_;
  std::unordered_set<std::uint64_t> seen_;
};

}  // namespace bj::linear
