#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "library/brain/deducing_search.h"
#include "library/stabilizer/stabilizer.h"
#include "library/training/finders/crowded_finder.h"
#include "library/training/neuromap.h"
#include "library/training/tree/branching.h"
#include "library/training/tree/node_lemma.h"

namespace bj {

/// A formula whose refutation would close a branch.
struct goal {
  neuromap part;
  /// It is the pigeonhole formula, and `part.to_host` is the crowded finder's proposal.
  bool is_crowd = false;
};

/// A depth-first search over neuromaps, with no restarts, under one branching rule.
///
/// Each node is a formula in its own canonical numbering, and has at most two children: the first
/// choice, and the remainder once that choice and all that are symmetric to it are ruled out. A
/// refuted node becomes a lemma, which its parent checks like any other use. The stack is explicit,
/// so the search can pause after any step.
class branch_search {
 public:
  enum class state : std::uint8_t { running, refuted, satisfied, abandoned };
  static constexpr std::size_t usual_bytes = std::size_t{192} << 20;

  /// Refuting any of the goals, which map into the context's formula, refutes that formula. Past
  /// about `most_bytes`, nodes go to a deducing search instead of growing the stack.
  branch_search(training_context& context, std::vector<goal> goals, branching_rule rule,
                std::size_t most_bytes = usual_bytes);

  /// Looks at one node, or deduces for a while. After a throw the search is of no further use.
  state step();

  /// Once refuted: the use that refutes the context's formula.
  checked_use& result() { return result_; }
  /// Once satisfied: values for the context's formula that satisfy all the goals.
  model& values() { return stack_.front().values; }
  /// Whether a symmetry or a finder has helped it yet.
  bool fruitful() const { return fruitful_; }

  /// Whether it is still on its first way down, with nothing refuted yet.
  bool descending() const { return descending_; }
  /// Whether it is proving the lemma for a crowd, which is sure to succeed.
  bool proving_crowd() const { return stack_.back().within_crowd; }

 private:
  struct node {
    /// `to_source` leads to the parent's numbering. The bottom node has no formula of its own.
    canon_cnf form;
    /// What the open branch assumes, and the parts of it that may still be unsatisfiable.
    std::vector<quanton> choices;
    std::vector<goal> waiting;
    /// The models of its other parts, and what completes them.
    model values;
    cnf repairs;

    /// While the first choice is open: its orbit. Afterwards: that orbit, refuted.
    std::optional<orbit> first_choice;
    std::optional<refuted_orbit> refuted;
    std::unique_ptr<deducing_search> deducer;
    deducing_counters counted;

    /// How many more choices to make, below here, with no help from a symmetry or a finder.
    int patience = 0;
    bool is_crowd = false;
    bool within_crowd = false;
    /// Its choice closes a hole, so either branch may leave a crowd. The open one is yet to be
    /// tried.
    bool closes_hole = false;
    bool expects_crowd = false;
    bool worth_indexing = false;
    ticks work_before = 0;
    /// Of its formula and those above it.
    std::size_t stack_bytes = 0;
    /// For the trace: the branch that it sits in, its open branch, and its variables' meaning.
    std::uint32_t place = 0;
    std::uint32_t branch = 0;
    substitution to_formula;
  };

  void examine(const goal& next);
  bool find_equal(const node& fresh);
  bool find_crowd(const node& fresh, lookahead& ahead, bool structured);
  void find_expected_crowd();
  bool use_crowd(crowd found);
  void branch(lookahead& ahead, stabilizer& sorter, const substitution& inward, bool structured);
  bool is_bottomless() const;
  void open(std::vector<quanton> choices, lookahead& ahead, trace_event::kind why);
  std::optional<checked_use> open_remainder(std::vector<quanton> units, lookahead* ahead);
  void start_deducing();
  void deduce();

  void deliver(checked_use closed);
  void offer_to_brain(const refuted_orbit& refuted);
  std::optional<checked_use> pass_up(proposal use);
  std::optional<checked_use> conclude(node_refutation refuted);
  void pass_model_up();

  void pop();
  use_check& checker();
  ticks work() const { return work_ + (context_.guard.spent() - step_start_); }
  void trace_match(std::uint32_t place, finder_kind finder, const proposal& use);
  std::vector<quanton> traced(clause_view literals) const;

  training_context& context_;
  branching_rule rule_;
  std::size_t most_bytes_;
  state state_ = state::running;
  /// A deque, so that nodes stay where they are while checks and lookaheads point at them.
  std::deque<node> stack_;

  /// The check on the top node, built when first needed.
  std::unique_ptr<use_check> checker_;
  checked_use result_;
  bool fruitful_ = false;
  bool met_row_ = false;
  bool descending_ = true;

  /// This search's ticks up to the current step, and the lemmas' work that its finds spared.
  ticks work_ = 0;
  ticks step_start_ = 0;
  ticks crowding_work_ = 0;
};

}  // namespace bj
