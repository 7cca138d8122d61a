#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/simplify/elimination_stack.h"

namespace bj {

/// One round of equivalent literal substitution. A binary clause is two implications, and literals
/// that imply each other, those of one strongly connected component, have one value. So one of them
/// can stand for all (Aspvall, Plass and Tarjan, 1979).
class substituter {
 public:
  substituter(brain& state, elimination_stack& stack);

  /// At the root, when settled. Tells whether it changed anything.
  bool run();

 private:
  /// A literal whose implications are being followed.
  struct frame {
    quanton literal;
    std::span<const watch> left;
    /// The earliest visit that it is known to reach.
    std::uint32_t lowest;
  };

  void find_components(quanton root);
  void close_component(quanton first);
  void log_implications(quanton source);
  bool rewrite(clause_view clause, clause_id id, bool learned, std::uint32_t glue);
  void rewrite_binaries(quanton literal);
  void retire(variable var);
  quanton representative(quanton literal) const { return representatives_[literal.code()]; }

  brain& brain_;
  elimination_stack& stack_;

  /// For each literal, the count of visits at its own. 0 before, and the largest number after its
  /// component is closed.
  std::vector<std::uint32_t> visits_;
  std::uint32_t num_visits_ = 0;
  std::vector<frame> path_;
  std::vector<quanton> unclosed_;
  std::vector<quanton> representatives_;
  /// Those that stand for more than themselves, in one of their signs.
  std::vector<quanton> leaders_;

  /// For each literal, the clause by which its representative implies it.
  std::vector<clause_id> implications_;
  std::vector<std::uint8_t> marked_;
  std::vector<quanton> literals_;
  std::vector<clause_id> hints_;
};

}  // namespace bj
