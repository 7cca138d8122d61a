// Decides between readings that compete for a clause or an output, by two rules. A reading whose
// clauses no other wants is taken, which rules out the others of its output. If that leaves a
// clause with one reading, that is taken too. This works up from plain gates. What it leaves is
// peeled from the constraints down: once all that is left of a variable's clauses is one reading,
// no gate reads it, so that is its own (Iser, Manthey and Sinz, 2015). Numbering only breaks ties.

#include "library/circuit/recovery/peeling.h"

#include <algorithm>
#include <cstdint>

namespace bj::circuits {
namespace {

class peeler {
 public:
  peeler(const cnf& formula, const readings& found, watchdog& guard)
      : formula_(formula),
        found_(found),
        guard_(guard),
        by_clause_(formula.size(),
                   [&](const auto& add) {
                     for (readings::index which = 0; which < found.size(); ++which) {
                       guard.poll(found.clauses(which).size());
                       for (const clause_index at : found.clauses(which)) add(at, which);
                     }
                   }),
        by_output_(formula.num_vars(),
                   [&](const auto& add) {
                     for (readings::index which = 0; which < found.size(); ++which) {
                       add(found.output(which), which);
                     }
                   }),
        chosen_(formula.num_vars(), readings::none),
        ruled_out_(found.size()),
        contested_(found.size()),
        wanted_by_(formula.size()),
        clauses_left_(formula.num_vars()),
        largest_(formula.num_vars()),
        peeled_(formula.num_vars()),
        reached_(formula.num_vars()) {}

  std::vector<readings::index> run() && {
    count();
    take_needed();
    peel_ready();
    // What no constraint reads.
    for (variable var = 0; var < formula_.num_vars(); ++var) {
      ready_.push_back(var);
      peel_ready();
    }
    // What is left has cycles. Those that peeling has come to are nearest the top.
    for (variable var = 0, next = 0; var < formula_.num_vars();) {
      force(next < frontier_.size() ? frontier_[next++] : var++);
      peel_ready();
    }
    return std::move(chosen_);
  }

 private:
  void count() {
    for (readings::index which = 0; which < found_.size(); ++which) {
      std::uint32_t& size = largest_[found_.output(which)];
      size = std::max(size, static_cast<std::uint32_t>(found_.clauses(which).size()));
    }
    for (const quanton literal : formula_.literals()) ++clauses_left_[literal.var()];
    for (clause_index at = 0; at < formula_.size(); ++at) {
      guard_.poll(2);
      wanted_by_[at] = static_cast<std::uint32_t>(by_clause_[at].size());
      if (wanted_by_[at] == 0) release(at);
      if (wanted_by_[at] < 2) continue;
      for (const readings::index which : by_clause_[at]) contested_[which] = true;
    }
    for (readings::index which = 0; which < found_.size(); ++which) {
      if (!contested_[which]) needed_.push_back(which);
    }
  }

  /// The clause is a constraint, or part of a gate that is peeled.
  void release(clause_index at) {
    guard_.poll(formula_[at].size());
    for (const quanton literal : formula_[at]) {
      const variable var = literal.var();
      --clauses_left_[var];
      if (peeled_[var]) continue;
      if (clauses_left_[var] <= largest_[var]) ready_.push_back(var);
      if (!reached_[var]) frontier_.push_back(var);
      reached_[var] = true;
    }
  }

  void rule_out(readings::index which) {
    if (ruled_out_[which]) return;
    ruled_out_[which] = true;
    for (const clause_index at : found_.clauses(which)) {
      guard_.poll(2);
      if (--wanted_by_[at] == 0) release(at);
      if (wanted_by_[at] != 1) continue;
      for (const readings::index other : by_clause_[at]) {
        if (!ruled_out_[other]) needed_.push_back(other);
      }
    }
  }

  void take(readings::index which) {
    const variable output = found_.output(which);
    if (ruled_out_[which] || chosen_[output] != readings::none) return;
    chosen_[output] = which;
    const auto rule_out_others = [&](std::span<const readings::index> rivals) {
      guard_.poll(rivals.size());
      for (const readings::index rival : rivals) {
        if (rival != which) rule_out(rival);
      }
    };
    rule_out_others(by_output_[output]);
    if (!contested_[which]) return;
    for (const clause_index at : found_.clauses(which)) rule_out_others(by_clause_[at]);
  }

  void take_needed() {
    for (std::size_t next = 0; next < needed_.size();) take(needed_[next++]);
    needed_.clear();
  }

  void peel(readings::index which) {
    take(which);
    peeled_[found_.output(which)] = true;
    for (const clause_index at : found_.clauses(which)) release(at);
    take_needed();
  }

  void peel_ready() {
    for (std::size_t next = 0; next < ready_.size();) {
      const variable var = ready_[next++];
      for (const readings::index which : by_output_[var]) {
        guard_.poll(1);
        if (peeled_[var]) break;
        if (!ruled_out_[which] && found_.clauses(which).size() == clauses_left_[var]) peel(which);
      }
    }
    ready_.clear();
  }

  void force(variable var) {
    for (const readings::index which : by_output_[var]) {
      if (!peeled_[var] && !ruled_out_[which]) peel(which);
    }
  }

  const cnf& formula_;
  const readings& found_;
  watchdog& guard_;
  flat_lists<readings::index> by_clause_;
  flat_lists<readings::index> by_output_;
  std::vector<readings::index> chosen_;

  // By reading. The second tells whether another shares a clause with it.
  std::vector<bool> ruled_out_;
  std::vector<bool> contested_;
  /// By clause, the readings that have it and are not ruled out.
  std::vector<std::uint32_t> wanted_by_;
  // By variable. Its clauses that are not released, and those of its largest reading.
  std::vector<std::uint32_t> clauses_left_;
  std::vector<std::uint32_t> largest_;
  std::vector<bool> peeled_;
  std::vector<bool> reached_;

  std::vector<readings::index> needed_;
  std::vector<variable> ready_;
  std::vector<variable> frontier_;
};

}  // namespace

std::vector<readings::index> choose_readings(const cnf& formula, const readings& found,
                                             watchdog& guard) {
  return peeler(formula, found, guard).run();
}

}  // namespace bj::circuits
