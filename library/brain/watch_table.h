#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/neuron.h"
#include "library/brain/word_buffer.h"

namespace bj {

/// An entry in the list of clauses to visit when a literal becomes false.
struct watch {
  /// Another literal of the clause. While it is true, the clause is not read.
  quanton blocker;
  /// A neuron_ref. A binary clause has no neuron, so there it is the clause's id.
  std::uint32_t clause;
};

/// For each literal its binary clauses, which are stored nowhere else, and then the neurons that
/// watch it. All lists lie in one block. Adding to any of them may move all.
class watch_table {
 public:
  struct list {
    std::uint32_t start = 0;
    std::uint32_t binaries = 0;
    std::uint32_t size = 0;
    std::uint32_t capacity = 0;
  };

  void reserve_variables(variable num_vars) { lists_.reserve(2 * std::size_t{num_vars}); }
  void grow(variable num_vars) { lists_.resize(2 * std::size_t{num_vars}); }

  list& operator[](quanton literal) { return lists_[literal.code()]; }
  const list& operator[](quanton literal) const { return lists_[literal.code()]; }
  watch* block() const { return reinterpret_cast<watch*>(words_.data()); }
  std::span<watch> binaries(quanton literal) const {
    const list& own = (*this)[literal];
    return {block() + own.start, own.binaries};
  }

  /// Makes room for so many further entries.
  void reserve(quanton literal, std::uint32_t more) {
    list& own = (*this)[literal];
    if (own.capacity - own.size < more) move(own, std::size_t{own.size} + more);
  }
  void enlarge(list& full) { move(full, least_capacity + std::size_t{full.size} * 3 / 2); }
  void push(quanton literal, watch added) {
    list& own = (*this)[literal];
    if (own.size == own.capacity) enlarge(own);
    block()[own.start + own.size++] = added;
  }
  void push_binary(quanton literal, watch added) {
    push(literal, added);
    list& own = (*this)[literal];
    std::swap(block()[own.start + own.binaries++], block()[own.start + own.size - 1]);
  }

  /// Each keeps the order of the rest.
  template <class predicate>
  void erase_binaries_if(quanton literal, predicate unwanted) {
    list& own = (*this)[literal];
    watch* const first = block() + own.start;
    watch* const kept_end = std::remove_if(first, first + own.binaries, unwanted);
    const auto gone = static_cast<std::uint32_t>(first + own.binaries - kept_end);
    if (gone == 0) return;
    std::copy(first + own.binaries, first + own.size, kept_end);
    own.binaries -= gone;
    own.size -= gone;
  }
  void erase_neurons_from(quanton literal, neuron_ref from) {
    list& own = (*this)[literal];
    watch* const first = block() + own.start;
    std::uint32_t kept = own.binaries;
    for (std::uint32_t at = kept; at < own.size; ++at) {
      first[kept] = first[at];
      kept += first[at].clause < from ? 1 : 0;
    }
    own.size = kept;
  }

  /// Moves the lists together, in the order of their literals, if most of the block is unused.
  void defragment();
  /// Keeps the lists of the `kept` variables, which ascend, as those of variables 0, 1, ...
  void renumber(std::span<const variable> kept);

 private:
  static constexpr std::uint32_t least_capacity = 4;

  void move(list& own, std::size_t capacity);

  std::vector<list> lists_;
  word_buffer words_;
};

}  // namespace bj
