#include "library/brain/simplify/substituter.h"

#include <algorithm>
#include <limits>

namespace bj {
namespace {

constexpr std::uint32_t closed = std::numeric_limits<std::uint32_t>::max();

}  // namespace

substituter::substituter(brain& state, elimination_stack& stack)
    : brain_(state),
      stack_(stack),
      visits_(state.num_codes()),
      representatives_(state.num_codes()) {
  for (std::uint32_t code = 0; code < state.num_codes(); ++code) {
    representatives_[code] = quanton::from_code(code);
  }
}

bool substituter::run() {
  for (std::uint32_t code = 0; code < brain_.num_codes(); ++code) {
    const quanton literal = quanton::from_code(code);
    brain_.meter.poll(1);
    if (visits_[code] == 0 && brain_.is_free(literal.var())) find_components(literal);
  }
  if (leaders_.empty()) return false;

  implications_.resize(brain_.num_codes());
  marked_.resize(brain_.num_codes());
  for (const quanton leader : leaders_) {
    log_implications(leader);
    if (representative(~leader) == leader) {
      // It implies its negation, and the other way round, which propagation will now show.
      brain_.fix(~leader, {&implications_[(~leader).code()], 1});
      brain_.settle();
      return true;
    }
    log_implications(~leader);
  }

  // The ties go in first and leave last, so that the formula is whole if the watchdog stops this.
  const neuron_ref first_tie = brain_.neurons.end();
  std::vector<replacement> replacements;
  for (variable var = 0; var < brain_.num_vars(); ++var) {
    const quanton literal(var, false);
    brain_.meter.poll(1);
    if (brain_.flags(var).frozen) {
      representatives_[literal.code()] = literal;
      representatives_[(~literal).code()] = ~literal;
    }
    if (representative(literal) == literal) continue;
    const auto tie = [&](quanton tied) {
      return brain_.insert(std::array{tied, ~representative(tied)}, implications_[tied.code()]);
    };
    replacements.push_back({var, {tie(literal), tie(~literal)}});
  }
  if (replacements.empty()) return false;

  brain_.unwatch_all();
  brain_.for_each_neuron([&](neuron_ref ref, const neuron&) {
    if (ref < first_tie) rewrite(ref);
  });
  for (const replacement& replaced : replacements) {
    brain_.meter.poll(4);
    stack_.eliminate(replaced.var, replaced.ties);
    ++brain_.counters.substituted;
  }
  brain_.collect();
  return true;
}

// Tarjan's algorithm.
void substituter::find_components(quanton root) {
  const auto visit = [&](quanton literal) {
    brain_.meter.poll(4 + brain_.watches(~literal).size / 2);
    visits_[literal.code()] = ++num_visits_;
    unclosed_.push_back(literal);
    path_.push_back({literal, brain_.watches(~literal).begin(), num_visits_});
  };
  visit(root);
  while (!path_.empty()) {
    frame& top = path_.back();
    if (top.next != brain_.watches(~top.literal).end()) {
      const watch entry = *top.next++;
      if (!entry.binary() || !brain_.is_open(entry.blocker)) continue;
      if (visits_[entry.blocker.code()] == 0) {
        visit(entry.blocker);
      } else {
        top.lowest = std::min(top.lowest, visits_[entry.blocker.code()]);
      }
      continue;
    }
    const frame done = top;
    path_.pop_back();
    if (done.lowest == visits_[done.literal.code()]) {
      close_component(done.literal);
    } else {
      path_.back().lowest = std::min(path_.back().lowest, done.lowest);
    }
  }
}

void substituter::close_component(quanton first) {
  const auto begin = std::find(unclosed_.rbegin(), unclosed_.rend(), first).base() - 1;
  // By variable, so that the component of the negations picks the same one.
  const auto rank = [&](quanton literal) {
    return std::pair(!brain_.flags(literal.var()).frozen, literal);
  };
  const quanton leader = *std::min_element(
      begin, unclosed_.end(), [&](quanton one, quanton other) { return rank(one) < rank(other); });
  for (auto member = begin; member != unclosed_.end(); ++member) {
    representatives_[member->code()] = leader;
    visits_[member->code()] = closed;
  }
  if (unclosed_.end() - begin > 1 && !leader.negative()) leaders_.push_back(leader);
  unclosed_.erase(begin, unclosed_.end());
}

void substituter::log_implications(quanton source) {
  literals_.assign(1, source);
  visits_[source.code()] = 0;
  for (std::size_t next = 0; next < literals_.size(); ++next) {
    const quanton from = literals_[next];
    brain_.meter.poll(4 + brain_.watches(~from).size / 2);
    for (const watch entry : brain_.watches(~from)) {
      const quanton to = entry.blocker;
      if (!entry.binary() || representative(to) != source || visits_[to.code()] == 0) continue;
      visits_[to.code()] = 0;
      literals_.push_back(to);
      const clause_id edge = brain_.neurons[entry.ref()].id;
      const std::array implication{~source, to};
      // Also if that is the edge itself, since a tie will need an id of its own.
      const std::array hints{implications_[from.code()], edge};
      implications_[to.code()] =
          brain_.derive(clause_view(implication).first(to == ~source ? 1 : 2),
                        id_view(hints).last(from == source ? 1 : 2));
    }
  }
}

void substituter::rewrite(neuron_ref ref) {
  const neuron& cell = brain_.neurons[ref];
  brain_.meter.charge(cell.size / 2);
  const auto stays = [&](quanton literal) { return representative(literal) == literal; };
  if (std::all_of(cell.begin(), cell.end(), stays)) return;

  literals_.clear();
  hints_.clear();
  bool tautology = false;
  for (const quanton literal : cell) {
    const quanton replaced = representative(literal);
    if (replaced != literal) hints_.push_back(implications_[(~literal).code()]);
    tautology |= marked_[(~replaced).code()] != 0;
    if (std::exchange(marked_[replaced.code()], 1) == 0) literals_.push_back(replaced);
  }
  for (const quanton literal : literals_) marked_[literal.code()] = 0;
  hints_.push_back(cell.id);
  brain_.meter.charge(4 * ticks{cell.size});
  if (!tautology) {
    brain_.insert(literals_, brain_.derive(literals_, hints_), cell.learned, cell.glue);
  }
  brain_.remove(ref);
}

}  // namespace bj
