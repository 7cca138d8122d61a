#include "library/procedures/models/model_counter.h"

#include <algorithm>

namespace bj {
namespace {

constexpr std::size_t repeat_generation_bytes = std::size_t{128} << 20;
/// The patience halves when the brain cuts a branch off and doubles when it does not, within these.
constexpr std::uint64_t least_patience = 4;
constexpr std::uint64_t most_patience = 4096;
/// Until a first model is known the brain gets this many times the counter's work, since the
/// formula may have none. From then on it gets the same.
constexpr ticks first_model_share = 8;

}  // namespace

model_counter::model_counter(const cnf& formula, const counting_options& options, skeleton& store,
                             watchdog& guard, counting_counters& counters)
    : guard_(guard),
      counters_(counters),
      state_(formula, guard),
      components_(state_, guard),
      brancher_(state_, components_, guard),
      repeats_(repeat_generation_bytes),
      forms_(options, store, guard, counters),
      scout_(state_.clauses(), guard),
      patience_(16 * least_patience),
      last_asked_(guard.spent()) {}

mpz_class model_counter::run() {
  if (!state_.consistent()) return 0;
  // With no literals to branch on, the whole formula has a single branch.
  push_frame(0);
  while (true) {
    frame& current = top();
    if (current.product != 0 && current.next_part < components_.size()) {
      if (dead_ends_ < patience_ || !cut_barren_branch()) count_part(current.next_part++);
      continue;
    }
    current.sum += current.product;
    if (begin_branch()) continue;
    if (depth_ == 1) return current.sum;
    finish_frame();
  }
}

/// Multiplies the present product by the component's count if that is known. If not, begins to
/// count it.
void model_counter::count_part(std::size_t component) {
  mpz_class& product = top().product;
  const std::size_t num_vars = components_.variables(component).size();
  guard_.poll(20 + num_vars / 2 + mpz_size(product.get_mpz_t()));
  if (components_.is_one_clause(component)) {
    product = (product << num_vars) - product;
    return;
  }
  components_.write_key(component, key_);
  if (repeats_.find(key_, known_)) {
    ++counters_.repeats;
    dead_ends_ += known_.models == 0 ? 1 : 0;
    product *= known_.models;
    return;
  }
  std::optional<form_memory::form> form;
  const bool outermost = depth_ == 1;
  if (forms_.worth_a_form(num_vars, outermost) &&
      forms_.look_up(components_.extract(component), outermost, form.emplace(), known_)) {
    repeats_.insert(key_, known_.models, 0);
    // Where forms are found the formula is symmetric, and the brain at its weakest.
    dead_ends_ /= 2;
    product *= known_.models;
    return;
  }
  frame& fresh = push_frame(component);
  fresh.form = form;
  brancher_.choose(component, form && form->symmetric, fresh.literals);
}

model_counter::frame& model_counter::push_frame(std::size_t component) {
  if (++depth_ > frames_.size()) frames_.emplace_back();
  frame& fresh = top();
  fresh.component = component;
  fresh.started = guard_.spent();
  fresh.trail_length = state_.trail().size();
  fresh.first_part = components_.size();
  fresh.branches_begun = 0;
  fresh.sum = 0;
  fresh.product = 0;
  return fresh;
}

/// Goes on to the top frame's next branch that has no conflict. False if none is left.
bool model_counter::begin_branch() {
  frame& current = top();
  fertile_depth_ = std::min(fertile_depth_, depth_ - 1);
  components_.truncate(current.first_part);
  while (true) {
    state_.undo(current.trail_length);
    const std::size_t branch = current.branches_begun++;
    if (branch > current.literals.size()) return false;
    ++counters_.laps;
    current.choices.clear();
    if (branch < current.literals.size()) current.choices.push_back(current.literals[branch]);
    for (std::size_t before = 0; before < branch; ++before) {
      current.choices.push_back(~current.literals[before]);
    }
    if (std::all_of(current.choices.begin(), current.choices.end(),
                    [&](quanton choice) { return state_.assume(choice); })) {
      break;
    }
    ++dead_ends_;
  }
  current.product = 1;
  current.product <<= components_.split(current.component);
  current.next_part = current.first_part;
  return true;
}

void model_counter::finish_frame() {
  const frame& done = top();
  --depth_;
  components_.write_key(done.component, key_);
  repeats_.insert(key_, done.sum, 0);
  if (done.form) forms_.keep(*done.form, done.sum, guard_.spent() - done.started, depth_ == 1);
  top().product *= done.sum;
}

/// Asks the brain for the first frame whose present branch has no model, and ends that branch.
///
/// The brain sees the whole formula, so in general its "no" may be owed to another component, and
/// must not be remembered as this one's. But here the formula has a model with the branches of all
/// earlier frames. So every other component has one, and the fault lies in this branch.
bool model_counter::cut_barren_branch() {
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
    if (!model_fits) {
      answer = guard_.spent() < deadline ? scout_.ask(choices, deadline - guard_.spent())
                                         : verdict::unknown;
    }
    model_fits = answer == verdict::satisfiable;
    if (model_fits) fertile_depth_ = level + 1;
  }

  const bool barren = answer == verdict::unsatisfiable;
  // A cut of the top frame's branch alone saves too little to ask more often.
  const bool paid = barren && fertile_depth_ + 1 < depth_;
  patience_ = std::clamp(paid ? patience_ / 2 : 2 * patience_, least_patience, most_patience);
  dead_ends_ = 0;
  last_asked_ = guard_.spent();
  if (!barren) return false;
  ++counters_.refuted;
  depth_ = fertile_depth_ + 1;
  top().product = 0;
  return true;
}

}  // namespace bj
