// bj-phi: solves one pigeonhole formula, and writes the page that steps through the run.

#include <ben_jose.hpp>
#include <boost/filesystem/operations.hpp>
#include <charconv>
#include <cstdio>
#include <fstream>

#include "library/io/dimacs_writer.h"
#include "programs/common/proof_viewer.h"
#include "programs/common/signals.h"
#include "programs/generate/families.h"

namespace bj::programs {
namespace {

constexpr const char* usage =
    "Usage: bj-phi N [-proof]\n"
    "Solves pigeonhole N, training in the current folder, and writes the steps of the run to\n"
    "phi_hole_N/phi_hole_N_all_steps.htm. With -proof it writes the JSON proof too.";

struct phi_request {
  long holes = 0;
  bool write_proof = false;
};

phi_request parse_request(const std::vector<std::string_view>& words) {
  phi_request asked;
  for (const std::string_view word : words) {
    const char* const end = word.data() + word.size();
    if (word == "-proof") {
      asked.write_proof = true;
    } else if (asked.holes != 0 || std::from_chars(word.data(), end, asked.holes).ptr != end) {
      throw std::invalid_argument("unexpected '" + std::string(word) + "'\n" + usage);
    }
  }
  if (asked.holes < 1) throw std::invalid_argument(std::string("N must be 1 or more\n") + usage);
  return asked;
}

/// Returns the file's path without its ending.
std::string write_formula(long holes) {
  // The plain numbering is the one that a reader of the page can follow.
  const cnf formula = generate::make_formula("php", {holes}, {.plain = true});
  const std::string name = "phi_hole_" + std::to_string(holes);
  boost::filesystem::create_directories(name);
  std::string stem = name + '/' + name;
  std::ofstream out(stem + ".cnf");
  write_dimacs(out, formula);
  if (!out.flush()) throw std::runtime_error("cannot write " + stem + ".cnf");
  return stem;
}

bool run(const phi_request& asked) {
  const std::string stem = write_formula(asked.holes);
  ben_jose::solver solver("");
  solver.on_message(
      [](bj_message_kind_t /*kind*/, const char* text) { std::fprintf(stderr, "%s\n", text); });
  solver.set_option("report", "1");
  // Otherwise the small sizes, which make the best pages, would be too cheap to store.
  solver.set_option("train_smallest", "1");
  bj_set_param_char(solver.handle(), bjp_write_proofs, static_cast<char>(asked.write_proof));

  const interrupt_on_signal signals(solver.handle());
  const ben_jose::result answer = solver.solve_file(stem + ".cnf");
  std::puts(bj_get_result_titles_string(solver.handle()));
  std::puts(bj_get_result_string(solver.handle()));
  const std::string page = stem + "_all_steps.htm";
  solver.write_report(page);
  std::printf("ALL_STEPS_PATH=%s\n", page.c_str());
  if (const char* const proof = bj_get_last_proof_path(solver.handle())) {
    std::printf("LAST_PROOF_PATH=%s\n", proof);
    std::printf("VIEWER_PATH=%s\n", write_root_viewer(solver, proof).c_str());
  }
  return answer == ben_jose::result::unsatisfiable;
}

}  // namespace
}  // namespace bj::programs

int main(int argc, char** argv) {
  try {
    const std::vector<std::string_view> words(argv + 1, argv + argc);
    if (words.size() == 1 && (words[0] == "-h" || words[0] == "--help")) {
      std::puts(bj::programs::usage);
      return 0;
    }
    return bj::programs::run(bj::programs::parse_request(words)) ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bj-phi: %s\n", error.what());
    return 1;
  }
}
