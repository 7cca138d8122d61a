#include "library/proof/diagrams.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj::proofs {
namespace {

/// Clauses about inner nodes often serve again soon, but each slows a checker down while it is
/// there.
constexpr std::size_t most_inner_clauses = 5'000;

std::int64_t reduced(std::int64_t value, std::int64_t modulus) {
  return modulus == 0 ? value : (value % modulus + modulus) % modulus;
}

}  // namespace

diagrams::edge diagrams::of(const linear_form& form, std::int64_t bound, std::int64_t modulus) {
  guard_.poll(4 * form.size());
  levels& known = made_[{modulus, form}];
  known.resize(form.size() + 1);
  std::vector<std::int64_t> least(form.size() + 1);
  std::vector<std::int64_t> most(form.size() + 1);
  for (std::size_t at = form.size(); at-- > 0;) {
    least[at] = least[at + 1] + std::min<std::int64_t>(form[at].second, 0);
    most[at] = most[at + 1] + std::max<std::int64_t>(form[at].second, 0);
  }
  using place = std::pair<std::size_t, std::int64_t>;
  const auto find = [&](const place& wanted) -> std::optional<edge> {
    const auto [at, left] = wanted;
    if (modulus == 0 && (left <= least[at] || left > most[at])) {
      return quanton::truth() ^ (left > most[at]);
    }
    if (at == form.size()) return quanton::truth() ^ (left != 0);
    const auto found = known[at].find(left);
    return found == known[at].end() ? std::nullopt : std::optional(found->second);
  };
  const place root{0, reduced(bound, modulus)};
  for (std::vector<place> path{root}; !find(root);) {
    guard_.poll(20);
    const auto [at, left] = path.back();
    const place high{at + 1, reduced(left - form[at].second, modulus)};
    const place low{at + 1, left};
    const std::optional<edge> if_true = find(high);
    const std::optional<edge> if_false = find(low);
    if (!if_true || !if_false) {
      path.push_back(if_true ? low : high);
      continue;
    }
    known[at][left] = make(form[at].first, *if_true, *if_false);
    path.pop_back();
  }
  return find(root).value();
}

diagrams::edge diagrams::make(variable tested, edge if_true, edge if_false) {
  if (if_true == if_false) return if_true;
  const bool negated = if_true.negative();
  const edge high = if_true ^ negated;
  const edge low = if_false ^ negated;
  const auto [entry, is_new] = unique_.try_emplace(triple{edge(tested, false), high, low},
                                                   static_cast<variable>(nodes_.size()), false);
  if (!is_new) return entry->second ^ negated;
  const quanton test = names_[tested];
  const bool is_plain = high.constant() && low.constant();
  const quanton name = is_plain ? test : out_.fresh();
  nodes_.push_back({tested, high, low, name});
  // Checkers watch the first two literals, and the tested variable is in many of these.
  for (const bool flip : {false, true}) {
    if (is_plain) break;
    out_.add({name ^ flip, ~name_of(high) ^ flip, ~test});
    out_.add({name ^ flip, ~name_of(low) ^ flip, test});
  }
  return entry->second ^ negated;
}

/// Sorted, so that constants come last.
diagrams::triple diagrams::branch(triple clause, variable tested, bool value) const {
  for (edge& each : clause) {
    if (each.constant() || nodes_[each.var()].tested != tested) continue;
    const node& top = nodes_[each.var()];
    each = (value ? top.if_true : top.if_false) ^ each.negative();
  }
  std::ranges::sort(clause);
  return clause;
}

bool diagrams::is_known(const triple& clause) const {
  const auto clash = [](edge one, edge other) { return one == ~other; };
  return std::ranges::count(clause, quanton::truth()) > 0 ||
         std::ranges::adjacent_find(clause, clash) != clause.end() || derived_.contains(clause);
}

std::array<quanton, 3> diagrams::named(const triple& clause) const {
  return {name_of(clause[0]), name_of(clause[1]), name_of(clause[2])};
}

void diagrams::derive(const triple& clause) {
  triple root = clause;
  std::ranges::sort(root);
  if (inner_.size() > most_inner_clauses) forget_inner_clauses();
  for (std::vector<triple> path{root}; !is_known(root);) {
    guard_.poll(20);
    const triple now = path.back();
    BJ_REQUIRE(!now[0].constant());
    variable tested = nodes_[now[0].var()].tested;
    for (const edge each : now) {
      if (!each.constant()) tested = std::min(tested, nodes_[each.var()].tested);
    }
    const std::array sides{branch(now, tested, true), branch(now, tested, false)};
    const auto open =
        std::ranges::find_if(sides, [&](const triple& side) { return !is_known(side); });
    if (open != sides.end()) {
      path.push_back(*open);
      continue;
    }
    // Where one side has a true diagram, denying the clause gives the variable its other value.
    const bool splits = std::ranges::none_of(
        sides, [](const triple& side) { return std::ranges::count(side, quanton::truth()) > 0; });
    const std::array whole = named(now);
    const std::array half{whole[0], whole[1], whole[2], names_[tested]};
    cnf passing;
    if (splits) out_.add(half, &passing);
    out_.add(whole);
    out_.remove_all(passing);
    derived_.emplace(now, false);
    inner_.push_back(now);
    path.pop_back();
  }
  if (const auto found = derived_.find(root); found != derived_.end()) found->second = true;
}

void diagrams::forget_inner_clauses() {
  for (const triple& clause : std::exchange(inner_, {})) {
    if (derived_[clause]) continue;
    derived_.erase(clause);
    out_.remove(named(clause));
  }
}

}  // namespace bj::proofs
