#include "library/proof/sum_translation.h"

#include <algorithm>

namespace bj::proofs {

void sum_translation::constraint::add(std::int64_t times, quanton literal) {
  form.emplace_back(literal.var(), literal.negative() ? -times : times);
  if (literal.negative()) bound -= times;
}

void sum_translation::constraint::tidy(std::int64_t modulus) {
  std::ranges::sort(form);
  linear_form joined;
  for (const auto& [var, coefficient] : form) {
    if (joined.empty() || joined.back().first != var) joined.emplace_back(var, 0);
    std::int64_t& total = joined.back().second;
    total += coefficient;
    if (modulus != 0) total = (total % modulus + modulus) % modulus;
    if (total == 0) joined.pop_back();
  }
  form = std::move(joined);
}

bool sum_translation::constraint::is_limit() const {
  std::int64_t total = 0;
  for (const auto& [var, coefficient] : form) total += coefficient;
  return 2 * bound > total;
}

sum_translation::sum_translation(drat_output& out, const arithmetic& counting, substitution& names,
                                 watchdog& guard)
    : counting_(counting),
      first_defined_(static_cast<variable>(names.size())),
      diagrams_(out, names, guard),
      guard_(guard) {
  for (const arithmetic::definition& each : counting.definitions) {
    const std::int64_t modulus = each.is_parity ? 2 : 0;
    const constraint meant = stated_by({1, {each.var, false}}, modulus);
    roots_.push_back(diagrams_.of(meant.form, meant.bound, modulus));
    names.push_back(diagrams_.name_of(roots_.back()));
  }
}

/// For a defined variable, and without the diagram.
sum_translation::constraint sum_translation::stated_by(const term& fact,
                                                       std::int64_t modulus) const {
  const arithmetic::definition& meaning =
      counting_.definitions[fact.literal.var() - first_defined_];
  const std::int64_t weight = fact.weight;
  const std::int64_t times = fact.literal.negative() ? -weight : weight;
  constraint made{{}, times * meaning.bound + (fact.literal.negative() ? weight : 0)};
  for (const term& each : counting_.expressions[meaning.expression]) {
    made.add(times * each.weight, each.literal);
  }
  guard_.poll(4 * made.form.size());
  made.tidy(modulus);
  return made;
}

sum_translation::constraint sum_translation::added(constraint one, const constraint& other,
                                                   std::int64_t modulus) {
  if (other.form.empty() && other.bound == 0) return one;
  one.form.insert(one.form.end(), other.form.begin(), other.form.end());
  one.bound += other.bound;
  one.tidy(modulus);
  const diagrams::edge both = diagrams_.of(one.form, one.bound, modulus);
  diagrams_.derive({~one.holds, ~other.holds, both});
  one.holds = both;
  return one;
}

/// In rounds of pairs, so that each term is in few diagrams.
sum_translation::constraint sum_translation::total_of(std::deque<constraint> waiting,
                                                      std::int64_t modulus) {
  while (waiting.size() > 1) {
    waiting.push_back(added(std::move(waiting[0]), waiting[1], modulus));
    waiting.erase(waiting.begin(), waiting.begin() + 2);
  }
  return waiting.empty() ? constraint() : std::move(waiting[0]);
}

void sum_translation::derive(const arithmetic::sum& step) {
  const std::int64_t modulus = step.modulus;
  const auto root_of = [&](quanton literal) {
    return roots_[literal.var() - first_defined_] ^ literal.negative();
  };
  std::deque<constraint> waiting;
  // The formula's own literals have their values, so one diagram of them all propagates to true.
  constraint plain;
  for (std::size_t at = 0; at < step.facts.size(); ++at) {
    const term& fact = step.facts[at];
    if (fact.literal.var() < first_defined_) {
      plain.add(fact.weight, fact.literal);
      plain.bound += fact.weight;
      continue;
    }
    constraint& made = waiting.emplace_back(stated_by(fact, modulus));
    made.holds = root_of(fact.literal);
    if (modulus == 0 || counting_.definitions[fact.literal.var() - first_defined_].is_parity)
      continue;
    const diagrams::edge equation = diagrams_.of(made.form, made.bound, modulus);
    diagrams_.derive({~made.holds, ~root_of(step.facts[++at].literal), equation});
    made.holds = equation;
  }
  plain.tidy(modulus);
  plain.holds = diagrams_.of(plain.form, plain.bound, modulus);
  std::deque<constraint> demands;
  std::deque<constraint> limits;
  for (constraint& each : waiting)
    (modulus == 0 && each.is_limit() ? limits : demands).push_back(std::move(each));
  const constraint all =
      added(total_of(std::move(demands), modulus), total_of(std::move(limits), modulus), modulus);
  added(std::move(plain), all, modulus);
}

}  // namespace bj::proofs
