// DRAT, as Wetzler, Heule and Hunt define it (SAT 2014). Like their drat-trim, this checker keeps a
// literal that propagation has fixed, whatever is deleted afterwards. That is as if the proof had
// added it as a unit clause, which it might have.

#include "library/proof/drat_checker.h"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "library/kernel/derivation/literal_set.h"
#include "library/kernel/derivation/numbering.h"
#include "library/kernel/derivation/proof_fault.h"
#include "library/kernel/derivation/propagator.h"

namespace bj::proofs {
namespace {

class drat_checker {
 public:
  drat_checker(const instance& formula, watchdog& guard)
      : known_(formula.clauses.num_vars(), cnf(), guard), guard_(guard) {
    // The formula's variables keep their numbers.
    for (const long name : formula.names) {
      guard_.poll(1);
      variables_.literal(name);
    }
    for (const clause_view clause : formula.clauses) {
      current_.assign(clause);
      add_current();
    }
  }

  /// Throws proof_fault.
  void take(const std::vector<long>& literals, bool deletion) {
    guard_.poll(1 + literals.size());
    scratch_.clear();
    for (const long number : literals) scratch_.push_back(variables_.literal(number));
    known_.grow(variables_.size());
    current_.assign(scratch_);
    if (deletion) {
      delete_current();
    } else if (current_is_redundant()) {
      add_current();
    } else {
      throw proof_fault("the clause " + quote(current_.members(), variables_.names()) +
                        " does not follow by unit propagation" +
                        (literals.empty() ? "" : ", and is not RAT on its first literal"));
    }
  }

 private:
  void add_current() {
    const clause_view clause = current_.members();
    by_hash_.emplace(current_.hash(), known_.add(clause));
    clauses_.emplace_back(clause.begin(), clause.end());
  }

  /// Deleting a clause that is not there does nothing.
  void delete_current() {
    const auto [first, last] = by_hash_.equal_range(current_.hash());
    const auto found = std::find_if(first, last, [&](const auto& entry) {
      const std::vector<quanton>& clause = clauses_[entry.second];
      return clause.size() == current_.members().size() && current_.has_all(clause);
    });
    if (found == last) return;
    known_.remove(found->second);
    clauses_[found->second] = std::vector<quanton>();
    by_hash_.erase(found);
  }

  bool current_is_redundant() {
    const clause_view clause = current_.members();
    // The unit clause of a fixed literal is a partner too, and its resolvent adds nothing.
    const bool has_pivot = !clause.empty() && !known_.is_false(clause[0]);
    const propagator::checkpoint saved = known_.save();
    known_.deny(clause);
    const bool redundant = known_.conflict() || (has_pivot && resolvents_follow(~clause[0]));
    known_.restore(saved);
    return redundant;
  }

  /// The current clause is denied already, so only each partner's other literals remain to be.
  bool resolvents_follow(quanton clashing) {
    return std::ranges::all_of(clauses_with(clashing), [&](propagator::handle partner) {
      scratch_ = clauses_[partner];
      std::erase(scratch_, clashing);
      return known_.implies(scratch_);
    });
  }

  /// Most proofs have no RAT step, so clauses are listed by literal only when one asks.
  const std::vector<propagator::handle>& clauses_with(quanton literal) {
    occurrences_.resize(2 * std::size_t{variables_.size()});
    for (; listed_ < clauses_.size(); ++listed_) {
      guard_.poll(1 + clauses_[listed_].size());
      for (const quanton member : clauses_[listed_]) occurrences_[member.code()].push_back(listed_);
    }
    std::vector<propagator::handle>& list = occurrences_[literal.code()];
    std::erase_if(list, [&](propagator::handle clause) { return clauses_[clause].empty(); });
    return list;
  }

  numbering variables_;
  propagator known_;
  /// By handle, without repeated literals. A deleted clause is left empty.
  std::vector<std::vector<quanton>> clauses_;
  std::unordered_multimap<std::uint64_t, propagator::handle> by_hash_;
  std::vector<std::vector<propagator::handle>> occurrences_;
  propagator::handle listed_ = 0;
  literal_set current_;
  std::vector<quanton> scratch_;
  watchdog& guard_;
};

}  // namespace

std::string check_drat_proof(const instance& formula, drat_reader& steps, watchdog& guard) {
  drat_checker checker(formula, guard);
  std::uint64_t added = 0;
  std::uint64_t deleted = 0;
  try {
    while (steps.next()) {
      checker.take(steps.literals(), steps.deletion());
      ++(steps.deletion() ? deleted : added);
      if (steps.deletion() || !steps.literals().empty()) continue;
      return "DRAT proof, clauses added: " + std::to_string(added) +
             ", deleted: " + std::to_string(deleted);
    }
  } catch (const proof_fault& fault) {
    throw proof_fault(steps.where() + ": " + fault.what());
  }
  // Other solvers do not repeat an empty clause that the formula has.
  for (const clause_view clause : formula.clauses) {
    if (clause.empty()) return "the formula has an empty clause";
  }
  throw proof_fault(added + deleted == 0 ? "the proof has no steps"
                                         : "the proof ends without the empty clause");
}

}  // namespace bj::proofs
