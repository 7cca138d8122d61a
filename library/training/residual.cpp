#include <algorithm>
#include <optional>
#include <unordered_map>

#include "library/formula/occurrences.h"
#include "library/formula/random.h"
#include "library/training/neuromap.h"

namespace bj {
namespace {

/// A definition has at most this many clauses for each sign: enough for a parity of five.
constexpr std::uint32_t widest_definition = 16;
/// Nor is any of them longer than this, or each variable of a long clause would read all of it.
constexpr std::size_t longest_definition = 64;
/// Subsumption stops after this many ticks for each literal of the formula.
constexpr ticks subsumption_effort = 100;

class residual_builder {
 public:
  residual_builder(const lookahead& state, watchdog& guard)
      : guard_(guard),
        clauses_(state.formula().num_vars()),
        count_(clauses_.num_codes()),
        marked_(clauses_.num_codes()) {
    result_.repairs = cnf(clauses_.num_vars());
    for (const quanton literal : state.trail()) result_.repairs.add({literal});
    clauses_.reserve(state.formula().size(), state.formula().num_literals());
    each_clause(state.formula(), guard, [&](clause_index, clause_view clause) {
      for (const quanton literal : clause) {
        if (state.is_true(literal)) return;
      }
      for (const quanton literal : clause) {
        if (state.is_false(literal)) continue;
        clauses_.push(literal);
        ++count_[literal.code()];
      }
      clauses_.close();
      shortened_.push_back(clauses_[clauses_.size() - 1].size() < clause.size() ? 1 : 0);
    });
    dropped_.resize(clauses_.size());
  }

  residual run() && {
    drop_subsumed();
    drop_unneeded_variables();
    if (!any_dropped_) return {std::move(clauses_), std::move(result_.repairs)};
    result_.remaining = cnf(clauses_.num_vars());
    result_.remaining.reserve(clauses_.size(), clauses_.num_literals());
    each_clause(clauses_, guard_, [&](clause_index index, clause_view clause) {
      if (dropped_[index] == 0) result_.remaining.add(clause);
    });
    return std::move(result_);
  }

 private:
  /// A clause, listed under its rarest literal, with a bit for each literal to rule it out fast.
  struct listed {
    clause_index index = 0;
    std::uint64_t bits = 0;
  };

  static std::uint64_t bits_of(clause_view clause) {
    std::uint64_t bits = 0;
    for (const quanton literal : clause) bits |= std::uint64_t{1} << (literal.code() & 63);
    return bits;
  }

  void drop(clause_index index) {
    dropped_[index] = 1;
    any_dropped_ = true;
    for (const quanton literal : clauses_[index]) --count_[literal.code()];
  }

  void mark(clause_view clause, std::uint8_t mark) {
    for (const quanton literal : clause) marked_[literal.code()] = mark;
  }

  /// Lists the clauses that are shortened, or else the others that could subsume one of those.
  flat_lists<listed> list_by_rarest(std::uint8_t shortened, const std::vector<bool>& in_shortened) {
    return {clauses_.num_codes(), [&](const auto& add) {
              each_clause(clauses_, guard_, [&](clause_index index, clause_view clause) {
                if (shortened_[index] != shortened || !in_shortened[clause[0].code()]) return;
                const quanton rarest = *std::min_element(
                    clause.begin(), clause.end(), [&](quanton one, quanton other) {
                      return count_[one.code()] < count_[other.code()];
                    });
                add(rarest.code(), listed{index, bits_of(clause)});
              });
            }};
  }

  /// A clause also counts as subsumed by a copy of it that is still there.
  bool subsumed(clause_index index, const flat_lists<listed>& lists) {
    const clause_view clause = clauses_[index];
    const auto has_entries = [&](quanton literal) { return !lists[literal.code()].empty(); };
    if (std::none_of(clause.begin(), clause.end(), has_entries)) return false;
    const std::uint64_t bits = bits_of(clause);
    const auto is_marked = [&](quanton member) { return marked_[member.code()] != 0; };
    const auto within = [&](const listed& other) {
      if ((other.bits & ~bits) != 0 || other.index == index || dropped_[other.index] != 0)
        return false;
      const clause_view subset = clauses_[other.index];
      guard_.poll(1 + subset.size() / 4);
      return std::all_of(subset.begin(), subset.end(), is_marked);
    };
    mark(clause, 1);
    const bool found = std::any_of(clause.begin(), clause.end(), [&](quanton literal) {
      const std::span<const listed> others = lists[literal.code()];
      guard_.poll(1 + others.size() / 4);
      return std::any_of(others.begin(), others.end(), within);
    });
    mark(clause, 0);
    return found;
  }

  void drop_subsumed() {
    std::vector<bool> in_shortened(clauses_.num_codes());
    bool any = false;
    for (clause_index index = 0; index < clauses_.size(); ++index) {
      if (shortened_[index] == 0) continue;
      any = true;
      for (const quanton literal : clauses_[index]) in_shortened[literal.code()] = true;
    }
    if (!any) return;
    const flat_lists<listed> short_lists = list_by_rarest(1, in_shortened);
    const flat_lists<listed> other_lists = list_by_rarest(0, in_shortened);
    const ticks deadline = guard_.spent() + subsumption_effort * clauses_.num_literals();
    for (clause_index index = 0; index < clauses_.size(); ++index) {
      if (guard_.spent() >= deadline) return drop_repeats();
      if (subsumed(index, short_lists) ||
          (shortened_[index] != 0 && subsumed(index, other_lists))) {
        drop(index);
      }
    }
  }

  /// The part of subsumption that a neuromap cannot do without.
  void drop_repeats() {
    std::unordered_multimap<std::uint64_t, clause_index> by_hash;
    const auto is_marked = [&](quanton member) { return marked_[member.code()] != 0; };
    for (clause_index index = 0; index < clauses_.size(); ++index) {
      if (dropped_[index] != 0) continue;
      const clause_view clause = clauses_[index];
      guard_.poll(8 + clause.size());
      std::uint64_t hash = 0;
      for (const quanton literal : clause) hash += mix(literal.code());
      const auto [first, last] = by_hash.equal_range(hash);
      mark(clause, 1);
      const bool repeated = std::any_of(first, last, [&](const auto& entry) {
        return std::ranges::all_of(clauses_[entry.second], is_marked);
      });
      mark(clause, 0);
      if (repeated) {
        drop(index);
      } else {
        by_hash.emplace(hash, index);
      }
    }
  }

  /// Whether every clause with the literal clashes, elsewhere too, with every one with its
  /// negation.
  bool only_defined(quanton literal, const flat_lists<clause_index>& holding) {
    for (const clause_index one : holding[literal.code()]) {
      if (dropped_[one] != 0) continue;
      if (clauses_[one].size() > longest_definition) return false;
      mark(clauses_[one], 1);
      marked_[literal.code()] = 0;
      const auto clashes = [&](clause_index other) {
        if (dropped_[other] != 0) return true;
        guard_.poll(std::min(clauses_[other].size(), longest_definition));
        return clauses_[other].size() <= longest_definition &&
               std::any_of(clauses_[other].begin(), clauses_[other].end(),
                           [&](quanton member) { return marked_[(~member).code()] != 0; });
      };
      const std::span<const clause_index> others = holding[(~literal).code()];
      const bool all_clash = std::all_of(others.begin(), others.end(), clashes);
      mark(clauses_[one], 0);
      guard_.poll(clauses_[one].size() / 2);
      if (!all_clash) return false;
    }
    return true;
  }

  /// The literal of `var` in the fewest clauses, if so few that it may be a mono or a definition.
  std::optional<quanton> candidate(variable var) const {
    const quanton positive(var, false);
    const quanton rarer = positive ^ (count_[(~positive).code()] < count_[positive.code()]);
    const std::uint32_t more = count_[(~rarer).code()];
    if (more == 0 || (count_[rarer.code()] > 0 && more > widest_definition)) return std::nullopt;
    return rarer;
  }

  /// Some value of such a variable satisfies all its clauses, whatever the others are.
  void drop_unneeded_variables() {
    std::vector<variable> waiting;
    std::vector<bool> is_waiting(clauses_.num_vars());
    const auto wait = [&](variable var) {
      if (is_waiting[var] || !candidate(var)) return;
      waiting.push_back(var);
      is_waiting[var] = true;
    };
    for (variable var = 0; var < clauses_.num_vars(); ++var) wait(var);
    if (waiting.empty()) return;
    const flat_lists<clause_index> holding = occurrences(clauses_, guard_);
    while (!waiting.empty()) {
      const std::optional<quanton> rarer = candidate(waiting.back());
      is_waiting[waiting.back()] = false;
      waiting.pop_back();
      if (!rarer || !only_defined(*rarer, holding)) continue;
      for (const quanton side : {*rarer, ~*rarer}) {
        for (const clause_index index : holding[side.code()]) {
          if (dropped_[index] != 0) continue;
          if (side == *rarer) note_repair(side, clauses_[index]);
          drop(index);
          for (const quanton literal : clauses_[index]) wait(literal.var());
          guard_.poll(clauses_[index].size());
        }
      }
      result_.repairs.add({~*rarer});
    }
  }

  void note_repair(quanton witness, clause_view clause) {
    result_.repairs.push(witness);
    result_.repairs.add(clause);
  }

  watchdog& guard_;
  cnf clauses_;
  std::vector<std::uint32_t> count_;
  std::vector<std::uint8_t> marked_;
  std::vector<std::uint8_t> shortened_;
  std::vector<std::uint8_t> dropped_;
  bool any_dropped_ = false;
  residual result_;
};

}  // namespace

residual residual_of(const lookahead& state, watchdog& guard) {
  return residual_builder(state, guard).run();
}

}  // namespace bj
