#pragma once

#include <memory>
#include <optional>

#include "library/circuit/netlist.h"
#include "library/circuit/workshop.h"
#include "library/kernel/exhaustion.h"

namespace bj::circuits {

/// Tries all values of a circuit's inputs. A search learns little on multipliers, and takes about a
/// conflict for every few values of their inputs. Trying thousands of values takes less than one
/// conflict. It only lays the circuit out, and the kernel does the rest.
class exhaustive_search {
 public:
  /// Null if the circuit has too many inputs. `shop` must outlive it, and the circuit need not.
  static std::unique_ptr<exhaustive_search> of(const netlist& circuit, const workshop& shop);

  exhaustive_search(exhaustion cases, std::vector<clause_id> ids, const workshop& shop);

  /// About what is left to do, going by the rounds so far.
  ticks work_left() const;
  bool has_ended() const { return open_case_ || cases_.rounds_left() == 0; }
  /// Works for about `slice`.
  void run(ticks slice);

  /// Once it has ended: values of the inputs that break no constraint, if there are any.
  const std::optional<std::vector<quanton>>& open_case() const { return open_case_; }
  /// Otherwise: logs the empty clause. A proof has no such step, so there must be no streams.
  clause_id conclude();

 private:
  exhaustion cases_;
  std::vector<clause_id> ids_;
  const workshop& shop_;
  std::optional<std::vector<quanton>> open_case_;
  ticks spent_ = 0;
};

}  // namespace bj::circuits
