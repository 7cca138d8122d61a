#pragma once

#include <optional>
#include <vector>

#include "library/training/lookahead.h"

namespace bj {

/// The clauses of a formula that could be pigeons, and which of their literals exclude each other.
/// A literal excludes another when it propagates its negation, so any at-most-one encoding that
/// propagates will do.
class exclusions {
 public:
  exclusions(lookahead& state, watchdog& guard);

  /// Those whose literals exclude the most come first.
  const std::vector<clause_index>& pigeons() const { return pigeons_; }
  std::span<const clause_index> pigeons_with(quanton literal) const {
    return holding_[literal.code()];
  }
  /// Worked out when first asked for.
  const std::vector<quanton>& of(quanton literal);
  /// At first only binary clauses that are not pigeons count. That is cheap, and leaves out the
  /// accidental exclusions that would pass for holes. This switches to full propagation and back.
  void switch_depth();
  bool deep() const { return deep_; }
  bool crowding_is_likely() const { return likely_; }

 private:
  bool is_pigeon(quanton one, quanton other) const;
  void forget();
  void follow_binary_clauses(quanton literal);

  lookahead& state_;
  watchdog& guard_;
  /// By literal, how many more literals it implies than there are clauses that hold it.
  std::vector<std::int64_t> surplus_;
  std::vector<quanton> reached_;
  std::vector<bool> is_reached_;
  bool deep_ = false;
  std::vector<clause_index> pigeons_;
  flat_lists<clause_index> holding_;
  std::vector<std::vector<quanton>> excluded_;
  std::vector<bool> known_;
  /// Lists are forgotten when this many literals are kept, which bounds their memory.
  std::size_t kept_ = 0;
  bool likely_ = false;
};

}  // namespace bj
