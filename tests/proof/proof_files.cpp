#include "tests/proof/proof_files.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <numeric>
#include <sstream>

#include "library/io/dimacs.h"
#include "library/io/dimacs_writer.h"
#include "library/proof/json_writer.h"

namespace bj::testing {

std::vector<std::string> proof_folder::names() const {
  std::vector<std::string> found;
  for (const auto& entry : std::filesystem::directory_iterator(folder_.path())) {
    found.push_back(entry.path().filename());
  }
  std::ranges::sort(found);
  return found;
}

std::string proof_folder::json_of(const sample_proof& sample, std::string_view source) const {
  watchdog guard;
  write_json_proof(path("proof"), sample.formula, sample.proof, source, guard);
  return read_file(path("proof"));
}

std::string proof_folder::drat_of(const sample_proof& sample, clausal_format format) const {
  watchdog guard;
  write_clausal_proof(path("proof"), sample.formula, sample.proof, format, guard);
  return read_file(path("proof"));
}

bool proof_folder::run(const std::string& command) const {
  return std::system(
             ("cd '" + folder_.path() + "' && { " + command + "; } >output 2>&1").c_str()) == 0;
}

bool proof_folder::drat_trim_accepts(const instance& formula, const std::string& proof) const {
  std::vector<clause_index> all(formula.clauses.size());
  std::iota(all.begin(), all.end(), 0);
  std::ostringstream dimacs;
  write_dimacs(dimacs, formula, all);
  write_file(path("formula.cnf"), dimacs.str());
  write_file(path("proof.drat"), proof);
  run("drat-trim formula.cnf proof.drat");
  return read_file(path("output")).find("s VERIFIED") != std::string::npos;
}

instance instance_of(const std::string& dimacs) {
  watchdog guard;
  return read_dimacs_memory(dimacs, {}, guard);
}

check_result check(const instance& formula, std::string_view proof) {
  watchdog guard;
  return check_proof_bytes(formula, proof, guard);
}

std::vector<drat_step> steps_of(const std::string& drat) {
  std::vector<drat_step> steps(1);
  std::istringstream words(drat);
  for (std::string word; words >> word;) {
    if (word == "d") {
      steps.back().deletion = true;
    } else if (word == "0") {
      steps.emplace_back();
    } else {
      steps.back().literals.push_back(std::stol(word));
    }
  }
  steps.pop_back();
  return steps;
}

std::string text_of(const std::vector<drat_step>& steps) {
  std::string text;
  for (const drat_step& step : steps) {
    if (step.deletion) text += "d ";
    for (const long literal : step.literals) text += std::to_string(literal) + ' ';
    text += "0\n";
  }
  return text;
}

}  // namespace bj::testing
