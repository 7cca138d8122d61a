#pragma once

#include <catch2/catch.hpp>
#include <numeric>

#include "library/proof/check_proof.h"
#include "library/proof/json_writer.h"
#include "library/proof/proof_stream.h"
#include "programs/generate/cardinality.h"
#include "tests/support/rounds.h"
#include "tests/support/scratch_folder.h"
#include "tests/training/solving.h"

namespace bj::testing {

inline constexpr int linear_rounds = scaled(30);

inline constexpr std::array all_encodings{
    generate::limit_encoding::direct, generate::limit_encoding::counter,
    generate::limit_encoding::totalizer, generate::limit_encoding::modulo_totalizer,
    generate::limit_encoding::network};

/// The engine that adds has every turn until it has nothing left to try.
inline solve_options adding_first() {
  solve_options options;
  options.linear.eager = options.want_core = options.want_proof = true;
  return options;
}

/// A model or a proof is checked too.
inline solved solve_by_adding(const cnf& formula, const solve_options& options = adding_first()) {
  skeleton store({});
  solved made = solve_checked(formula, store, options);
  CHECK(made.counters.linear.refused == 0);
  CHECK(made.counters.training.rejected_uses == 0);
  return made;
}

/// Requires that the engine gives this answer alone.
inline linear_counters answer_by_adding(const cnf& formula, verdict expected) {
  const solved made = solve_by_adding(formula);
  REQUIRE(made.result.answer == expected);
  REQUIRE(made.counters.deducing_work == 0);
  REQUIRE(made.counters.linear.sums + made.counters.linear.models > 0);
  return made.counters.linear;
}

inline instance as_instance(const cnf& formula) {
  instance input{formula, std::vector<long>(formula.num_vars()), formula.num_vars()};
  std::iota(input.names.begin(), input.names.end(), 1);
  return input;
}

inline check_result check_text(const cnf& formula, const std::string& proof) {
  watchdog guard;
  return check_proof_bytes(as_instance(formula), proof, guard);
}

/// Writes the proof as JSON, DRAT and LRAT, and requires that each checks.
inline void require_written_proofs(const cnf& formula, const proof_graph& proof) {
  const scratch_folder folder;
  const std::string path = folder.path() + "/proof";
  const instance input = as_instance(formula);
  watchdog guard;
  for (int format = 0; format < 3; ++format) {
    if (format == 0) write_json_proof(path, input, proof, "", guard);
    if (format > 0) write_clausal_proof(path, input, proof, {.hints = format == 2}, guard);
    const check_result checked = check_text(formula, read_file(path));
    INFO(format << ": " << checked.message);
    REQUIRE(checked.verified);
  }
}

inline cnf with_clause_dropped(const cnf& formula, random_source& random) {
  std::vector<clause_index> kept(formula.size());
  std::iota(kept.begin(), kept.end(), 0U);
  kept.erase(kept.begin() + random.below(kept.size()));
  return formula.subset(kept);
}

}  // namespace bj::testing
