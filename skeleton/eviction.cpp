#include "skeleton/eviction.h"

#include <algorithm>
#include <limits>
#include <memory_resource>
#include <unordered_map>
#include <vector>

#include "skeleton/citation_order.h"
#include "skeleton/records.h"
#include "skeleton/tables.h"

namespace bj {
namespace {

/// Reading a row and finding its holding.
constexpr ticks ticks_per_row = 200;
/// What keys, indexes and page slack add to a row.
constexpr double row_overhead = 120;
/// Something unused for a month is worth half as much, after two months a third.
constexpr double seconds_to_half_worth = 30 * 24 * 3600;

/// A lemma with all that hangs on it, or a memo.
struct holding {
  record_key place;
  double bytes = 0;
  /// The work that it can be expected to save.
  double worth = 0;
  double idle_seconds = 0;
};

struct inventory {
  std::vector<holding> holdings;
  /// For each holding, those that its derivation uses.
  citation_lists cited;
};

inventory take_inventory(sql::connection& database, std::int64_t now, watchdog& guard) {
  inventory all;
  // Freeing a million nodes one by one would hold up a run that has been stopped.
  std::pmr::monotonic_buffer_resource arena;
  std::pmr::unordered_map<record_key, std::uint32_t, record_key_hash> positions(&arena);
  // length() of a blob does not read it.
  for (sql::query row = database.ask(
           "SELECT 0, 0, name, length(clauses) + length(facts) FROM lemmas UNION ALL "
           "SELECT 4, kind, key, length(record) FROM memos UNION ALL "
           "SELECT 0, 0, name, length(record) + length(cited) FROM derivations UNION ALL "
           "SELECT 0, 0, name, length(record) FROM entries UNION ALL "
           "SELECT 0, 0, name, 0 FROM cores");
       row.next();) {
    guard.poll(ticks_per_row);
    const auto [found, added] = positions.try_emplace(place_in(row), all.holdings.size());
    if (added) all.holdings.push_back({found->first, row_overhead});
    all.holdings[found->second].bytes += row_overhead + static_cast<double>(row.number(3));
  }
  for (sql::query row = database.ask("SELECT * FROM usage"); row.next();) {
    guard.poll(ticks_per_row);
    const auto found = positions.find(place_in(row));
    if (found == positions.end()) continue;
    const auto column = [&](int index) { return std::max(0.0, double(row.number(index))); };
    holding& held = all.holdings[found->second];
    held.idle_seconds = std::max(0.0, static_cast<double>(now) - column(5));
    held.worth =
        (1 + column(3)) * (1 + column(4)) / (1 + held.idle_seconds / seconds_to_half_worth);
  }
  all.cited.resize(all.holdings.size());
  for (sql::query row = database.ask("SELECT 0, 0, name, cited FROM derivations"); row.next();) {
    guard.poll(ticks_per_row);
    const auto user = positions.find(place_in(row));
    for (const digest& name : decode_names(row.bytes(3))) {
      const auto used = positions.find(lemma_key(name));
      if (user == positions.end() || used == positions.end()) continue;
      all.cited[user->second].push_back(used->second);
    }
  }
  return all;
}

/// Chooses what stays, the most useful first.
class keeper {
 public:
  keeper(const inventory& all, double room, watchdog& guard)
      : all_(all),
        room_(room),
        guard_(guard),
        kept_(all.holdings.size()),
        vain_steps_left_(vain_steps_per_holding * all.holdings.size()) {}

  bool keeps(std::uint32_t position) const { return kept_[position]; }

  /// Keeps it with all that its derivation rests on. If those do not fit they are left to their own
  /// worth, or the countless cubes under one answer would crowd out that answer and all else.
  void offer(std::uint32_t position) {
    if (kept_[position] || bytes_of(position) > room_) return;
    kept_[position] = true;
    room_ -= bytes_of(position);
    std::vector<std::uint32_t> needed{position};
    double bytes = 0;
    std::size_t next = 0;
    for (; next < needed.size() && bytes <= room_ && next <= vain_steps_left_; ++next) {
      guard_.poll(1 + all_.cited[needed[next]].size());
      for (const std::uint32_t used : all_.cited[needed[next]]) {
        if (kept_[used]) continue;
        kept_[used] = true;
        needed.push_back(used);
        bytes += bytes_of(used);
      }
    }
    if (next == needed.size() && bytes <= room_) {
      room_ -= bytes;
      return;
    }
    vain_steps_left_ -= std::min(vain_steps_left_, needed.size());
    for (std::size_t at = 1; at < needed.size(); ++at) kept_[needed[at]] = false;
  }

 private:
  /// Enough for each level of a deep tree to be tried, while a long chain takes linear time.
  static constexpr std::size_t vain_steps_per_holding = 64;

  double bytes_of(std::uint32_t position) const { return all_.holdings[position].bytes; }

  const inventory& all_;
  double room_;
  watchdog& guard_;
  std::vector<bool> kept_;
  std::size_t vain_steps_left_;
};

}  // namespace

std::vector<record_key> least_useful(sql::connection& database, double share, double most_bytes,
                                     std::int64_t now, watchdog& guard) {
  const inventory all = take_inventory(database, now, guard);
  std::vector<std::uint32_t> ranked;
  double room = 0;
  for (const holding& held : all.holdings) {
    ranked.push_back(static_cast<std::uint32_t>(ranked.size()));
    room += share * held.bytes;
  }
  room = std::min(room, most_bytes);
  const auto density = [&](std::uint32_t position) {
    return all.holdings[position].worth / all.holdings[position].bytes;
  };
  std::stable_sort(ranked.begin(), ranked.end(), [&](std::uint32_t left, std::uint32_t right) {
    guard.poll(2);
    return density(left) > density(right);
  });
  keeper choice(all, room, guard);
  for (const std::uint32_t position : ranked) choice.offer(position);
  std::vector<record_key> going;
  for (const std::uint32_t position : used_before_users(all.cited, ranked)) {
    if (!choice.keeps(position)) going.push_back(all.holdings[position].place);
  }
  std::reverse(going.begin(), going.end());
  return going;
}

bool evict(sql::connection& database, const record_key& place) {
  std::int64_t deleted = 0;
  if (place.type == record_type::lemma) {
    deleted = database.change("DELETE FROM lemmas WHERE name = ?", place.key);
    database.change("DELETE FROM derivations WHERE name = ?", place.key);
    database.change("DELETE FROM entries WHERE name = ?", place.key);
    database.change(
        "DELETE FROM cores WHERE name = ?1 AND "
        "work = (SELECT work FROM usage WHERE type = 0 AND kind = 0 AND key = ?1)",
        place.key);
  } else {
    deleted =
        database.change("DELETE FROM memos WHERE kind = ? AND key = ?", place.kind, place.key);
  }
  database.change("DELETE FROM usage WHERE type = ? AND kind = ? AND key = ?",
                  static_cast<std::int64_t>(place.type), place.kind, place.key);
  return deleted > 0;
}

void evict_once(store_file& file, std::uint64_t cap, std::int64_t now, watchdog& guard) {
  if (cap == 0 || file.used_bytes() <= cap) return;
  sql::connection& database = file.database();
  const double share =
      share_of_cap_kept * static_cast<double>(cap) / static_cast<double>(file.used_bytes());
  // Deleting by name visits the indexes' pages at random, so it gets 64 MB of cache instead of 2.
  database.run("PRAGMA cache_size = -65536");
  for (const record_key& place :
       least_useful(database, share, std::numeric_limits<double>::max(), now, guard)) {
    guard.poll(ticks_per_row);
    evict(database, place);
  }
  drop_orphans(database);
  database.run("PRAGMA cache_size = -2000");
}

void evict_idle(sql::connection& database, double seconds, std::int64_t now, watchdog& guard) {
  const inventory all = take_inventory(database, now, guard);
  std::vector<std::uint32_t> recent;
  for (std::uint32_t position = 0; position < all.holdings.size(); ++position) {
    if (all.holdings[position].idle_seconds < seconds) recent.push_back(position);
  }
  std::vector<bool> kept(all.holdings.size());
  for (const std::uint32_t position : used_before_users(all.cited, recent)) kept[position] = true;
  for (std::uint32_t position = 0; position < kept.size(); ++position) {
    if (!kept[position]) evict(database, all.holdings[position].place);
  }
  drop_orphans(database);
}

void drop_orphans(sql::connection& database) {
  database.run(
      "DELETE FROM derivations WHERE name NOT IN (SELECT name FROM lemmas);"
      "DELETE FROM entries WHERE name NOT IN (SELECT name FROM lemmas);"
      "DELETE FROM cores WHERE name NOT IN (SELECT name FROM lemmas);"
      "DELETE FROM usage WHERE type = 0 AND key NOT IN (SELECT name FROM lemmas);"
      "DELETE FROM usage WHERE type = 4 AND NOT EXISTS"
      "  (SELECT 1 FROM memos WHERE memos.kind = usage.kind AND memos.key = usage.key)");
  tables stored(database);
  std::vector<std::int64_t> broken;
  for (sql::query row = database.ask("SELECT rowid, cited FROM derivations"); row.next();) {
    if (!stored.has_lemmas(decode_names(row.bytes(1)))) broken.push_back(row.number(0));
  }
  for (const std::int64_t row : broken) {
    database.change("DELETE FROM derivations WHERE rowid = ?", row);
  }
}

}  // namespace bj
