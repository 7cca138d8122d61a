#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "library/io/dimacs.h"
#include "library/io/message_listener.h"
#include "library/proof/proof_stream.h"
#include "library/solver/findings.h"

namespace bj {

// What backs an answer, in the forms that users take away. Each call throws call_error if the solve
// did not keep what it needs, and each writer write_failure and `stopped` too.

/// Each has the value of a bj_proof_format_t.
enum class proof_format : std::uint8_t { json, drat, binary_drat, lrat, binary_lrat };

/// Of any format but JSON.
inline clausal_format clausal(proof_format format) {
  return {.hints = format == proof_format::lrat || format == proof_format::binary_lrat,
          .binary = format == proof_format::binary_drat || format == proof_format::binary_lrat};
}

const std::vector<clause_index>& core_of(const solve_findings& findings);
/// The same lines, numbered from 1, then 0.
std::vector<long> core_numbers(const solve_findings& findings);

/// Writes the core as DIMACS, in the user's numbering.
void write_core(const solve_findings& findings, const std::string& path, watchdog& guard);

void write_proof(const solve_findings& findings, const std::string& path, proof_format format,
                 watchdog& guard);

/// Writes the JSON proof under `root`, in a file named for the formula, and returns its path.
std::string store_proof(const instance& input, const proof_graph& proof, const std::string& source,
                        const std::string& root, watchdog& guard);

/// Writes the page that steps through the solve, whatever its answer.
void write_report(const solve_findings& findings, const std::string& path, watchdog& guard);

/// Returns one line on what was checked. Throws call_error if the formula cannot be read, or the
/// proof does not refute it.
std::string check_proof(const std::string& formula_path, const std::string& proof_path,
                        const read_options& reading, const message_listener& tell, watchdog& guard);

}  // namespace bj
