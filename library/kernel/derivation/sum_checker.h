#pragma once

#include <cstdint>
#include <vector>

#include "library/formula/arithmetic.h"
#include "library/formula/watchdog.h"

namespace bj::proofs {

/// Adds linear constraints up in whole numbers. A number that would not fit is a fault, so nothing
/// is ever rounded.
class sum_checker {
 public:
  /// `counting` must outlive it, and has only variables below `num_vars`. `taken` are the literals
  /// of the formula. Throws proof_fault unless each definition is of a variable of its own.
  sum_checker(const arithmetic& counting, variable num_vars,
              std::initializer_list<clause_view> taken, watchdog& guard);

  /// Throws proof_fault unless no assignment makes all the facts true.
  void check(const arithmetic::sum& step);

 private:
  /// Stands for: `constant` and the coefficients of the true variables add up to at least 0, or to
  /// a multiple of the modulus.
  struct total {
    std::vector<std::int64_t> coefficients;
    std::vector<variable> touched{};  // NOLINT(*-member-init)
    std::int64_t constant = 0;
    std::int64_t magnitude = 0;

    std::int64_t product(std::int64_t one, std::int64_t other);
    void add(std::int64_t times, const term& counted);
    void clear();
  };

  void add(total& to, const term& fact, std::uint32_t modulus);
  void require_equation(const term& half, const term& other_half);

  const arithmetic& counting_;
  /// By variable. Null for the formula's own.
  std::vector<const arithmetic::definition*> meanings_;
  total all_;
  total halves_;
  watchdog& guard_;
};

}  // namespace bj::proofs
