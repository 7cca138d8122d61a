#pragma once

#include <optional>

#include "library/formula/canon_cnf.h"
#include "library/formula/random.h"
#include "library/stabilizer/leaf.h"
#include "library/stabilizer/orbit.h"

namespace bj {

/// The canonical form and the symmetries of one formula. All it gives may be incomplete, or wrong
/// through a hash collision, so it is only ever the source of a proposal that gets checked.
class stabilizer {
 public:
  /// `formula` must outlive it. No clause may hold a variable twice, or occur twice.
  stabilizer(const cnf& formula, watchdog& guard);

  /// The stable colouring. Literals that a symmetry joins have the same colour.
  coloring colors() const;
  /// The binary logarithm of the number of symmetries, were all that look alike really alike.
  double apparent_symmetry() const { return apparent_symmetry_; }

  /// The share of the literals that have a look-alike.
  double alike_share() const { return sorter_.alike_share(); }

  /// The form reached by always singling out the first of the literals that look alike. It is
  /// canonical when they really are alike, as in most formulas, and takes near-linear time.
  canon_cnf quick_form() const;
  /// The canonical form if it is not the quick one. Nothing if it is, or if the budget runs out.
  std::optional<canon_cnf> better_form(ticks budget);

  /// The better form if there is one, and otherwise the quick one.
  canon_cnf canonical_form(ticks budget);

  /// Whether those that look like it still look like each other once it is singled out.
  bool leaves_others_alike(quanton literal);

  /// The part of a literal's orbit that a few random leaves show.
  orbit orbit_of(quanton literal);

 private:
  bool follow(const refinement_trace& model_path);
  bool random_leaves_agree();

  const cnf& formula_;
  watchdog& guard_;
  sortee_graph graph_;
  sort_glb sorter_;
  sort_glb::checkpoint root_;
  random_source random_{0};
  leaf first_;
  refinement_trace first_trace_;
  std::size_t depth_ = 0;
  ticks leaf_cost_ = 0;
  double apparent_symmetry_ = 0;
};

}  // namespace bj
