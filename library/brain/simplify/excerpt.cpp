#include "library/brain/simplify/excerpt.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj {
namespace {

/// For one question. What takes more is better left to the host's own search.
constexpr std::uint32_t most_excerpt_conflicts = 200;

}  // namespace

excerpt::excerpt(brain& host, const cnf& clauses, id_view ids, std::span<const variable> names,
                 random_source& random)
    : host_(host),
      ids_(ids),
      names_(names),
      random_(random),
      log_({.track = host.log.active() ? tracking::full : tracking::none}),
      own_(log_, idle_guard_),
      analyzer_(own_, false),
      tracer_(own_),
      is_negative_(names.size()) {
  const auto num_vars = static_cast<variable>(names.size());
  own_.grow(num_vars);
  own_.make_room_for(clauses);
  analyzer_.grow(num_vars);
  queue_.grow(num_vars);
  for (variable var = num_vars; var-- > 0;) queue_.enqueue(var);
  queue_.release_all();
  for (clause_index at = 0; at < clauses.size(); ++at) own_.insert(clauses[at], given_id(at));
}

verdict excerpt::violate(clause_view clause) {
  backtrack(0);
  std::uint64_t bits = 0;
  for (variable var = 0; var < own_.num_vars(); ++var, bits >>= 1) {
    if (var % 64 == 0) bits = random_.next();
    is_negative_[var] = bits & 1;
  }
  const verdict answer = search(clause);
  host_.meter.poll(own_.meter.spent() - std::exchange(charged_, own_.meter.spent()));
  return answer;
}

verdict excerpt::search(clause_view clause) {
  for (std::uint32_t conflicts = 0;;) {
    if (own_.level() == 0) {
      if (!own_.settle()) return verdict::unknown;
    } else if (const neuron_ref conflict = own_.propagate(); conflict != no_neuron) {
      learn_from(conflict);
      ++conflicts;
      continue;
    }
    if (conflicts > most_excerpt_conflicts) return verdict::unknown;
    if (own_.level() < clause.size()) {
      if (own_.is_true(clause[own_.level()])) return verdict::unsatisfiable;
      own_.choose(~clause[own_.level()]);
    } else if (own_.trail().size() == own_.num_vars()) {
      return verdict::satisfiable;
    } else {
      const variable var = queue_.first([&](variable each) { return own_.is_open({each, false}); });
      own_.choose({var, is_negative_[var] != 0});
    }
  }
}

void excerpt::learn_from(neuron_ref conflict) {
  learned_clause& learned = analyzer_.analyze(conflict, false);
  queue_.bump(learned.involved);
  backtrack(learned.level);
  own_.assert_learned(learned.literals, learned.hints, learned.glue);
}

void excerpt::backtrack(std::uint32_t level) {
  if (level >= own_.level()) return;
  for (const quanton literal : own_.trail().subspan(own_.level_data(level + 1).start)) {
    is_negative_[literal.var()] = literal.negative() ? 1 : 0;
    queue_.release(literal.var());
  }
  own_.backtrack(level);
}

clause_id excerpt::conclude(clause_view clause) {
  tracer_.trace(clause.subspan(1));
  return own_.derive(clause, tracer_.hints);
}

void excerpt::keep(clause_view clause, clause_id id) {
  backtrack(0);
  own_.insert(clause, id);
  results_.add(clause, id);
}

clause_view excerpt::named(clause_view clause) {
  named_.clear();
  for (const quanton literal : clause)
    named_.emplace_back(names_[literal.var()], literal.negative());
  return named_;
}

/// Gives the host's ids of the results. The other steps that it has copied are left in `helpers`.
std::vector<clause_id> excerpt::copy_steps(logged_clauses& helpers) {
  std::vector<clause_id> copied(results_.size(), no_id);
  if (!log_.active()) return copied;
  enum class need : std::uint8_t { none, helper, result };
  std::vector<need> needs(std::ranges::max(results_.ids) + 1, need::none);
  for (const clause_id id : results_.ids) needs[id] = need::result;
  const auto is_needed = [&](clause_id id) { return id < needs.size() && needs[id] != need::none; };
  log_.steps().backwards([&](const step_record::step& step) {
    if (!is_needed(step.id)) return;
    for (const clause_id hint : step.hints) {
      if (!is_given(hint) && !is_needed(hint)) needs[hint] = need::helper;
    }
  });

  std::vector<clause_id> host_ids(needs.size());
  std::vector<clause_id> hints;
  log_.steps().forwards([&](const step_record::step& step) {
    if (!is_needed(step.id)) return;
    hints.clear();
    for (const clause_id hint : step.hints) {
      hints.push_back(is_given(hint) ? ids_[position_of(hint)] : host_ids[hint]);
    }
    host_ids[step.id] = host_.derive(named(step.clause), hints);
    if (needs[step.id] == need::helper) helpers.add(named_, host_ids[step.id]);
  });
  for (clause_index at = 0; at < results_.size(); ++at) copied[at] = host_ids[results_.ids[at]];
  return copied;
}

void excerpt::hand_over() {
  backtrack(0);
  for (const quanton unit : own_.trail()) {
    if (!host_.is_true(named({&unit, 1})[0])) results_.add({&unit, 1}, own_.unit_of(unit.var()));
  }
  if (own_.refuted()) results_.add({}, own_.empty_clause());
  if (results_.size() == 0) return;
  logged_clauses helpers;
  const std::vector<clause_id> ids = copy_steps(helpers);
  for (clause_index at = 0; at < results_.size(); ++at) {
    host_.insert(named(results_.clauses[at]), ids[at]);
  }
  for (clause_index at = 0; at < helpers.size(); ++at)
    host_.forget(helpers.ids[at], helpers.clauses[at]);
}

}  // namespace bj
