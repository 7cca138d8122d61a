#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "library/training/finders/embedding_search.h"
#include "library/training/neuromap.h"
#include "library/training/training_context.h"

namespace bj {

/// Looks for the skeleton's cores inside a larger formula. It opens them one by one, those that
/// would save the most first, and goes back most often to those that have come closest to fitting.
class embedded_finder {
 public:
  /// `target` is the context's formula without repeats or tautologies, and must outlive the finder.
  embedded_finder(training_context& context, const cnf& target, std::vector<digest> cores);

  /// Works on one core for a short while. Gives a checked use.
  std::optional<checked_use> step();
  bool exhausted() const { return next_core_ == cores_.size() && attempts_.empty(); }

 private:
  struct attempt {
    attempt(lemma_ref wanted, watchdog& guard)
        : core(std::move(wanted)),
          dense(compacted(core->clauses, guard)),
          shapes(dense.clauses, guard) {}

    lemma_ref core;
    neuromap dense;
    clause_shapes shapes;
    std::optional<embedding_search> search;
    ticks spent = 0;
    /// `spent`, discounted for progress.
    double burden = 0;
  };

  void open_next_core();

  training_context& context_;
  clause_shapes target_;
  std::vector<digest> cores_;
  std::size_t next_core_ = 0;
  std::vector<std::unique_ptr<attempt>> attempts_;
  ticks opening_work_ = 0;
  ticks matching_work_ = 0;
};

}  // namespace bj
