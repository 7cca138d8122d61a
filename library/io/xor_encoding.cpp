#include "library/io/xor_encoding.h"

#include <algorithm>
#include <bit>

#include "library/io/input_error.h"

namespace bj {
namespace {

/// A parity of so many variables is written out, in half of the clauses that they can form.
constexpr std::size_t widest_parity = 4;

struct parity {
  /// Positive, and all different.
  std::vector<quanton> members;
  bool is_odd = true;
};

/// A variable that is there twice cancels itself.
parity parity_of(const xor_line& line) {
  parity sum;
  std::vector<quanton> all;
  for (const long literal : line.literals) {
    sum.is_odd ^= literal < 0;
    all.emplace_back(quanton::from_dimacs(literal).var(), false);
  }
  std::ranges::sort(all);
  for (const quanton member : all) {
    if (!sum.members.empty() && sum.members.back() == member) {
      sum.members.pop_back();
    } else {
      sum.members.push_back(member);
    }
  }
  return sum;
}

/// Each clause rules out one assignment.
void write_out(clause_view members, bool is_odd, cnf& formula) {
  for (unsigned values = 0; values < 1U << members.size(); ++values) {
    if ((std::popcount(values) % 2 == 1) == is_odd) continue;
    for (std::size_t at = 0; at < members.size(); ++at) {
      formula.push(members[at] ^ ((values >> at & 1) != 0));
    }
    formula.close();
  }
}

}  // namespace

long encode_xor_lines(std::vector<xor_line>& lines, long user_vars, cnf& formula,
                      const input_limits& limits, watchdog& guard) {
  constexpr std::size_t most_literals_at_once = widest_parity << widest_parity;
  long largest = user_vars;
  const auto require_room = [&](long new_vars) {
    guard.poll(most_literals_at_once);
    if (largest + new_vars > input_limits::largest_variable || formula.size() >= limits.clauses ||
        formula.num_literals() + most_literals_at_once > limits.literals) {
      throw input_error(input_fault::file_too_big,
                        "the XOR lines need more variables or clauses than the limits allow");
    }
  };
  for (xor_line& line : lines) {
    line.clauses.first = formula.size();
    auto [members, is_odd] = parity_of(line);
    while (members.size() > widest_parity) {
      require_room(1);
      // A new variable stands for the last few, and takes their place.
      members.push_back(quanton::from_dimacs(++largest));
      write_out(clause_view(members).last(widest_parity), false, formula);
      members.erase(members.end() - widest_parity, members.end() - 1);
    }
    require_room(0);
    write_out(members, is_odd, formula);
    line.clauses.end = formula.size();
  }
  return largest - user_vars;
}

}  // namespace bj
