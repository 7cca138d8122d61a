#pragma once

namespace bj::sequences {

enum class planted {
  nothing,
  /// After a restart, a solver with the option "core" calls unsatisfiable text satisfiable.
  lie,
  /// IPASIR denies that a negative assumption failed.
  lost_assumption,
  /// Restarting a solver whose last solve was an error aborts.
  crash,
  /// The same never returns.
  hang
};

/// While it lives, the product as this program sees it has the fault.
class planted_fault {
 public:
  explicit planted_fault(planted fault);
  planted_fault(const planted_fault&) = delete;
  planted_fault& operator=(const planted_fault&) = delete;
  ~planted_fault();
};

}  // namespace bj::sequences
