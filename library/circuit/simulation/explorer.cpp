#include "library/circuit/simulation/explorer.h"

#include <algorithm>
#include <bit>

namespace bj::circuits {
namespace {

constexpr std::size_t most_seeds = 64;
constexpr std::size_t most_seeds_from_round = 8;

}  // namespace

void explorer::take(const netlist& circuit) {
  const ticks before = guard_.spent();
  num_vars_ = circuit.num_vars();
  examples_ = {};
  simulator_.reset();
  simulator_.emplace(circuit, options_.avx2, guard_);
  if (classes_) {
    std::vector<bool> present(num_vars_);
    for (const variable var : simulator_->inputs()) present[var] = true;
    for (const variable var : circuit.gates()) present[var] = true;
    for (variable var = 0; var < num_vars_; ++var) {
      if (!present[var]) classes_->drop(var);
    }
  } else {
    for (std::uint32_t word = 0; word < wire_values::num_words; ++word) set_random(word);
    simulate();
    classes_.emplace(circuit, *simulator_, guard_);
    classes_->refine(*simulator_, telling_);
  }
  counters_.simulation_work += guard_.spent() - before;
}

std::size_t explorer::run() {
  const ticks before = guard_.spent();
  if (has_counterexamples()) {
    set_near_examples();
  } else {
    for (std::uint32_t word = 0; word < wire_values::num_words; ++word) {
      if (seeds_.empty() || word == 0) {
        set_random(word);
      } else {
        set_near_seed(word);
      }
    }
  }
  simulate();
  telling_.clear();
  const std::size_t splits = classes_->refine(*simulator_, telling_);
  keep_seeds();
  counters_.simulation_work += guard_.spent() - before;
  return splits;
}

void explorer::set_random(std::uint32_t word) {
  for (const variable input : simulator_->inputs())
    (*simulator_)[input].words[word] = random_.next();
}

void explorer::set_near_seed(std::uint32_t word) {
  const std::span<const variable> inputs = simulator_->inputs();
  if (inputs.empty()) return;
  // The latest have reached furthest.
  const std::size_t age = random_.below(1 + random_.below(seeds_.size()));
  const std::vector<bool>& seed = seeds_[(seeds_made_ - 1 - age) % most_seeds];
  for (const variable input : inputs) {
    (*simulator_)[input].words[word] = input < seed.size() && seed[input] ? ~std::uint64_t{0} : 0;
  }
  // From one input to a quarter of them, each order of magnitude as often.
  const std::size_t flips = std::size_t{1} << random_.below(std::bit_width(inputs.size() / 4));
  for (std::size_t flip = 0; flip < 64 * flips; ++flip) {
    (*simulator_)[inputs[random_.below(inputs.size())]].flip(64 * word +
                                                             static_cast<std::uint32_t>(flip % 64));
  }
  guard_.poll(32 * flips);
}

/// Each gets an equal share of the patterns, in which the inputs that it leaves open are random.
/// The first of them is exact, and each other changes one or two of its inputs.
void explorer::set_near_examples() {
  for (std::uint32_t word = 0; word < wire_values::num_words; ++word) set_random(word);
  const std::uint32_t share = wire_values::num_patterns / std::bit_ceil(examples_.size());
  std::uint32_t first = 0;
  for (const clause_view example : examples_) {
    const std::uint64_t mask =
        share >= 64 ? ~std::uint64_t{0} : ((1ULL << share) - 1) << first % 64;
    for (const quanton literal : example) {
      for (std::uint32_t word = first / 64; word <= (first + share - 1) / 64; ++word) {
        std::uint64_t& bits = (*simulator_)[literal.var()].words[word];
        bits = literal.negative() ? bits & ~mask : bits | mask;
      }
    }
    for (std::uint32_t pattern = 1; pattern < share && !example.empty(); ++pattern) {
      for (std::uint32_t flip = 0; flip <= pattern % 2; ++flip) {
        (*simulator_)[example[random_.below(example.size())].var()].flip(first + pattern);
      }
    }
    guard_.poll(example.size() + share);
    first += share;
  }
  examples_ = {};
}

void explorer::simulate() {
  guard_.poll(wire_values::num_words * simulator_->inputs().size());
  counters_.patterns += wire_values::num_patterns;
  const std::optional<std::uint32_t> accepted = simulator_->run();
  if (!accepted) return;
  found.emplace(num_vars_);
  for (variable var = 0; var < num_vars_; ++var) (*found)[var] = (*simulator_)[var].at(*accepted);
}

void explorer::keep_seeds() {
  const std::span<const variable> inputs = simulator_->inputs();
  if (inputs.empty()) return;
  std::ranges::sort(telling_);
  telling_.erase(std::unique(telling_.begin(), telling_.end()), telling_.end());
  random_.shuffle(telling_);
  telling_.resize(std::min(telling_.size(), most_seeds_from_round));
  for (const std::uint32_t pattern : telling_) {
    if (seeds_.size() < most_seeds) seeds_.emplace_back();
    std::vector<bool>& seed = seeds_[seeds_made_++ % most_seeds];
    seed.assign(inputs.back() + 1, false);
    for (const variable input : inputs) seed[input] = (*simulator_)[input].at(pattern);
    guard_.poll(inputs.size() / 2);
  }
}

}  // namespace bj::circuits
