// The pigeonhole principle, in several encodings and with several kinds of dirt.

#include <algorithm>

#include "library/formula/substitution.h"
#include "programs/generate/family_groups.h"
#include "programs/generate/formula_builder.h"

namespace bj::generate {
namespace {

using at_most_one_encoding = void (formula_builder::*)(const literal_list&);

/// Returns a row of holes for each pigeon.
literal_table seat_pigeons(formula_builder& out, long pigeons, long holes,
                           at_most_one_encoding encoding = &formula_builder::at_most_one) {
  if (encoding == &formula_builder::at_most_one) {
    require_room(static_cast<double>(pigeons * pigeons * holes));
  }
  literal_table sits = out.fresh(pigeons, holes);
  for (const literal_list& pigeon : sits) out.add(pigeon);
  for (long hole = 0; hole < holes; ++hole) (out.*encoding)(column_of(sits, hole));
  return sits;
}

literal_table seat_each_once(formula_builder& out, long holes) {
  literal_table sits = seat_pigeons(out, holes + 1, holes);
  for (const literal_list& pigeon : sits) out.at_most_one(pigeon);
  return sits;
}

/// Each extra clause starts with three negative literals, so that it seldom helps a solver.
void seat_with_noise(formula_builder& out, long holes, long extra) {
  constexpr std::size_t negatives = 3;
  seat_pigeons(out, holes + 1, holes);
  const literal_list places = out.variables();
  for (long count = 0; count < extra; ++count) {
    literal_list clause = out.sample(places, negatives + out.random().below(3));
    for (std::size_t at = 0; at < std::min(negatives, clause.size()); ++at)
      clause[at] = ~clause[at];
    out.add(clause);
  }
}

void php(formula_builder& out, size_list sizes) { seat_pigeons(out, sizes[0] + 1, sizes[0]); }

void functional_php(formula_builder& out, size_list sizes) { seat_each_once(out, sizes[0]); }

void onto_php(formula_builder& out, size_list sizes) {
  const literal_table sits = seat_each_once(out, sizes[0]);
  for (long hole = 0; hole < sizes[0]; ++hole) out.add(column_of(sits, hole));
}

void binary_php(formula_builder& out, size_list sizes) {
  const long bits = sizes[0];
  const long holes = 1L << bits;
  const literal_table address = out.fresh(holes + 1, bits);
  for_each_subset(holes + 1, 2, [&](const std::vector<long>& pair) {
    for (long hole = 0; hole < holes; ++hole) {
      literal_list one_is_elsewhere;
      for (const long pigeon : pair) {
        for (long bit = 0; bit < bits; ++bit) {
          one_is_elsewhere.push_back(address[pigeon][bit] ^ ((hole >> bit & 1) != 0));
        }
      }
      out.add(one_is_elsewhere);
    }
  });
}

void dirty_php(formula_builder& out, size_list sizes) { seat_with_noise(out, sizes[0], sizes[1]); }

void side_effect_php(formula_builder& out, size_list sizes) {
  seat_pigeons(out, sizes[0] + 1, sizes[0]);
  const literal_list places = out.variables();
  const literal_list effects = out.fresh(sizes[1]);
  for (const quanton place : places) {
    const literal_list triggered = out.sample_with_signs(effects, 2);
    out.add({~place, triggered[0], triggered[1]});
  }
  // Half the density at which random 3-SAT turns unsatisfiable.
  for (long count = 0; count < 2 * sizes[1]; ++count) out.add(out.sample_with_signs(effects, 3));
}

void guarded_php(formula_builder& out, size_list sizes) {
  const long holes = sizes[0];
  require_room(static_cast<double>(holes * holes * holes) * static_cast<double>(sizes[1]));
  const literal_list guards = out.fresh(sizes[1]);
  out.add(guards);
  for (const quanton guard : guards) {
    formula_builder copy(out.random());
    seat_with_noise(copy, holes, holes * holes);
    const literal_list names = out.fresh(copy.formula().num_vars());
    for (const clause_view clause : copy.formula()) {
      literal_list guarded{~guard};
      for (const quanton literal : clause) guarded.push_back(image(names, literal));
      out.add(guarded);
    }
  }
}

template <at_most_one_encoding encoding>
void any_pigeons(formula_builder& out, size_list sizes) {
  seat_pigeons(out, sizes[0], sizes[1], encoding);
}

}  // namespace

std::vector<family> pigeonhole_families() {
  constexpr parameter holes{"HOLES", 1, large_size};
  constexpr parameter pigeons{"PIGEONS", 1, large_size};
  return {
      {"php", {holes}, "Pigeonhole: one more pigeon than there are holes. UNSAT.", php},
      {"functional-php", {holes}, "php, and no pigeon sits twice. UNSAT.", functional_php},
      {"onto-php", {holes}, "functional-php, and no hole stays empty. UNSAT.", onto_php},
      {"binary-php",
       {{"BITS", 1, 8}},
       "php on 2^BITS holes, which the pigeons name in binary. UNSAT.",
       binary_php},
      {"dirty-php",
       {holes, {"EXTRA", 0, large_size}},
       "php with EXTRA random clauses over the same variables. UNSAT.",
       dirty_php},
      {"side-effect-php",
       {holes, {"SIDE", 3, large_size}},
       "php in which each seat constrains some of SIDE more variables. UNSAT.",
       side_effect_php},
      {"guarded-php",
       {holes, {"COPIES", 1, large_size}},
       "Several dirty-php, each behind a switch, and one must be on. UNSAT.",
       guarded_php},
      {"pigeons",
       {pigeons, holes},
       "Any number of pigeons. SAT if PIGEONS <= HOLES, else UNSAT.",
       any_pigeons<&formula_builder::at_most_one>},
      {"ladder-pigeons",
       {pigeons, holes},
       "pigeons, with the ladder encoding of at-most-one.",
       any_pigeons<&formula_builder::at_most_one_by_ladder>},
      {"commander-pigeons",
       {pigeons, holes},
       "pigeons, with the commander encoding of at-most-one.",
       any_pigeons<&formula_builder::at_most_one_by_commanders>},
  };
}

}  // namespace bj::generate
