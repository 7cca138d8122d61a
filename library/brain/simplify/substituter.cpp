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

  std::vector<variable> replaced;
  for (variable var = 0; var < brain_.num_vars(); ++var) {
    const quanton literal(var, false);
    brain_.meter.poll(1);
    if (brain_.flags(var).frozen) {
      representatives_[literal.code()] = literal;
      representatives_[(~literal).code()] = ~literal;
    }
    if (representative(literal) != literal) replaced.push_back(var);
  }
  if (replaced.empty()) return false;

  // The old binary clauses tie each variable to its representative, and go last and at once. So the
  // formula is whole if the watchdog stops this.
  brain_.unwatch_all();
  brain_.for_each_neuron([&](neuron_ref ref, const neuron& cell) {
    if (rewrite(cell.fibres(), cell.id, cell.learned, cell.glue)) brain_.remove(ref);
  });
  for (const variable var : replaced) {
    for (const bool negative : {false, true}) rewrite_binaries({var, negative});
  }
  for (const variable var : replaced) retire(var);
  brain_.collect();
  return true;
}

void substituter::rewrite_binaries(quanton literal) {
  // The list gains nothing, but may move.
  for (std::size_t at = 0; at < brain_.binaries(literal).size(); ++at) {
    const watch entry = brain_.binaries(literal)[at];
    brain_.meter.poll(1);
    if (literal < entry.blocker || representative(entry.blocker) == entry.blocker) {
      rewrite(std::array{literal, entry.blocker}, entry.clause, false, 0);
    }
  }
}

void substituter::retire(variable var) {
  // Rewriting fixes only representatives.
  for (const quanton tied : {quanton(var, false), quanton(var, true)}) {
    const std::array tie{tied, ~representative(tied)};
    stack_.save(tied, clause_view(tie).last(1), implications_[tied.code()]);
    brain_.forget(implications_[tied.code()], tie);
  }
  brain_.eliminate(var);
  ++brain_.counters.substituted;
}

// Tarjan's algorithm.
void substituter::find_components(quanton root) {
  const auto visit = [&](quanton literal) {
    brain_.meter.poll(4 + brain_.binaries(~literal).size() / 2);
    visits_[literal.code()] = ++num_visits_;
    unclosed_.push_back(literal);
    path_.push_back({literal, brain_.binaries(~literal), num_visits_});
  };
  visit(root);
  while (!path_.empty()) {
    frame& top = path_.back();
    if (!top.left.empty()) {
      const watch entry = top.left.front();
      top.left = top.left.subspan(1);
      if (!brain_.is_open(entry.blocker)) continue;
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
    brain_.meter.poll(4 + brain_.binaries(~from).size() / 2);
    for (const watch entry : brain_.binaries(~from)) {
      const quanton to = entry.blocker;
      if (representative(to) != source || visits_[to.code()] == 0) continue;
      visits_[to.code()] = 0;
      literals_.push_back(to);
      const std::array implication{~source, to};
      // Also if that is the edge itself, since a tie will need an id of its own.
      const std::array hints{implications_[from.code()], entry.clause};
      implications_[to.code()] =
          brain_.derive(clause_view(implication).first(to == ~source ? 1 : 2),
                        id_view(hints).last(from == source ? 1 : 2));
    }
  }
}

/// Adds the clause with its literals replaced, and tells whether any was.
bool substituter::rewrite(clause_view clause, clause_id id, bool learned, std::uint32_t glue) {
  brain_.meter.charge(clause.size() / 2);
  const auto stays = [&](quanton literal) { return representative(literal) == literal; };
  if (std::ranges::all_of(clause, stays)) return false;

  literals_.clear();
  hints_.clear();
  bool tautology = false;
  for (const quanton literal : clause) {
    const quanton replaced = representative(literal);
    if (replaced != literal) hints_.push_back(implications_[(~literal).code()]);
    tautology |= marked_[(~replaced).code()] != 0;
    if (std::exchange(marked_[replaced.code()], 1) == 0) literals_.push_back(replaced);
  }
  for (const quanton literal : literals_) marked_[literal.code()] = 0;
  hints_.push_back(id);
  brain_.meter.charge(4 * ticks{clause.size()});
  if (!tautology) brain_.insert(literals_, brain_.derive(literals_, hints_), learned, glue);
  return true;
}

}  // namespace bj
