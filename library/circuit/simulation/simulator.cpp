#include "library/circuit/simulation/simulator.h"

#include <bit>
#include <cstring>

namespace bj::circuits {
namespace {

using instructions = std::span<const simulator::conjunction>;

/// `lanes` is a vector of words. The compiler picks the instructions of the function that this is
/// inlined into.
template <class lanes>
[[gnu::always_inline]] inline void execute(instructions program, wire_values* wires) {
  const auto mask = [](quanton literal) { return literal.negative() ? ~std::uint64_t{0} : 0; };
  for (const simulator::conjunction step : program) {
    const std::uint64_t* const one = wires[step.one.var()].words.data();
    const std::uint64_t* const other = wires[step.other.var()].words.data();
    std::uint64_t* const output = wires[step.output.var()].words.data();
#pragma GCC unroll 4
    for (std::size_t at = 0; at < wire_values::num_words; at += sizeof(lanes) / sizeof *one) {
      lanes left;
      lanes right;
      std::memcpy(&left, one + at, sizeof left);
      std::memcpy(&right, other + at, sizeof right);
      left = ((left ^ mask(step.one)) & (right ^ mask(step.other))) ^ mask(step.output);
      std::memcpy(output + at, &left, sizeof left);
    }
  }
}

void execute_portably(instructions program, wire_values* wires) {
  using lanes [[gnu::vector_size(16)]] = std::uint64_t;
  execute<lanes>(program, wires);
}

#ifdef __x86_64__
bool has_avx2() { return __builtin_cpu_supports("avx2"); }

[[gnu::target("avx2")]] void execute_with_avx2(instructions program, wire_values* wires) {
  using lanes [[gnu::vector_size(32)]] = std::uint64_t;
  execute<lanes>(program, wires);
}
#else
bool has_avx2() { return false; }

void execute_with_avx2(instructions program, wire_values* wires) {
  execute_portably(program, wires);
}
#endif

}  // namespace

simulator::simulator(const netlist& circuit, bool may_use_avx2, watchdog& guard)
    : guard_(guard), avx2_(may_use_avx2 && has_avx2()), zero_(circuit.num_vars()) {
  guard.poll(4 * ticks{zero_});
  wires_.resize(std::size_t{zero_} + 4);
  const quanton always(zero_, true);
  const quanton all_hold(zero_ + 2, false);
  const auto conjoin = [&](quanton& so_far, clause_view clause) {
    const bool first = so_far == always;
    const quanton holds = emit_clause(clause, first ? all_hold.var() : zero_ + 1);
    so_far = first ? holds : emit(all_hold, so_far, holds);
  };

  std::vector<bool> read(zero_);
  for (const variable var : circuit.gates()) {
    // The clauses of either sign say all. An output is true in them only where they force it.
    std::array<std::size_t, 2> literals{};
    circuit.each_clause_of(var, [&](clause_view clause, clause_id) {
      literals[clause[0].negative()] += clause.size();
    });
    const quanton output(var, literals[0] == 0 || (literals[1] != 0 && literals[1] < literals[0]));
    quanton unforced = always;
    circuit.each_clause_of(var, [&](clause_view clause, clause_id) {
      if (clause[0] == output) conjoin(unforced, clause.subspan(1));
    });
    finish(~output, unforced);
    for (const variable input : circuit.inputs_of(var)) read[input] = true;
  }

  quanton accepted = always;
  for (const clause_view clause : circuit.constraints.clauses) conjoin(accepted, clause);
  finish({zero_ + 3, false}, accepted);
  for (const quanton literal : circuit.constraints.clauses.literals()) read[literal.var()] = true;
  for (variable var = 0; var < zero_; ++var) {
    if (read[var] && circuit.kind_of(var) == netlist::kind::input) inputs_.push_back(var);
  }
}

quanton simulator::emit(quanton output, quanton one, quanton other) {
  guard_.poll(3);
  program_.push_back({output, one, other});
  return output;
}

quanton simulator::emit_clause(clause_view clause, variable spare) {
  if (clause.empty()) return {zero_, false};
  quanton all_false = ~clause[0];
  for (const quanton literal : clause.subspan(1)) {
    all_false = emit({spare, false}, all_false, ~literal);
  }
  return ~all_false;
}

/// A value on a spare wire is the last step's, which can write it to `output` instead.
void simulator::finish(quanton output, quanton value) {
  if (value.var() > zero_) {
    program_.back().output = output ^ value.negative();
  } else {
    emit(output, value, value);
  }
}

std::optional<std::uint32_t> simulator::run() {
  constexpr std::size_t batch = 1 << 16;
  for (instructions rest = program_; !rest.empty();) {
    const instructions part = rest.first(std::min(batch, rest.size()));
    (avx2_ ? execute_with_avx2 : execute_portably)(part, wires_.data());
    guard_.poll(part.size());
    rest = rest.subspan(part.size());
  }
  for (std::uint32_t word = 0; word < wire_values::num_words; ++word) {
    const std::uint64_t accepted = wires_[zero_ + 3].words[word];
    if (accepted != 0) return 64 * word + static_cast<std::uint32_t>(std::countr_zero(accepted));
  }
  return std::nullopt;
}

}  // namespace bj::circuits
