#include "library/brain/proof_log.h"

#include <algorithm>

#include "library/formula/assertion.h"
#include "library/proof/proof_stream.h"

namespace bj {
namespace {

record_limits limits_for(const deducing_options& options) {
  constexpr std::uint64_t no_limit = ~std::uint64_t{0};
  const auto bytes = [](std::uint64_t megabytes) {
    return megabytes > no_limit >> 20 ? no_limit : megabytes << 20;
  };
  const bool bounded = options.track == tracking::bounded;
  return {.may_spill = options.may_spill,
          .memory_bytes = bounded ? bytes(options.record_memory) : no_limit,
          .total_bytes = options.track == tracking::full ? no_limit : bytes(options.record_limit)};
}

}  // namespace

proof_log::proof_log(const deducing_options& options, std::span<proof_stream* const> streams)
    : record_(limits_for(options)), streams_(streams) {
  if (options.track == tracking::none) record_.give_up();
  note_listeners();
}

proof_log::proof_log(proof_log& outer, const substitution& names)
    : sink_(outer), names_(&names), record_({}) {
  BJ_REQUIRE(outer.names_ == nullptr);
}

clause_view proof_log::renamed(clause_view clause) {
  renamed_.clear();
  for (const quanton literal : clause) renamed_.push_back(image(*names_, literal));
  return renamed_;
}

void proof_log::note_listeners() {
  const auto is_open = [](const proof_stream* stream) { return !stream->closed(); };
  active_.store(record_.kept() || std::ranges::any_of(streams_, is_open),
                std::memory_order_relaxed);
}

/// Gives the step its id.
clause_id proof_log::record(step_record::step step) {
  step.id = next_id_;
  // With no ids left, the streams fail by themselves.
  if (is_given(step.id)) {
    record_.give_up();
  } else {
    ++next_id_;
  }
  record_.add(step);
  return step.id;
}

clause_id proof_log::append(clause_view clause, id_view hints, watchdog& guard) {
  const std::lock_guard lock(mutex_);
  const clause_id id = record({.clause = clause, .hints = hints});
  for (proof_stream* const stream : streams_) stream->add(id, clause, hints, guard);
  note_listeners();
  return id;
}

clause_id proof_log::derive_by_use(clause_view clause, const proposal& use,
                                   const proof_graph* proof, watchdog& guard) {
  const std::lock_guard lock(mutex_);
  if (!active()) return no_id;
  // An LRAT stream takes ids for steps of its own, also if it is stopped on the way.
  const auto skip_taken_ids = [this] {
    for (const proof_stream* stream : streams_) next_id_ = std::max(next_id_, stream->next_id());
  };
  try {
    for (proof_stream* const stream : streams_) {
      BJ_REQUIRE(proof != nullptr);
      const clause_id last = stream->derive(*proof, guard);
      if (stream->has_hints() && last != no_id) next_id_ = last;
    }
  } catch (const stopped&) {
    skip_taken_ids();
    throw;
  }
  const clause_id id = record({.clause = clause, .hints = {}, .use = &use});
  skip_taken_ids();
  note_listeners();
  return id;
}

std::vector<clause_id> proof_log::derive_by_entailment(proposal use, id_view hints,
                                                       const cnf& conclusions) {
  BJ_REQUIRE(!deletes());
  std::vector<clause_id> ids(conclusions.size(), no_id);
  const std::lock_guard lock(sink_.mutex_);
  if (!active()) return ids;
  if (names_ != nullptr) use.map = compose(std::move(use.map), *names_);
  const clause_id entailing =
      sink_.record({.clause = {}, .hints = hints, .use = &use, .entails = true});
  for (clause_index at = 0; at < conclusions.size(); ++at) {
    ids[at] = sink_.record({.clause = named(conclusions[at]), .hints = {&entailing, 1}});
  }
  sink_.note_listeners();
  return ids;
}

void proof_log::append_removal(clause_id id, clause_view clause) {
  const std::lock_guard lock(mutex_);
  for (proof_stream* const stream : streams_) stream->remove(id, clause);
}

void proof_log::forget() {
  const std::lock_guard lock(mutex_);
  record_.give_up();
  note_listeners();
}

}  // namespace bj
