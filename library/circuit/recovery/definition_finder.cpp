#include "library/circuit/recovery/definition_finder.h"

#include <algorithm>
#include <array>
#include <bit>

namespace bj::circuits {
namespace {

/// A table of 8 inputs has up to half as many clauses.
constexpr std::size_t most_pool_rows = 512;
/// Sets of inputs that are tried for one output.
constexpr std::size_t most_attempts = 100;
/// The same once it has spent more than this for each clause, as where variables were eliminated.
constexpr std::size_t hurried_attempts = 3;
constexpr ticks allowance_per_clause = 40;
/// For one set.
constexpr std::size_t most_cases = 1024;
constexpr clause_index no_clause = ~clause_index{0};

bool sign_in(clause_view clause, variable var) {
  return std::ranges::find(clause, quanton(var, true)) != clause.end();
}

}  // namespace

definition_finder::definition_finder(const cnf& formula, ticks head_start, watchdog& guard)
    : formula_(formula),
      guard_(guard),
      occurs_(formula.num_codes()),
      binaries_(formula.num_codes(), no_clause),
      bits_(formula.num_vars()),
      allowance_(head_start) {}

bool definition_finder::find(variable output, std::span<const clause_index> clauses,
                             const receiver& receive) {
  if (clauses.size() > most_table_inputs) find_wide(output, clauses, receive);
  if (!fill_pool(output, clauses)) return false;
  allowance_ += allowance_per_clause * clauses.size();
  const ticks start = guard_.spent();
  attempts_left_ = allowance_ > spent_ ? most_attempts : hurried_attempts;
  found_.clear();
  for (drop_useless(pool_); !pool_.empty() && attempts_left_ > 0; drop_useless(pool_)) {
    // Usually the clauses of the gates that read the output are gone by now.
    if (all_clash(pool_)) {
      if (!model_of(pool_)) hand_out(pool_, receive);
      break;
    }
    grow_from_first(receive);
    pool_.erase(pool_.begin());
  }
  spent_ += guard_.spent() - start;
  return attempts_left_ > 0;
}

/// A long clause, and for each of its other literals a binary one with both negated.
void definition_finder::find_wide(variable output, std::span<const clause_index> clauses,
                                  const receiver& receive) {
  const auto may_be_long = [&](clause_index at) {
    return is_wide(formula_[at]) && formula_[at].size() <= clauses.size();
  };
  guard_.poll(clauses.size() / 2);
  if (std::ranges::none_of(clauses, may_be_long)) return;
  for (const bool negative : {false, true}) {
    const quanton own(output, negative);
    const auto note_binaries = [&](bool present) {
      for (const clause_index at : clauses) {
        const clause_view pair = formula_[at];
        if (pair.size() != 2 || (pair[0] != ~own && pair[1] != ~own)) continue;
        binaries_[pair[pair[0] == ~own ? 1 : 0].code()] = present ? at : no_clause;
      }
    };
    note_binaries(true);
    for (const clause_index at : clauses) {
      if (!may_be_long(at)) continue;
      indices_.assign(1, at);
      const bool all_tied = std::ranges::all_of(formula_[at], [&](quanton literal) {
        if (literal != own) indices_.push_back(binaries_[(~literal).code()]);
        return indices_.back() != no_clause;
      });
      guard_.poll(indices_.size());
      if (all_tied && indices_.size() == formula_[at].size()) receive(indices_);
    }
    note_binaries(false);
    guard_.poll(clauses.size());
  }
}

/// Leaves out at once the clauses that drop_useless() would first, to spare their variables.
bool definition_finder::fill_pool(variable output, std::span<const clause_index> clauses) {
  pool_.clear();
  std::size_t literals = 0;
  for (const clause_index at : clauses) {
    const clause_view clause = formula_[at];
    if (is_wide(clause)) continue;
    const bool side = sign_in(clause, output);
    for (const quanton literal : clause) occurs_[literal.code()] = 1;
    pool_.push_back({{}, at, side});
    literals += clause.size();
  }
  bool fits = true;
  for (row& made : pool_) {
    const clause_view clause = formula_[made.clause];
    const auto is_pure = [&](quanton literal) { return occurs_[(~literal).code()] == 0; };
    if (!fits || std::ranges::any_of(clause, is_pure)) continue;
    for (const quanton literal : clause) {
      if (literal.var() == output) continue;
      std::uint8_t& bit = bits_[literal.var()];
      if (bit == 0) {
        fits &= numbered_.size() < 64;
        if (!fits) break;
        numbered_.push_back(literal.var());
        bit = static_cast<std::uint8_t>(numbered_.size());
      }
      (literal.negative() ? made.negative : made.positive) |= var_set{1} << (bit - 1);
    }
  }
  for (const row& made : pool_) {
    for (const quanton literal : formula_[made.clause]) occurs_[literal.code()] = 0;
  }
  for (const variable var : numbered_) bits_[var] = 0;
  numbered_.clear();
  std::erase_if(pool_, [](const row& made) { return made.vars() == 0; });
  guard_.poll(2 * clauses.size() + literals);
  return fits && pool_.size() <= most_pool_rows;
}

/// A clause that a definition needs has no pure literal, and clashes with one of the other side.
void definition_finder::drop_useless(rows& some) {
  for (bool dropped = true; dropped;) {
    std::array<literal_set, 2> seen;
    for (const row& each : some) {
      seen[each.side].positive |= each.positive;
      seen[each.side].negative |= each.negative;
    }
    const var_set mixed =
        (seen[0].positive | seen[1].positive) & (seen[0].negative | seen[1].negative);
    guard_.poll(1 + some.size());
    dropped = 0 < std::erase_if(some, [&](const row& each) {
                return (each.vars() & ~mixed) != 0 || !each.clashes(seen[!each.side]);
              });
  }
}

bool definition_finder::all_clash(const rows& some) {
  for (auto one = some.begin(); one != some.end(); ++one) {
    guard_.poll(1 + some.size() / 8);
    for (auto other = some.begin(); other != one; ++other) {
      if (one->side != other->side && !one->clashes(*other)) return false;
    }
  }
  return true;
}

/// Looks for the definitions that have the pool's first clause. While the clauses within a set of
/// inputs have a model, a definition needs another that this model does not satisfy.
void definition_finder::grow_from_first(const receiver& receive) {
  attempts_.assign(1, pool_[0].vars());
  for (std::size_t next = 0; next < attempts_.size() && attempts_left_ > 0; ++next) {
    --attempts_left_;
    const var_set vars = attempts_[next];
    choose_within(vars);
    const std::optional<literal_set> gap = model_of(chosen_);
    if (!gap) {
      drop_useless(chosen_);
      hand_out(chosen_, receive);
      continue;
    }
    const bool one_sided =
        std::ranges::all_of(chosen_, [&](const row& each) { return each.side == pool_[0].side; });
    for (const row& candidate : pool_) {
      const var_set wider = vars | candidate.vars();
      if (wider == vars || std::popcount(wider) > static_cast<int>(most_table_inputs)) continue;
      if (one_sided ? candidate.side == pool_[0].side : candidate.meets(*gap)) continue;
      if (fits_chosen(candidate) && std::ranges::find(attempts_, wider) == attempts_.end()) {
        attempts_.push_back(wider);
      }
    }
    guard_.poll(2 * pool_.size());
  }
}

void definition_finder::choose_within(var_set vars) {
  chosen_.clear();
  for (const row& candidate : pool_) {
    if ((candidate.vars() & ~vars) == 0 && fits_chosen(candidate)) chosen_.push_back(candidate);
  }
  guard_.poll(pool_.size() * (2 + chosen_.size() / 4) / 2);
}

bool definition_finder::fits_chosen(const row& candidate) const {
  return std::ranges::all_of(chosen_, [&](const row& each) {
    return each.side == candidate.side || each.clashes(candidate);
  });
}

/// Some values that satisfy them all, by DPLL. If that takes too long, it claims that any do.
std::optional<definition_finder::literal_set> definition_finder::model_of(const rows& some) {
  open_cases_.assign(1, {});
  for (std::size_t cases = 0; !open_cases_.empty(); ++cases) {
    if (cases == most_cases) return literal_set{};
    literal_set values = open_cases_.back();
    open_cases_.pop_back();
    literal_set unmet;
    bool failed = false;
    for (bool forced = true; forced && !failed;) {
      guard_.poll(1 + some.size() / 2);
      forced = false;
      unmet = {};
      for (const row& each : some) {
        if (each.meets(values)) continue;
        const var_set open = each.vars() & ~values.vars();
        failed |= open == 0;
        if ((open & (open - 1)) != 0) {
          unmet = {each.positive & open, each.negative & open};
          continue;
        }
        values.positive |= each.positive & open;
        values.negative |= each.negative & open;
        forced = true;
      }
    }
    if (failed) continue;
    if (unmet.vars() == 0) return values;
    const var_set split = unmet.vars() & (~unmet.vars() + 1);
    open_cases_.push_back({values.positive | split, values.negative});
    open_cases_.push_back({values.positive, values.negative | split});
  }
  return std::nullopt;
}

void definition_finder::hand_out(const rows& some, const receiver& receive) {
  var_set vars = 0;
  indices_.clear();
  for (const row& each : some) {
    vars |= each.vars();
    indices_.push_back(each.clause);
  }
  // Clauses of one side alone would only say that the output is constant.
  if (some.empty() || std::ranges::find(found_, vars) != found_.end()) return;
  found_.push_back(vars);
  receive(indices_);
}

}  // namespace bj::circuits
