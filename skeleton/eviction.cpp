#include "skeleton/eviction.h"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "skeleton/citation_order.h"
#include "skeleton/records.h"
#include "skeleton/tables.h"

namespace bj {
namespace {

/// Eviction reads every key, so it frees enough to be rare.
constexpr double share_of_cap_kept = 0.8;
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

inventory take_inventory(sql::connection& database, std::int64_t now) {
  inventory all;
  std::unordered_map<record_key, std::uint32_t, record_key_hash> positions;
  // length() of a blob does not read it.
  for (sql::query row = database.ask(
           "SELECT 0, 0, name, length(clauses) + length(facts) FROM lemmas UNION ALL "
           "SELECT 4, kind, key, length(record) FROM memos UNION ALL "
           "SELECT 0, 0, name, length(record) + length(cited) FROM derivations UNION ALL "
           "SELECT 0, 0, name, length(record) FROM entries UNION ALL "
           "SELECT 0, 0, name, 0 FROM cores");
       row.next();) {
    const auto [found, added] = positions.emplace(place_in(row), all.holdings.size());
    if (added) all.holdings.push_back({found->first, row_overhead});
    all.holdings[found->second].bytes += row_overhead + static_cast<double>(row.number(3));
  }
  for (sql::query row = database.ask("SELECT * FROM usage"); row.next();) {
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
    const auto user = positions.find(place_in(row));
    for (const digest& name : decode_names(row.bytes(3))) {
      const auto used = positions.find(lemma_key(name));
      if (user == positions.end() || used == positions.end()) continue;
      all.cited[user->second].push_back(used->second);
    }
  }
  return all;
}

/// Tells how many rows went. What refers to them is left to drop_orphans().
std::int64_t evict(sql::connection& database, const record_key& place) {
  if (place.type == record_type::lemma) {
    return database.change("DELETE FROM lemmas WHERE name = ?", place.key);
  }
  return database.change("DELETE FROM memos WHERE kind = ? AND key = ?", place.kind, place.key);
}

/// Keeps about `share` of the bytes: the most worth per byte first, each after what it uses.
/// Tells whether anything went.
bool evict_round(sql::connection& database, double share, std::int64_t now) {
  const inventory all = take_inventory(database, now);
  std::vector<std::uint32_t> ranked;
  double room = 0;
  for (const holding& held : all.holdings) {
    ranked.push_back(static_cast<std::uint32_t>(ranked.size()));
    room += share * held.bytes;
  }
  const auto density = [&](std::uint32_t position) {
    return all.holdings[position].worth / all.holdings[position].bytes;
  };
  std::stable_sort(ranked.begin(), ranked.end(), [&](std::uint32_t left, std::uint32_t right) {
    return density(left) > density(right);
  });
  std::int64_t evicted = 0;
  for (const std::uint32_t position : used_before_users(all.cited, ranked)) {
    const holding& held = all.holdings[position];
    if (held.bytes <= room) {
      room -= held.bytes;
    } else {
      evicted += evict(database, held.place);
    }
  }
  drop_orphans(database);
  return evicted > 0;
}

}  // namespace

bool evict_once(store_file& file, std::uint64_t cap, std::int64_t now) {
  if (cap == 0 || file.used_bytes() <= cap) return false;
  const double target = share_of_cap_kept * static_cast<double>(cap);
  // Deleting by name visits the indexes' pages at random, so it gets 64 MB of cache instead of 2.
  file.database().run("PRAGMA cache_size = -65536");
  const bool evicted =
      evict_round(file.database(), target / static_cast<double>(file.used_bytes()), now);
  file.database().run("PRAGMA cache_size = -2000");
  return evicted;
}

void keep_to_cap(store_file& file, std::uint64_t cap, std::int64_t now) {
  while (evict_once(file, cap, now)) continue;
}

void evict_idle(sql::connection& database, double seconds, std::int64_t now) {
  const inventory all = take_inventory(database, now);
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
