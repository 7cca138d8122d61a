#include "library/training/revisions/resuming.h"

#include <algorithm>

namespace bj {
namespace {

bool has_images(clause_view literals, const substitution& map) {
  return std::ranges::all_of(literals, [&](quanton literal) {
    return literal.var() < map.size() && !map[literal.var()].constant();
  });
}

/// Whether the host is the premises under other names, as far as its models go.
bool says_no_more(const cnf& host, const cnf& premises, const substitution& map, watchdog& guard) {
  if (host == premises && map == identity(host.num_vars())) return true;
  const substitution back = inverse(map, host.num_vars());
  for (variable var = 0; var < map.size(); ++var) {
    if (!map[var].constant() && image(back, map[var]) != quanton(var, false)) return false;
  }
  return has_images(host.literals(), back) && use_check(premises, guard).implies(host, back);
}

/// The positions among `holding` whose images have no variable twice, and those images.
cnf tidy_images(const cnf& conclusions, const substitution& map, variable num_vars,
                std::vector<clause_index>& holding) {
  cnf images(num_vars);
  std::vector<clause_index> last_in(num_vars, conclusions.size());
  std::erase_if(holding, [&](clause_index at) {
    const bool repeats = std::ranges::any_of(conclusions[at], [&](quanton literal) {
      return std::exchange(last_in[map[literal.var()].var()], at) == at;
    });
    if (!repeats) add_renamed(images, conclusions[at], map);
    return repeats;
  });
  return images;
}

}  // namespace

std::vector<quanton> carried_over(clause_view literals, const substitution& map,
                                  variable num_vars) {
  std::vector<quanton> images;
  std::vector<bool> seen(num_vars);
  for (const quanton literal : literals) {
    if (!has_images({&literal, 1}, map) || seen[map[literal.var()].var()]) continue;
    seen[images.emplace_back(image(map, literal)).var()] = true;
  }
  return images;
}

engine::report resume(const revision::progress& state, ticks work, const entailment& proved,
                      const substitution& map, const cnf& host, proof_log& log, watchdog& guard) {
  const cnf& conclusions = proved.conclusions();
  if (state.glues.size() > conclusions.size()) return {};
  use_check checker(host, guard);
  std::optional<std::vector<clause_index>> holding = proved.holding(map, checker, guard);
  if (!holding) return {};
  const cnf images = tidy_images(conclusions, map, host.num_vars(), *holding);
  guard.poll(2 * images.num_literals());
  std::vector<clause_id> hints;
  for (const clause_index index : checker.relied_on()) hints.push_back(given_id(index));
  const std::vector<clause_id> ids =
      log.derive_by_entailment({proved.source(), map}, hints, images);

  bool repairs_fit = has_images(state.repairs.literals(), map);
  for (const clause_view clause : state.repairs) repairs_fit = repairs_fit && !clause.empty();
  const bool takes_over = holding->size() == conclusions.size() && repairs_fit &&
                          says_no_more(host, proved.premises(), map, guard);
  reduction left;
  experience gained;
  const std::size_t first_learned = conclusions.size() - state.glues.size();
  for (clause_index at = 0; at < images.size(); ++at) {
    const clause_index position = (*holding)[at];
    if (position < first_learned && takes_over) {
      left.rest.add(images[at], ids[at]);
    } else if (position >= first_learned || images[at].size() == 1) {
      gained.learned.add(images[at], ids[at]);
      gained.glues.push_back(position < first_learned ? 0 : state.glues[position - first_learned]);
    }
  }
  gained.choices = carried_over(state.choices, map, host.num_vars());
  gained.reductions = state.reductions;
  gained.work = work;
  engine::report made{.taught = std::make_shared<experience>(std::move(gained))};
  if (!takes_over) return made;
  for (const clause_view clause : state.repairs) add_renamed(left.repairs, clause, map);
  left.goals = carried_over(state.goals, map, host.num_vars());
  left.is_recalled = true;
  made.reduced = std::make_shared<reduction>(std::move(left));
  return made;
}

}  // namespace bj
