#include "library/kernel/exhaustion.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>
#include <span>

#include "library/formula/assertion.h"

namespace bj {
namespace {

// Positions among the cases. After these come the two literals of each input, and then the others.
constexpr std::uint32_t never = 0;
constexpr std::uint32_t always = 1;
constexpr std::uint32_t closed_cases = 2;
constexpr std::uint32_t first_input = 3;

/// After so many instructions it looks whether all cases are closed already.
constexpr std::size_t stretch = 128;
/// It is odd, so multiplying by it only changes the order of the rounds. The first few are then a
/// fair sample.
constexpr std::uint64_t scrambler = 0x9E3779B97F4A7C15;

using program_view = std::span<const exhaustion::instruction>;

/// The compiler picks the instructions of the function that this is inlined into.
template <std::size_t bytes>
[[gnu::always_inline]] inline void run_in_lanes(program_view program, exhaustion::cases* known) {
  using lanes [[gnu::vector_size(bytes)]] = std::uint64_t;
  for (const exhaustion::instruction step : program) {
#pragma GCC unroll 8
    for (std::size_t at = 0; at < known->words.size(); at += bytes / sizeof(std::uint64_t)) {
      lanes one;
      lanes other;
      lanes result;
      std::memcpy(&one, &known[step.one].words[at], bytes);
      std::memcpy(&other, &known[step.other].words[at], bytes);
      std::memcpy(&result, &known[step.before].words[at], bytes);
      result |= one & other;
      std::memcpy(&known[step.result].words[at], &result, bytes);
    }
  }
}

#ifdef __x86_64__
[[gnu::target("avx512f")]] void run_with_avx512(program_view program, exhaustion::cases* known) {
  run_in_lanes<64>(program, known);
}
[[gnu::target("avx2")]] void run_with_avx2(program_view program, exhaustion::cases* known) {
  run_in_lanes<32>(program, known);
}
#endif

void run_program(program_view program, exhaustion::cases* known,
                 [[maybe_unused]] bool may_use_vectors) {
#ifdef __x86_64__
  if (may_use_vectors && __builtin_cpu_supports("avx512f")) return run_with_avx512(program, known);
  if (may_use_vectors && __builtin_cpu_supports("avx2")) return run_with_avx2(program, known);
#endif
  run_in_lanes<16>(program, known);
}

/// The number of the first that is not closed, if any.
std::optional<std::size_t> first_open(const exhaustion::cases& closed) {
  for (std::size_t word = 0; word < closed.words.size(); ++word) {
    if (~closed.words[word] != 0) return 64 * word + std::countr_one(closed.words[word]);
  }
  return std::nullopt;
}

}  // namespace

exhaustion::exhaustion(cnf clauses, const std::vector<bool>& is_rule, std::vector<variable> inputs,
                       bool may_use_vectors, watchdog& guard)
    : clauses_(std::move(clauses)),
      inputs_(std::move(inputs)),
      may_use_vectors_(may_use_vectors),
      guard_(guard) {
  BJ_REQUIRE(inputs_.size() <= most_inputs && is_rule.size() == clauses_.size());
  num_rounds_ = std::uint64_t{1} << (inputs_.size() - std::min(inputs_.size(), inputs_of_round));
  known_.resize(reuse_places(compile(is_rule)));
  known_[always].words.fill(~std::uint64_t{0});
  for (std::size_t input = 0; input < std::min(inputs_.size(), inputs_of_round); ++input) {
    for (std::size_t each = 0; each < std::size_t{1} << inputs_of_round; ++each) {
      const std::size_t place = first_input + 2 * input + (each >> input & 1);
      known_[place].words[each / 64] |= std::uint64_t{1} << each % 64;
    }
  }
}

/// Each instruction gets a new place for its result, unless it closes cases. Returns the number of
/// places.
std::uint32_t exhaustion::compile(const std::vector<bool>& is_rule) {
  // By literal. One that no instruction so far has written is never known to be true.
  std::vector<std::uint32_t> places(clauses_.num_codes(), never);
  std::uint32_t num_places = first_input;
  for (const variable input : inputs_) {
    BJ_REQUIRE(input < clauses_.num_vars() && places[quanton(input, false).code()] == never);
    for (const bool negative : {false, true})
      places[quanton(input, negative).code()] = num_places++;
  }
  const std::uint32_t inputs_end = num_places;
  const auto emit = [&](std::uint32_t one, std::uint32_t other, std::uint32_t before) {
    program_.push_back({num_places, one, other, before});
    return num_places++;
  };

  for (clause_index at = 0; at < clauses_.size(); ++at) {
    const clause_view clause = clauses_[at];
    guard_.poll(clause.size());
    BJ_REQUIRE(!is_rule[at] || !clause.empty());
    std::uint32_t one = always;
    std::uint32_t other = always;
    for (const quanton literal : clause.subspan(is_rule[at] ? 1 : 0)) {
      one = one == always ? other : emit(one, other, never);
      other = places[(~literal).code()];
    }
    if (is_rule[at]) {
      std::uint32_t& place = places[clause[0].code()];
      BJ_REQUIRE(place == never || place >= inputs_end);
      place = emit(one, other, place);
    } else {
      program_.push_back({closed_cases, one, other, closed_cases});
    }
  }
  return num_places;
}

/// Lets results share a place where one is last read before the other is written, so that all fit
/// the cache. Drops the instructions whose results nothing reads. Returns the number of places
/// left.
std::uint32_t exhaustion::reuse_places(std::uint32_t num_places) {
  constexpr std::uint32_t unread = 0xFFFFFFFF;
  const auto inputs_end = static_cast<std::uint32_t>(first_input + 2 * inputs_.size());
  std::vector<std::uint32_t> renamed(num_places, unread);
  std::iota(renamed.begin(), renamed.begin() + inputs_end, 0);
  std::uint32_t num_left = inputs_end;
  std::vector<std::uint32_t> vacant;
  // Backwards, so a place is taken at its last reader, and is vacant again at its writer.
  for (std::size_t at = program_.size(); at-- > 0;) {
    instruction& step = program_[at];
    guard_.poll(2);
    step.result = renamed[step.result];
    if (step.result == unread) continue;
    if (step.result >= inputs_end) vacant.push_back(step.result);
    for (std::uint32_t* const operand : {&step.before, &step.one, &step.other}) {
      if (renamed[*operand] == unread) {
        if (vacant.empty()) vacant.push_back(num_left++);
        renamed[*operand] = vacant.back();
        vacant.pop_back();
      }
      *operand = renamed[*operand];
    }
  }
  std::erase_if(program_, [](const instruction& step) { return step.result == unread; });
  return num_left;
}

std::optional<std::vector<quanton>> exhaustion::advance() {
  BJ_REQUIRE(rounds_left() > 0);
  // Each bit of a case's number tells whether an input is false.
  const std::uint64_t first_case = rounds_done_ * scrambler << inputs_of_round;
  for (std::size_t input = inputs_of_round; input < inputs_.size(); ++input) {
    const std::size_t negative = first_case >> input & 1;
    known_[first_input + 2 * input + negative] = known_[always];
    known_[first_input + 2 * input + 1 - negative] = known_[never];
  }
  known_[closed_cases] = known_[never];
  std::optional<std::size_t> open = 0;
  for (program_view rest = program_; open && !rest.empty();) {
    const program_view part = rest.first(std::min(stretch, rest.size()));
    run_program(part, known_.data(), may_use_vectors_);
    guard_.poll(1 + part.size());
    rest = rest.subspan(part.size());
    open = first_open(known_[closed_cases]);
  }
  if (!open) {
    ++rounds_done_;
    return std::nullopt;
  }
  std::vector<quanton> values;
  values.reserve(inputs_.size());
  for (std::size_t input = 0; input < inputs_.size(); ++input) {
    values.emplace_back(inputs_[input], ((first_case | *open) >> input & 1) != 0);
  }
  return values;
}

}  // namespace bj
