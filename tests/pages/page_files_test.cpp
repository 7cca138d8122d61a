// What the library puts in the pages. browser_test.mjs tests what the pages make of it.

#include <sys/stat.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <string>

#include "library/io/dimacs.h"
#include "library/io/output_file.h"
#include "library/pages/proof_viewer.h"
#include "library/pages/run_report.h"
#include "tests/support/scratch_folder.h"

namespace bj {
namespace {

using Catch::Contains;

/// A folder for one page and one proof.
struct desk {
  /// What a browser takes for the text of the block `id`.
  std::string block(const std::string& id) const {
    const std::string text = testing::read_file(page);
    const std::string opening = "id=\"" + id + "\">";
    const std::size_t at = text.find(opening);
    if (at == std::string::npos) return "no such block";
    const std::size_t start = at + opening.size();
    return text.substr(start, text.find("</script", start) - start);
  }

  std::string report() {
    write_run_report(page, {formula, source, answer, values, core, trace, training, 1, 0.5}, guard);
    return block("data");
  }

  testing::scratch_folder folder;
  std::string page = folder.path() + "/page.htm";
  std::string proof = folder.path() + "/proof.json";
  watchdog guard;
  instance formula = read_dimacs_memory("p cnf 900 2\n7 -900 0\n-7 0\n", {}, guard);
  std::string source;
  verdict answer = verdict::unknown;
  model values;
  std::vector<clause_index> core;
  run_trace trace;
  training_counters training;
};

TEST_CASE_METHOD(desk, "a report has clauses, choices and the model in the user's numbering") {
  answer = verdict::satisfiable;
  values = {false, false};
  trace.events.emplace_back().literals = {quanton(1, true)};
  CHECK_THAT(report(), Contains(R"("clauses":[[7,-900],[-7]])") &&
                           Contains(R"("model":[-7,-900])") && Contains(R"("literals":[-900])"));
}

TEST_CASE_METHOD(desk, "a file name cannot leave its string or its block") {
  source = "</script><!--\"\\\xff\n.cnf";
  CHECK_THAT(report(), Contains("\"\\u003c/script>\\u003c!--\\\"\\\\\xEF\xBF\xBD\\n.cnf\","));
}

TEST_CASE_METHOD(desk,
                 "the report of a huge run stays small, and keeps the core and late choices") {
  constexpr clause_index huge = 400'000;
  const std::vector<quanton> wide(huge, quanton(1, false));
  for (clause_index added = 0; added < huge; ++added) formula.clauses.add({wide[0], ~wide[0]});
  answer = verdict::unsatisfiable;
  core = {1};
  for (int added = 0; added < 10; ++added) trace.events.emplace_back().literals = wide;
  trace.events.emplace_back().literals = {quanton(0, true)};
  const std::string data = report();
  CHECK(data.size() < 2'000'000);
  CHECK(data.find(R"("whole":false,"core":[1],"clauses":[[-7]],)") != std::string::npos);
  CHECK(data.ends_with(R"("literals":[-7]}]})"));

  for (clause_index index = 2; index < huge; ++index) core.push_back(index);
  CHECK(report().size() < 4'000'000);
}

TEST_CASE_METHOD(desk, "the viewer holds the whole proof, with nothing that could end its block") {
  const std::string padding(200'000, ' ');
  testing::write_file(proof, padding + R"({"source":"</script>"})");
  write_proof_viewer(page, proof, guard);
  CHECK(block("proof-text") == padding + R"({"source":"\u003c/script>"})");
  CHECK_THAT(block("data"), Contains(R"("copy":"held")"));
}

TEST_CASE_METHOD(desk, "the viewer goes without a proof that is missing, a pipe or huge") {
  std::string expected = "absent";
  SECTION("missing") {}
  SECTION("a pipe") { REQUIRE(::mkfifo(proof.c_str(), 0600) == 0); }
  SECTION("huge") {
    testing::write_file(proof, "{");
    REQUIRE(::truncate(proof.c_str(), off_t{1} << 30) == 0);
    expected = "too large";
  }
  write_proof_viewer(page, proof, guard);
  CHECK(block("proof-text") == "no such block");
  CHECK(block("data") == R"({"path":")" + proof + R"(","copy":")" + expected + "\"}");
}

TEST_CASE_METHOD(desk, "a page that cannot be written is an error") {
  CHECK_THROWS_AS(write_proof_viewer(folder.path() + "/no/page.htm", proof, guard), write_failure);
}

}  // namespace
}  // namespace bj
