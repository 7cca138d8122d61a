// LRAT, as Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp define it (CADE 2017). The hints
// name each clause that becomes unit, so nothing is searched for and no clause is watched.

#include "library/proof/lrat_checker.h"

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "library/formula/random.h"
#include "library/kernel/derivation/literal_set.h"
#include "library/kernel/derivation/numbering.h"
#include "library/kernel/derivation/proof_fault.h"

namespace bj::proofs {
namespace {

/// A map from positive numbers, by linear probing. Every hint is looked up in one, and the nodes of
/// std::unordered_map would double the misses of the cache.
template <class item>
class probing_map {
 public:
  explicit probing_map(watchdog& guard) : guard_(guard) {}

  /// Null if absent. Valid until the map changes.
  const item* find(long key) const {
    const slot& found = slots_[position_of(key)];
    return found.key == 0 ? nullptr : &found.value;
  }

  /// `key` is absent.
  void insert(long key, item value) {
    if (2 * ++size_ > slots_.size()) {
      for (slot& old : std::exchange(slots_, std::vector<slot>(2 * slots_.size()))) {
        guard_.poll(1);
        if (old.key != 0) slots_[position_of(old.key)] = std::move(old);
      }
    }
    slots_[position_of(key)] = {key, std::move(value)};
  }

  /// `key` is present. Later entries move up, so that a long proof leaves no tombstones behind.
  item extract(long key) {
    std::size_t hole = position_of(key);
    item value = std::move(slots_[hole].value);
    for (std::size_t next = wrapped(hole + 1); slots_[next].key != 0; next = wrapped(next + 1)) {
      guard_.poll(1);
      if (wrapped(next - home_of(slots_[next].key)) < wrapped(next - hole)) continue;
      slots_[hole] = std::move(slots_[next]);
      hole = next;
    }
    slots_[hole] = {};
    --size_;
    return value;
  }

  template <class visitor>
  void for_each(const visitor& visit) const {
    for (const slot& entry : slots_) {
      guard_.poll(1);
      if (entry.key != 0) visit(entry.key, entry.value);
    }
  }

 private:
  struct slot {
    long key = 0;
    item value{};
  };

  std::size_t wrapped(std::size_t position) const { return position & (slots_.size() - 1); }
  std::size_t home_of(long key) const { return wrapped(mix(key)); }
  /// Where the key is, or would go.
  std::size_t position_of(long key) const {
    std::size_t position = home_of(key);
    while (slots_[position].key != key && slots_[position].key != 0) {
      guard_.poll(1);
      position = wrapped(position + 1);
    }
    return position;
  }

  /// A power of two of them, at most half in use.
  std::vector<slot> slots_ = std::vector<slot>(16);
  std::size_t size_ = 0;
  watchdog& guard_;
};

/// A clause behind a single pointer, which keeps the map's slots small. Its length comes first.
class boxed_clause {
 public:
  boxed_clause() = default;
  explicit boxed_clause(clause_view clause)
      : words_(std::make_unique<quanton[]>(clause.size() + 1)) {
    words_[0] = quanton::from_code(static_cast<std::uint32_t>(clause.size()));
    std::ranges::copy(clause, words_.get() + 1);
  }

  clause_view literals() const { return {words_.get() + 1, words_[0].code()}; }

 private:
  std::unique_ptr<quanton[]> words_;
};

/// The clauses that have been added and not deleted, and their variables. Whatever is deleted
/// leaves no trace, not even a fresh variable, so that a proof may be of any length.
class live_clauses {
 public:
  live_clauses(const instance& formula, watchdog& guard)
      : clauses_(guard),
        variables_(guard),
        names_(formula.names),
        formula_vars_(formula.names.size()),
        counts_(2 * names_.size()),
        guard_(guard) {
    for (variable var = 0; var < formula_vars_; ++var) {
      guard_.poll(1);
      variables_.insert(names_[var], var);
    }
  }

  /// A new variable must go into the next clause that is added.
  quanton literal(long number) {
    const long name = std::labs(number);
    const variable* known = variables_.find(name);
    return {known != nullptr ? *known : new_variable(name), number < 0};
  }
  std::span<const long> names() const { return names_; }
  std::size_t num_codes() const { return counts_.size(); }

  /// Null unless the clause is live.
  const boxed_clause* find(long id) const { return clauses_.find(id); }
  /// How many clauses have the literal.
  std::size_t count(quanton literal) const { return counts_[literal.code()]; }

  /// `id` is free, and no literal is repeated.
  void add(long id, clause_view clause) {
    guard_.poll(1 + clause.size());
    clauses_.insert(id, boxed_clause(clause));
    for (const quanton literal : clause) ++counts_[literal.code()];
    if (listing_) list(id, clause);
  }

  /// Deleting a clause that is not there does nothing.
  void remove(long id) {
    guard_.poll(1);
    if (find(id) == nullptr) return;
    const boxed_clause clause = clauses_.extract(id);
    guard_.poll(clause.literals().size());
    for (const quanton literal : clause.literals()) {
      const std::size_t left = --counts_[literal.code()];
      if (listing_ && lists_[literal.code()].size() > 2 * left) prune(literal);
      if (left == 0 && count(~literal) == 0 && literal.var() >= formula_vars_) {
        variables_.extract(names_[literal.var()]);
        spare_.push_back(literal.var());
      }
    }
  }

  /// Ascending. Most proofs never ask, so clauses are listed by literal only once one has.
  const std::vector<long>& ids_with(quanton literal) {
    lists_.resize(num_codes());
    if (!std::exchange(listing_, true)) {
      clauses_.for_each([&](long id, const boxed_clause& clause) { list(id, clause.literals()); });
    }
    prune(literal);
    return lists_[literal.code()];
  }

 private:
  variable new_variable(long name) {
    if (spare_.empty()) {
      if (names_.size() == quanton::truth().var()) {
        throw proof_fault("there are too many variables");
      }
      spare_.push_back(static_cast<variable>(names_.size()));
      names_.push_back(0);
      counts_.resize(2 * names_.size());
    }
    const variable var = spare_.back();
    spare_.pop_back();
    names_[var] = name;
    variables_.insert(name, var);
    return var;
  }

  void list(long id, clause_view clause) {
    guard_.poll(clause.size());
    lists_.resize(num_codes());
    for (const quanton literal : clause) lists_[literal.code()].push_back(id);
  }

  /// An id that was deleted may have come back, with or without this literal.
  void prune(quanton literal) {
    std::vector<long>& ids = lists_[literal.code()];
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    std::erase_if(ids, [&](long id) {
      const boxed_clause* found = find(id);
      const clause_view clause = found != nullptr ? found->literals() : clause_view();
      guard_.poll(1 + clause.size());
      return std::ranges::find(clause, literal) == clause.end();
    });
    if (ids.capacity() > 4 * ids.size()) ids.shrink_to_fit();
  }

  probing_map<boxed_clause> clauses_;
  probing_map<variable> variables_;
  std::vector<long> names_;
  std::size_t formula_vars_;
  /// Fresh variables that no clause has any more.
  std::vector<variable> spare_;
  /// By literal.
  std::vector<std::size_t> counts_;
  /// By literal. Up to half of a list may be out of date.
  std::vector<std::vector<long>> lists_;
  bool listing_ = false;
  watchdog& guard_;
};

class lrat_checker {
 public:
  lrat_checker(const instance& formula, watchdog& guard) : live_(formula, guard), guard_(guard) {
    long id = 0;
    for (const clause_view clause : formula.clauses) {
      current_.assign(clause);
      live_.add(++id, current_.members());
    }
  }

  void remove(std::span<const long> ids) {
    for (const long id : ids) live_.remove(id);
  }

  /// Throws proof_fault.
  void add(long id, std::span<const long> literals, std::span<const long> ids) {
    if (live_.find(id) != nullptr) {
      throw proof_fault("the id " + std::to_string(id) + " belongs to a clause that is still live");
    }
    scratch_.clear();
    for (const long number : literals) {
      guard_.poll(1);
      scratch_.push_back(live_.literal(number));
    }
    current_.assign(scratch_);
    false_.resize(live_.num_codes());
    look_up(ids);
    check_current();
    retract(0);
    live_.add(id, current_.members());
  }

 private:
  struct hinted_clause {
    long id;
    clause_view literals;
  };
  using hint_span = std::span<const hinted_clause>;

  /// All at once, so that the misses of the cache overlap, and a hint that is not needed must be
  /// live too.
  void look_up(std::span<const long> ids) {
    hints_.clear();
    for (const long id : ids) {
      const boxed_clause* clause = live_.find(std::labs(id));
      if (clause == nullptr) {
        throw proof_fault("the hint " + std::to_string(id) + " is not a live clause");
      }
      guard_.poll(1);
      hints_.push_back({id, clause->literals()});
    }
  }

  /// Takes the hints that come before the next negative one.
  static hint_span take_units(hint_span& hints) {
    const auto end = std::ranges::find_if(hints, [](const auto& hint) { return hint.id < 0; });
    const hint_span units(hints.begin(), end);
    hints = hints.subspan(units.size());
    return units;
  }

  void check_current() {
    const clause_view clause = current_.members();
    hint_span hints = hints_;
    if (deny(clause, quanton::truth()) || propagate(take_units(hints))) return;
    if (clause.empty()) throw unfounded("");
    const quanton clashing = ~clause[0];
    const std::size_t shared = trail_.size();
    covered_.clear();
    while (!hints.empty()) {
      const hinted_clause& partner = hints.front();
      hints = hints.subspan(1);
      const hint_span units = take_units(hints);
      if (std::ranges::find(partner.literals, clashing) == partner.literals.end()) {
        throw not_rat(-partner.id, "does not have that literal's negation");
      }
      if (!deny(partner.literals, clashing) && !propagate(units)) {
        throw not_rat(-partner.id, "has hints that end without a conflict");
      }
      retract(shared);
      covered_.push_back(-partner.id);
    }
    check_other_partners(clashing);
  }

  /// A clause with `clashing` may go without hints only if its resolvent is true as it stands.
  void check_other_partners(quanton clashing) {
    std::ranges::sort(covered_);
    covered_.erase(std::unique(covered_.begin(), covered_.end()), covered_.end());
    if (covered_.size() == live_.count(clashing)) return;
    const std::size_t shared = trail_.size();
    for (const long id : live_.ids_with(clashing)) {
      if (std::ranges::binary_search(covered_, id)) continue;
      if (!deny(live_.find(id)->literals(), clashing)) throw not_rat(id, "has no hints");
      retract(shared);
    }
  }

  /// Makes every literal but `spared` false, and tells whether that is a conflict.
  bool deny(clause_view clause, quanton spared) {
    guard_.poll(1 + clause.size());
    for (const quanton literal : clause) {
      if (literal == spared) continue;
      if (is_false(~literal)) return true;
      falsify(literal);
    }
    return false;
  }

  /// Tells whether the hints lead to a conflict. One whose last literal is true already does no
  /// harm, and solvers do write them.
  bool propagate(hint_span units) {
    for (const hinted_clause& hint : units) {
      guard_.poll(1 + hint.literals.size());
      // Without a branch, since the place of the one open literal cannot be predicted.
      std::uint32_t open = 0;
      std::uint32_t sum = 0;
      for (const quanton literal : hint.literals) {
        const std::uint32_t is_open = 1U - false_[literal.code()];
        open += is_open;
        sum += is_open * literal.code();
      }
      if (open == 0) return true;
      if (open > 1) {
        throw unfounded(": clause " + std::to_string(hint.id) + ", " +
                        quote(hint.literals, live_.names()) + ", is neither unit nor false");
      }
      falsify(~quanton::from_code(sum));
    }
    return false;
  }

  bool is_false(quanton literal) const { return false_[literal.code()] != 0; }
  void falsify(quanton literal) {
    if (std::exchange(false_[literal.code()], 1) == 0) trail_.push_back(literal);
  }
  void retract(std::size_t kept) {
    for (const quanton literal : std::span(trail_).subspan(kept)) false_[literal.code()] = 0;
    trail_.resize(kept);
  }

  proof_fault unfounded(const std::string& detail) const {
    return proof_fault("the clause " + quote(current_.members(), live_.names()) +
                       " does not follow from its hints" + detail);
  }
  proof_fault not_rat(long partner, const std::string& detail) const {
    return unfounded(", and is not RAT on its first literal: clause " + std::to_string(partner) +
                     ' ' + detail);
  }

  live_clauses live_;
  literal_set current_;
  std::vector<hinted_clause> hints_;
  /// The partners of a RAT step that have hints.
  std::vector<long> covered_;
  /// By literal. Between steps nothing is assigned.
  std::vector<std::uint8_t> false_;
  std::vector<quanton> trail_;
  std::vector<quanton> scratch_;
  watchdog& guard_;
};

}  // namespace

std::string check_lrat_proof(const instance& formula, lrat_reader& steps, watchdog& guard) {
  lrat_checker checker(formula, guard);
  std::uint64_t added = 0;
  std::uint64_t deleted = 0;
  try {
    while (steps.next()) {
      if (steps.deletion()) {
        checker.remove(steps.ids());
        deleted += steps.ids().size();
        continue;
      }
      checker.add(steps.id(), steps.literals(), steps.ids());
      ++added;
      if (!steps.literals().empty()) continue;
      return "LRAT proof, clauses added: " + std::to_string(added) +
             ", deleted: " + std::to_string(deleted);
    }
  } catch (const proof_fault& fault) {
    throw proof_fault(steps.where() + ": " + fault.what());
  }
  // Other solvers do not repeat an empty clause that the formula has.
  for (const clause_view clause : formula.clauses) {
    if (clause.empty()) return "the formula has an empty clause";
  }
  throw proof_fault("the proof ends without the empty clause");
}

}  // namespace bj::proofs
