#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "library/formula/watchdog.h"
#include "library/stabilizer/alignment/pairing.h"

namespace bj::aligning {

/// Colour refinement on two formulas at once. A round gives each open literal a hash of its
/// clauses, and pairs the variables whose colour is unique in both. Paired ones keep one colour, so
/// an edit's trace cannot spread through them.
class colour_pairing {
 public:
  /// All arguments must outlive it.
  colour_pairing(const cnf& old, const cnf& now, pairing& pairs, watchdog& guard);

  /// Starts from the pairs alone, and refines while that tells more, or until the watchdog has
  /// counted `deadline`. Tells whether it has paired any.
  bool refine(ticks deadline);
  /// After refine() has paired none: the old variables whose own clauses have been edited.
  const std::vector<variable>& edited() const { return edited_; }
  /// The same: pairs some that look alike, in the order of their numbers, where the choice for one
  /// cannot bear on that for another. Tells whether there were any.
  bool break_ties();

 private:
  struct side {
    /// Those with an open variable, and perhaps some more.
    cnf clauses;
    /// Ascending.
    std::vector<variable> open;
    std::size_t open_when_trimmed = ~std::size_t{0};
    /// By literal.
    std::vector<std::uint64_t> colours;
    std::vector<std::uint64_t> sums;

    std::uint64_t key_of(variable var) const;
  };
  struct colour_class {
    std::uint64_t key = 0;
    std::array<std::uint32_t, 2> counts{};
    /// The last member in each formula.
    std::array<variable, 2> members{};
  };

  bool is_open(std::size_t which, variable var) const {
    return which == 0 ? !pairs_.has_image(var) : !pairs_.is_image(var);
  }
  void start_over();
  void trim(std::size_t which);
  void recolour(side& formula);
  colour_class& class_of(std::uint64_t key);
  std::size_t sort_into_classes();
  void pair(variable old, variable now);

  pairing& pairs_;
  watchdog& guard_;
  /// The old formula and the new.
  std::array<side, 2> sides_;
  std::vector<colour_class> classes_;
  std::vector<variable> edited_;
};

}  // namespace bj::aligning
