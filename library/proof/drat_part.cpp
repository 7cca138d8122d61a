#include "library/proof/drat_part.h"

#include <algorithm>
#include <array>
#include <utility>

#include "library/kernel/derivation/use_table.h"
#include "library/proof/alignment.h"

namespace bj::proofs {
namespace {

/// From here on a ladder, at 4 clauses a literal, is shorter than a clause for each pair.
constexpr std::size_t shortest_ladder = 8;

/// Calls `visit` with the clause of each pair of a group.
template <class visitor>
void for_each_pair(clause_view group, visitor visit) {
  for (std::size_t second = 1; second < group.size(); ++second) {
    for (const quanton first : group.first(second)) visit(std::array{~first, ~group[second]});
  }
}

class lemma_introduction {
 public:
  lemma_introduction(drat_output& out, drat_part& part, watchdog& guard)
      : out_(out), part_(part), guard_(guard) {}

  /// The lemma takes the host's own literals, and borrows the clauses that the host has.
  void inline_only_use() {
    const drat_part::entry& only = part_.entries[0];
    part_.active = only.fires;
    part_.names = compose(only.map, only.host->names);
    part_.lender = only.host;
    ++only.host->holders;
    const auto derive_if_new = [&](clause_view clause) {
      if (!host_has_clause(only, clause)) derive(clause);
    };
    for (const clause_view clause : part_.formula.clauses) derive_if_new(clause);
    for (const clause_view group : part_.formula.groups) {
      if (!host_has_group(only, group)) for_each_pair(group, derive_if_new);
    }
  }

  void merge_uses() {
    align_entries();
    define_selectors();
    define_names();
    // So far only these clauses have `active` unnegated. A clause that starts with its negation is
    // then RAT if it follows under each selector, and needs no line for each use.
    part_.active = out_.fresh();
    for (const quanton selector : selectors_) out_.add({part_.active, ~selector});
    for (const clause_view clause : part_.formula.clauses) derive(clause);
    for (const clause_view group : part_.formula.groups) {
      const auto propagates = [&](const auto& entry) { return host_has_group(entry, group); };
      if (group.size() >= shortest_ladder && std::ranges::all_of(part_.entries, propagates)) {
        derive_ladder(group);
      } else {
        for_each_pair(group, [&](clause_view pair) { derive(pair); });
      }
    }
    out_.remove_all(definitions_);
  }

 private:
  void align_entries() {
    const auto named = [](const auto& entry) { return compose(entry.map, entry.host->names); };
    const substitution pattern = named(part_.entries[0]);
    for (drat_part::entry& entry : std::span(part_.entries).subspan(1)) {
      auto symmetry =
          aligning_symmetry(part_.formula, *part_.stated, named(entry), pattern, guard_);
      if (symmetry) entry.map = compose(std::move(*symmetry), entry.map);
    }
  }

  /// One for each entry, such that propagation shows that at most one is true.
  void define_selectors() {
    const auto first_host = [&](const auto& entry) { return entry.host == part_.entries[0].host; };
    const bool exclusive_already = std::ranges::all_of(part_.entries, first_host);
    quanton none_so_far = quanton::truth();
    for (const drat_part::entry& entry : part_.entries) {
      split_condition cases{entry.fires, none_so_far};
      if (!exclusive_already) cases = split(out_, none_so_far, std::array{~entry.fires});
      selectors_.push_back(cases.clause_false);
      none_so_far = cases.clause_true;
    }
  }

  /// A variable is the first use's image, unless a use with another image is selected.
  void define_names() {
    part_.names = compose(part_.entries[0].map, part_.entries[0].host->names);
    std::vector<quanton> unless;
    for (variable var = 0; var < part_.names.size(); ++var) {
      guard_.poll(selectors_.size());
      quanton& name = part_.names[var];
      const quanton usual = name;
      unless.clear();
      for (std::size_t use = 1; use < selectors_.size(); ++use) {
        const drat_part::entry& entry = part_.entries[use];
        const quanton other = image(entry.host->names, entry.map[var]);
        if (other == usual) continue;
        if (unless.empty()) name = out_.fresh();
        unless.push_back(selectors_[use]);
        define_equal(name, other, std::array{~selectors_[use]});
      }
      if (!unless.empty()) define_equal(name, usual, unless);
    }
  }

  void define_equal(quanton name, quanton value, clause_view unless) {
    for (const bool flip : {false, true}) {
      scratch_ = {name ^ flip, ~value ^ flip};
      scratch_.insert(scratch_.end(), unless.begin(), unless.end());
      out_.add(scratch_, &definitions_);
    }
  }

  void derive(clause_view clause) {
    scratch_ = {~part_.active};
    for (const quanton literal : clause) scratch_.push_back(image(part_.names, literal));
    out_.add(scratch_, &part_.written);
  }

  /// Each rung is the OR of the literals so far, and excludes the next literal. That is RAT because
  /// in every host the next literal propagates the others to false.
  void derive_ladder(clause_view group) {
    quanton rung = image(part_.names, group[0]);
    for (std::size_t position = 1; position < group.size(); ++position) {
      const quanton literal = image(part_.names, group[position]);
      out_.add({~part_.active, ~literal, ~rung}, &part_.written);
      if (position + 1 == group.size()) break;
      const quanton below = std::exchange(rung, out_.fresh());
      out_.add({rung, ~below}, &part_.written);
      out_.add({rung, ~literal}, &part_.written);
      out_.add({~rung, below, literal}, &definitions_);
    }
  }

  /// Leaves the images that are not false in `scratch_`. Returns false if one is true.
  bool take_images(const substitution& map, clause_view literals) {
    guard_.poll(1 + literals.size());
    scratch_.clear();
    for (const quanton literal : literals) {
      const quanton mapped = image(map, literal);
      if (mapped == quanton::truth()) return false;
      if (!mapped.constant()) scratch_.push_back(mapped);
    }
    return true;
  }

  bool host_has_clause(const drat_part::entry& entry, clause_view clause) {
    return !take_images(entry.map, clause) || entry.host->stated->has_clause(scratch_);
  }

  bool host_has_group(const drat_part::entry& entry, clause_view group) {
    if (!take_images(entry.map, group)) return false;
    clause_lookup& host = *entry.host->stated;
    if (host.has_group(scratch_)) return true;
    bool has_pairs = true;
    for_each_pair(scratch_,
                  [&](clause_view pair) { has_pairs = has_pairs && host.has_clause(pair); });
    return has_pairs;
  }

  drat_output& out_;
  drat_part& part_;
  std::vector<quanton> selectors_;
  /// Needed only until the lemma's clauses are derived.
  cnf definitions_;
  std::vector<quanton> scratch_;
  watchdog& guard_;
};

/// Any value will do for a variable in no clause, and false costs no definitions.
void falsify_unused_variables(drat_part& part, variable num_vars) {
  std::vector<bool> used(num_vars);
  for (const cnf* list : {&part.formula.clauses, &part.formula.groups}) {
    for (const quanton literal : list->literals()) used[literal.var()] = true;
  }
  for (drat_part::entry& entry : part.entries) {
    for (variable var = 0; var < num_vars; ++var) {
      if (!used[var]) entry.map[var] = quanton::falsity();
    }
  }
}

}  // namespace

split_condition split(drat_output& out, quanton condition, clause_view clause) {
  const auto is_true = [](quanton literal) { return literal == quanton::truth(); };
  if (condition == quanton::falsity() || std::ranges::any_of(clause, is_true)) {
    return {quanton::falsity(), condition};
  }
  if (std::ranges::all_of(clause, &quanton::constant)) return {condition, quanton::falsity()};

  const quanton fails = out.fresh();
  std::vector<quanton> otherwise{fails, ~condition};
  otherwise.insert(otherwise.end(), clause.begin(), clause.end());
  out.add(otherwise);
  out.add({~fails, condition});
  for (const quanton literal : clause) out.add({~fails, ~literal});
  if (condition == quanton::truth()) return {fails, ~fails};

  const quanton holds = out.fresh();
  out.add({holds, ~condition, fails});
  out.add({~holds, condition});
  out.add({~holds, ~fails});
  return {fails, holds};
}

void introduce_lemma(drat_output& out, const lemma& stated, drat_part& part, watchdog& guard) {
  part.formula = with_groups(stated, guard);
  part.stated.emplace(part.formula.clauses, part.formula.groups, guard);
  falsify_unused_variables(part, variables_of(stated));
  lemma_introduction introduction(out, part, guard);
  if (part.entries.size() == 1) {
    introduction.inline_only_use();
  } else {
    introduction.merge_uses();
  }
}

}  // namespace bj::proofs
