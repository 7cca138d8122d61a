#include "skeleton/memory_tier.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace bj {
namespace {

template <class item>
std::size_t heap_bytes(const std::vector<item>& items) {
  return items.capacity() * sizeof(item);
}

std::size_t bytes_of(const lemma_ref& proved) {
  return proved->clauses.bytes() + proved->at_most_one.bytes() + proved->tree_size.size();
}

std::size_t bytes_of(const derivation_ref& steps) {
  std::size_t bytes = steps->steps.bytes() + heap_bytes(steps->uses) + heap_bytes(steps->maps) +
                      heap_bytes(steps->last_needed) + heap_bytes(steps->counting.sums) +
                      2 * sizeof(term) * steps->counting.num_terms();
  for (const derivation::use& use : steps->uses) bytes += heap_bytes(use.chain);
  for (const substitution& map : steps->maps) bytes += heap_bytes(map);
  return bytes;
}

std::size_t bytes_of(const memory_tier::entry_list& entries) {
  std::size_t bytes = heap_bytes(entries);
  for (const index_entry& entry : entries) bytes += heap_bytes(entry.map);
  return bytes;
}

std::size_t bytes_of(const std::string& value) { return value.capacity(); }

/// Older entries of a key with more than this are left to the disk, so that adding stays cheap.
constexpr std::size_t most_entries_of_a_key = 256;

}  // namespace

std::size_t memory_tier::put(const record_key& place, record value) {
  slot& kept = slot_at(place);
  kept.value = std::move(value);
  bytes_ -= kept.bytes;
  kept.bytes = overhead + std::visit([](const auto& held) { return bytes_of(held); }, kept.value);
  bytes_ += kept.bytes;
  return kept.bytes;
}

std::size_t memory_tier::add_entry(const record_key& place, index_entry entry) {
  const std::size_t added = overhead + heap_bytes(entry.map);
  entry_list entries;
  if (auto* held = std::get_if<entry_list>(&slot_at(place).value)) entries = std::move(*held);
  std::erase_if(entries,
                [&](const index_entry& old) { return old.lemma_name == entry.lemma_name; });
  if (entries.size() == most_entries_of_a_key) entries.pop_back();
  entries.insert(entries.begin(), std::move(entry));
  put(place, std::move(entries));
  return added;
}

std::vector<listed_core> memory_tier::cores_within(const core_profile& bound) const {
  std::vector<const listing*> fitting;
  for (const auto& [name, listed] : cores_) {
    const core_profile& profile = listed.core.profile;
    if (std::equal(profile.begin(), profile.end(), bound.begin(), std::less_equal())) {
      fitting.push_back(&listed);
    }
  }
  std::sort(fitting.begin(), fitting.end(),
            [](const listing* left, const listing* right) { return left->serial > right->serial; });
  std::vector<listed_core> within;
  within.reserve(fitting.size());
  for (const listing* listed : fitting) within.push_back(listed->core);
  return within;
}

void memory_tier::shrink_to(std::size_t budget) {
  for (; bytes_ > budget; by_age_.pop_front()) {
    const slot& oldest = by_age_.front();
    if (oldest.place.type == record_type::lemma) cores_.erase(oldest.place.key);
    places_.erase(oldest.place);
    bytes_ -= oldest.bytes;
  }
}

memory_tier::slot& memory_tier::slot_at(const record_key& place) {
  if (const auto found = places_.find(place); found != places_.end()) {
    by_age_.splice(by_age_.end(), by_age_, found->second);
  } else {
    // Both allocations come before the splice, so that running out of memory changes nothing.
    std::list<slot> added{{place, {}, 0}};
    places_.emplace(place, added.begin());
    by_age_.splice(by_age_.end(), added);
  }
  return by_age_.back();
}

}  // namespace bj
