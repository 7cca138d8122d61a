// The way down: making cubes, looking them up and splitting them. cube_closing.cpp has the way up.

#include "library/cubes/cube_tree.h"

#include <algorithm>

#include "library/formula/assertion.h"
#include "library/formula/encoding.h"
#include "library/stabilizer/stabilizer.h"
#include "library/training/neuromap.h"

namespace bj::cubes {
namespace {

/// An orbit costs several forms to find, so it is looked for only if this share of the literals
/// have a look-alike. Most circuits have a few that do.
constexpr double least_share_with_look_alikes = 0.1;
/// A split's memo is ranked for eviction as if it had taken this many ticks, which puts it beside
/// the smallest cubes. If it is lost, looking ahead makes the same choice again.
constexpr ticks split_worth = 1'000'000;
/// For the root's form. All others follow from that, so they can make do with the quick one.
constexpr ticks least_root_form_budget = 50'000'000;
constexpr ticks root_form_budget_per_literal = 200;

}  // namespace

cube_tree::cube_tree(training_context& context, cube_counters& counters)
    : context_(context), counters_(counters), unopened_{{top_name, 0}} {
  open_[top_name].halves.resize(1);
}

const cube* cube_tree::find(const digest& name) const {
  const auto found = open_.find(name);
  return found == open_.end() ? nullptr : &found->second;
}

const cnf& cube_tree::clauses_of(const digest& name) const {
  return name == top_name ? context_.formula : open_.at(name).form.clauses;
}

cube::half& cube_tree::half_at(const cube::half_name& place) {
  return open_.at(place.parent).halves[place.side];
}

double cube_tree::open_share() const {
  double sum = 0;
  for (const auto& [name, open] : open_) {
    if (open.halves.empty()) sum += open.share;
    for (const cube::half& half : open.halves) {
      if (half.unopened()) sum += open.share / static_cast<double>(open.halves.size());
    }
  }
  return sum;
}

bool cube_tree::has_unopened_half() {
  for (; !unopened_.empty(); unopened_.pop_back()) {
    const cube* const parent = find(unopened_.back().parent);
    if (parent != nullptr && !parent->halves.empty() && half_at(unopened_.back()).unopened()) break;
  }
  return !unopened_.empty();
}

const cube* cube_tree::open_next() {
  BJ_REQUIRE(has_unopened_half());
  const cube::half_name place = unopened_.back();
  unopened_.pop_back();
  std::optional<cube> fresh = cube_under(place);
  if (!fresh) return nullptr;
  const digest name = fresh->form.name;
  if (!root_) root_ = name;
  if (!open_.contains(name) && recall_refutation(place, fresh->form)) return nullptr;

  half_at(place).child = name;
  const auto [entry, is_new] = open_.try_emplace(name, std::move(*fresh));
  entry->second.parents.push_back(place);
  if (!is_new) ++counters_.equal;
  return is_new && !recall_split(entry->second) ? &entry->second : nullptr;
}

/// Nothing if simplifying answers the half.
std::optional<cube> cube_tree::cube_under(const cube::half_name& place) {
  watchdog& guard = context_.guard;
  const cnf& host = clauses_of(place.parent);
  const variable num_vars = host.num_vars();
  const bool is_root = place.parent == top_name;
  const cnf cleaned = is_root ? sorted_form(host, identity(num_vars), num_vars, guard) : cnf();
  cube::half& half = half_at(place);
  lookahead ahead(is_root ? cleaned : host, guard);
  const auto holds = [&ahead](quanton choice) { return ahead.assume(choice); };
  if (!ahead.consistent() || !std::all_of(half.choices.begin(), half.choices.end(), holds)) {
    std::optional<premises> needs = use_check(host, guard).check_conflict(half.choices);
    if (!needs) fail_assertion("a failed choice gives a conflict", __FILE__, __LINE__);
    refute_half(place, {{}, std::move(*needs)});
    return std::nullopt;
  }
  residual reduced = residual_of(ahead, guard);
  half.repairs = std::move(reduced.repairs);
  if (reduced.remaining.empty()) {
    half.from_child.clear();
    satisfy(place, {});
    return std::nullopt;
  }

  const neuromap part = compacted(reduced.remaining, guard);
  stabilizer sorter(part.clauses, guard);
  const cube& parent = open_.at(place.parent);
  cube made;
  made.looks_symmetric = sorter.alike_share() >= least_share_with_look_alikes;
  made.form = is_root
                  ? sorter.canonical_form(least_root_form_budget + root_form_budget_per_literal *
                                                                       part.clauses.num_literals())
                  : sorter.quick_form();
  half.from_child = compose(std::move(made.form.to_source), part.to_host);
  if (!is_root) {
    made.depth = parent.depth + 1;
    made.share = parent.share / 2;
    made.shrinkage = num_vars - made.form.clauses.num_vars();
  }
  return made;
}

bool cube_tree::recall_refutation(const cube::half_name& place, const canon_cnf& form) {
  const cube::half& half = half_at(place);
  std::optional<use_check> checker;
  const auto parent_check = [&]() -> use_check& {
    return checker ? *checker : checker.emplace(clauses_of(place.parent), context_.guard);
  };
  std::optional<checked_use> closed =
      context_.find_use(form, half.from_child, half.choices, parent_check);
  if (!closed) return false;
  const lemma& used = *closed->use.used;
  context_.note_find(finder_kind::equal, used);
  if (closed_in_this_run_.contains(form.name)) {
    ++counters_.equal;
  } else {
    ++counters_.resumed;
    counters_.resumed_work += used.work;
  }
  refute_half(place, std::move(*closed));
  return true;
}

bool cube_tree::recall_split(const cube& fresh) {
  if (!context_.options.find) return false;
  const std::string memo =
      context_.lemmas.store().recall(memo_kind::split, fresh.form.name).value_or("");
  std::string_view bytes = memo;
  const std::optional<std::uint64_t> code = take_varint(bytes);
  if (!code || *code >= fresh.form.clauses.num_codes()) return false;
  split(fresh.form.name, quanton::from_code(static_cast<std::uint32_t>(*code)));
  return true;
}

void cube_tree::split(const digest& name, quanton literal) {
  cube& parent = open_.at(name);
  BJ_REQUIRE(parent.halves.empty());
  const cnf& clauses = parent.form.clauses;
  parent.symmetries.choices = orbit(literal, {}, clauses.num_vars());
  if (parent.looks_symmetric) {
    use_check checker(clauses, context_.guard);
    parent.symmetries = close_orbit({}, stabilizer(clauses, context_.guard).orbit_of(literal),
                                    clauses.num_vars(), checker);
  }
  parent.halves.resize(2);
  parent.halves[0].choices = {literal};
  for (const quanton member : parent.symmetries.choices.members()) {
    parent.halves[1].choices.push_back(~member);
  }
  counters_.equal += parent.halves[1].choices.size() - 1;
  ++counters_.splits;
  // Going either way at random makes the first cubes a fair sample of all.
  const auto first = static_cast<std::uint8_t>(name[0] & 1);
  unopened_.push_back({name, static_cast<std::uint8_t>(1 - first)});
  unopened_.push_back({name, first});

  if (!context_.options.write) return;
  std::string memo;
  put_varint(memo, literal.code());
  context_.lemmas.store().remember(memo_kind::split, name, memo, split_worth);
}

}  // namespace bj::cubes
