#include "library/brain/simplify/transitive_reducer.h"

#include <algorithm>

namespace bj {
namespace {

/// Most detours are short.
constexpr std::size_t most_followed = 200;

}  // namespace

void transitive_reducer::run(ticks effort) {
  is_reached_.resize(brain_.num_codes());
  const ticks limit = brain_.meter.spent() + effort;
  for (std::size_t left = brain_.num_codes(); left > 0 && brain_.meter.spent() < limit; --left) {
    const quanton literal = quanton::from_code(next_ % (2 * brain_.num_vars()));
    next_ = literal.code() + 1;
    brain_.meter.poll(1);
    if (!brain_.is_free(literal.var()) || brain_.binaries(literal).size() < 2) continue;
    for (std::size_t at = brain_.binaries(literal).size();
         at-- > 0 && brain_.meter.spent() < limit;) {
      const watch entry = brain_.binaries(literal)[at];
      brain_.meter.poll(1);
      if (entry.blocker < literal || !has_detour(literal, entry.blocker)) continue;
      brain_.remove_binary(literal, entry);
      ++brain_.counters.transitive;
    }
  }
}

/// Whether `other` follows from the negation of `one` by binary clauses, without the clause of the
/// two.
bool transitive_reducer::has_detour(quanton one, quanton other) {
  reached_.assign(1, ~one);
  is_reached_[(~one).code()] = true;
  for (std::size_t next = 0;
       next < std::min(reached_.size(), most_followed) && !is_reached_[other.code()]; ++next) {
    const quanton from = reached_[next];
    const quanton barred = from == ~one ? other : from == ~other ? one : from;
    brain_.meter.charge(2 + brain_.binaries(~from).size() / 4);
    for (const watch entry : brain_.binaries(~from)) {
      const quanton to = entry.blocker;
      if (to == barred || !brain_.is_open(to) || is_reached_[to.code()]) continue;
      is_reached_[to.code()] = true;
      reached_.push_back(to);
    }
  }
  const bool is_found = is_reached_[other.code()];
  for (const quanton literal : reached_) is_reached_[literal.code()] = false;
  return is_found;
}

}  // namespace bj
