#include "library/linear/recovery/parts.h"

#include <algorithm>
#include <map>

#include "library/formula/occurrences.h"
#include "library/stabilizer/alignment/outline.h"

namespace bj::linear {
namespace {

/// No encoding in common use has wider clauses.
constexpr std::size_t widest_short = 5;
/// A few literals of one may have been switches.
constexpr std::size_t widest_short_as_written = 7;
constexpr std::size_t most_ignored_widths = 2;
constexpr variable least_inputs = 3;
constexpr std::size_t most_searched_list = 64;
constexpr variable no_part = ~0U;
constexpr variable many_parts = no_part - 1;

}  // namespace

part_finder::part_finder(const residue& left, const direct_rows& direct, watchdog& guard)
    : guard_(guard),
      short_(left.clauses.num_vars()),
      in_short_(left.clauses.num_codes()),
      in_direct_(left.clauses.num_vars()) {
  const cnf& formula = left.clauses;
  std::map<std::size_t, std::size_t> by_width;
  for (const clause_index index : outline_clauses(formula, guard)) {
    const clause_view clause = formula[index];
    const bool is_short =
        clause.size() <= widest_short && left.widths[index] <= widest_short_as_written;
    guard.poll(clause.size());
    for (const quanton literal : clause) {
      if (direct.in_large_row[index]) in_direct_[literal.var()] = true;
      if (is_short) in_short_[literal.code()] = true;
    }
    if (direct.in_large_row[index]) continue;
    (is_short ? short_ : wide_).add(clause);
    if (!is_short) {
      ++by_width[widths_.emplace_back(left.widths[index])];
    } else {
      has_twin_.push_back(!direct.covered[index] &&
                          direct.variable_sets.contains(hash_of_variables(clause)));
    }
  }
  if (short_.empty()) return;

  std::vector<guess> views;
  for (const clause_view clause : wide_) {
    if (views.empty() && is_demand(clause)) views.push_back({.only_demands = true});
  }
  std::vector<std::pair<std::size_t, std::size_t>> widths(by_width.begin(), by_width.end());
  std::ranges::stable_sort(widths, std::greater(), &std::pair<std::size_t, std::size_t>::second);
  widths.resize(std::min(widths.size(), most_ignored_widths));
  for (const auto& [width, count] : widths) views.push_back({.ignored_width = width});
  views.emplace_back();
  for (const guess& view : views) {
    for (const std::size_t least_loose : {4, 3, 0}) {
      guesses_.push_back({view.only_demands, view.ignored_width, least_loose});
    }
  }
  std::ranges::reverse(guesses_);
}

bool part_finder::is_demand(clause_view clause) const {
  return std::ranges::all_of(clause, [&](quanton literal) {
    return in_short_[(~literal).code()] && !in_short_[literal.code()];
  });
}

std::vector<bool> part_finder::certain_inputs(const guess& tried) {
  if (!clusters_) {
    clusters_.emplace(short_, guard_);
    holding_ = occurrences(short_, guard_);
  }
  std::vector<bool> is_input = in_direct_;
  const auto mark = [&](clause_view clause) {
    for (const quanton literal : clause) is_input[literal.var()] = true;
  };
  each_clause(wide_, guard_, [&](clause_index index, clause_view clause) {
    if (tried.only_demands ? is_demand(clause) : widths_[index] != tried.ignored_width)
      mark(clause);
  });
  if (tried.least_loose == 0) return is_input;
  each_clause(short_, guard_, [&](clause_index index, clause_view clause) {
    if (clause.size() >= tried.least_loose && (has_twin_[index] || clusters_->is_loose(index)))
      mark(clause);
  });
  return is_input;
}

/// Those are the clauses that some other variable can always make true, such as an output that
/// nothing reads.
void part_finder::find_idle_clauses(const std::vector<bool>& is_input) {
  std::vector<std::size_t> counts(short_.num_codes());
  std::vector<quanton> absent;
  const auto note = [&](quanton literal) {
    if (counts[literal.code()] == 0 && !is_input[literal.var()]) absent.push_back(literal);
  };
  guard_.poll(counts.size());
  for (std::uint32_t code = 0; code < counts.size(); ++code) {
    counts[code] = holding_[code].size();
    note(quanton::from_code(code));
  }
  is_idle_.assign(short_.size(), false);
  while (!absent.empty()) {
    const quanton pure = ~absent.back();
    absent.pop_back();
    for (const clause_index index : holding_[pure.code()]) {
      guard_.poll(2);
      if (is_idle_[index]) continue;
      is_idle_[index] = true;
      for (const quanton literal : short_[index]) {
        --counts[literal.code()];
        note(literal);
      }
    }
  }
}

/// Adds the variables that are in several clusters, unless those all turn out to be in one part.
std::vector<bool> part_finder::with_borders(const std::vector<bool>& certain) {
  if (spreads_.empty()) spreads_ = clusters_.value().spreads();
  std::vector<bool> is_input = certain;
  for (variable var = 0; var < is_input.size(); ++var)
    is_input[var] = certain[var] || spreads_[var] > 1;
  const std::vector<variable> owners = owners_under(is_input);
  std::vector<variable> homes(is_input.size(), no_part);
  std::vector<bool> is_shared = certain;
  each_clause(short_, guard_, [&](clause_index index, clause_view clause) {
    for (const quanton literal : clause) {
      variable& home = homes[literal.var()];
      if (home == no_part) home = owners[index];
      if (owners[index] != no_part && owners[index] != home) is_shared[literal.var()] = true;
    }
  });
  // What lies between the inputs alone falls into groups, each of which leads to one part or more.
  disjoint_sets groups(is_input.size() + short_.size());
  const auto each_link = [&](const auto& visit) {
    each_clause(short_, guard_, [&](clause_index index, clause_view clause) {
      if (owners[index] != no_part || is_idle_[index]) return;
      for (const quanton literal : clause) visit(short_.num_vars() + index, literal.var());
    });
  };
  each_link([&](std::uint32_t clause, variable var) {
    if (homes[var] == no_part && !certain[var]) groups.join(clause, var);
  });
  std::vector<variable> reached(is_input.size() + short_.size(), no_part);
  each_link([&](std::uint32_t clause, variable var) {
    variable& home = reached[groups.find(clause)];
    if (homes[var] == no_part && !certain[var]) return;
    home =
        homes[var] != no_part && (home == no_part || home == homes[var]) ? homes[var] : many_parts;
  });
  each_link([&](std::uint32_t clause, variable var) {
    if (reached[groups.find(clause)] >= many_parts) is_shared[var] = true;
  });
  for (variable var = 0; var < is_input.size(); ++var)
    is_input[var] = is_input[var] && is_shared[var];
  return is_input;
}

/// For each short clause, a variable that stands for its part, or no_part if it is idle or has only
/// inputs.
std::vector<variable> part_finder::owners_under(const std::vector<bool>& is_input) {
  disjoint_sets linked(short_.num_vars());
  std::vector<variable> owners(short_.size(), no_part);
  each_clause(short_, guard_, [&](clause_index index, clause_view clause) {
    for (const quanton literal : clause) {
      if (is_input[literal.var()] || is_idle_[index]) continue;
      owners[index] =
          owners[index] == no_part ? literal.var() : linked.join(owners[index], literal.var());
    }
  });
  guard_.poll(short_.num_literals());
  for (variable& owner : owners) owner = owner == no_part ? no_part : linked.find(owner);
  return owners;
}

std::vector<part> part_finder::next() {
  const guess tried = guesses_.back();
  guesses_.pop_back();
  std::vector<bool> is_input = certain_inputs(tried);
  const bool by_borders = tried.least_loose == 0;
  if (!seen_.insert(std::hash<std::vector<bool>>()(is_input) + (by_borders ? 1 : 0)).second)
    return {};
  find_idle_clauses(is_input);
  if (by_borders) is_input = with_borders(is_input);
  const std::vector<variable> owners = owners_under(is_input);
  const flat_lists<clause_index> members(short_.num_vars(), [&](const auto& add) {
    for (clause_index index = 0; index < short_.size(); ++index) {
      if (owners[index] != no_part) add(owners[index], index);
    }
  });
  std::vector<part> found;
  for (variable leader = 0; leader < short_.num_vars(); ++leader) {
    const std::span<const clause_index> clauses = members[leader];
    if (clauses.size() < least_inputs) continue;
    std::uint64_t hash = 0;
    std::size_t input_literals = 0;
    for (const clause_index index : clauses) {
      guard_.poll(2);
      hash += mix(index);
      for (const quanton literal : short_[index]) input_literals += is_input[literal.var()] ? 1 : 0;
    }
    if (input_literals < least_inputs || !seen_.insert(hash + input_literals).second) continue;
    part made = part_of(clauses, is_input);
    if (made.num_inputs >= least_inputs) found.push_back(std::move(made));
  }
  return found;
}

part part_finder::part_of(std::span<const clause_index> clauses,
                          const std::vector<bool>& is_input) {
  excerpt_builder kept;
  for (const clause_index index : clauses) {
    guard_.poll(4 * short_[index].size());
    for (const quanton literal : short_[index]) {
      if (is_input[literal.var()]) kept.own(literal);
    }
  }
  const substitution inputs = kept.so_far().names;
  for (const clause_index index : clauses) kept.add(short_[index]);
  // With a limit of 1, two inputs that a gate would add up just exclude each other.
  std::vector<quanton> sorted = inputs;
  std::ranges::sort(sorted);
  for (const quanton input : inputs) {
    const std::span<const clause_index> around = holding_[input.code()];
    for (const clause_index index : around.first(std::min(around.size(), most_searched_list))) {
      guard_.poll(2);
      const clause_view clause = short_[index];
      if (clause.size() == 2 && clause[0] == input &&
          std::ranges::binary_search(sorted, clause[1])) {
        kept.add(clause);
      }
    }
  }
  return {kept.finish(), static_cast<variable>(inputs.size()),
          static_cast<clause_index>(clauses.size())};
}

}  // namespace bj::linear
