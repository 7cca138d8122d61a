// Times incremental use through IPASIR beside CaDiCaL: bounded model checking, blocking clauses,
// activation literals and tiny solves. Both get the same calls, in turns, and must give the same
// answers. Times are CPU seconds.

#include <ccadical.h>
#include <ipasir.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "library/formula/random.h"

namespace {

using word = std::vector<int>;
using answers = std::vector<int>;

/// One of the two solvers, with gates on top.
class circuit {
 public:
  static constexpr int truth = 1;

  explicit circuit(bool peer)
      : peer_(peer ? ccadical_init() : nullptr), own_(peer ? nullptr : ipasir_init()) {
    // Or it prints when it meets a false clause.
    if (peer) ccadical_set_option(peer_, "quiet", 1);
    clause({truth});
  }
  circuit(const circuit&) = delete;
  circuit& operator=(const circuit&) = delete;
  ~circuit() { own_ != nullptr ? ipasir_release(own_) : ccadical_release(peer_); }

  int input() { return ++variables_; }
  void clause(std::initializer_list<int> literals) { clause(std::span(literals)); }
  void clause(std::span<const int> literals) {
    for (const int literal : literals) add(literal);
    add(0);
  }
  int solve(int assumption) {
    own_ != nullptr ? ipasir_assume(own_, assumption) : ccadical_assume(peer_, assumption);
    return own_ != nullptr ? ipasir_solve(own_) : ccadical_solve(peer_);
  }
  int value(int literal) {
    return own_ != nullptr ? ipasir_val(own_, literal) : ccadical_val(peer_, literal);
  }

  int choose(int condition, int then, int otherwise) {
    const int out = input();
    clause({-condition, -then, out});
    clause({-condition, then, -out});
    clause({condition, -otherwise, out});
    clause({condition, otherwise, -out});
    return out;
  }
  int both(int left, int right) {
    const int out = input();
    clause({-out, left});
    clause({-out, right});
    clause({out, -left, -right});
    return out;
  }
  int either(int left, int right) { return -both(-left, -right); }
  int differ(int left, int right) { return choose(left, -right, right); }
  int equals(const word& bits, unsigned value) {
    int all = truth;
    for (std::size_t bit = 0; bit < bits.size(); ++bit) {
      all = both(all, (value >> bit & 1) != 0 ? bits[bit] : -bits[bit]);
    }
    return all;
  }

 private:
  void add(int literal) {
    own_ != nullptr ? ipasir_add(own_, literal) : ccadical_add(peer_, literal);
  }

  CCaDiCaL* peer_;
  void* own_;
  int variables_ = truth;
};

/// Unrolls `step`, which moves the state on and returns whether it is bad, with one call a depth.
answers check_bounded(bool peer, word state, int depth, int (*step)(circuit&, word&)) {
  circuit gates(peer);
  answers found;
  for (int frame = 0; frame < depth; ++frame) found.push_back(gates.solve(step(gates, state)));
  return found;
}

/// Counts while an input allows. It is bad at 200.
int counter_step(circuit& gates, word& bits) {
  int carry = gates.input();
  for (int& bit : bits) {
    const int sum = gates.differ(bit, carry);
    carry = gates.both(bit, carry);
    bit = sum;
  }
  return gates.equals(bits, 200);
}

/// Passes a token round a ring while an input allows. Two tokens are bad.
int ring_step(circuit& gates, word& cells) {
  const int pass = gates.input();
  const word before = cells;
  int one = -circuit::truth;
  int two = -circuit::truth;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    cells[cell] = gates.choose(pass, before[(cell + 1) % cells.size()], before[cell]);
    two = gates.either(two, gates.both(one, cells[cell]));
    one = gates.either(one, cells[cell]);
  }
  return two;
}

/// A shift register with non-linear feedback and an input. One pattern is bad, and can be reached.
int shifter_step(circuit& gates, word& bits) {
  const int feedback = gates.differ(gates.both(bits[3], bits[11]), gates.differ(bits[0], bits[7]));
  std::rotate(bits.begin(), bits.begin() + 1, bits.end());
  bits.back() = gates.differ(feedback, gates.input());
  return gates.equals(bits, 0x5EED5EED);
}

/// Of the first `vars` variables after the constant.
int random_literal(bj::random_source& random, int vars) {
  const int var = 2 + static_cast<int>(random.below(vars));
  return random.coin() ? var : -var;
}

/// Adds so many clauses of three random literals, and `guard` unless that is 0.
void add_random(circuit& gates, bj::random_source& random, int vars, int clauses, int guard = 0) {
  for (int clause = 0; clause < clauses; ++clause) {
    const word literals{random_literal(random, vars), random_literal(random, vars),
                        random_literal(random, vars), guard};
    gates.clause(std::span(literals).first(guard == 0 ? 3 : 4));
  }
}

/// Lists 8,000 models of a loose formula, and forbids each by a clause over all variables.
answers blocking_clauses(bool peer, int vars) {
  bj::random_source random(1);
  circuit gates(peer);
  add_random(gates, random, vars, 5 * vars / 2);
  answers found;
  while (found.size() < 8000 && found.emplace_back(gates.solve(circuit::truth)) == 10) {
    word blocking;
    for (int var = 2; var < 2 + vars; ++var) blocking.push_back(-gates.value(var));
    gates.clause(blocking);
  }
  return found;
}

/// Each call has three clauses of its own under a new literal, which is then made false for good.
answers activation_literals(bool peer, int vars) {
  bj::random_source random(1);
  circuit gates(peer);
  add_random(gates, random, vars, 3 * vars);
  answers found;
  for (int active = 2 + vars; found.size() < 20'000; ++active) {
    add_random(gates, random, vars, 3, -active);
    if (found.emplace_back(gates.solve(active)) == 10) gates.value(2);
    gates.clause({-active});
  }
  return found;
}

/// A new solver for each of many formulas of 10 variables and 30 clauses.
answers tiny_solves(bool peer) {
  bj::random_source random(1);
  answers found;
  for (int formula = 0; formula < 5000; ++formula) {
    circuit gates(peer);
    add_random(gates, random, 10, 30);
    found.push_back(gates.solve(circuit::truth));
  }
  return found;
}

/// Prints the best of three runs for each solver. False if their answers differ.
bool compare(const std::string& name, const std::function<answers(bool)>& work) {
  double best[2] = {1e9, 1e9};
  answers found[2];
  for (int run = 0; run < 6; ++run) {
    const int peer = run % 2;
    const std::clock_t start = std::clock();
    found[peer] = work(peer != 0);
    best[peer] = std::min(best[peer], static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  const bool agree = found[0] == found[1];
  std::printf("%-14s %6zu %9.3f %9.3f %6.2f%s\n", name.c_str(), found[0].size(), best[0], best[1],
              best[0] / best[1], agree ? "" : "  ANSWERS DIFFER");
  std::fflush(stdout);
  return agree;
}

}  // namespace

int main() {
  const auto bounded = [](const word& start, int depth, int (*step)(circuit&, word&)) {
    return [=](bool peer) { return check_bounded(peer, start, depth, step); };
  };
  const auto zeros = [](std::size_t bits) { return word(bits, -circuit::truth); };
  word one_token = zeros(16);
  one_token[0] = circuit::truth;

  std::printf("%-14s %6s %9s %9s %6s\n", "work", "calls", "ben-jose", "cadical", "ratio");
  bool agree = compare("bmc counter", bounded(zeros(8), 250, counter_step));
  agree &= compare("bmc ring", bounded(one_token, 200, ring_step));
  agree &= compare("bmc shifter", bounded(zeros(32), 400, shifter_step));
  for (const int vars : {40, 400}) {
    const std::string size = std::to_string(vars);
    agree &= compare("blocking " + size, [=](bool peer) { return blocking_clauses(peer, vars); });
    agree &=
        compare("activation " + size, [=](bool peer) { return activation_literals(peer, vars); });
  }
  agree &= compare("tiny solves", tiny_solves);
  return agree ? 0 : 1;
}
