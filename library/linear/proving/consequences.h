#pragma once

#include <vector>

#include "library/kernel/derivation/propagator.h"
#include "library/linear/proving/counter.h"
#include "library/linear/proving/fragment.h"

namespace bj::linear {

/// Finds what each count of a counter implies in an encoding: the literals that unit propagation
/// sets, however the count is split between the counter's two halves. For an encoding that
/// propagates, those are all that the next counter up needs, so no search is left.
class consequence_finder {
 public:
  /// `known` has the encoding, whose variables are those of `proof`, and that each count implies
  /// the one below. It gets what is found too.
  consequence_finder(proofs::propagator& known, fragment& proof, watchdog& guard)
      : known_(known),
        proof_(proof),
        guard_(guard),
        sightings_(2 * std::size_t{proof.num_vars}),
        is_spent_(sightings_.size()) {}

  /// The halves must have been here before. `one` is the smaller.
  void derive(const counter& whole, const counter& one, const counter& other);

 private:
  struct sighting {
    /// The passes before this one are accounted for.
    std::uint32_t next_pass = 0;
    /// No pass has shown a count from here on that does not imply the literal.
    std::uint32_t needs = 0;
  };

  void make_pass(std::uint32_t share, const counter& whole, const counter& one,
                 const counter& other);
  void catch_up(sighting& seen) const;
  void add_lemma(quanton implied, std::uint32_t count, const counter& whole, const counter& one,
                 const counter& other);

  proofs::propagator& known_;
  fragment& proof_;
  watchdog& guard_;
  /// By literal.
  std::vector<sighting> sightings_;
  /// By literal: it is an output of an earlier counter. Larger counts imply it too, to no purpose.
  std::vector<bool> is_spent_;
  std::vector<quanton> seen_;
  /// For each pass so far, what a literal needs that the pass has not set.
  std::vector<std::uint32_t> needs_if_missed_;
};

}  // namespace bj::linear
