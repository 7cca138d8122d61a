#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "library/circuit/netlist.h"

namespace bj::circuits {

/// One wire's values under all the patterns of a round: a cache line.
struct alignas(64) wire_values {
  static constexpr std::uint32_t num_words = 8;
  static constexpr std::uint32_t num_patterns = 64 * num_words;

  bool at(std::uint32_t pattern) const { return (words[pattern / 64] >> pattern % 64 & 1) != 0; }
  void flip(std::uint32_t pattern) { words[pattern / 64] ^= std::uint64_t{1} << pattern % 64; }

  std::array<std::uint64_t, num_words> words{};
};

/// Evaluates a circuit under many patterns at once, one in each bit. Gates of any kind are first
/// compiled to a straight list of two-input ANDs, so a round has no branch to mispredict.
class simulator {
 public:
  simulator(const netlist& circuit, bool may_use_avx2, watchdog& guard);

  /// Those that a gate or a constraint reads.
  std::span<const variable> inputs() const { return inputs_; }
  /// The wire after the last variable's is always false.
  wire_values& operator[](variable var) { return wires_[var]; }
  const wire_values& operator[](variable var) const { return wires_[var]; }

  /// Computes all gates from the inputs. Gives a pattern that meets every constraint, if one does.
  std::optional<std::uint32_t> run();
  /// What run() charges.
  ticks cost() const { return program_.size() + 1; }

  /// Literals of wires.
  struct conjunction {
    quanton output;
    quanton one;
    quanton other;
  };

 private:
  quanton emit(quanton output, quanton one, quanton other);
  quanton emit_clause(clause_view clause, variable spare);
  void finish(quanton output, quanton value);

  watchdog& guard_;
  bool avx2_;
  /// Wires after the variables: false, two for parts of a gate, and the constraints' conjunction.
  variable zero_;
  std::vector<wire_values> wires_;
  std::vector<conjunction> program_;
  std::vector<variable> inputs_;
};

}  // namespace bj::circuits
