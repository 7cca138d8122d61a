#pragma once

#include <array>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "library/cubes/cube_counters.h"
#include "library/cubes/messages.h"
#include "library/training/tree/node_lemma.h"

namespace bj::cubes {

/// A sub-formula in canonical form that has no answer yet.
struct cube {
  /// One of the two ways on from a split cube.
  struct half {
    std::vector<quanton> choices;
    /// The cube that the choices lead to, while that is open.
    std::optional<digest> child;
    /// From the child's variables to this cube's literals.
    substitution from_child;
    /// What completes a model of the child. See residual::repairs.
    cnf repairs;
    std::optional<checked_use> refuted;

    bool unopened() const { return !child && !refuted; }
  };
  struct half_name {
    digest parent{};
    std::uint8_t side = 0;
    bool operator==(const half_name&) const = default;
  };

  canon_cnf form;
  bool looks_symmetric = false;
  std::uint32_t depth = 0;
  /// The part of the whole search that it stands for, if each split halves that.
  double share = 1;
  /// How many variables fewer it has than the cube that it came from.
  variable shrinkage = 0;
  /// The halves that wait for it. Isomorphic cubes are one cube with several.
  std::vector<half_name> parents;

  /// Empty until it is split. The first has one choice, and the second rules out that one's orbit.
  std::vector<half> halves;
  refuted_orbit symmetries;
};

/// The open cubes of a job, and how their answers add up to the formula's. Each refuted cube, split
/// or not, becomes a lemma in the skeleton under its form, and so does the choice at each split.
/// That is all it takes to resume: the same walk down meets them again.
///
/// A cube is closed only by a use that passes the check in its parent.
class cube_tree {
 public:
  /// `context.formula` is the whole formula.
  cube_tree(training_context& context, cube_counters& counters);

  verdict answer() const { return answer_; }
  /// After a satisfiable answer. It is checked against the formula.
  const model& values() const { return values_; }
  /// After an unsatisfiable answer: a use in the whole formula.
  const checked_use& refutation() const { return *top().halves[0].refuted; }

  bool has_unopened_half();
  /// Opens the latest such half. Gives its cube, unless that is answered, known or split already.
  const cube* open_next();
  /// Null once it is closed or no longer needed.
  const cube* find(const digest& name) const;
  /// The name of the first cube, which is the formula without what cannot matter.
  const std::optional<digest>& root() const { return root_; }
  /// The shares of all that is left to solve.
  double open_share() const;

  /// Each takes the name of an open cube.
  void split(const digest& name, quanton literal);
  /// The report must have an answer, and fit the cube.
  void close(const digest& name, cube_report report);

 private:
  /// A use that refutes a cube, in that cube's numbering.
  using finished_cube = std::pair<digest, proposal>;
  /// Stands above the root for the formula as it was given, and has one half without choices.
  static constexpr digest top_name{};

  const cube& top() const { return open_.at(top_name); }
  const cnf& clauses_of(const digest& name) const;
  cube::half& half_at(const cube::half_name& place);
  std::optional<cube> cube_under(const cube::half_name& place);
  bool recall_refutation(const cube::half_name& place, const canon_cnf& form);
  bool recall_split(const cube& fresh);

  void refute_half(const cube::half_name& place, checked_use refuted);
  std::optional<proposal> settle(const cube::half_name& place, checked_use refuted);
  proposal save(cube& refuted, node_refutation how, ticks work);
  void finish(finished_cube first);
  void discard(const digest& name);
  void satisfy(cube::half_name place, model values);

  training_context& context_;
  cube_counters& counters_;
  std::unordered_map<digest, cube, digest_hash> open_;
  /// Some have been opened, or have lost their cube, since.
  std::vector<cube::half_name> unopened_;
  std::unordered_set<digest, digest_hash> closed_in_this_run_;
  std::optional<digest> root_;
  verdict answer_ = verdict::unknown;
  model values_;
};

}  // namespace bj::cubes
