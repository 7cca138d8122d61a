#include "library/brain/replay.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "library/formula/assertion.h"

namespace bj {
namespace {

/// Antecedents lie all over the history, so this many are fetched ahead.
constexpr std::size_t lookahead = 16;

/// A set of ids that can be walked in both directions and tells each member's rank.
class id_set {
 public:
  explicit id_set(clause_id largest) : bits_(largest / 64 + 1) {}

  /// Tells whether `id` is new.
  bool insert(clause_id id) {
    const std::uint64_t bit = std::uint64_t{1} << (id % 64);
    if ((bits_[id / 64] & bit) != 0) return false;
    bits_[id / 64] |= bit;
    return true;
  }
  /// The largest member below `id`, or no_id.
  clause_id before(clause_id id) const {
    std::size_t word = id / 64;
    std::uint64_t rest = bits_below(id);
    while (rest == 0 && word > 0) rest = bits_[--word];
    return rest == 0 ? history::no_id
                     : static_cast<clause_id>(64 * word + 63 - std::countl_zero(rest));
  }
  /// Call once all members are in, before rank().
  void count() {
    std::uint32_t total = 0;
    for (const std::uint64_t word : bits_) {
      ranks_.push_back(std::exchange(total, total + std::popcount(word)));
    }
  }
  std::uint32_t rank(clause_id id) const { return ranks_[id / 64] + std::popcount(bits_below(id)); }

 private:
  std::uint64_t bits_below(clause_id id) const {
    return bits_[id / 64] & ((std::uint64_t{1} << (id % 64)) - 1);
  }

  std::vector<std::uint64_t> bits_;
  std::vector<std::uint32_t> ranks_;
};

class replayer {
 public:
  replayer(const history& past, clause_id empty_clause, variable num_vars, watchdog& guard)
      : past_(past),
        guard_(guard),
        needed_(empty_clause),
        false_from_(2 * std::size_t{num_vars}, history::no_id) {
    BJ_REQUIRE(!past.given(empty_clause) && past.literals(empty_clause).empty());
    step_ = empty_clause;
    need(empty_clause);
  }

  std::optional<refutation> run(std::size_t largest_core) {
    for (; step_ != history::no_id; step_ = needed_.before(step_)) {
      if (!past_.given(step_)) check_step();
      if (core_size_ > largest_core) return std::nullopt;
    }
    return gather();
  }

 private:
  struct use {
    clause_id used;
    clause_id last_user;
  };
  enum class outcome : std::uint8_t { conflict, done, too_early };

  /// The walk goes backwards, so the first step to need a clause is its last user.
  void need(clause_id id) {
    if (!needed_.insert(id)) return;
    uses_.push_back({id, step_});
    if (past_.given(id)) ++core_size_;
  }

  bool is_false(quanton literal) const { return false_from_[literal.code()] <= step_; }
  void make_false(quanton literal, clause_id from) {
    false_from_[literal.code()] = std::min(false_from_[literal.code()], from);
  }
  bool false_by_unit(quanton literal) const { return past_.unit(~literal) < step_; }

  void check_step() {
    const id_view antecedents = past_.antecedents(step_);
    for (const clause_id id : antecedents) BJ_REQUIRE(id < step_);
    for (const quanton literal : past_.literals(step_)) make_false(literal, step_);

    step_literals_ += past_.literals(step_).size();

    waiting_.assign(antecedents.begin(), antecedents.end());
    for (;;) {
      guard_.poll(2 * waiting_.size());
      std::size_t left = 0;
      for (std::size_t next = 0, fetched = 0; next < waiting_.size(); ++next) {
        for (; fetched < std::min(next + lookahead, waiting_.size()); ++fetched) {
          __builtin_prefetch(past_.address(waiting_[fetched]));
        }
        const clause_id id = waiting_[next];
        const outcome result = propagate(id);
        if (result == outcome::conflict) return;
        if (result == outcome::too_early) waiting_[left++] = id;
      }
      BJ_REQUIRE(left < waiting_.size());
      waiting_.resize(left);
    }
  }

  outcome propagate(clause_id id) {
    const clause_view clause = past_.literals(id);
    // Without branches, since nearly always exactly one literal is left, at any position.
    std::uint32_t num_open = 0;
    std::uint32_t open_codes = 0;
    for (const quanton literal : clause) {
      const std::uint32_t open = is_false(literal) ? 0 : 1;
      num_open += open;
      open_codes += open * literal.code();
    }
    quanton implied = quanton::from_code(open_codes);
    if (num_open != 1 || false_by_unit(implied)) {
      implied = quanton::falsity();
      for (const quanton literal : clause) {
        if (is_false(literal) || false_by_unit(literal) || literal == implied) continue;
        if (!implied.constant()) return outcome::too_early;
        implied = literal;
      }
      for (const quanton literal : clause) {
        if (is_false(literal) || literal == implied) continue;
        need(past_.unit(~literal));
        make_false(literal, past_.unit(~literal) + 1);
      }
    }
    if (implied.constant()) {
      need(id);
      return outcome::conflict;
    }
    if (!is_false(~implied)) need(id);
    make_false(~implied, step_);
    return outcome::done;
  }

  refutation gather() {
    needed_.count();
    std::vector<use> ordered(uses_.size());
    for (const use& entry : uses_) ordered[needed_.rank(entry.used)] = entry;

    refutation result;
    result.steps.reserve(ordered.size(), step_literals_);
    std::vector<clause_index> steps_before;
    for (const use& entry : ordered) {
      guard_.poll(past_.literals(entry.used).size());
      steps_before.push_back(result.steps.size());
      if (past_.given(entry.used)) {
        result.core.push_back(past_.position(entry.used));
      } else {
        result.steps.add(past_.literals(entry.used));
      }
    }
    for (const use& entry : ordered) {
      guard_.poll(2);
      auto& last_uses = past_.given(entry.used) ? result.core_last_use : result.last_use;
      last_uses.push_back(steps_before[needed_.rank(entry.last_user)]);
    }
    return result;
  }

  const history& past_;
  watchdog& guard_;
  id_set needed_;
  std::vector<use> uses_;
  clause_id step_ = 0;
  std::size_t step_literals_ = 0;
  std::size_t core_size_ = 0;
  /// For each literal, the earliest step in which it is false: the one being checked, or the one
  /// after a unit that is needed already. The walk goes backwards, so entries expire by themselves.
  std::vector<clause_id> false_from_;
  std::vector<clause_id> waiting_;
};

}  // namespace

std::optional<refutation> replay(const history& past, clause_id empty_clause, variable num_vars,
                                 std::size_t largest_core, watchdog& guard) {
  return replayer(past, empty_clause, num_vars, guard).run(largest_core);
}

}  // namespace bj
