#include "library/models/count_table.h"

#include <functional>
#include <utility>

#include "library/formula/encoding.h"

namespace bj {
namespace {

/// The word order, word size, byte order and unused bits of a count, as GMP takes them.
constexpr int lowest_first = -1;
constexpr std::size_t word_bytes = sizeof(mp_limb_t);
constexpr int native_order = 0;
constexpr std::size_t no_nails = 0;

std::uint32_t hash_of(std::string_view key) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(key));
}

}  // namespace

bool count_table::find(std::string_view key, known_count& found) {
  const std::uint32_t hash = hash_of(key);
  if (young_.find(key, hash, found)) return true;
  if (!old_.find(key, hash, found)) return false;
  insert(key, found.models, found.work);
  return true;
}

void count_table::insert(std::string_view key, const mpz_class& models, ticks work) {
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
  const std::size_t words = mpz_size(models.get_mpz_t());
  put_varint(bytes, key.size());
  bytes += key;
  put_varint(bytes, work);
  put_varint(bytes, words);
  const std::size_t digits = bytes.size();
  bytes.resize(digits + words * word_bytes);
  mpz_export(bytes.data() + digits, nullptr, lowest_first, word_bytes, native_order, no_nails,
             models.get_mpz_t());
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
    const std::size_t words = take_varint(rest).value();
    mpz_import(found.models.get_mpz_t(), words, lowest_first, word_bytes, native_order, no_nails,
               rest.data());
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
