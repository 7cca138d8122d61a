#include "skeleton/tables.h"

#include <algorithm>
#include <chrono>
#include <limits>

namespace bj {
namespace {

/// SQLite refuses a row of a billion bytes, which would cost the rest of the batch too.
constexpr std::size_t largest_record = 900'000'000;

std::int64_t saturated(std::uint64_t count) {
  return static_cast<std::int64_t>(
      std::min<std::uint64_t>(count, std::numeric_limits<std::int64_t>::max()));
}

std::int64_t type_of(const record_key& place) { return static_cast<std::int64_t>(place.type); }

}  // namespace

lemma_ref tables::find(const digest& name) {
  sql::query row = database_.ask("SELECT facts, clauses FROM lemmas WHERE name = ?", name);
  if (!row.next()) return nullptr;
  lemma_ref proved = decode_lemma(name, row.bytes(0), row.bytes(1));
  met_damage_ |= !proved;
  return proved;
}

derivation_ref tables::find_derivation(const lemma& proved) {
  sql::query row = database_.ask("SELECT record FROM derivations WHERE name = ?", proved.name);
  if (!row.next()) return nullptr;
  derivation_ref steps = decode_derivation(proved.name, proved.clauses.num_vars(), row.bytes(0));
  met_damage_ |= !steps;
  return steps;
}

std::vector<index_entry> tables::look_up(const record_key& place, std::size_t most) {
  std::vector<index_entry> entries;
  sql::query row =
      database_.ask("SELECT record FROM entries WHERE kind = ? AND key = ?", place.kind, place.key);
  while (entries.size() < most && row.next()) {
    std::optional<index_entry> entry = decode_entry(place, row.bytes(0));
    met_damage_ |= !entry;
    if (entry) entries.push_back(std::move(*entry));
  }
  return entries;
}

std::vector<listed_core> tables::cores_within(const core_profile& bound, std::size_t most) {
  return select_cores(
      "SELECT * FROM cores WHERE c0 <= ? AND c1 <= ? AND c2 <= ? AND c3 <= ? AND c4 <= ? "
      "AND c5 <= ? AND c6 <= ? AND c7 <= ? ORDER BY work DESC, name",
      bound, most);
}

std::vector<listed_core> tables::recent_cores_within(const core_profile& bound, std::size_t most) {
  // Each row may cost a page, so 512 of them take about a millisecond.
  return select_cores(
      "SELECT * FROM cores WHERE c0 <= ? AND c1 <= ? AND c2 <= ? AND c3 <= ? AND c4 <= ? "
      "AND c5 <= ? AND c6 <= ? AND c7 <= ? AND listed > (SELECT max(listed) FROM cores) - 512 "
      "ORDER BY listed DESC",
      bound, most);
}

std::vector<listed_core> tables::select_cores(const char* select, const core_profile& bound,
                                              std::size_t most) {
  std::vector<listed_core> cores;
  sql::query row = database_.ask(select);
  for (const std::uint32_t count : bound) row.bind(count);
  while (cores.size() < most && row.next()) {
    const std::optional<listed_core> core = core_in(row);
    met_damage_ |= !core;
    if (core) cores.push_back(*core);
  }
  return cores;
}

std::optional<std::string> tables::recall(const record_key& place) {
  sql::query row =
      database_.ask("SELECT record FROM memos WHERE kind = ? AND key = ?", place.kind, place.key);
  if (!row.next()) return std::nullopt;
  const std::optional<std::string_view> value = unseal(place, row.bytes(0));
  met_damage_ |= !value;
  return value ? std::optional<std::string>(*value) : std::nullopt;
}

bool tables::has_lemma(const digest& name) {
  return database_.ask("SELECT 1 FROM lemmas WHERE name = ?", name).next();
}

bool tables::has_lemmas(const std::vector<digest>& names) {
  return std::all_of(names.begin(), names.end(),
                     [&](const digest& name) { return has_lemma(name); });
}

void tables::write(const write_batch& batch, std::int64_t now) {
  for (const auto& [name, item] : batch.lemmas) write_lemma(item, now);
  for (const auto& [name, steps] : batch.derivations) write_derivation(name, *steps);
  for (const auto& [key, entry] : batch.entries) {
    if (!has_lemma(entry.lemma_name)) continue;
    const record_key& place = key.first;
    database_.change("REPLACE INTO entries VALUES(?, ?, ?, ?)", place.kind, place.key,
                     entry.lemma_name, encode_entry(place, entry));
  }
  for (const auto& [name, profile] : batch.cores) write_core(name, profile);
  for (const auto& [place, memo] : batch.memos) {
    if (memo.value.size() > largest_record) continue;
    database_.change("REPLACE INTO memos VALUES(?, ?, ?)", place.kind, place.key,
                     seal(place, memo.value));
    start_usage(place, memo.work, now);
  }
  for (const auto& [place, count] : batch.uses) {
    database_.change(
        "UPDATE usage SET uses = uses + ?, last_used = ? WHERE type = ? AND kind = ? AND key = ?",
        saturated(count), now, type_of(place), place.kind, place.key);
  }
}

void tables::write_lemma(const write_batch::lemma_write& item, std::int64_t now) {
  const lemma& proved = *item.proved;
  if (!item.replace && has_lemma(proved.name)) return;
  const std::string clauses = encode_clauses(proved);
  if (clauses.size() > largest_record) return;
  database_.change("REPLACE INTO lemmas VALUES(?, ?, ?)", proved.name, encode_facts(proved),
                   clauses);
  start_usage(lemma_key(proved.name), proved.work, now);
}

void tables::write_derivation(const digest& name, const derivation& steps) {
  const std::vector<digest> cited = cited_by(steps);
  if (!has_lemma(name) || !has_lemmas(cited)) return;
  const std::string record = encode_derivation(name, steps);
  if (record.size() > largest_record) return;
  database_.change("REPLACE INTO derivations VALUES(?, ?, ?)", name, encode_names(cited), record);
}

void tables::write_core(const digest& name, const core_profile& profile) {
  // The work is part of the row's key. The usage table's never changes, so a lemma has one row.
  sql::query usage =
      database_.ask("SELECT work FROM usage WHERE type = 0 AND kind = 0 AND key = ?", name);
  if (!usage.next()) return;
  const std::string checksum =
      checksum_of({name, static_cast<std::uint64_t>(usage.number(0)), profile});
  sql::query insert = database_.ask(
      "REPLACE INTO cores VALUES(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
      "(SELECT ifnull(max(listed), 0) + 1 FROM cores))",
      usage.number(0), name);
  for (const std::uint32_t count : profile) insert.bind(count);
  insert.bind(checksum);
  insert.next();
}

void tables::start_usage(const record_key& place, std::uint64_t work, std::int64_t now) {
  database_.change("INSERT OR IGNORE INTO usage VALUES(?, ?, ?, ?, 0, ?)", type_of(place),
                   place.kind, place.key, saturated(work), now);
}

std::optional<listed_core> core_in(const sql::query& row) {
  int column = 0;
  listed_core core;
  core.work = row.number(column++);
  core.name = row.name(column++).value_or(digest{});
  for (std::uint32_t& count : core.profile) {
    count = static_cast<std::uint32_t>(row.number(column++));
  }
  if (row.bytes(column) != checksum_of(core)) return std::nullopt;
  return core;
}

record_key place_in(const sql::query& row) {
  return {static_cast<record_type>(row.number(0)), static_cast<std::uint8_t>(row.number(1)),
          row.name(2).value_or(digest{})};
}

std::int64_t seconds_since_1970() {
  const auto elapsed = std::chrono::system_clock::now().time_since_epoch();
  return std::chrono::duration_cast<std::chrono::seconds>(elapsed).count();
}

}  // namespace bj
