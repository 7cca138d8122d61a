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
  const bool outermost = depth_ == 1;
  const bool formed = forms_.worth_a_form(num_vars, outermost);
  if (formed && forms_.look_up(components_.extract(component), outermost, known_)) {
    repeats_.insert(key_, known_.models, 0);
    // Where forms are found the formula is symmetric, and the brain at its weakest.
    dead_ends_ /= 2;
    product *= known_.models;
    return;
  }
  frame& fresh = push_frame(component);
  if (formed) fresh.name = forms_.name();
  brancher_.choose(component, formed && forms_.symmetric(), fresh.literals);
  if (fresh.literals.size() > 1) gather_twins(fresh);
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
      current.product = weight;
      current.product <<= components_.split(current.component);
      current.next_part = current.first_part;
      return true;
    }
    ++dead_ends_;
  }
}

void model_counter::finish_frame() {
  const frame& done = top();
  --depth_;
  components_.write_key(done.component, key_);
  repeats_.insert(key_, done.sum, 0);
  if (done.name) forms_.keep(*done.name, done.sum, guard_.spent() - done.started, depth_ == 1);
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
