#pragma once

#include <optional>
#include <vector>

#include "library/circuit/simulation/wire_classes.h"
#include "library/circuit/workshop.h"
#include "library/formula/random.h"

namespace bj::circuits {

/// Chooses the patterns to simulate, and keeps the classes that they leave. Random patterns never
/// raise a wire that needs thirty inputs to be just so, but a pattern near one that needed
/// twenty-five may. So, as a fuzzer does, it keeps the patterns that have split a class, and tries
/// small changes of them. It does the same with each counterexample (Mishchenko et al., 2006).
class explorer {
 public:
  explicit explorer(const workshop& shop)
      : options_(shop.options),
        guard_(shop.guard),
        counters_(shop.counters),
        random_(shop.deducing.seed) {}

  /// From now on it simulates `circuit`. What that shares with the last one computes the same.
  void take(const netlist& circuit);
  /// The next circuit has nothing to do with the last.
  void forget() {
    classes_.reset();
    seeds_.clear();
    seeds_made_ = 0;
  }

  /// Values of some inputs, for the next round.
  void add_counterexample(clause_view inputs) { examples_.add(inputs); }
  bool has_counterexamples() const { return !examples_.empty(); }
  bool is_full() const { return examples_.size() >= most_examples; }

  /// Simulates a round, and gives the number of classes that it split off.
  std::size_t run();
  /// About what that takes.
  ticks cost() const { return simulator_->cost() + 2 * classes_->num_members(); }

  wire_classes& classes() { return *classes_; }
  /// Of the circuit, once a pattern has met all its constraints.
  std::optional<model> found;

 private:
  static constexpr std::uint32_t most_examples = 64;

  void set_random(std::uint32_t word);
  void set_near_seed(std::uint32_t word);
  void set_near_examples();
  void simulate();
  void keep_seeds();

  const circuit_options& options_;
  watchdog& guard_;
  circuit_counters& counters_;
  random_source random_;
  variable num_vars_ = 0;
  std::optional<simulator> simulator_;
  std::optional<wire_classes> classes_;
  cnf examples_;
  /// Patterns that have split a class, each by variable as far as the inputs go.
  std::vector<std::vector<bool>> seeds_;
  std::size_t seeds_made_ = 0;
  std::vector<std::uint32_t> telling_;
};

}  // namespace bj::circuits
