#include "library/brain/replay.h"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "library/brain/id_set.h"
#include "library/formula/assertion.h"

namespace bj {
namespace {

/// Antecedents lie all over the history, so this many are fetched ahead.
constexpr std::size_t lookahead = 16;

/// A step's place in the replay, which starts at 0 with the empty clause.
using replay_turn = std::uint32_t;
constexpr replay_turn no_turn = ~replay_turn{0};

/// Which of the formula's clauses are needed, by any of the searches.
struct core_marks {
  void mark(clause_index position) {
    if (position >= needed.size()) needed.resize(2 * std::size_t{position} + 1);
    size += needed[position] ? 0 : 1;
    needed[position] = true;
  }

  std::vector<bool> needed;
  std::size_t size = 0;
};

/// Checks the needed steps of one history, from the last to the first.
class step_replayer {
 public:
  step_replayer(const history& past, variable num_vars, core_marks& core, watchdog& guard)
      : past_(past),
        core_(core),
        guard_(guard),
        needed_(past.end()),
        step_(past.end()),
        false_from_(2 * std::size_t{num_vars}, history::no_id) {}

  /// The walk goes backwards, so the first step to need a clause is its last user.
  void need(clause_id id, replay_turn user) {
    if (!needed_.insert(id)) return;
    if (past_.given(id)) {
      core_.mark(past_.position(id));
    } else {
      uses_.push_back({id, user});
    }
  }
  /// Needs a clause for a search that borrowed it. The walk must still be on its way there, or the
  /// step would go unchecked.
  void lend(clause_id id, clause_view clause) {
    BJ_REQUIRE(id < step_);
    const clause_view own = past_.literals(id);
    BJ_REQUIRE(std::equal(own.begin(), own.end(), clause.begin(), clause.end()));
    need(id, no_turn);
  }

  /// Moves to the next needed clause from `start` on. With none left, it stays at `start`.
  bool advance(clause_id start) {
    const clause_id next = needed_.before(step_, start);
    step_ = next == history::no_id ? start : next;
    return next != history::no_id;
  }
  clause_id step() const { return step_; }
  void check(replay_turn turn) {
    user_ = turn;
    check_step();
  }

  /// Once the walk is over: settles what last_user() says.
  void finish() {
    BJ_REQUIRE(!advance(0));
    last_users_.assign(needed_.count(), no_turn);
    for (const use& entry : uses_) {
      last_user(entry.used) = entry.user;
      guard_.poll(2);
    }
  }
  replay_turn& last_user(clause_id id) { return last_users_[needed_.rank(id)]; }

 private:
  struct use {
    clause_id used;
    replay_turn user;
  };
  enum class outcome : std::uint8_t { conflict, done, too_early };

  bool is_false(quanton literal) const { return false_from_[literal.code()] <= step_; }
  void make_false(quanton literal, clause_id from) {
    false_from_[literal.code()] = std::min(false_from_[literal.code()], from);
  }
  bool false_by_unit(quanton literal) const { return past_.unit(~literal) < step_; }

  void check_step() {
    const id_view antecedents = past_.antecedents(step_);
    for (const clause_id id : antecedents) BJ_REQUIRE(id < step_);
    for (const quanton literal : past_.literals(step_)) make_false(literal, step_);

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
        need(past_.unit(~literal), user_);
        make_false(literal, past_.unit(~literal) + 1);
      }
    }
    if (implied.constant()) {
      need(id, user_);
      return outcome::conflict;
    }
    if (!is_false(~implied)) need(id, user_);
    make_false(~implied, step_);
    return outcome::done;
  }

  const history& past_;
  core_marks& core_;
  watchdog& guard_;
  id_set needed_;
  std::vector<use> uses_;
  std::vector<replay_turn> last_users_;
  clause_id step_;
  replay_turn user_ = 0;
  /// For each literal, the earliest step in which it is false: the one being checked, or the one
  /// after a unit that is needed already. The walk goes backwards, so entries expire by themselves.
  std::vector<clause_id> false_from_;
  std::vector<clause_id> waiting_;
};

/// Takes the stretches from the last to the first, and joins their steps into one list.
class joint_replayer {
 public:
  joint_replayer(const joint_history& record, watchdog& guard)
      : record_(record), guard_(guard), threads_(record.pasts.size()) {
    for (std::size_t thread = 0; thread < threads_.size(); ++thread) {
      if (record.pasts[thread] == nullptr) continue;
      threads_[thread] =
          std::make_unique<step_replayer>(*record.pasts[thread], record.num_vars, core_, guard);
    }
    const std::uint32_t last = record.stretches.back().thread;
    const history& past = *record.pasts[last];
    BJ_REQUIRE(!past.given(record.empty_clause) && past.literals(record.empty_clause).empty());
    threads_[last]->need(record.empty_clause, 0);
  }

  std::optional<refutation> run(std::size_t largest_core) {
    for (auto part = record_.stretches.rbegin(); part != record_.stretches.rend(); ++part) {
      guard_.poll(1);
      while (threads_[part->thread] && threads_[part->thread]->advance(part->start)) {
        if (!visit(part->thread) || core_.size > largest_core) return std::nullopt;
      }
    }
    return gather();
  }

 private:
  bool visit(std::uint32_t thread) {
    const history& past = *record_.pasts[thread];
    const clause_id id = threads_[thread]->step();
    if (past.given(id)) return true;
    if (!past.borrowed(id)) {
      threads_[thread]->check(static_cast<replay_turn>(steps_.size()));
      steps_.push_back({thread, id});
      step_literals_ += past.literals(id).size();
      return true;
    }
    const history::origin from = past.origin_of(id);
    if (!threads_[from.thread]) return false;
    loans_.push_back({thread, id});
    threads_[from.thread]->lend(from.id, past.literals(id));
    return true;
  }

  refutation gather() {
    for (const auto& thread : threads_) {
      if (thread) thread->finish();
    }
    // A lender keeps a clause for as long as any borrower needs it, and units are lent on.
    for (const history::origin loan : loans_) {
      const history::origin from = record_.pasts[loan.thread]->origin_of(loan.id);
      replay_turn& last = threads_[from.thread]->last_user(from.id);
      last = std::min(last, threads_[loan.thread]->last_user(loan.id));
      guard_.poll(4);
    }
    refutation result;
    for (clause_index position = 0; position < core_.needed.size(); ++position) {
      if (core_.needed[position]) result.core.push_back(position);
    }
    result.steps.reserve(steps_.size(), step_literals_);
    const auto last_step = static_cast<clause_index>(steps_.size() - 1);
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      const clause_view clause = record_.pasts[step->thread]->literals(step->id);
      guard_.poll(2 + clause.size());
      result.steps.add(clause);
      result.last_use.push_back(last_step - threads_[step->thread]->last_user(step->id));
    }
    return result;
  }

  const joint_history& record_;
  watchdog& guard_;
  core_marks core_;
  std::vector<std::unique_ptr<step_replayer>> threads_;
  /// The derived and the borrowed clauses that are needed, in the order of the walk.
  std::vector<history::origin> steps_;
  std::vector<history::origin> loans_;
  std::size_t step_literals_ = 0;
};

}  // namespace

std::optional<refutation> replay(const joint_history& record, std::size_t largest_core,
                                 watchdog& guard) {
  return joint_replayer(record, guard).run(largest_core);
}

}  // namespace bj
