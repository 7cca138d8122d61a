#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <new>
#include <utility>

#include "library/brain/word_buffer.h"
#include "library/formula/clause_id.h"

namespace bj {

/// A clause of three or more literals. The literals, which the paper calls fibres, follow it in its
/// arena, and the first two are watched.
struct neuron {
  static constexpr std::uint32_t max_glue = 0xFFFF;

  std::uint32_t size;
  /// Where the last search for a literal to watch ended (Gent, 2013).
  std::uint32_t searched;
  /// In the proof log, where it has just these literals. If the log deletes, no other has it.
  clause_id id;
  /// How many levels a learned clause spans, not counting the one where it propagates.
  std::uint16_t glue;
  /// Reductions since it last took part in a conflict.
  std::uint8_t idle;
  /// It follows from the others, and may be deleted.
  bool learned : 1;
  bool garbage : 1;
  /// The vivifier has tried it since it last went through all clauses.
  bool vivified : 1;

  quanton* begin() { return reinterpret_cast<quanton*>(this + 1); }
  quanton* end() { return begin() + size; }
  const quanton* begin() const { return reinterpret_cast<const quanton*>(this + 1); }
  const quanton* end() const { return begin() + size; }
  quanton& operator[](std::size_t index) { return begin()[index]; }
  quanton operator[](std::size_t index) const { return begin()[index]; }
  clause_view fibres() const { return {begin(), size}; }
};

/// A neuron's offset in its arena, in words. It has 31 bits.
using neuron_ref = std::uint32_t;
inline constexpr neuron_ref no_neuron = 0x7FFFFFFF;

/// All neurons, one after the other in the order of their making.
class neuron_arena {
 public:
  static constexpr std::uint32_t header_words = sizeof(neuron) / sizeof(std::uint32_t);
  /// Where the first neuron is, if there is any. The stand-in comes before it.
  static constexpr neuron_ref first = header_words + 2;

  neuron_arena() { add(std::array<quanton, 2>{}, no_id, false, 0); }

  /// Voids all pointers to neurons, so `fibres` must lie elsewhere.
  neuron_ref add(clause_view fibres, clause_id id, bool learned, std::uint32_t glue) {
    const neuron_ref ref = end();
    if (ref + header_words + fibres.size() >= no_neuron) throw std::bad_alloc();
    auto* const made = new (words_.extend(header_words + fibres.size())) neuron{};
    made->size = static_cast<std::uint32_t>(fibres.size());
    made->searched = 2;
    made->id = id;
    made->glue = static_cast<std::uint16_t>(std::min(glue, neuron::max_glue));
    made->learned = learned;
    std::copy(fibres.begin(), fibres.end(), made->begin());
    return ref;
  }

  /// Lets a binary clause pass for a neuron, until the next call.
  neuron_ref stand_in_for(quanton one, quanton other, clause_id id) const {
    neuron& cell = (*this)[0];
    cell[0] = one;
    cell[1] = other;
    cell.id = id;
    return 0;
  }

  /// Keeps the first `size` literals.
  static void shorten(neuron& cell, std::uint32_t size) {
    std::fill(cell.begin() + size, cell.end(), filler);
    cell.size = size;
    cell.searched = 2;
  }

  /// Closes the gaps from the neuron at `from` on, which moves those after it. `drop` sees each
  /// neuron that goes.
  template <class visitor>
  void compact(neuron_ref from, visitor drop) {
    neuron_ref to = from;
    for (neuron_ref ref = from; ref != end();) {
      const neuron_ref source = std::exchange(ref, next(ref));
      if ((*this)[source].garbage) {
        drop((*this)[source]);
        continue;
      }
      const std::uint32_t words = header_words + (*this)[source].size;
      std::memmove(words_.data() + to, words_.data() + source, words * sizeof(std::uint32_t));
      to += words;
    }
    words_.truncate(to);
  }

  neuron& operator[](neuron_ref ref) const {
    return *reinterpret_cast<neuron*>(words_.data() + ref);
  }
  std::uint32_t* words() const { return words_.data(); }
  neuron_ref end() const { return static_cast<neuron_ref>(words_.size()); }
  neuron_ref next(neuron_ref ref) const {
    ref += header_words + (*this)[ref].size;
    while (ref != end() && std::memcmp(words_.data() + ref, &filler, sizeof filler) == 0) ++ref;
    return ref;
  }

 private:
  /// Pads a shortened neuron. Its code is no neuron's size.
  static constexpr quanton filler = quanton::falsity();
  word_buffer words_;
};

}  // namespace bj
