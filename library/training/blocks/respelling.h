#pragma once

#include <optional>
#include <vector>

#include "library/training/blocks/block.h"
#include "library/training/training_context.h"

namespace bj {

/// Carries a refutation of a decoded formula back to its source, one bit of a block at a time.
///
/// Once that bit is chosen, each state after it is a constant or one state before it. So the lemma
/// so far has a use under either choice, and the two make the lemma that spells the bit out. No
/// variable has to be defined, and the kernel checks each step as it does a node of the search.
class respelling {
 public:
  /// `use` refutes `core`, which is a part of the decoded formula.
  respelling(training_context& context, std::vector<block> blocks, cnf core, proposal use);

  /// Whether all bits are back.
  bool done() const { return started_ && !next_; }
  /// Makes the next lemma. False if that has failed, and there is no going on.
  bool step();
  /// Once done: the use for the context's formula.
  const proposal& result() const { return use_; }

 private:
  cnf with_bit(const block& spelled, std::size_t layer) const;
  proposal use_under(const block& spelled, std::size_t layer, bool bit) const;
  variable next_num_vars() const;
  substitution to_next_lemma() const;
  case_split split(std::size_t number);
  void choose_block();

  training_context& context_;
  std::vector<block> blocks_;
  /// By block, the layer whose states the clauses speak of.
  std::vector<std::size_t> layers_;
  /// By variable, the block whose state it tells, or the number of blocks.
  std::vector<std::size_t> owner_;
  cnf clauses_;
  proposal use_;
  /// The block whose bit comes next.
  std::optional<std::size_t> next_;
  bool started_ = false;
  /// Of all the lemmas so far.
  std::size_t literals_ = 0;
};

}  // namespace bj
