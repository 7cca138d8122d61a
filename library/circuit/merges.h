#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/proof_log.h"
#include "library/brain/reduction.h"

namespace bj::circuits {

/// A variable is proved equal to a literal or a constant.
struct equality {
  variable var = 0;
  quanton equal;
  /// By the sign that `var` has in it, each clause that says so. A constant takes only one.
  std::array<clause_id, 2> ids{no_id, no_id};

  /// What a unit says, or a binary clause together with the one of opposite signs. `id` is the
  /// clause's, and `other_id` that one's.
  static equality stated_by(clause_view clause, clause_id id = no_id, clause_id other_id = no_id) {
    const auto [low, high] = std::ranges::minmax(clause);
    if (clause.size() == 1) return {high.var(), quanton::truth() ^ high.negative(), {id, id}};
    equality claim{high.var(), low ^ !high.negative()};
    claim.ids[high.negative()] = id;
    claim.ids[!high.negative()] = other_id;
    return claim;
  }

  /// The clause in which `var` has this sign, made in `room`. Empty if it is trivially true.
  clause_view clause(bool negative, std::array<quanton, 2>& room) const {
    room = {quanton(var, negative), equal ^ !negative};
    if (room[1] == quanton::truth()) return {};
    return clause_view(room).first(room[1].constant() ? 1 : 2);
  }
  /// Calls `visit(clause, id)` for the one or two that are not.
  template <class visitor>
  void each_clause(const visitor& visit) const {
    std::array<quanton, 2> room;
    for (const bool negative : {false, true}) {
      if (const clause_view made = clause(negative, room); !made.empty())
        visit(made, ids[negative]);
    }
  }
};

/// The variables that have been replaced, and the rewriting of clauses by that, with its proof.
class merges {
 public:
  merges(variable num_vars, proof_log& log, watchdog& guard);

  /// The variable must not stand for another. What it is equal to may have been replaced.
  void add(equality proved);
  bool replaced(variable var) const { return equal_[var] != quanton(var, false); }
  quanton operator()(quanton literal) const { return image(equal_, literal); }
  std::span<const equality> all() const { return proved_; }

  /// Adds `clause`, which is logged as `id`, to `out` with its literals replaced and each only
  /// once, in their order. Tells whether it did: a clause that has become true is left out.
  bool rewrite(clause_view clause, clause_id id, logged_clauses& out);

 private:
  proof_log& log_;
  watchdog& guard_;
  substitution equal_;
  /// By variable, in proved_.
  std::vector<std::uint32_t> places_;
  std::vector<equality> proved_;
  std::vector<std::uint8_t> in_clause_;
  std::vector<quanton> literals_;
  std::vector<clause_id> hints_;
};

}  // namespace bj::circuits
