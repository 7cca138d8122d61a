#include "library/models/model_counter.h"

#include <algorithm>
#include <utility>

namespace bj {
namespace {

constexpr std::size_t repeat_generation_bytes = std::size_t{128} << 20;
/// The patience halves when the brain cuts a branch off and doubles when it does not, within these.
constexpr std::uint64_t least_patience = 4;
constexpr std::uint64_t most_patience = 4096;
/// Until a first model is known the brain gets this many times the counter's work, since the
/// formula may have none. From then on it gets the same.
constexpr ticks first_model_share = 8;
/// The brain is also asked if that may raise the bound on the models this many times.
constexpr double rise_worth_a_question = 4;
constexpr ticks ticks_between_bounds = 50'000;

}  // namespace

model_counter::model_counter(const cnf& formula, const weighting& weights, const search_help& help,
                             const counting_options& options, skeleton& store, watchdog& guard,
                             counting_counters& counters)
    : weights_(weights),
      guard_(guard),
      counters_(counters),
      state_(formula, guard),
      components_(state_, guard),
      brancher_(state_, components_, weights, guard),
      repeats_(repeat_generation_bytes),
      forms_(weights, options, store, guard, counters),
      scout_(state_.clauses(), help, guard),
      patience_(16 * least_patience),
      last_asked_(guard.spent()) {}

big_int model_counter::run() {
  if (!state_.consistent()) return 0;
  // With no literals to branch on, the whole formula has a single branch.
  push_frame(0);
  while (true) {
    frame& current = top();
    if (!current.product.value.is_zero() && current.next_part < components_.size()) {
      if (!is_time_to_ask() || !cut_barren_branch(false)) count_part(current.next_part++);
      continue;
    }
    current.sum.add(current.product);
    current.product.set(0);
    if (begin_branch()) continue;
    if (depth_ == 1) return current.sum.value;
    finish_frame();
  }
}

void model_counter::learn(big_int sum, ticks work) {
  if (depth_ < 2) return;
  const frame& outermost = frames_[1];
  if (!outermost.name || frames_[0].next_part < outermost.first_part) return;
  sum.divide(frames_[0].product.value, guard_);
  forms_.keep(*outermost.name, {std::move(sum), 0}, work, true);
}

/// Multiplies the present product by the component's count if that is known. If not, begins to
/// count it.
void model_counter::count_part(std::size_t component) {
  tally& product = top().product;
  const std::span<const variable> vars = components_.variables(component);
  guard_.poll(20 + vars.size() / 2 + product.value.words().size());
  if (components_.is_one_clause(component)) return count_one_clause(component);
  components_.write_key(component, key_);
  if (repeats_.find(key_, known_)) {
    ++counters_.repeats;
    dead_ends_ += known_.count.value.is_zero() ? 1 : 0;
    product.multiply(known_.count, guard_);
    return;
  }
  if (std::none_of(vars.begin(), vars.end(),
                   [&](variable var) { return weights_.is_shown(var); })) {
    return settle_hidden_part(component);
  }
  const bool outermost = depth_ == 1;
  const bool formed = forms_.worth_a_form(vars.size(), outermost);
  if (formed && forms_.look_up(components_.extract(component), vars, outermost, known_)) {
    repeats_.insert(key_, known_.count, 0);
    // Where forms are found the formula is symmetric, and the brain at its weakest.
    dead_ends_ /= 2;
    product.multiply(known_.count, guard_);
    return;
  }
  frame& fresh = push_frame(component);
  if (formed) fresh.name = forms_.name();
  brancher_.choose(component, formed && forms_.symmetric(), fresh.literals);
  if (fresh.literals.size() > 1) gather_twins(fresh);
}

/// All assignments count, but for the one that makes each literal false. With a hidden variable to
/// satisfy the clause, that one counts too.
void model_counter::count_one_clause(std::size_t component) {
  const std::span<const variable> vars = components_.variables(component);
  const auto is_plain = [&](variable var) { return weights_.is_plain(var); };
  tally& all = known_.count;
  all.set(1);
  if (std::all_of(vars.begin(), vars.end(), is_plain)) {
    all.value <<= vars.size();
    all.value -= one_;
    all.double_models(vars.size() - 1);
  } else {
    big_int all_false = 1;
    const cnf only = components_.extract(component);
    for (const quanton local : only[0]) {
      const quanton literal(vars[local.var()], local.negative());
      if (!weights_.is_shown(literal.var())) {
        all_false = 0;
        continue;
      }
      all.value.multiply(weights_.both_factors(literal.var()), guard_);
      all.double_models(literal.var() == vars.front() ? 0 : 1);
      all_false.multiply(weights_.factor(~literal), guard_);
    }
    all.value -= all_false;
  }
  top().product.multiply(all, guard_);
}

/// For a component with no shown variable, whose key is `key_`.
void model_counter::settle_hidden_part(std::size_t component) {
  if (fertile_depth_ < depth_ && !satisfy_greedily(component) && cut_barren_branch(true)) return;
  known_.count.set(1);
  repeats_.insert(key_, known_.count, 0);
}

/// Tries the values of the brain's last model, and turns a value round if it fails at once.
bool model_counter::satisfy_greedily(std::size_t component) {
  const std::span<const variable> vars = components_.variables(component);
  const std::size_t start = state_.trail().size();
  const bool satisfied = std::all_of(vars.begin(), vars.end(), [&](variable var) {
    if (!state_.is_open(var)) return true;
    const std::size_t before = state_.trail().size();
    const quanton likely(var, !scout_.agrees_with({var, false}));
    if (state_.assume(likely)) return true;
    state_.undo(before);
    return state_.assume(~likely);
  });
  state_.undo(start);
  return satisfied;
}

/// The literals exclude each other, so a literal's branch has all the models in which it is true,
/// and a symmetry that maps one literal to another shows that their branches are equally large.
void model_counter::gather_twins(frame& fresh) {
  std::vector<quanton> extracted;
  extracted.reserve(fresh.literals.size());
  for (const quanton literal : fresh.literals)
    extracted.push_back(components_.as_extracted(literal));
  const std::vector<bool> is_twin = forms_.twins_of_first(extracted);
  for (std::size_t position = 1; position < is_twin.size(); ++position) {
    if (is_twin[position]) std::swap(fresh.literals[fresh.twins++], fresh.literals[position]);
  }
}

model_counter::frame& model_counter::push_frame(std::size_t component) {
  if (++depth_ > frames_.size()) frames_.emplace_back();
  frame& fresh = top();
  fresh.component = component;
  fresh.started = guard_.spent();
  fresh.trail_length = state_.trail().size();
  fresh.first_part = components_.size();
  fresh.name.reset();
  fresh.twins = 1;
  fresh.next_branch = 0;
  fresh.sum.set(0);
  fresh.product.set(0);
  return fresh;
}

/// Goes on to the top frame's next branch that has no conflict. False if none is left.
bool model_counter::begin_branch() {
  frame& current = top();
  fertile_depth_ = std::min(fertile_depth_, depth_ - 1);
  components_.truncate(current.first_part);
  while (true) {
    state_.undo(current.trail_length);
    const std::size_t branch = current.next_branch;
    if (branch > current.literals.size()) return false;
    const std::size_t weight = branch == 0 ? current.twins : 1;
    current.next_branch += weight;
    ++counters_.laps;
    current.choices.clear();
    if (branch < current.literals.size()) current.choices.push_back(current.literals[branch]);
    for (std::size_t before = 0; before < branch; ++before) {
      current.choices.push_back(~current.literals[before]);
    }
    if (std::all_of(current.choices.begin(), current.choices.end(),
                    [&](quanton choice) { return state_.assume(choice); })) {
      current.product.set(weight);
      weigh_branch(components_.split(current.component));
      current.next_part = current.first_part;
      return true;
    }
    ++dead_ends_;
  }
}

/// Multiplies the present product by the factors of what the branch has set, and of the variables
/// that it has left in no clause.
void model_counter::weigh_branch(std::span<const variable> unconstrained) {
  tally& product = top().product;
  std::size_t shown = 0;
  std::vector<big_int> sums;
  for (const variable var : unconstrained) {
    if (!weights_.is_shown(var)) continue;
    ++shown;
    if (!weights_.is_plain(var)) sums.push_back(weights_.both_factors(var));
  }
  product.value <<= shown - sums.size();
  if (!sums.empty()) product.value.multiply(product_of(std::move(sums), guard_), guard_);
  product.double_models(shown);
  if (!weights_.weighs_any()) return;
  // The formula's units belong to the first frame.
  weights_.weigh(product.value, state_.trail().subspan(depth_ == 1 ? 0 : top().trail_length),
                 guard_);
}

void model_counter::finish_frame() {
  const frame& done = top();
  --depth_;
  components_.write_key(done.component, key_);
  repeats_.insert(key_, done.sum, 0);
  if (done.name) forms_.keep(*done.name, done.sum, guard_.spent() - done.started, depth_ == 1);
  top().product.multiply(done.sum, guard_);
}

bool model_counter::is_time_to_ask() {
  if (dead_ends_ >= patience_) return true;
  if (guard_.spent() < next_look_at_bound_ || least_models_ >= tally::countless) return false;
  next_look_at_bound_ = guard_.spent() + ticks_between_bounds + 16 * depth_;
  least_models_ = std::max(least_models_, models_down_to(fertile_depth_));
  return models_down_to(depth_) > rise_worth_a_question * (1 + least_models_);
}

/// How many models the formula has at least, if it has one with the present branches of the first
/// `depth` frames. A deeper branch counts if each of its parts is known to have a model.
double model_counter::models_down_to(std::size_t depth) const {
  double models = 0;
  for (std::size_t level = depth_; level-- > 0;) {
    const frame& outer = frames_[level];
    const bool fertile =
        level < depth || (models > 0 && outer.next_part == frames_[level + 1].first_part);
    models = outer.sum.models + (fertile ? outer.product.models * std::max(models, 1.0) : 0);
    models = std::min(models, tally::countless);
  }
  return models;
}

/// Asks the brain for the first frame whose present branch has no model, and ends that branch.
///
/// The brain sees the whole formula, so in general its "no" may be owed to another component, and
/// must not be remembered as this one's. But here the formula has a model with the branches of all
/// earlier frames. So every other component has one, and the fault lies in this branch.
///
/// With `must_know` the brain takes as long as it needs, so false means that there is a model.
bool model_counter::cut_barren_branch(bool must_know) {
  const ticks share = fertile_depth_ == 0 ? first_model_share : 1;
  const ticks deadline = guard_.spent() + share * (guard_.spent() - last_asked_);
  std::vector<quanton> choices;
  bool model_fits = scout_.has_model();
  verdict answer = verdict::satisfiable;
  for (std::size_t level = 0; level < depth_ && answer == verdict::satisfiable; ++level) {
    for (const quanton choice : frames_[level].choices) {
      choices.push_back(choice);
      model_fits = model_fits && scout_.agrees_with(choice);
    }
    if (level < fertile_depth_) continue;
    if (!model_fits && must_know) {
      answer = scout_.ask(choices);
    } else if (!model_fits) {
      answer = guard_.spent() < deadline ? scout_.ask(choices, deadline - guard_.spent())
                                         : verdict::unknown;
    }
    model_fits = answer == verdict::satisfiable;
    if (model_fits) fertile_depth_ = level + 1;
  }

  least_models_ = std::max(least_models_, models_down_to(fertile_depth_));

  const bool barren = answer == verdict::unsatisfiable;
  // A cut of the top frame's branch alone saves too little to ask more often.
  const bool paid = barren && fertile_depth_ + 1 < depth_;
  patience_ = std::clamp(paid ? patience_ / 2 : 2 * patience_, least_patience, most_patience);
  dead_ends_ = 0;
  last_asked_ = guard_.spent();
  if (!barren) return false;
  ++counters_.refuted;
  depth_ = fertile_depth_ + 1;
  top().product.set(0);
  return true;
}

}  // namespace bj
