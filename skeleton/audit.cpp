#include "skeleton/audit.h"

#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "skeleton/eviction.h"
#include "skeleton/log_audit.h"
#include "skeleton/printable.h"
#include "skeleton/tables.h"

namespace bj {
namespace {

class record_audit {
 public:
  record_audit(sql::connection& database, audit_action action, const fault_listener& report,
               watchdog& guard)
      : database_(database), action_(action), report_(report), guard_(guard) {}

  void run() {
    check_table("lemma", "SELECT 0, 0, name, clauses, rowid, facts FROM lemmas",
                "DELETE FROM lemmas WHERE rowid = ?", &record_audit::lemma_fault);
    check_table("derivation", "SELECT 1, 0, name, record, rowid, cited FROM derivations",
                "DELETE FROM derivations WHERE rowid = ?", &record_audit::derivation_fault);
    check_table("index entry", "SELECT 2, kind, key, record, rowid, name FROM entries",
                "DELETE FROM entries WHERE rowid = ?", &record_audit::entry_fault);
    check_table("memo", "SELECT 4, kind, key, record, rowid FROM memos",
                "DELETE FROM memos WHERE rowid = ?", &record_audit::memo_fault);
    check_cores();
    check_usage();
    if (action_ == audit_action::drop) drop_orphans(database_);
  }

 private:
  /// The columns that follow a record's place in the queries above.
  enum column : std::uint8_t { record = 3, row_id = 4, extra = 5 };
  /// Null if the row is good.
  using row_check = const char* (record_audit::*)(const record_key&, const sql::query&);
  static constexpr const char* damaged = "is damaged";
  static constexpr const char* dangling = "refers to something that is missing or damaged";

  void report(const std::string& what, const digest& key, const char* fault) const {
    report_(what + " " + to_hex(key) + " " + fault);
  }

  void check_table(const char* what, const char* select, const char* erase, row_check check) {
    std::vector<std::int64_t> faulty;
    for (sql::query row = database_.ask(select); row.next();) {
      guard_.poll(ticks_per_record + row.bytes(record).size());
      const record_key place = place_in(row);
      if (const char* fault = (this->*check)(place, row)) {
        report(what, place.key, fault);
        faulty.push_back(row.number(row_id));
      }
    }
    if (action_ != audit_action::drop) return;
    for (const std::int64_t row : faulty) database_.change(erase, row);
  }

  const char* lemma_fault(const record_key& place, const sql::query& row) {
    const lemma_ref proved = decode_lemma(place.key, row.bytes(extra), row.bytes(record));
    if (!proved) return damaged;
    lemma_vars_[place.key] = proved->clauses.num_vars();
    uncounted_.insert(place);
    return nullptr;
  }

  const char* derivation_fault(const record_key& place, const sql::query& row) {
    if (!lemma_vars_.contains(place.key)) return dangling;
    const derivation_ref steps =
        decode_derivation(place.key, lemma_vars_[place.key], row.bytes(record));
    if (!steps || row.bytes(extra) != encode_names(cited_by(*steps))) return damaged;
    for (const derivation::use& use : steps->uses) {
      if (!lemma_vars_.contains(use.used)) return dangling;
      if (steps->maps[use.chain.front()].size() < lemma_vars_[use.used]) return damaged;
    }
    return nullptr;
  }

  const char* entry_fault(const record_key& place, const sql::query& row) {
    const std::optional<index_entry> entry = decode_entry(place, row.bytes(record));
    if (!entry || entry->lemma_name != row.name(extra)) return damaged;
    if (!lemma_vars_.contains(entry->lemma_name)) return dangling;
    return fits(*entry, lemma_vars_[entry->lemma_name], any_size) ? nullptr : damaged;
  }

  const char* memo_fault(const record_key& place, const sql::query& row) {
    if (!unseal(place, row.bytes(record))) return damaged;
    uncounted_.insert(place);
    return nullptr;
  }

  void check_cores() {
    std::vector<std::pair<std::int64_t, std::string>> faulty;
    for (sql::query row = database_.ask("SELECT * FROM cores"); row.next();) {
      guard_.poll(ticks_per_record);
      const std::optional<listed_core> core = core_in(row);
      if (core && lemma_vars_.contains(core->name)) continue;
      report("core", row.name(1).value_or(digest{}), core ? dangling : damaged);
      faulty.emplace_back(row.number(0), row.bytes(1));
    }
    if (action_ != audit_action::drop) return;
    for (const auto& [work, name] : faulty) {
      database_.change("DELETE FROM cores WHERE work = ? AND name = ?", work, name);
    }
  }

  void check_usage() {
    for (sql::query row = database_.ask("SELECT type, kind, key FROM usage"); row.next();) {
      guard_.poll(ticks_per_record);
      const record_key place = place_in(row);
      if (uncounted_.erase(place) == 0) report("use count", place.key, dangling);
    }
    for (const record_key& place : uncounted_) {
      report("use count", place.key, "is missing");
      if (action_ != audit_action::drop) continue;
      tables(database_).start_usage(place, 0, seconds_since_1970());
    }
  }

  sql::connection& database_;
  audit_action action_;
  const fault_listener& report_;
  watchdog& guard_;
  /// The variable count of each good lemma.
  std::unordered_map<digest, variable, digest_hash> lemma_vars_;
  /// The good lemmas and memos whose row of the usage table has not been seen yet.
  std::unordered_set<record_key, record_key_hash> uncounted_;
};

}  // namespace

bool audit_structure(store_file& file, const fault_listener& report, watchdog& guard) {
  bool good = !log_is_broken(file.paths(), guard);
  if (!good) report("the log is damaged, and hides the writes after that place");
  for (sql::query row = file.database().ask("PRAGMA integrity_check"); row.next();) {
    guard.poll(ticks_per_record);
    if (row.bytes(0) == "ok") continue;
    report("SQLite reports: " + printable(row.bytes(0)));
    good = false;
  }
  return good;
}

void audit_records(store_file& file, audit_action action, const fault_listener& report,
                   watchdog& guard) {
  record_audit(file.database(), action, report, guard).run();
}

}  // namespace bj
