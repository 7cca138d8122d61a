#include "library/training/pigeonhole_proof.h"

namespace bj {
namespace {

/// Rotations by the powers of this number add up to any other in few steps.
constexpr std::uint32_t rotation_base = 5;

/// Seats `pigeons` pigeons over `from` holes, each `shift` holes further along, among `holes`.
substitution shifted_seats(std::uint32_t pigeons, std::uint32_t from, std::uint32_t holes,
                           std::uint32_t shift) {
  substitution map;
  for (std::uint32_t pigeon = 0; pigeon < pigeons; ++pigeon) {
    for (std::uint32_t hole = 0; hole < from; ++hole) {
      map.push_back(seat(holes, pigeon, (hole + shift) % holes));
    }
  }
  return map;
}

}  // namespace

cnf pigeonhole_formula(std::uint32_t holes) {
  cnf formula = every_pigeon_sits(holes);
  for (std::uint32_t hole = 0; hole < holes; ++hole) {
    for (std::uint32_t one = 0; one < holes; ++one) {
      for (std::uint32_t other = one + 1; other <= holes; ++other) {
        formula.add({~seat(holes, one, hole), ~seat(holes, other, hole)});
      }
    }
  }
  return formula;
}

derivation implicit_pigeonhole_derivation(std::uint32_t holes, const digest& smaller) {
  derivation made;
  if (holes > 1) {
    // With the last pigeon in hole 0, the others crowd the rest. Rotating moves that hole along.
    made.maps.push_back(shifted_seats(holes, holes - 1, holes, 1));
    for (std::uint32_t shift = 1; shift < holes; shift *= rotation_base) {
      made.maps.push_back(shifted_seats(holes + 1, holes, holes, shift));
    }
    for (std::uint32_t hole = 0; hole < holes; ++hole) {
      derivation::use step{made.steps.size(), smaller, {0}};
      for (std::uint32_t left = hole, map = 1; left > 0; left /= rotation_base, ++map) {
        step.chain.insert(step.chain.end(), left % rotation_base, map);
      }
      made.uses.push_back(std::move(step));
      made.steps.add({~seat(holes, holes, hole)});
    }
  }
  made.steps.close();
  return made;
}

}  // namespace bj
