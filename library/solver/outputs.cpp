#include "library/solver/outputs.h"

#include "library/formula/encoding.h"
#include "library/io/dimacs_writer.h"
#include "library/io/whole_file.h"
#include "library/pages/run_report.h"
#include "library/proof/check_proof.h"
#include "library/proof/json_writer.h"
#include "library/solver/root_folder.h"

namespace bj {
namespace {

/// Of the 64 digits of a SHA-256: short enough to read, and too many for two formulas to share.
constexpr std::size_t proof_name_length = 24;

[[noreturn]] void fail_without(const std::string& option) {
  throw call_error(error_code::wrong_state,
                   "there is no " + option +
                       ": that takes an unsatisfiable answer, with the option '" + option +
                       "' set before the solve");
}

}  // namespace

const std::vector<clause_index>& core_of(const solve_findings& findings) {
  const solve_record& record = findings.record;
  if (record.result != outcome::unsatisfiable || !record.options.want_core) fail_without("core");
  return findings.core;
}

std::vector<long> core_numbers(const solve_findings& findings) {
  std::vector<long> numbers;
  for (const clause_index index : core_of(findings)) numbers.push_back(index + 1);
  numbers.push_back(0);
  return numbers;
}

void write_core(const solve_findings& findings, const std::string& path, watchdog& guard) {
  const std::vector<clause_index>& core = core_of(findings);
  write_whole_file(path, guard,
                   [&](std::ostream& out) { write_dimacs(out, findings.input, core); });
}

void write_proof(const solve_findings& findings, const std::string& path, proof_format format,
                 watchdog& guard) {
  const std::optional<proof_graph>& proof = findings.found.proof;
  if (findings.record.result != outcome::unsatisfiable || !proof) fail_without("proof");
  if (format == proof_format::json) {
    write_json_proof(path, findings.input, *proof, findings.record.path.value_or(""), guard);
  } else {
    write_clausal_proof(path, findings.input, *proof, clausal(format), guard);
  }
}

std::string store_proof(const instance& input, const proof_graph& proof, const std::string& source,
                        const std::string& root, watchdog& guard) {
  std::string identity = encode(input.clauses);
  for (const long name : input.names) identity += ' ' + std::to_string(name);
  std::string path = make_skeleton_folder(root, "PROOFS") + '/' +
                     to_hex(sha256(identity)).substr(0, proof_name_length) + ".json";
  write_json_proof(path, input, proof, source, guard, if_present::replace);
  return path;
}

void write_report(const solve_findings& findings, const std::string& path, watchdog& guard) {
  const solve_record& record = findings.record;
  if (!record.options.want_trace || record.result == outcome::error) {
    throw call_error(error_code::wrong_state,
                     "there is no report: that takes a solve with the option 'report' set before");
  }
  const std::string source = record.path.value_or("");
  const solve_result& found = findings.found;
  write_run_report(path,
                   {.formula = findings.input,
                    .source = source,
                    .answer = found.answer,
                    .values = found.values,
                    .core = found.core,
                    .trace = found.trace,
                    .training = record.counters.training,
                    .laps = record.laps(),
                    .seconds = record.solve_seconds},
                   guard);
}

std::string check_proof(const std::string& formula_path, const std::string& proof_path,
                        const read_options& reading, const message_listener& tell,
                        watchdog& guard) {
  const instance formula = read_dimacs_file(formula_path, reading, guard);
  for (const std::string& warning : formula.warnings) {
    tell(message_kind::warning, formula_path + warning);
  }
  const check_result result = check_proof_file(formula, proof_path, guard);
  if (!result.verified) {
    throw call_error(error_code::proof_rejected, proof_path + ": " + result.message);
  }
  return result.message;
}

}  // namespace bj
