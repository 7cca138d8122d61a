#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/cause_tracer.h"

namespace bj {

/// Vivification makes a clause's literals false one by one, and propagates. If that ends in a
/// conflict, or makes another of them true or false, those that it took are a clause too, and often
/// a shorter one (Piette, Hamadi and Saïs, 2008; for learned clauses, Luo et al., 2017). Clauses
/// are taken in the order of their most frequent literals, so that each reuses choices of the last.
class vivifier {
 public:
  explicit vivifier(brain& state) : brain_(state), tracer_(state) {}

  /// Spends about `effort`. At the root, when settled.
  void run(ticks effort);

 private:
  enum class group : std::uint8_t { first_tier, second_tier, third_tier, original };

  static group group_of(const neuron& cell);
  std::vector<neuron_ref> schedule(group wanted);
  /// The more frequent of two literals has the lower rank.
  std::uint64_t rank(quanton literal) const {
    return std::uint64_t{~counts_[literal.code()]} << 32 | literal.code();
  }
  void vivify(neuron_ref ref);
  bool prepare(neuron_ref ref);
  void replace(neuron_ref ref);

  brain& brain_;
  cause_tracer tracer_;
  std::vector<std::uint32_t> counts_;
  std::vector<quanton> literals_;
};

}  // namespace bj
