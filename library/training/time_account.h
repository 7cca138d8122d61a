#pragma once

#include "library/brain/engine.h"

namespace bj {

/// The best sign that training has seen of the structure that it is good at.
enum class structure : std::uint8_t { plain, suggestive, symmetric };

/// Training's terms for its time. It gets a first look at the formula, and then a trial, which is
/// longer the more structure it has seen. The work that it has spared it may spend alone at first,
/// then at four ticks for each of the brain's, and in a long run one for one. So where it never
/// helps it costs a fortieth, and where it only seems to help it at worst doubles the ticks.
///
/// `next_step` is about what its next turn takes, and `recalling` what looking the answer up took.
engine::terms training_terms(const cnf& formula, structure signs, ticks earned, ticks next_step,
                             ticks recalling);

}  // namespace bj
