#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <unordered_set>

#include "library/cubes/channel.h"
#include "library/cubes/messages.h"

namespace bj::cubes {

/// Solves one cube, training in the skeleton that it is given. It answers unknown once the watchdog
/// expires, and fills in all of the report but the ticket, the work and the time.
using cube_solver = std::function<cube_report(const assignment&, skeleton&, watchdog&)>;

/// The processor time of the calling thread.
std::uint64_t thread_microseconds();

/// Stores the lemmas of a batch, and lists them.
void unpack(const lemma_batch& lemmas, skeleton& store);

/// What a rank solves cubes with: a skeleton in memory, which lasts from one cube to the next.
class cube_worker {
 public:
  struct result {
    cube_report report;
    /// The best of what training proved on the way. It may be empty.
    lemma_batch lemmas;
  };

  explicit cube_worker(cube_solver solve) : solve_(std::move(solve)) {}
  cube_worker(const cube_worker&) = delete;
  cube_worker& operator=(const cube_worker&) = delete;

  /// Keeps another rank's lemmas for the next cube.
  void take(lemma_batch lemmas);
  /// `chores` runs now and then, and returns true to give the cube up. Throws what it, `outer` or
  /// the solver throws.
  result solve(const assignment& task, watchdog& outer, const std::function<bool()>& chores);

 private:
  void prepare(const job_terms& terms);
  lemma_batch pack_news(const job_terms& terms, ticks work, watchdog& guard);

  cube_solver solve_;
  job_terms terms_;
  std::deque<lemma_batch> inbox_;
  /// What the solver has listed during this cube.
  std::vector<lemma_batch::listing> news_;
  /// The lemmas that all ranks have been given.
  std::unordered_set<digest, digest_hash> shared_;
  std::unique_ptr<skeleton> store_;
};

/// Solves what rank 0 assigns, until the channel closes. Trouble with one cube is reported to
/// rank 0. Anything else is thrown, after telling rank 0 if that can be done.
void serve(channel& link, const cube_solver& solve, watchdog& guard);

}  // namespace bj::cubes
