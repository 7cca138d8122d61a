#include "skeleton/listing.h"

#include "library/io/bytes.h"

namespace bj {
namespace {

constexpr std::size_t most_listed = 4;

}  // namespace

digest listing_key(std::string_view purpose, std::uint64_t hash) {
  std::string bytes(purpose);
  put_varint(bytes, hash);
  return sha256(bytes);
}

std::vector<digest> listed_under(skeleton& store, const digest& key) {
  const std::optional<std::string> memo = store.recall(memo_kind::listing, key);
  byte_reader reader(memo);
  std::vector<digest> names;
  while (names.size() < most_listed) {
    const digest name = reader.name();
    if (!reader.good()) break;
    names.push_back(name);
  }
  return names;
}

void list_under(skeleton& store, const digest& key, const digest& name, std::uint64_t work) {
  std::vector<digest> older = listed_under(store, key);
  std::erase(older, name);
  if (older.size() == most_listed) older.pop_back();
  byte_writer writer;
  writer.name(name);
  for (const digest& each : older) writer.name(each);
  store.remember(memo_kind::listing, key, std::move(writer.bytes), work);
}

}  // namespace bj
