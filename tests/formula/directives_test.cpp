#include <catch2/catch.hpp>

#include "tests/formula/reading.h"

namespace bj::testing {
namespace {

constexpr read_options counting{.directives = true, .limits = {}};
constexpr read_options relaxed_counting{.relaxed = true, .directives = true, .limits = {}};

/// Such as "pwmc 1 2 | 1: 25/100 75/100".
std::string asked_by(const instance& input) {
  watchdog guard;
  std::string text = input.question.type();
  for (const long name : input.question.shown.value_or(std::vector<long>())) {
    text += ' ' + std::to_string(name);
  }
  for (const auto& [name, if_true, if_false] : input.question.weights) {
    text += " | " + std::to_string(name) + ':';
    for (const fraction& weight : {if_true, if_false}) {
      text += ' ' + weight.numerator.decimal(guard) + '/' + weight.denominator.decimal(guard);
    }
  }
  return text;
}

}  // namespace

TEST_CASE("directives may repeat and stand anywhere") {
  const auto [text, question, warnings] = GENERATE(table<std::string, std::string, std::size_t>({
      {"p cnf 4 1\n1 2 3 0\n", "mc", 0},
      {"c ind 3 0\nc ind 1 3 0\np cnf 4 1\n1 2 3 0\n", "pmc 1 3", 0},
      {"c t pmc\r\np cnf 4 1\r\n1 2\r\nC  P\tshow +4 0 0\r\n3 0 c p show 2 0", "pmc 2 4", 0},
      {"p cnf 4 1\nc p show 0\n1 2 3 0\n", "pmc", 0},
      {"c t pmc\np cnf 4 1\n1 2 3 0\n", "pmc", 1},
      {"c t mc\np cnf 4 1\nc p show 1 2 3 4 0\n1 2 3 0\n", "mc", 0},
      {"p cnf 4 1 2\nc t pmc\nc p show 1 2 0\n1 2 3 0\n", "pmc 1 2", 0},
      {"p cnf 4 1 2\nc p show 1 2\n1 2 3 0\n", "pmc 1 2", 0},
      {"p cnf 4 1 3\nc p show 1 2 0\n1 2 3 0\n", "pmc 1 2", 1},
      {"p cnf 4 1 0\nc p show 0\n1 2 3 0\n", "pmc", 0},
      {"p cnf 4 1\nc t\nc p optshow 1 0\nc p optshow 2 0\n1 2 3 0\n", "mc", 1},
      {"c t wmc\np cnf 4 1\n1 2 3 0\n", "wmc", 0},
      {"p cnf 4 1\n1 2 3 0\nc p weight -4 .25 0\n", "wmc | 4: 75/100 25/100", 1},
      {"c p weight 1 -2.5E+2 0\nc p weight -1 3/7 0\np cnf 4 1\n1 2 3 0\nc p weight 1 -250 0\n",
       "wmc | 1: -250/1 3/7", 0},
      {"p cnf 4 1\nc p show 1 0\nc p weight 2 5 0\n1 2 3 0\n", "pwmc 1", 1},
      {"c t is the time\nc ind sets\nc p cnf 9 9\nc index 1 0\ncp show 1 0\np cnf 4 1\n1 2 3 0",
       "mc", 0},
  }));
  CAPTURE(text);
  const instance input = read_text(text, counting);
  CHECK(shown(input) == "4: 1 2 3 0");
  CHECK(asked_by(input) == question);
  CHECK(input.warnings.size() == warnings);
  const instance plain = read_text(text);
  CHECK(shown(plain) == "4: 1 2 3 0");
  CHECK(asked_by(plain) == "mc");
  CHECK(plain.warnings.empty());
}

TEST_CASE("a bad directive is an error with its line, but only for listing and counting") {
  const auto [line, words] = GENERATE(table<std::string, std::string>({
      {"c p show 1 x 0", "not 'x'"},
      {"c p show -1 0", "not '-1'"},
      {"c p show 1 0 2 0", "the end of the line"},
      {"c p show 1 2", "does not end in 0"},
      {"c p show", "does not end in 0"},
      {"c p show 4 0", "no variable 4"},
      {"c p show 99999999999999999999 0", "a variable"},
      {"c ind 1 1.5 0", "not '1.5'"},
      {"c p show1 0", "no directive"},
      {"c p weights 1 0.3 0", "no directive"},
      {"c ind: 1 0", "a blank"},
      {"c ind x 0", "a variable"},
      {"c ind 7 0", "no variable 7"},
      {"c t amc-complex", "must be mc"},
      {"c t pmc too", "not 'too'"},
      {"c t pmc", "another type"},
      {"c p weight", "a literal"},
      {"c p weight 0 0.5 0", "a literal"},
      {"c p weight -4 0.5 0", "no variable 4"},
      {"c p weight 1 0.5", "does not end in 0"},
      {"c p weight 1 0.5 0.5 0", "expected 0"},
      {"c p weight 2 0.4 0", "another weight"},
      {"c p weight 1 2 0", "literal -1 needs"},
      {"c p weight -1 0 0", "literal 1 needs"},
      {"c p weight 1 nan 0", "a weight"},
      {"c p weight 1 . 0", "a weight"},
      {"c p weight 1 --1 0", "a weight"},
      {"c p weight 1 1.2.3 0", "a weight"},
      {"c p weight 1 1/0 0", "a weight"},
      {"c p weight 1 1e99999 0", "a weight"},
      {"c p weight 1 0.4+0.2i 0", "a weight"},
  }));
  const std::string text =
      "c t pwmc\nc p weight 2 0.5 0\n" + line + "\np cnf 3 1\nc p show 1 2 0\n1 2 3 0\n";
  CAPTURE(line);
  const input_error error = error_in(text, counting);
  CHECK(error.line == 3);
  CHECK_THAT(error.what(), Catch::Contains(words));
  CHECK(shown(read_text(text)) == "3: 1 2 3 0");
}

TEST_CASE("a directive that goes against the type is refused, or with relaxed ignored aloud") {
  const std::string line = GENERATE("c p show 1 0", "c p weight 1 0.5 0");
  const std::string text = "c t mc\np cnf 3 1\n" + line + "\n1 2 3 0\n";
  CHECK(error_in(text, counting).line == 3);
  const instance input = read_text(text, relaxed_counting);
  CHECK(asked_by(input) == "mc");
  CHECK(input.warnings.size() == 1);
}

TEST_CASE("the header's third number shows a cut file, and a 0 there may be an empty clause") {
  CHECK_THAT(error_in("c t pmc\np cnf 3 1 2\n1 2 3 0\n", counting).what(),
             Catch::Contains("declares 2"));
  CHECK(shown(read_text("p cnf 3 2 0\nc p show 0\n1 2 3 0\n", counting)) == "3: 0 1 2 3 0");
}

TEST_CASE("relaxed reading warns once of each thing that it forgives") {
  const auto [text, formula, words] = GENERATE(table<std::string, std::string, std::string>({
      {"p cnf 2 3\n1 2\n1 -2 0\n-1 0\n", "2: 1 2 1 -2 0 -1 0", "2 of 3 clauses were found"},
      {"p cnf 2 1\n1 0\n2 0\n-1 0\n", "2: 1 0 2 0 -1 0", ":3:1: the header declares 1 clause"},
      {"p cnf 2 1\n3 4 0\n", "4: 3 4 0", ":2:1: literal 3 is beyond"},
      {"p cnf 2 1\n1 2", "2: 1 2 0", "does not end in 0"},
      {"1 0\n2 0\n", "2: 1 0 2 0", "no 'p cnf' header"},
      {"", "0:", "the empty formula"},
      {"p cnf 2 2 -1\n2 0\n1 0\n", "2: -1 2 0 1 0", "a third number"},
  }));
  CAPTURE(text);
  const instance input = read_text(text, {.relaxed = true, .limits = {}});
  CHECK(shown(input) == formula);
  REQUIRE(input.warnings.size() == 1);
  CHECK_THAT(input.warnings[0], Catch::Contains(words));
  CHECK_THAT(error_in(text).what(), Catch::Contains("--relaxed"));
  CHECK(read_text("p cnf 1 1\n1 0\n", {.relaxed = true, .limits = {}}).warnings.empty());
}

}  // namespace bj::testing
