#include "library/training/revisions/revision_index.h"

#include <algorithm>

#include "library/io/bytes.h"
#include "skeleton/listing.h"

namespace bj {
namespace {

constexpr ticks sketch_per_literal = 8;
constexpr ticks look_up_cost = 5'000;
constexpr std::size_t least_shared = 2;

digest size_key(std::uint64_t hash) { return listing_key("size", hash); }
digest band_key(std::uint64_t hash) { return listing_key("band", hash); }

}  // namespace

bool revision_index::has_similar_size() {
  if (!sizes_) sizes_ = size_classes(formula_, guard_);
  return !listed_under(store_, size_key((*sizes_)[0])).empty();
}

ticks revision_index::cost_of_sketch() const {
  return sketch_per_literal * formula_.num_literals() + look_up_cost * sketch().size();
}

void revision_index::prepare(watchdog& guard) {
  if (!sizes_) sizes_ = size_classes(formula_, guard);
  if (!sketch_) sketch_ = sketch_of(formula_, guard);
}

std::vector<revision_index::neighbour> revision_index::neighbours() {
  prepare(guard_);
  std::vector<neighbour> found;
  for (const std::uint64_t band : sketch_.value()) {
    guard_.poll(look_up_cost);
    for (const digest& name : listed_under(store_, band_key(band))) {
      const auto known = std::ranges::find(found, name, &neighbour::name);
      ++(known != found.end() ? *known : found.emplace_back(neighbour{name})).shared;
    }
  }
  std::erase_if(found, [](const neighbour& each) { return each.shared < least_shared; });
  std::ranges::stable_sort(found, std::greater(), &neighbour::shared);
  return found;
}

std::optional<revision> revision_index::read(const digest& name) {
  const std::optional<std::string> bytes = store_.recall(memo_kind::revision, name);
  if (!bytes) return std::nullopt;
  guard_.poll(look_up_cost + bytes->size());
  return decode_revision(*bytes);
}

digest revision_index::own_name() const {
  byte_writer identity;
  identity.number(formula_.size());
  identity.number(formula_.num_literals());
  for (const std::uint64_t band : sketch_.value()) put_varint(identity.bytes, band);
  return sha256(identity.bytes);
}

bool revision_index::improves_on_stored(ticks work) {
  watchdog unlimited;
  prepare(unlimited);
  const std::optional<revision> stored =
      decode_revision(store_.recall(memo_kind::revision, own_name()).value_or(""));
  return !stored || (stored->formula.empty() && (!stored->unfinished || stored->work < work));
}

void revision_index::write(const revision& made) {
  prepare(guard_);
  const digest name = own_name();
  store_.remember(memo_kind::revision, name, encode(made), made.work);
  for (const std::uint64_t size : sizes_.value())
    list_under(store_, size_key(size), name, made.work);
  for (const std::uint64_t band : sketch_.value())
    list_under(store_, band_key(band), name, made.work);
}

}  // namespace bj
