#include "library/brain/simplify/local_sweeper.h"

#include <algorithm>
#include <array>

namespace bj {
namespace {

/// Of an excerpt's variables, the nearest one in so many have enough around them to be examined.
constexpr std::size_t members_per_pivot = 8;
constexpr std::size_t clauses_per_member = 8;
/// Longer clauses, and the clauses of a busier variable, would fill an excerpt and say little.
constexpr std::size_t longest_gathered = 16;
constexpr std::size_t most_gathered_clauses = 400;

}  // namespace

local_sweeper::local_sweeper(brain& state, std::size_t size, random_source& random)
    : brain_(state),
      size_(size),
      random_(random),
      index_(state),
      is_merged_(state.num_vars()),
      places_(state.num_vars(), outside) {}

bool local_sweeper::run(ticks effort) {
  limit_ = brain_.meter.spent() + effort;
  for (variable var = brain_.num_vars(); var-- > 0;) {
    if (!brain_.flags(var).swept) pending_.push_back(var);
  }
  while (!pending_.empty() && brain_.meter.spent() < limit_ && brain_.settle()) {
    const variable var = pending_.back();
    pending_.pop_back();
    brain_.meter.poll(1);
    if (brain_.is_free(var) && !brain_.flags(var).swept && !is_merged_[var]) sweep_around(var);
  }
  return pending_.empty();
}

void local_sweeper::sweep_around(variable centre) {
  gather(centre);
  excerpt part(brain_, clauses_, ids_, members_, random_);
  usual_.clear();
  std::vector<variable> changed;
  const std::size_t pivots = std::min(members_.size(), size_ / members_per_pivot);
  const bool has_model = ask(part, {}) == verdict::satisfiable;
  for (variable pivot = 0; pivot < pivots && !part.refuted(); ++pivot) {
    if (pivot > 0 && brain_.meter.spent() >= limit_) break;
    const variable var = members_[pivot];
    if (brain_.flags(var).swept || !brain_.is_free(var) || is_merged_[var]) continue;
    brain_.flags(var).swept = true;
    if (has_model && examine(part, pivot)) changed.push_back(var);
  }
  part.hand_over();
  brain_.counters.swept += changed.size();
  for (const variable var : changed) sweep_readers_again(var);
}

/// One equality often leads to the next.
void local_sweeper::sweep_readers_again(variable var) {
  const auto again = [&](quanton literal) {
    brain_.flags(literal.var()).swept = false;
    pending_.push_back(literal.var());
  };
  for (const quanton literal : {quanton(var, false), quanton(var, true)}) {
    if (brain_.binaries(literal).size() + index_[literal].size > most_gathered_clauses) continue;
    for (const watch entry : brain_.binaries(literal)) again(entry.blocker);
    for (const occurrence entry : index_[literal]) {
      const neuron& cell = brain_.neurons[entry.ref];
      if (cell.size <= longest_gathered) std::ranges::for_each(cell, again);
    }
  }
}

variable local_sweeper::admit(variable var) {
  if (places_[var] == outside) {
    places_[var] = static_cast<variable>(members_.size());
    members_.push_back(var);
  }
  return places_[var];
}

void local_sweeper::gather(variable centre) {
  for (const variable var : members_) places_[var] = outside;
  members_.clear();
  clauses_.clear();
  ids_.clear();
  admit(centre);
  const auto is_busy = [&](variable var) {
    return index_.count({var, false}) + index_.count({var, true}) > most_gathered_clauses;
  };
  for (variable next = 0; next < members_.size(); ++next) {
    const variable var = members_[next];
    brain_.meter.poll(2);
    if (!brain_.is_open({var, false})) {
      clauses_.add({quanton(next, brain_.is_false({var, false}))});
      ids_.push_back(brain_.unit_of(var));
      continue;
    }
    if (is_busy(var) || clauses_.size() > clauses_per_member * size_) continue;
    // A clause comes with the first of its variables that brings any.
    const auto gather_clause = [&](clause_view clause, clause_id id) {
      std::size_t added = 0;
      for (const quanton literal : clause) {
        const variable place = places_[literal.var()];
        if (brain_.is_true(literal)) return;
        if (place < next && brain_.is_open(literal) && !is_busy(literal.var())) return;
        added += place == outside ? 1 : 0;
      }
      if (added > 0 && members_.size() >= size_) return;
      for (const quanton literal : clause)
        clauses_.push({admit(literal.var()), literal.negative()});
      clauses_.close();
      ids_.push_back(id);
    };
    for (const quanton literal : {quanton(var, false), quanton(var, true)}) {
      brain_.meter.charge(brain_.binaries(literal).size() + 2 * ticks{index_[literal].size});
      for (const watch entry : brain_.binaries(literal)) {
        gather_clause(std::array{literal, entry.blocker}, entry.clause);
      }
      for (const occurrence entry : index_[literal]) {
        const neuron& cell = brain_.neurons[entry.ref];
        if (cell.size <= longest_gathered) gather_clause(cell.fibres(), cell.id);
      }
    }
  }
}

verdict local_sweeper::ask(excerpt& part, clause_view clause) {
  const verdict answer = part.violate(clause);
  if (answer != verdict::satisfiable) return answer;
  if (usual_.empty()) {
    for (variable var = 0; var < members_.size(); ++var) {
      usual_.emplace_back(var, part.is_true({var, true}));
    }
    exceptions_.assign(members_.size(), 0);
  }
  const std::uint64_t mark = random_.next();
  for (const quanton literal : usual_) exceptions_[literal.var()] += mark * !part.is_true(literal);
  brain_.meter.charge(members_.size());
  return answer;
}

/// Tells whether it has proved the member constant, or equal to another.
bool local_sweeper::examine(excerpt& part, variable pivot) {
  if (exceptions_[pivot] == 0) {
    const verdict answer = ask(part, {&usual_[pivot], 1});
    if (answer != verdict::satisfiable) return answer == verdict::unsatisfiable;
  }
  if (brain_.flags(members_[pivot]).frozen) return false;
  brain_.meter.charge(members_.size() / 8);
  for (variable other = 0; other < members_.size(); ++other) {
    if (exceptions_[other] != exceptions_[pivot] || other == pivot) continue;
    if (is_merged_[members_[other]]) continue;
    const verdict answer = separate(part, usual_[pivot], usual_[other]);
    // The other candidates would be as hard.
    if (answer == verdict::unknown) return false;
    if (answer == verdict::satisfiable) continue;
    is_merged_[members_[pivot]] = true;
    return true;
  }
  return false;
}

/// Looks for a model in which they differ, and else keeps that they are equal. Both have had both
/// values.
verdict local_sweeper::separate(excerpt& part, quanton one, quanton other) {
  const std::array<std::array<quanton, 2>, 2> halves{{{one, ~other}, {~one, other}}};
  std::array<clause_id, 2> ids{};
  for (std::size_t half = 0; half < 2; ++half) {
    const verdict answer = ask(part, halves[half]);
    if (answer != verdict::unsatisfiable) return answer;
    ids[half] = part.conclude(halves[half]);
  }
  for (std::size_t half = 0; half < 2; ++half) part.keep(halves[half], ids[half]);
  return verdict::unsatisfiable;
}

}  // namespace bj
