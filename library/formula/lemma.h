#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "library/formula/arithmetic.h"
#include "library/formula/cnf.h"
#include "library/formula/digest.h"
#include "library/formula/substitution.h"

namespace bj {

/// What a lemma says: that this formula is unsatisfiable. Some of its variables may not occur in
/// it.
struct lemma_statement {
  /// sha256(encode(clauses)), with encode(at_most_one) appended to those bytes if there are groups.
  digest name{};
  cnf clauses;
  /// Each group stands for the binary clauses that let at most one of its literals be true. Only
  /// lemmas too large to write out have groups, and the skeleton does not store those.
  cnf at_most_one;
  /// What refuting it took, in ticks, the lemmas it used included.
  std::uint64_t work = 0;
  /// The leaves of its search tree had no lemma been used, in decimal: what a use of it skips.
  std::string tree_size = "1";
};
/// About 16 days. Work doubles wherever two cases meet in one lemma, so it is held to this.
inline constexpr std::uint64_t most_lemma_work = std::uint64_t{1} << 48;

class lemma;
using lemma_ref = std::shared_ptr<const lemma>;

/// A statement that the solver may rely on. Only the kernel makes one, and the skeleton reads back
/// what the kernel has made.
class lemma final : public lemma_statement {
 public:
  lemma(const lemma&) = delete;
  lemma& operator=(const lemma&) = delete;

  bool checked() const { return unchecked_by.empty(); }

  /// Empty if the kernel has checked it and all that it rests on. Otherwise the version that took
  /// it, or one of those, on trust.
  const std::string unchecked_by;

 private:
  friend class lemma_maker;
  friend lemma_ref decode_lemma(const digest& name, std::string_view facts,
                                std::string_view packed);

  lemma(lemma_statement stated, std::string version)
      : lemma_statement(std::move(stated)), unchecked_by(std::move(version)) {
    work = std::min(work, most_lemma_work);
  }
};

/// How a formula is refuted: clauses in the formula's own numbering, the last of them empty.
///
/// A clause either follows by unit propagation from the formula and the clauses before it, or
/// comes from a sum or a use. The use's choices are the negations of the clause's literals. Under
/// its substitution each clause of the used lemma is true, or follows by unit propagation from the
/// formula, the clauses before it and the choices.
struct derivation {
  struct use {
    /// The position in `steps` of the clause that this use derives.
    clause_index step = 0;
    /// The lemma's name.
    digest used{};
    /// Positions in `maps`, composed from left to right into the substitution. The first map takes
    /// the lemma's variables to the formula's literals; the others permute those.
    std::vector<std::uint32_t> chain;
    bool operator==(const use&) const = default;
  };

  cnf steps;
  /// In the order of their steps.
  std::vector<use> uses;
  std::vector<substitution> maps;
  /// Empty, or for each step the position of the last step that needs it. A checker may forget a
  /// step from there on, unless it is a unit.
  std::vector<clause_index> last_needed;
  /// The variables that it defines come right after the formula's, in order.
  arithmetic counting{};

  substitution substitution_of(const use& step) const {
    substitution map = maps[step.chain.front()];
    for (std::size_t link = 1; link < step.chain.size(); ++link) {
      map = compose(std::move(map), maps[step.chain[link]]);
    }
    return map;
  }
  bool operator==(const derivation&) const = default;
};

/// Whether its steps and its arithmetic have only the variables of a formula with so many, and
/// those that it defines, and its sums are in order. It says nothing of the uses.
inline bool is_numbered_for(const derivation& steps, variable num_vars) {
  const arithmetic& counting = steps.counting;
  std::uint64_t end = num_vars;
  for (const arithmetic::definition& each : counting.definitions) {
    if (each.var != end++ || each.expression >= counting.expressions.size()) return false;
  }
  const auto is_known = [&](quanton literal) { return !literal.constant() && literal.var() < end; };
  const auto is_own = [&](quanton literal) {
    return !literal.constant() && literal.var() < num_vars;
  };
  for (const expression& terms : counting.expressions) {
    if (!std::ranges::all_of(terms, is_own, &term::literal)) return false;
  }
  clause_index first_free = 0;
  for (const arithmetic::sum& each : counting.sums) {
    if (each.step < first_free || each.step >= steps.steps.size() ||
        !std::ranges::all_of(each.facts, is_known, &term::literal)) {
      return false;
    }
    first_free = each.step + 1;
  }
  return (counting.empty() || end < quanton::truth().var()) &&
         std::ranges::all_of(steps.steps.literals(), is_known);
}

using derivation_ref = std::shared_ptr<const derivation>;

/// A whole refutation of a formula.
struct proof_graph {
  struct node {
    lemma_ref proved;
    derivation_ref steps;
  };
  /// Each comes after the lemmas that it uses.
  std::vector<node> lemmas;
  /// Refutes the formula itself.
  derivation top;
};

}  // namespace bj
