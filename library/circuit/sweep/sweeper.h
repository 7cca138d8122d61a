#pragma once

#include <memory>
#include <vector>

#include "library/circuit/simulation/explorer.h"
#include "library/circuit/sweep/congruence_table.h"
#include "library/circuit/sweep/piece_board.h"
#include "library/circuit/sweep/window_prover.h"

namespace bj::circuits {

class sweep_memory;

/// How hard one pass tries.
struct pass_effort {
  /// For a candidate, in its whole cone.
  std::uint64_t conflicts = 0;
  /// For all the work that leads to no merge. Merges add to it. Past it only near windows are
  /// tried, past twice as much only the smallest, and past three times only congruence.
  ticks allowance = 0;
  /// For a candidate that the cone leaves open, as a piece.
  ticks piece_work = 0;
  /// The gates below this one are merged only with those that compute the same of the same inputs.
  variable first_examined = 0;
};

/// A piece may be solved on any thread, so it is in the formula's numbering.
struct piece_setting {
  const substitution& names;
  proof_log& log;
  piece_board& board;
  /// Whether a piece may take the proof of one that it is a copy of.
  bool shares_proofs = false;
};

/// One pass of SAT sweeping (Kuehlmann, 2004; Mishchenko et al., 2006). It builds the circuit anew
/// from the inputs up. Each gate is rewritten by the merges so far, and then merged itself if it is
/// proved equal to a wire that is settled. The two halves of a miter so grow together, and each
/// proof needs only the few gates above the last common wires.
///
/// A gate waits while its piece is not finished, and so do those that read it. The others go ahead.
class sweeper {
 public:
  /// All arguments must outlive it. `memory` may be null.
  sweeper(const netlist& before, clause_view goals, explorer& patterns, sweep_memory* memory,
          pass_effort effort, const piece_setting& for_pieces, const workshop& shop);

  /// Does a little. False once all gates are settled.
  bool step();
  /// Nothing can be done until another thread finishes a piece.
  bool waits_for_others() const;

  std::span<const equality> proved() const { return merged_.all(); }
  /// The work that its proofs have spared the brain since the last call, by a guess.
  ticks take_earnings() { return std::exchange(earnings_, 0); }
  /// With what its merges have added.
  ticks allowance() const { return effort_.allowance; }
  /// Whether its last piece has led to the proof of a goal.
  bool pieces_pay() const { return pieces_pay_; }
  /// The gates that it has merged with another gate, and not just with a constant or their input.
  std::size_t num_twins() const { return num_twins_; }
  /// The gates that a pass with more effort might merge.
  std::size_t num_open() const { return num_open_; }
  /// At the end: the new circuit. It still has the merged gates, which nothing reads.
  netlist finish();

 private:
  enum class stage : std::uint8_t { untouched, rewritten, settled };
  struct wire_state {
    stage reached = stage::settled;
    /// The most undecided wires on a path to it. Its proof would have to decide those on the way,
    /// so each halves its budgets.
    std::uint8_t doubt = 0;
    bool is_goal = false;
  };

  void visit(variable var);
  bool rewrite(variable var);
  bool merge_known(variable var);
  bool merge_congruent(variable var);
  void find_candidates(variable var);
  void examine(variable var);
  verdict search_outwards(variable var, quanton equal, std::size_t most_gates);
  bool merge_nearby(variable var, std::size_t most_gates);
  bool simulate(clause_view counterexample, ticks work);
  void make_piece(variable var, quanton equal);
  bool may_start_gate() const;
  void work_on_pieces();
  void take_result(const piece& ended);
  void leave_undecided(variable var);
  void merge(const equality& proved, ticks work = 0, bool is_new = true);

  const netlist& before_;
  explorer& patterns_;
  sweep_memory* memory_;
  pass_effort effort_;
  piece_setting for_pieces_;
  workshop shop_;
  netlist after_;
  merges merged_;
  window_prover prover_;
  congruence_table congruent_;
  std::vector<wire_state> wires_;
  /// The gates to visit, the last first, and those that wait for a piece, the first first.
  std::vector<variable> agenda_;
  std::vector<variable> waiting_;
  /// Those that it has posted, and the one that it is solving itself.
  std::vector<std::shared_ptr<piece>> pieces_;
  std::shared_ptr<piece> own_piece_;

  logged_clauses rewritten_;
  std::vector<variable> candidates_;
  /// It asks whether some outputs can be true. Otherwise it is likely to ask for inputs that give
  /// certain values, and a merge is worth no more for having been hard.
  bool is_check_;
  ticks longest_search_;
  /// What may go into simulating counterexamples at once.
  ticks simulation_credit_;
  ticks wasted_ = 0;
  ticks earnings_ = 0;
  /// Of the pieces that were proved since the last goal.
  ticks unpaid_work_ = 0;
  bool pieces_pay_ = false;
  std::size_t num_twins_ = 0;
  std::size_t num_open_ = 0;
};

}  // namespace bj::circuits
