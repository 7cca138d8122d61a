#include "library/training/finders/embedding_search.h"

#include <algorithm>
#include <bit>
#include <limits>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

/// A constraint's positions are the bits of a word.
constexpr std::size_t widest_constraint = 64;
/// A variable's clauses wait while its values times its clauses are more than this.
constexpr std::size_t most_work_to_revise = 256;
/// The rarest variable is sought among this many, of those that occur most.
constexpr std::size_t anchor_candidates = 16;

std::uint64_t sum_of_bytes(std::uint64_t bytes) {
  const std::uint64_t pairs = (bytes & 0x00FF00FF00FF00FF) + (bytes >> 8 & 0x00FF00FF00FF00FF);
  return pairs * 0x0001000100010001 >> 48;
}

/// `fits` says which positions each literal of a clause could fill, and each is to fill one.
/// Applies the two easy rules: a literal with one position, and a position with one literal.
bool thin_out(std::span<std::uint64_t> fits, std::uint64_t all) {
  for (bool changed = true; changed;) {
    std::uint64_t once = 0;
    std::uint64_t twice = 0;
    std::uint64_t taken = 0;
    for (const std::uint64_t positions : fits) {
      twice |= once & positions;
      once |= positions;
      if (!std::has_single_bit(positions)) continue;
      if ((taken & positions) != 0) return false;
      taken |= positions;
    }
    if (once != all) return false;
    changed = false;
    for (std::uint64_t& positions : fits) {
      if (std::has_single_bit(positions)) continue;
      const std::uint64_t only_here = positions & ~twice;
      const std::uint64_t left = only_here != 0 ? only_here : positions & ~taken;
      if (left == 0 || (only_here & (only_here - 1)) != 0) return false;
      changed = changed || left != positions;
      positions = left;
    }
  }
  return true;
}

}  // namespace

embedding_search::embedding_search(const clause_shapes& core, const clause_shapes& target,
                                   watchdog& guard)
    : core_(core),
      target_(target),
      guard_(guard),
      domains_(core.formula.num_vars()),
      owner_(target.formula.num_vars(), nobody),
      blame_(core.formula.num_vars(), 1),
      allowed_(target.formula.num_codes()),
      supported_(target.formula.num_codes()) {
  each_clause(core.formula, guard, [&](clause_index, clause_view clause) {
    for (std::size_t start = 0; start == 0 || start + 2 < clause.size();
         start += widest_constraint - 2) {
      constraints_.add(clause.subspan(start, std::min(widest_constraint, clause.size() - start)));
      full_length_.push_back(clause.size());
    }
  });
  constraints_of_ = flat_lists<clause_index>(domains_.size(), [&](const auto& add) {
    each_clause(constraints_, guard, [&](clause_index index, clause_view clause) {
      for (const quanton literal : clause) add(literal.var(), index);
    });
  });
  queued_.resize(constraints_.size());
  guard.poll(target.formula.num_vars());
}

substitution embedding_search::renaming() const {
  substitution map;
  for (const domain& values : domains_) map.push_back(pool_[values.start]);
  return map;
}

double embedding_search::progress() const {
  return static_cast<double>(most_placed_) / static_cast<double>(domains_.size());
}

embedding_search::status embedding_search::run(ticks budget) {
  for (const ticks deadline = guard_.spent() + budget; guard_.spent() < deadline;) {
    bool consistent = true;
    if (!queue_.empty()) {
      const clause_index next = queue_.front();
      queue_.pop_front();
      consistent = revise(next);
      queued_[next] = false;
      if (!consistent) {
        for (const quanton literal : constraints_[next]) ++blame_[literal.var()];
      }
    } else {
      most_placed_ = std::max(most_placed_, placed_);
      const auto settled = [](const domain& values) { return values.size == 1; };
      if (placed_ == domains_.size() && std::all_of(domains_.begin(), domains_.end(), settled)) {
        return status::found;
      }
      consistent = decide();
    }
    if (!consistent && !backtrack()) return status::absent;
  }
  return status::undecided;
}

bool embedding_search::decide() {
  const std::optional<variable> var = tightest_variable();
  if (!var) return anchor();
  const quanton value = likeliest_value(*var);
  decisions_.push_back({*var, value, changes_.size()});
  const std::span<quanton> all = values(*var);
  std::iter_swap(all.begin(), std::find(all.begin(), all.end(), value));
  return resize(*var, {domains_[*var].start, 1});
}

std::optional<variable> embedding_search::tightest_variable() {
  std::optional<variable> best;
  double least = std::numeric_limits<double>::max();
  for (variable var = 0; var < domains_.size(); ++var) {
    const std::uint32_t size = domains_[var].size;
    if (size == 1 || size == unbounded) continue;
    // A variable that only lacks its sign waits until all have a place.
    const bool placed = size == 2 && values(var)[0] == ~values(var)[1];
    const auto weight = static_cast<double>(blame_[var] * constraints_of_[var].size());
    const double rank = (placed ? 1e9 : size) / weight;
    if (rank < least) std::tie(least, best) = std::pair(rank, var);
  }
  guard_.poll(domains_.size() / 2);
  return best;
}

/// Gives the rarest of the variables that propagation has not reached all the values it could take.
bool embedding_search::anchor() {
  std::vector<std::pair<literal_degrees, quanton>> kinds;
  for (variable var = 0; var < domains_.size(); ++var) {
    if (domains_[var].size != unbounded) continue;
    const quanton literal(var, false);
    kinds.emplace_back(core_.degrees[literal.code()] + core_.degrees[(~literal).code()], literal);
  }
  // Half of the candidates are in the longest clauses, and half in the most.
  std::sort(kinds.rbegin(), kinds.rend());
  const auto same_kind = [](const auto& one, const auto& other) {
    return one.first == other.first;
  };
  kinds.erase(std::unique(kinds.begin(), kinds.end(), same_kind), kinds.end());
  if (kinds.size() > anchor_candidates) {
    std::stable_sort(kinds.begin() + anchor_candidates / 2, kinds.end(),
                     [](const auto& one, const auto& other) {
                       return sum_of_bytes(one.first) > sum_of_bytes(other.first);
                     });
    kinds.resize(anchor_candidates);
  }
  guard_.poll(8 * domains_.size());

  std::optional<variable> rarest;
  std::vector<quanton> fewest;
  for (const auto& [degrees, literal] : kinds) {
    std::vector<quanton> found;
    for (std::uint32_t code = 0; code < allowed_.size(); ++code) {
      const quanton value = quanton::from_code(code);
      if (target_.could_be(value, core_, literal) && owner_[value.var()] == nobody) {
        found.push_back(value);
      }
    }
    guard_.poll(allowed_.size() / 2);
    if (found.empty()) return false;
    if (rarest && found.size() >= fewest.size()) continue;
    rarest = literal.var();
    fewest = std::move(found);
  }
  const domain made{static_cast<std::uint32_t>(pool_.size()),
                    static_cast<std::uint32_t>(fewest.size())};
  pool_.insert(pool_.end(), fewest.begin(), fewest.end());
  return rarest && resize(*rarest, made);
}

/// The value with the fewest clauses to spare: an edit leaves most of a formula as it was.
quanton embedding_search::likeliest_value(variable var) {
  const quanton literal(var, false);
  quanton best;
  std::uint64_t least = std::numeric_limits<std::uint64_t>::max();
  for (const quanton value : values(var)) {
    const std::uint64_t spare =
        sum_of_bytes(target_.degrees[value.code()] - core_.degrees[literal.code()]) +
        sum_of_bytes(target_.degrees[(~value).code()] - core_.degrees[(~literal).code()]);
    const std::uint64_t rank = 256 * spare + random_.below(256);
    if (rank < least) std::tie(least, best) = std::pair(rank, value);
  }
  guard_.poll(domains_[var].size);
  return best;
}

/// Takes back the last decision and rules its value out. False if there is none.
bool embedding_search::backtrack() {
  while (!decisions_.empty()) {
    for (const clause_index constraint : queue_) queued_[constraint] = false;
    queue_.clear();
    if (decisions_.size() > 1 && ++failures_ >= restart_at_) {
      restart_at_ += restart_at_ / 2;
      undo(decisions_.front().changes);
      decisions_.clear();
      return true;
    }
    const decision last = decisions_.back();
    decisions_.pop_back();
    undo(last.changes);
    const std::span<quanton> all = values(last.var);
    std::iter_swap(all.end() - 1, std::find(all.begin(), all.end(), last.value));
    if (resize(last.var, {domains_[last.var].start, domains_[last.var].size - 1})) return true;
  }
  return false;
}

void embedding_search::undo(std::size_t changes) {
  guard_.poll(changes_.size() - changes);
  for (; changes_.size() > changes; changes_.pop_back()) {
    const change& last = changes_.back();
    if (last.before.size == unbounded) pool_.resize(domains_[last.var].start);
    domains_[last.var] = last.before;
    if (last.took == nobody) continue;
    owner_[last.took] = nobody;
    --placed_;
  }
}

bool embedding_search::too_wide(variable var) const {
  return domains_[var].size > 2 &&
         domains_[var].size * constraints_of_[var].size() > most_work_to_revise;
}

/// Keeps, for each variable of the constraint, the values that some clause of the target supports.
bool embedding_search::revise(clause_index constraint) {
  const clause_view pattern = constraints_[constraint];
  const quanton pivot =
      *std::min_element(pattern.begin(), pattern.end(), [&](quanton one, quanton other) {
        return std::pair(too_wide(one.var()), domains_[one.var()].size) <
               std::pair(too_wide(other.var()), domains_[other.var()].size);
      });
  if (too_wide(pivot.var())) return true;

  std::uint64_t unbounded_positions = 0;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (domains_[pattern[at].var()].size == unbounded) {
      unbounded_positions |= std::uint64_t{1} << at;
      continue;
    }
    for (const quanton value : values(pattern[at].var())) {
      const variable owner = owner_[value.var()];
      if (owner != nobody && owner != pattern[at].var()) continue;
      allowed_[(value ^ pattern[at].negative()).code()] |= std::uint64_t{1} << at;
    }
    guard_.poll(2 + domains_[pattern[at].var()].size);
  }
  for (const quanton value : values(pivot.var())) {
    const std::span<const clause_index> holding =
        target_.holding[(value ^ pivot.negative()).code()];
    for (const clause_index index : holding) {
      const clause_view candidate = target_.formula[index];
      if (candidate.size() == full_length_[constraint]) {
        support_from(pattern, candidate, unbounded_positions);
      }
    }
    guard_.poll(2 + 2 * holding.size());
  }
  for (const quanton literal : pattern) {
    if (domains_[literal.var()].size == unbounded) continue;
    for (const quanton value : values(literal.var()))
      allowed_[(value ^ literal.negative()).code()] = 0;
  }

  bool consistent = !supporters_.empty();
  for (std::size_t at = 0; consistent && at < pattern.size(); ++at) {
    consistent = narrow(pattern[at], std::uint64_t{1} << at);
  }
  for (const quanton literal : supporters_) supported_[literal.code()] = 0;
  supporters_.clear();
  return consistent;
}

void embedding_search::support_from(clause_view pattern, clause_view candidate,
                                    std::uint64_t unbounded_positions) {
  const bool whole = pattern.size() == candidate.size();
  fits_.clear();
  std::uint64_t filled = 0;
  for (const quanton literal : candidate) {
    std::uint64_t positions = allowed_[literal.code()];
    for (std::uint64_t left = owner_[literal.var()] == nobody ? unbounded_positions : 0; left != 0;
         left &= left - 1) {
      const int at = std::countr_zero(left);
      if (target_.could_be(literal, core_, pattern[at])) positions |= std::uint64_t{1} << at;
    }
    if (positions == 0 && whole) return;
    filled |= positions;
    fits_.push_back(positions);
  }
  guard_.poll(candidate.size() * (1 + std::popcount(unbounded_positions) / 4));
  const std::uint64_t all = ~std::uint64_t{0} >> (widest_constraint - pattern.size());
  if (filled != all || (whole && !thin_out(fits_, all))) return;
  for (std::size_t at = 0; at < candidate.size(); ++at) {
    std::uint64_t& positions = supported_[candidate[at].code()];
    if (positions == 0 && fits_[at] != 0) supporters_.push_back(candidate[at]);
    positions |= fits_[at];
  }
}

/// Keeps the values of a constraint's literal that are supported at its position.
bool embedding_search::narrow(quanton literal, std::uint64_t position) {
  domain now = domains_[literal.var()];
  if (now.size == unbounded) {
    now.start = static_cast<std::uint32_t>(pool_.size());
    for (const quanton supporter : supporters_) {
      if ((supported_[supporter.code()] & position) != 0)
        pool_.push_back(supporter ^ literal.negative());
    }
    now.size = static_cast<std::uint32_t>(pool_.size() - now.start);
    return resize(literal.var(), now);
  }
  const std::span<quanton> all = values(literal.var());
  const auto end = std::partition(all.begin(), all.end(), [&](quanton value) {
    return (supported_[(value ^ literal.negative()).code()] & position) != 0;
  });
  now.size = static_cast<std::uint32_t>(end - all.begin());
  return end == all.end() || resize(literal.var(), now);
}

/// Records a smaller domain, and wakes its constraints. False if it leaves no value.
bool embedding_search::resize(variable var, domain now) {
  changes_.push_back({var, domains_[var]});
  domains_[var] = now;
  if (now.size == 0) return false;
  const std::span<quanton> left = values(var);
  if (now.size <= 2 && left.front().var() == left.back().var() && owner_[left[0].var()] != var) {
    if (owner_[left[0].var()] != nobody) return false;
    owner_[changes_.back().took = left[0].var()] = var;
    ++placed_;
  }
  if (too_wide(var)) return true;
  for (const clause_index constraint : constraints_of_[var]) {
    if (queued_[constraint]) continue;
    queued_[constraint] = true;
    if (now.size <= 2) {
      queue_.push_front(constraint);
    } else {
      queue_.push_back(constraint);
    }
  }
  guard_.poll(constraints_of_[var].size() / 2);
  return true;
}

}  // namespace bj
