#include "library/circuit/sweep/sweeper.h"

#include <algorithm>

#include "library/circuit/sweep/sweep_memory.h"

namespace bj::circuits {
namespace {

/// In gates. Most proofs need the first window, and nearly all others a near one. A far one is dear
/// enough to be rationed.
constexpr std::size_t whole_cone = ~std::size_t{0};
constexpr std::array<std::size_t, 6> window_sizes{12, 48, 192, 768, 3072, whole_cone};
constexpr std::size_t largest_near_window = 192;
/// For the other candidates, once the first has been disproved or else left open.
constexpr std::size_t window_if_disproved = 48;
constexpr std::size_t window_if_open = 768;
/// One search may take this part of the allowance that the pass began with.
constexpr ticks searches_in_allowance = 8;
/// Two wide ANDs take a conflict for each input.
constexpr std::uint64_t congruence_conflicts = 300;
constexpr std::uint64_t least_far_conflicts = 5;
constexpr std::size_t most_candidates = 4;
constexpr std::size_t most_class_members_seen = 64;
constexpr std::uint8_t most_doubt = 60;

/// What a merge adds to the allowance, and one that needed a far window.
constexpr ticks worth_of_merge = 2'000;
constexpr ticks worth_of_far_merge = 30'000;
/// What a merge of two gates earns the engine. And where pieces of at most half the circuit have
/// proved a goal, how many times their work: the brain would have had the whole in its way.
constexpr ticks worth_of_twin = 10'000;
constexpr ticks worth_of_block = 6;
/// Simulation may take this many times the searches for its counterexamples, and some rounds more.
constexpr ticks simulation_share = 2;
constexpr ticks free_rounds = 20;

constexpr clause_index most_constraints_of_check = 4;

constexpr ticks least_piece_work = 2'000'000;
/// Each holds a copy of its cone.
constexpr std::size_t most_pieces = 6;

}  // namespace

sweeper::sweeper(const netlist& before, clause_view goals, explorer& patterns, sweep_memory* memory,
                 pass_effort effort, const piece_setting& for_pieces, const workshop& shop)
    : before_(before),
      patterns_(patterns),
      memory_(memory),
      effort_(effort),
      for_pieces_(for_pieces),
      shop_(shop),
      after_(before.num_vars()),
      merged_(before.num_vars(), shop.log, shop.guard),
      prover_(after_, shop),
      congruent_(before.gates().size()),
      wires_(before.num_vars()),
      agenda_(before.gates().rbegin(), before.gates().rend()),
      is_check_(!goals.empty() || before.constraints.size() <= most_constraints_of_check),
      longest_search_(effort.allowance / searches_in_allowance),
      simulation_credit_(free_rounds * patterns.cost()) {
  for (const variable var : before.gates()) wires_[var].reached = stage::untouched;
  for (const quanton goal : goals) wires_[goal.var()].is_goal = true;
}

bool sweeper::may_start_gate() const { return !agenda_.empty() && pieces_.size() < most_pieces; }

bool sweeper::waits_for_others() const {
  return !pieces_.empty() && !may_start_gate() && !own_piece_ &&
         !for_pieces_.board.has_unclaimed() && std::ranges::none_of(pieces_, &piece::ended);
}

bool sweeper::step() {
  if (may_start_gate()) {
    const variable var = agenda_.back();
    agenda_.pop_back();
    visit(var);
  } else if (!pieces_.empty()) {
    work_on_pieces();
  } else if (patterns_.has_counterexamples()) {
    patterns_.run();
  } else {
    return false;
  }
  return true;
}

void sweeper::visit(variable var) {
  shop_.guard.poll(2);
  const auto is_settled = [&](variable input) { return wires_[input].reached == stage::settled; };
  if (!std::ranges::all_of(before_.inputs_of(var), is_settled)) return waiting_.push_back(var);
  if (std::exchange(wires_[var].reached, stage::rewritten) == stage::untouched) {
    if (!rewrite(var) || merge_known(var) || merge_congruent(var)) return;
  }
  examine(var);
}

/// False if that has settled it.
bool sweeper::rewrite(variable var) {
  rewritten_.clear();
  before_.each_clause_of(
      var, [&](clause_view clause, clause_id id) { merged_.rewrite(clause, id, rewritten_); });
  if (rewritten_.size() == 0) {
    // Only a one-sided gate can lose all its clauses. It is an input from now on.
    wires_[var].reached = stage::settled;
    patterns_.classes().drop(var);
    return false;
  }
  for (clause_index at = 0; at < rewritten_.size(); ++at) {
    after_.add_clause(rewritten_.clauses[at], rewritten_.ids[at]);
  }
  after_.close_gate(before_.kind_of(var));
  for (const variable input : after_.inputs_of(var)) {
    wires_[var].doubt = std::max(wires_[var].doubt, wires_[input].doubt);
  }
  for (clause_index at = 0; at < rewritten_.size(); ++at) {
    if (rewritten_.clauses[at].size() > 1) continue;
    const clause_id id = rewritten_.ids[at];
    merge({var, quanton::truth() ^ rewritten_.clauses[at][0].negative(), {id, id}});
    return false;
  }
  return true;
}

bool sweeper::merge_known(variable var) {
  const known_fact* const fact = memory_ != nullptr ? memory_->known(var, before_) : nullptr;
  if (fact == nullptr) return false;
  const quanton equal = fact->claim.equal;
  if (!equal.constant() && wires_[equal.var()].reached != stage::settled) return false;
  ++shop_.counters.recalled;
  merge(fact->claim, fact->work, false);
  return true;
}

bool sweeper::merge_congruent(variable var) {
  if (!shop_.options.congruence || after_.kind_of(var) != netlist::kind::full) return false;
  shop_.guard.poll(20 + 4 * after_.inputs_of(var).size());
  const std::optional<quanton> twin = congruent_.find_or_enter(after_, var);
  if (!twin || (!twin->constant() && wires_[twin->var()].reached != stage::settled)) return false;
  prover_.open();
  prover_.aim(var, *twin);
  prover_.widen(twin->constant() || after_.inputs_of(var).size() == 1 ? 1 : 2);
  if (prover_.search(congruence_conflicts, longest_search_) != verdict::unsatisfiable) return false;
  ++shop_.counters.congruent;
  merge(prover_.claim());
  return true;
}

/// Settled wires of its class. First the constant or the lowest, and then those of about its level.
void sweeper::find_candidates(variable var) {
  const wire_classes& classes = patterns_.classes();
  candidates_.clear();
  const bool is_full = after_.kind_of(var) == netlist::kind::full;
  // Of a one-sided gate, only that it is always forced can be proved.
  if (is_full ? classes.seems_constant(var) : classes.seems_true(after_.first_output(var))) {
    candidates_.push_back(classes.zero());
  }
  if (!is_full) return;
  const std::span<const variable> members = classes.class_of(var);
  const auto consider = [&](std::size_t at) {
    if (at >= members.size() || members[at] == classes.zero()) return;
    const variable other = members[at];
    if (wires_[other].reached == stage::settled && !merged_.replaced(other) &&
        before_.kind_of(other) != netlist::kind::one_sided &&
        std::ranges::find(candidates_, other) == candidates_.end()) {
      candidates_.push_back(other);
    }
  };
  if (candidates_.empty()) consider(0);
  const std::size_t place = std::ranges::lower_bound(members, var) - members.begin();
  const std::size_t reach = std::min(members.size(), most_class_members_seen);
  for (std::size_t away = 1; away <= reach && candidates_.size() < most_candidates; ++away) {
    shop_.guard.poll(2);
    consider(place - away);
    consider(place + away);
  }
}

void sweeper::examine(variable var) {
  if (var >= effort_.first_examined) find_candidates(var);
  if (candidates_.empty()) {
    wires_[var].reached = stage::settled;
    return;
  }
  ticks start = shop_.guard.spent();
  const quanton equal = patterns_.classes().as_literal(var, candidates_[0]);
  const verdict answer = search_outwards(var, equal, whole_cone);
  if (answer == verdict::unsatisfiable) return merge(prover_.claim(), shop_.guard.spent() - start);
  if (answer == verdict::unknown && memory_ != nullptr) {
    // It has a budget of its own.
    const ticks asked_at = shop_.guard.spent();
    memory_->try_lemmas_for({var, equal});
    start += shop_.guard.spent() - asked_at;
    if (merge_known(var)) return;
  }
  const bool told_apart = answer == verdict::satisfiable &&
                          simulate(prover_.counterexample(), shop_.guard.spent() - start) &&
                          !patterns_.classes().together(var, candidates_[0]);
  const std::size_t nearby = answer == verdict::unknown ? window_if_open : window_if_disproved;
  if (!told_apart && merge_nearby(var, nearby)) return;
  wasted_ += shop_.guard.spent() - start;
  if (told_apart) {
    agenda_.push_back(var);
  } else if (answer == verdict::satisfiable || wasted_ >= effort_.allowance) {
    ++num_open_;
    wires_[var].reached = stage::settled;
  } else {
    make_piece(var, equal);
  }
}

/// Satisfiable only with a counterexample that holds in the whole circuit.
verdict sweeper::search_outwards(variable var, quanton equal, std::size_t most_gates) {
  const std::uint64_t far_conflicts = effort_.conflicts >> wires_[var].doubt;
  const bool may_go_far = wasted_ < effort_.allowance &&
                          far_conflicts >= std::min(least_far_conflicts, effort_.conflicts);
  if (wasted_ >= 3 * effort_.allowance) return verdict::unknown;
  prover_.open();
  prover_.aim(var, equal);
  for (std::size_t step = 0; step < window_sizes.size() && window_sizes[step] <= most_gates;
       ++step) {
    const bool is_far = window_sizes[step] > largest_near_window;
    if (step == 0 && !shop_.options.cuts) continue;
    if (step > 0 && (!shop_.options.sweep || wasted_ >= 2 * effort_.allowance)) break;
    if (is_far && !may_go_far) break;
    // Each shape holds proofs that the other misses, so passes differ in which they try when.
    const bool by_level = step > 0 && is_far == (shop_.counters.passes % 2 == 0);
    const ticks start = shop_.guard.spent();
    prover_.widen(window_sizes[step], by_level && window_sizes[step] != whole_cone
                                          ? window_prover::shape::highest_first
                                          : window_prover::shape::nearest_first);
    const verdict answer = prover_.search(
        is_far ? far_conflicts : std::max(far_conflicts, shop_.options.conflicts), longest_search_);
    if (answer == verdict::unsatisfiable && is_far) {
      effort_.allowance += worth_of_far_merge;
      const ticks work = shop_.guard.spent() - start;
      if (!is_check_) {
        wasted_ += work;
      } else if (!equal.constant()) {
        earnings_ += work;
      }
    }
    if (answer == verdict::unsatisfiable || prover_.is_whole_cone()) return answer;
  }
  return verdict::unknown;
}

/// A wire that is seldom true hides among many others, but its twin can be proved without them.
bool sweeper::merge_nearby(variable var, std::size_t most_gates) {
  const wire_classes& classes = patterns_.classes();
  if (wasted_ >= 2 * effort_.allowance) return false;
  for (const variable other : std::span(candidates_).subspan(1)) {
    if (!classes.together(var, other) || search_outwards(var, classes.as_literal(var, other),
                                                         most_gates) != verdict::unsatisfiable) {
      continue;
    }
    merge(prover_.claim());
    return true;
  }
  return false;
}

/// Now if searches have earned a round, and else with later ones. Tells whether it was now.
bool sweeper::simulate(clause_view counterexample, ticks work) {
  ++shop_.counters.counterexamples;
  patterns_.add_counterexample(counterexample);
  simulation_credit_ += simulation_share * work;
  const bool earned = simulation_credit_ >= patterns_.cost() && wasted_ < effort_.allowance;
  if (!earned && !patterns_.is_full()) return false;
  simulation_credit_ -= std::min(simulation_credit_, patterns_.cost());
  patterns_.run();
  // Each further split may spare a search like this one.
  for (std::size_t splits = 4; !patterns_.found && splits * work >= patterns_.cost();) {
    splits = patterns_.run();
  }
  return true;
}

void sweeper::make_piece(variable var, quanton equal) {
  const ticks budget = effort_.piece_work >> wires_[var].doubt;
  if (budget < least_piece_work) return leave_undecided(var);
  auto made = std::make_shared<piece>(after_, equality{var, equal}, for_pieces_.names, budget,
                                      for_pieces_.shares_proofs, shop_.guard);
  // The brain refutes goals too. It does better on large ones, since it keeps what it learns.
  if (equal.constant() && 2 * made->num_gates() > before_.gates().size() && !shop_.options.eager) {
    return leave_undecided(var);
  }
  ++shop_.counters.pieces;
  pieces_.push_back(made);
  for_pieces_.board.post(std::move(made));
}

void sweeper::work_on_pieces() {
  const auto ended = std::ranges::find_if(pieces_, &piece::ended);
  if (ended == pieces_.end()) {
    if (!own_piece_) own_piece_ = for_pieces_.board.claim();
    if (own_piece_ && for_pieces_.board.advance(own_piece_, shop_.deducing, for_pieces_.log,
                                                shop_.guard, shop_.counters)) {
      own_piece_.reset();
    }
    return;
  }
  agenda_.insert(agenda_.end(), waiting_.rbegin(), waiting_.rend());
  waiting_.clear();
  take_result(**ended);
  pieces_.erase(ended);
}

void sweeper::take_result(const piece& ended) {
  const equality& claim = ended.claim();
  if (ended.answer() == verdict::unsatisfiable) {
    effort_.allowance += ended.spent();
    if (2 * ended.num_gates() <= before_.gates().size()) unpaid_work_ += ended.spent();
    return merge(claim, ended.spent());
  }
  pieces_pay_ &= ended.answer() == verdict::satisfiable;
  if (ended.answer() == verdict::satisfiable) {
    ++shop_.counters.counterexamples;
    if (patterns_.has_counterexamples()) patterns_.run();
    patterns_.add_counterexample(ended.counterexample());
    patterns_.run();
    const wire_classes& classes = patterns_.classes();
    if (!classes.together(claim.var, claim.equal.constant() ? classes.zero() : claim.equal.var())) {
      return agenda_.push_back(claim.var);
    }
  }
  leave_undecided(claim.var);
}

void sweeper::leave_undecided(variable var) {
  ++num_open_;
  ++shop_.counters.undecided;
  if (wires_[var].doubt < most_doubt) ++wires_[var].doubt;
  wires_[var].reached = stage::settled;
}

void sweeper::merge(const equality& proved, ticks work, bool is_new) {
  ++(proved.equal.constant() ? shop_.counters.units : shop_.counters.equivalences);
  effort_.allowance += worth_of_merge;
  const auto is_equal = [&](variable input) { return input == proved.equal.var(); };
  if (!proved.equal.constant() && std::ranges::none_of(after_.inputs_of(proved.var), is_equal)) {
    ++num_twins_;
    earnings_ += worth_of_twin;
  }
  if (wires_[proved.var].is_goal && unpaid_work_ > 0) {
    earnings_ += worth_of_block * std::exchange(unpaid_work_, 0);
    pieces_pay_ = true;
  }
  merged_.add(proved);
  if (memory_ != nullptr) memory_->note(merged_.all().back(), work, is_new);
  prover_.retire(proved.var);
  patterns_.classes().drop(proved.var);
  wires_[proved.var].reached = stage::settled;
}

netlist sweeper::finish() {
  prover_.close();
  const logged_clauses& constraints = before_.constraints;
  for (clause_index at = 0; at < constraints.size(); ++at) {
    merged_.rewrite(constraints.clauses[at], constraints.ids[at], after_.constraints);
  }
  return std::move(after_);
}

}  // namespace bj::circuits
