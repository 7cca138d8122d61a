#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/cause_tracer.h"

namespace bj {

/// Vivification makes a clause's literals false one by one, and propagates. If that ends in a
/// conflict, or makes another of them true or false, those that it took are a clause too, and often
/// a shorter one (Piette, Hamadi and Saïs, 2008; for learned clauses, Luo et al., 2017). If they
/// are all of it, the other clauses say as much, and it may go. Otherwise the last literal is tried
/// the other way, and goes if that fails (as in CaDiCaL and Kissat).
///
/// Clauses are taken in the order of their most frequent literals, so that each reuses choices of
/// the last.
class vivifier {
 public:
  vivifier(brain& state, const deducing_options& options)
      : brain_(state), options_(options), tracer_(state) {}

  /// Spends about `effort`. At the root, when settled.
  void run(ticks effort);

 private:
  enum class group : std::uint8_t { first_tier, second_tier, third_tier, original };

  group group_of(const neuron& cell) const;
  std::vector<neuron_ref> schedule(group wanted);
  /// The more frequent of two literals has the lower rank.
  std::uint64_t rank(quanton literal) const {
    return std::uint64_t{~counts_[literal.code()]} << 32 | literal.code();
  }
  bool prepare(neuron_ref ref);
  void vivify(neuron_ref ref);
  void try_last_literal(neuron_ref ref);
  void conclude(neuron_ref ref, cause last, clause_view last_literals);
  bool is_lasting(cause why) const;
  bool is_within_candidate(clause_view clause) const;
  void replace(neuron_ref ref);

  brain& brain_;
  const deducing_options& options_;
  cause_tracer tracer_;
  std::vector<std::uint32_t> counts_;
  /// Those of the candidate that are not fixed, by rank.
  std::vector<quanton> literals_;
};

}  // namespace bj
