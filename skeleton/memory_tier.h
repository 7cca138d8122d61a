#pragma once

#include <cstddef>
#include <list>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

#include "skeleton/records.h"

namespace bj {

/// Decoded records of every type under one byte budget. The least recently used go first.
class memory_tier {
 public:
  using entry_list = std::vector<index_entry>;
  using record = std::variant<lemma_ref, derivation_ref, entry_list, std::string>;

  /// Null if it is absent. Valid until the record is replaced or shrink_to() is called.
  template <class type>
  const type* find(const record_key& place) {
    const auto found = places_.find(place);
    if (found == places_.end()) return nullptr;
    by_age_.splice(by_age_.end(), by_age_, found->second);
    return std::get_if<type>(&found->second->value);
  }
  /// Replaces what `place` held, and tells how many bytes the new record takes.
  std::size_t put(const record_key& place, record value);
  /// Adds to the list at `place`, instead of an entry for the same lemma. Tells the entry's bytes.
  std::size_t add_entry(const record_key& place, index_entry entry);

  /// The listing goes when the lemma, which must be here, does.
  void list_core(const listed_core& core) { cores_[core.name] = {++listings_, core}; }
  /// The newest first.
  std::vector<listed_core> cores_within(const core_profile& bound) const;

  std::size_t bytes() const { return bytes_; }
  void shrink_to(std::size_t budget);

  /// What a record costs beyond its contents: list and hash nodes, a listing, malloc's headers.
  static constexpr std::size_t overhead = 384;

 private:
  struct slot {
    record_key place;
    record value;
    std::size_t bytes = 0;
  };
  /// Makes it if it is absent, and marks it as the newest.
  slot& slot_at(const record_key& place);

  std::list<slot> by_age_;
  std::unordered_map<record_key, std::list<slot>::iterator, record_key_hash> places_;
  struct listing {
    std::uint64_t serial = 0;
    listed_core core;
  };
  std::unordered_map<digest, listing, digest_hash> cores_;
  std::uint64_t listings_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace bj
