#include "library/search/core_minimizer.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj {
namespace {

/// With 32, each new search repeats too much of the last. With 256, single refutations get slow.
constexpr std::size_t window_size = 64;

}  // namespace

core_minimizer::core_minimizer(std::span<const clause_range> core, const cnf& formula,
                               watchdog& guard)
    : guard_(guard),
      selected_(with_selectors(core, formula)),
      rotator_(selected_, guard),
      needs_(selected_.num_codes()) {
  for (variable member = 0; member < num_members(); ++member) status(member) = need::undecided;
}

/// Its variables are those that the core has, without gaps, and then a selector for each member.
cnf core_minimizer::with_selectors(std::span<const clause_range> core, const cnf& formula) {
  // At first 1 for a variable that occurs.
  std::vector<variable> renamed(formula.num_vars());
  for (const clause_range range : core) {
    for (clause_index index = range.first; index < range.end; ++index) {
      for (const quanton literal : formula[index]) renamed[literal.var()] = 1;
    }
  }
  for (variable& name : renamed) num_plain_vars_ += std::exchange(name, num_plain_vars_);
  cnf selected(num_plain_vars_);
  for (const clause_range range : core) {
    const quanton own(selected.new_variable(), false);
    for (clause_index index = range.first; index < range.end; ++index) {
      guard_.poll(formula[index].size());
      for (const quanton literal : formula[index]) {
        selected.push({renamed[literal.var()], literal.negative()});
      }
      selected.add({~own});
    }
    starts_.push_back(selected.size());
  }
  return selected;
}

void core_minimizer::run(const lasting_search::setting& with) {
  ticks last_trimming = 0;
  for (variable next = num_members(); next > 0;) {
    if (refuting_work_ > last_trimming) {
      const ticks before = guard_.spent();
      trim(with);
      last_trimming = guard_.spent() - before;
      refuting_work_ = 0;
    }
    std::vector<variable> window;
    while (next > 0 && window.size() < window_size) {
      if (status(--next) == need::undecided) window.push_back(next);
    }
    decide(window, with);
  }
}

/// The members that are left. The one at a place of the window has the selector of that number.
cnf core_minimizer::formula_of(std::span<const variable> window) const {
  std::vector<quanton> guards(num_members(), quanton::falsity());
  for (variable place = 0; place < window.size(); ++place) guards[window[place]] = ~selector(place);
  cnf formula(num_plain_vars_);
  for (variable member = 0; member < num_members(); ++member) {
    if (is_dropped(member)) continue;
    for (clause_index index = starts_[member]; index < starts_[member + 1]; ++index) {
      guard_.poll(selected_[index].size());
      for (const quanton literal : plain_clause(index)) formula.push(literal);
      if (!guards[member].constant()) formula.push(guards[member]);
      formula.close();
    }
  }
  return formula;
}

void core_minimizer::decide(std::span<const variable> window, const lasting_search::setting& with) {
  cnf formula = formula_of(window);
  lasting_search search(formula, guard_);
  std::vector<quanton> open;
  open.reserve(window.size());
  for (variable place = 0; place < window.size(); ++place) open.push_back(selector(place));
  const auto member_of = [&](quanton own) { return window[own.var() - num_plain_vars_]; };
  for (bool gives_hints = true; !open.empty();) {
    const variable tested = member_of(open.back());
    std::vector<quanton> assumptions(open.begin(), open.end() - 1);
    // Any model of the rest makes this clause false (van Maaren and Wieringa, 2008).
    const bool is_one_clause = starts_[tested + 1] == starts_[tested] + 1;
    const clause_view denied =
        gives_hints && is_one_clause ? plain_clause(starts_[tested]) : clause_view();
    for (const quanton literal : denied) assumptions.push_back(~literal);

    const ticks before = guard_.spent();
    solve_result result = search.decide(assumptions, with);
    if (result.answer == verdict::satisfiable) {
      status(tested) = need::proved;
      rotate(std::move(result.values), tested, guard_.spent() - before);
    } else {
      refuting_work_ += guard_.spent() - before;
      status(tested) = need::none;
      const auto is_used = [&](quanton literal) {
        return std::ranges::binary_search(result.failed, literal);
      };
      // A refutation that used those hints may rest on any of the others. The next gets none.
      gives_hints =
          std::ranges::none_of(denied, [&](quanton literal) { return is_used(~literal); });
      for (const quanton own : open) {
        if (gives_hints && !is_used(own)) status(member_of(own)) = need::none;
      }
    }
    std::erase_if(open, [&](quanton own) {
      const need now = status(member_of(own));
      if (now != need::undecided) formula.add({own ^ (now == need::none)});
      return now != need::undecided;
    });
  }
}

void core_minimizer::rotate(model values, variable broken, ticks work) {
  values.resize(selected_.num_vars());
  for (variable member = 0; member < num_members(); ++member) {
    values[selector(member).var()] = member != broken && !is_dropped(member);
  }
  rotator_.rotate(std::move(values), selector(broken), needs_, work);
}

void core_minimizer::trim(const lasting_search::setting& with) {
  solve_options options = with.options;
  options.want_core = true;
  options.conflict_limit = 0;
  // The user's may have this very core, and would give all of it back.
  skeleton own_store({});
  solve_counters counters;
  watchdog::child limit(guard_, [&] {
    return with.options.is_conflict_limit(with.counters.laps() + counters.laps());
  });
  const solve_result result = solve_instance(formula_of({}), options, own_store, limit, counters);
  with.counters += counters;
  if (result.answer == verdict::unknown) {
    limit.rethrow();
    throw stopped(stop_reason::conflicts);
  }
  BJ_REQUIRE(result.answer == verdict::unsatisfiable);
  auto used = result.core.begin();
  clause_index end = 0;
  for (variable member = 0; member < num_members(); ++member) {
    if (is_dropped(member)) continue;
    end += starts_[member + 1] - starts_[member];
    if (used == result.core.end() || *used >= end) status(member) = need::none;
    used = std::lower_bound(used, result.core.end(), end);
  }
}

}  // namespace bj
