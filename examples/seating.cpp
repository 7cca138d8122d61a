// Seats guests with the C++ wrapper. One solver takes both formulas, and keeps what it learns.
#include <ben_jose.hpp>
#include <iostream>

namespace {

constexpr long seats = 5;

long sits(long guest, long seat) { return (guest - 1) * seats + seat; }

std::vector<std::vector<long>> seating_rules(long guests) {
  std::vector<std::vector<long>> clauses;
  for (long guest = 1; guest <= guests; ++guest) {
    std::vector<long> somewhere;
    for (long seat = 1; seat <= seats; ++seat) {
      somewhere.push_back(sits(guest, seat));
      for (long other = 1; other < guest; ++other) {
        clauses.push_back({-sits(guest, seat), -sits(other, seat)});
      }
    }
    clauses.push_back(somewhere);
  }
  return clauses;
}

}  // namespace

int main() try {
  ben_jose::solver solver;
  for (const long guests : {5, 6}) {
    std::cout << guests << " guests, " << seats << " seats: ";
    if (solver.solve(seating_rules(guests)) == ben_jose::result::unsatisfiable) {
      std::cout << "impossible\n";
      continue;
    }
    long seat = 1;
    while (!solver.is_true(sits(1, seat))) ++seat;
    std::cout << "guest 1 takes seat " << seat << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
