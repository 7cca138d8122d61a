#include <charconv>
#include <exception>
#include <iostream>
#include <optional>
#include <string_view>
#include <vector>

#include "benchmarks/procedures/benchmarks.h"

namespace {

constexpr std::string_view usage =
    "usage: bench-procedures mass FORMULAS | cover | triples | seatings\n";

std::optional<std::uint32_t> number_in(std::string_view text) {
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end()) return std::nullopt;
  return number;
}

/// Whether all results were right. Nothing if the words name no benchmark.
std::optional<bool> run(const std::vector<std::string_view>& words) {
  using namespace bj::benchmarks;
  if (words.size() == 2 && words[0] == "mass") {
    if (const auto formulas = number_in(words[1])) return mass_test(*formulas, std::cout);
  }
  if (words.size() != 1) return std::nullopt;
  if (words[0] == "triples") return triples_growth(std::cout);
  if (words[0] == "seatings") return seatings(std::cout);
  if (words[0] != "cover") return std::nullopt;
  cover_growth(std::cout);
  return true;
}

}  // namespace

int main(int count, char** arguments) {
  try {
    const std::optional<bool> right = run({arguments + 1, arguments + count});
    if (right.value_or(false)) return 0;
    std::cerr << (right ? "bench-procedures: a result was wrong\n" : usage);
  } catch (const std::exception& fault) {
    std::cerr << "bench-procedures: " << fault.what() << '\n';
  }
  return 1;
}
