#include "library/models/count_table.h"

#include <functional>
#include <utility>

#include "library/formula/encoding.h"

namespace bj {
namespace {

std::uint32_t hash_of(std::string_view key) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(key));
}

}  // namespace

bool count_table::find(std::string_view key, known_count& found) {
  const std::uint32_t hash = hash_of(key);
  if (young_.find(key, hash, found)) return true;
  if (!old_.find(key, hash, found)) return false;
  insert(key, found.count, found.work);
  return true;
}

void count_table::insert(std::string_view key, const tally& count, ticks work) {
  if (young_.entries.size() + sizeof(slot) * young_.slots.size() > generation_bytes_) {
    old_ = std::exchange(young_, {});
  }
  if (2 * ++young_.size > young_.slots.size()) {
    const std::vector<slot> crowded =
        std::exchange(young_.slots, std::vector<slot>(2 * young_.slots.size()));
    for (const slot entry : crowded) {
      if (entry.start != 0) young_.place(entry);
    }
  }
  std::string& bytes = young_.entries;
  young_.place({hash_of(key), static_cast<std::uint32_t>(bytes.size() + 1)});
  const std::span<const std::byte> digits = std::as_bytes(count.value.words());
  put_varint(bytes, key.size());
  bytes += key;
  put_varint(bytes, work);
  put_varint(bytes, static_cast<std::uint64_t>(count.models));
  put_varint(bytes, 2 * digits.size() + (count.value.negative() ? 1 : 0));
  if (!digits.empty()) bytes.append(reinterpret_cast<const char*>(digits.data()), digits.size());
}

bool count_table::generation::find(std::string_view key, std::uint32_t hash,
                                   known_count& found) const {
  const std::size_t mask = slots.size() - 1;
  for (std::size_t at = hash & mask; slots[at].start != 0; at = (at + 1) & mask) {
    if (slots[at].hash != hash) continue;
    std::string_view rest = std::string_view(entries).substr(slots[at].start - 1);
    if (take_varint(rest) != key.size() || !rest.starts_with(key)) continue;
    rest.remove_prefix(key.size());
    found.work = take_varint(rest).value();
    found.count.models = static_cast<double>(take_varint(rest).value());
    const std::size_t signed_length = take_varint(rest).value();
    found.count.value.assign(rest.substr(0, signed_length / 2), signed_length % 2 != 0);
    return true;
  }
  return false;
}

void count_table::generation::place(slot entry) {
  const std::size_t mask = slots.size() - 1;
  std::size_t at = entry.hash & mask;
  while (slots[at].start != 0) at = (at + 1) & mask;
  slots[at] = entry;
}

}  // namespace bj
