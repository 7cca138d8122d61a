#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj {

/// Refutes a formula by trying all values of a few of its variables, the inputs, thousands of cases
/// at once. In each case it goes through the clauses once, in order. A *rule* whose other literals
/// are false makes its first true, and the case is closed by a clause that is no rule and is false.
///
/// That is unit propagation, so it is sound whatever the inputs, the rules and their order are.
class exhaustion {
 public:
  static constexpr std::size_t most_inputs = 48;
  /// The first so many inputs vary within a round.
  static constexpr std::size_t inputs_of_round = 12;

  /// The inputs differ from each other, and no rule starts with one.
  exhaustion(cnf clauses, const std::vector<bool>& is_rule, std::vector<variable> inputs,
             bool may_use_vectors, watchdog& guard);

  /// Tries the next round. If a case stays open it gives that, and the round is still to do.
  std::optional<std::vector<quanton>> advance();
  std::uint64_t rounds_done() const { return rounds_done_; }
  std::uint64_t rounds_left() const { return num_rounds_ - rounds_done_; }
  const cnf& clauses() const { return clauses_; }

  /// For each case of a round, whether a literal is known to be true.
  struct alignas(64) cases {
    std::array<std::uint64_t, (1 << inputs_of_round) / 64> words{};
  };
  /// Sets `result` to (`one` and `other`) or `before`. Each is a position among the cases.
  struct instruction {
    std::uint32_t result;
    std::uint32_t one;
    std::uint32_t other;
    std::uint32_t before;
  };

 private:
  std::uint32_t compile(const std::vector<bool>& is_rule);
  std::uint32_t reuse_places(std::uint32_t num_places);

  cnf clauses_;
  std::vector<variable> inputs_;
  bool may_use_vectors_;
  watchdog& guard_;
  std::vector<cases> known_;
  std::vector<instruction> program_;
  std::uint64_t num_rounds_;
  std::uint64_t rounds_done_ = 0;
};

}  // namespace bj
