#include "library/brain/simplify/subsumer.h"

#include <algorithm>
#include <array>

namespace bj {
namespace {

/// A clause whose rarest variable occurs more often is not worth the search.
constexpr std::uint32_t most_rivals = 1000;

}  // namespace

void subsumer::run_on_added(ticks limit) {
  const auto is_added = [&](quanton literal) { return brain_.flags(literal.var()).added; };
  index_.changed.clear();
  index_.new_binaries.clear();
  brain_.for_each_neuron([&](neuron_ref ref, const neuron& cell) {
    if (!cell.learned && std::ranges::all_of(cell, is_added)) index_.changed.push_back(ref);
  });
  binary_with_.resize(brain_.num_codes());
  for (variable var = 0; var < brain_.num_vars() && brain_.meter.spent() < limit; ++var) {
    brain_.meter.poll(1);
    if (!brain_.flags(var).added) continue;
    brain_.flags(var).added = false;
    for (const bool negative : {false, true}) {
      if (index_.propagate() && brain_.is_free(var)) compare_binaries({var, negative}, limit);
    }
  }
  run_on_changed(limit);
  for (const neuron_ref ref : index_.changed) {
    for (const quanton literal : brain_.neurons[ref]) brain_.flags(literal.var()).added = true;
  }
  index_.changed.clear();
}

void subsumer::run_on_changed(ticks limit) {
  while (index_.propagate() && brain_.meter.spent() < limit) {
    brain_.meter.poll(2);
    if (!index_.new_binaries.empty()) {
      const auto [literal, entry] = index_.new_binaries.back();
      index_.new_binaries.pop_back();
      compare_binary(literal, entry);
    } else if (!index_.changed.empty()) {
      const neuron_ref ref = index_.changed.back();
      index_.changed.pop_back();
      const neuron& cell = brain_.neurons[ref];
      if (!cell.garbage) compare(cell.fibres(), cell.id, ref);
    } else {
      return;
    }
  }
}

/// All binary clauses of a literal at once, against each other and against its neurons.
void subsumer::compare_binaries(quanton literal, ticks limit) {
  partners_.clear();
  copies_.clear();
  for (const watch entry : brain_.binaries(literal)) {
    const quanton other = entry.blocker;
    if (!brain_.is_free(other.var())) continue;
    if (marked_[(~other).code()] != 0) {
      brain_.fix(literal, std::array{entry.clause, binary_with_[(~other).code()]});
      break;
    }
    if (std::exchange(marked_[other.code()], 1) != 0) {
      copies_.push_back(entry);
    } else {
      partners_.push_back(other);
      binary_with_[other.code()] = entry.clause;
    }
  }
  brain_.meter.charge(2 + brain_.binaries(literal).size());
  if (partners_.empty()) return;

  candidates_.clear();
  if (brain_.is_open(literal)) {
    for (const occurrence entry : index_[literal]) candidates_.push_back(entry.ref);
  }
  for (const neuron_ref ref : candidates_) {
    const neuron& cell = brain_.neurons[ref];
    brain_.meter.charge(2 + cell.size / 4);
    const auto is_partner = [&](quanton other) { return marked_[other.code()] != 0; };
    if (cell.garbage) continue;
    if (std::ranges::any_of(cell, is_partner)) {
      index_.remove(ref);
      ++brain_.counters.subsumed;
    } else if (const quanton* const negated =
                   std::ranges::find_if(cell, is_partner, &quanton::operator~);
               negated != cell.end()) {
      index_.strengthen(ref, *negated, binary_with_[(~*negated).code()]);
      ++brain_.counters.strengthened;
      // That may have read a long list. The caller stops once the marks are cleared.
      if (brain_.meter.report()) break;
    }
  }
  for (const quanton other : partners_) marked_[other.code()] = 0;
  for (const watch entry : copies_) {
    // Each reads two lists, which may be very long.
    if (brain_.meter.spent() >= limit) break;
    index_.remove_binary(literal, entry);
    ++brain_.counters.subsumed;
    brain_.meter.poll(0);
  }
}

void subsumer::compare_binary(quanton literal, watch entry) {
  const std::array clause{literal, entry.blocker};
  if (!brain_.is_free(clause[0].var()) || !brain_.is_free(clause[1].var())) return;
  const quanton rarest = rarest_of(clause);
  if (rarest.constant()) return;
  const quanton other = clause[rarest == clause[0] ? 1 : 0];
  bool is_there = false;
  std::uint32_t copies = 0;
  for (const watch rival : brain_.binaries(rarest)) {
    copies += rival.blocker == other ? 1 : 0;
    is_there |= rival.blocker == other && rival.clause == entry.clause;
  }
  brain_.meter.charge(brain_.binaries(rarest).size() / 4);
  if (is_there && copies > 1) {
    index_.remove_binary(literal, entry);
    ++brain_.counters.subsumed;
  } else if (is_there) {
    compare(clause, entry.clause, no_neuron);
  }
}

/// A constant if even that one has too many clauses.
quanton subsumer::rarest_of(clause_view clause) const {
  const auto count = [&](quanton literal) {
    return index_.count(literal) + index_.count(~literal);
  };
  const quanton rarest = std::ranges::min(clause, {}, count);
  return count(rarest) > most_rivals ? quanton::truth() : rarest;
}

/// Against the neurons other than `ref`.
void subsumer::compare(clause_view clause, clause_id id, neuron_ref ref) {
  const quanton rarest = rarest_of(clause);
  if (rarest.constant()) return;

  const std::uint32_t signature = signature_of(clause);
  candidates_.clear();
  for (const quanton literal : {rarest, ~rarest}) {
    brain_.meter.charge(clause.size() + 2 + index_[literal].size / 4);
    for (const occurrence entry : index_[literal]) {
      if ((signature & ~entry.signature) == 0 && entry.ref != ref) candidates_.push_back(entry.ref);
    }
  }
  if (candidates_.empty()) return;

  for (const quanton literal : clause) marked_[literal.code()] = 1;
  for (const neuron_ref candidate : candidates_) {
    const neuron& other = brain_.neurons[candidate];
    brain_.meter.charge(2 + other.size / 4);
    if (other.garbage || other.size < clause.size()) continue;
    std::uint32_t shared = 0;
    for (const quanton literal : other) shared += marked_[literal.code()];
    if (shared == clause.size()) {
      index_.remove(candidate);
      ++brain_.counters.subsumed;
    } else if (shared + 1 == clause.size()) {
      const quanton* const negated = std::find_if(
          other.begin(), other.end(), [&](quanton literal) { return marked_[(~literal).code()]; });
      if (negated == other.end()) continue;
      index_.strengthen(candidate, *negated, id);
      ++brain_.counters.strengthened;
      // That may have read a long list. The caller stops once the marks are cleared.
      if (brain_.meter.report()) break;
    }
  }
  for (const quanton literal : clause) marked_[literal.code()] = 0;
}

}  // namespace bj
