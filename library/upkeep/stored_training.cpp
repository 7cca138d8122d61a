#include "library/upkeep/stored_training.h"

#include "skeleton/store_error.h"
#include "skeleton/tables.h"

namespace bj {

std::vector<lemma_summary> stored_training::list_lemmas() {
  // Two tables name every lemma, and one of them may be readable where the other is not.
  const auto owner = [&](const sql::query& row, int column) -> belongings& {
    return lemmas_[row.name(column).value_or(digest{})];
  };
  scan("SELECT key, uses FROM usage WHERE type = 0",
       [&](const sql::query& row) { owner(row, 0).uses = row.number(1); });
  scan("SELECT name, length(clauses) FROM lemmas",
       [&](const sql::query& row) { owner(row, 0).summary.bytes = row.number(1); });
  scan("SELECT name, cited FROM derivations",
       [&](const sql::query& row) { owner(row, 0).summary.cited = decode_names(row.bytes(1)); });
  scan("SELECT name, rowid FROM entries",
       [&](const sql::query& row) { owner(row, 0).entry_rows.push_back(row.number(1)); });
  scan("SELECT * FROM cores", [&](const sql::query& row) {
    if (const std::optional<listed_core> core = core_in(row)) {
      lemmas_[core->name].core = core->profile;
    } else {
      report_("a core's listing is damaged");
    }
  });
  std::vector<lemma_summary> listed;
  for (auto& [name, known] : lemmas_) {
    known.summary.name = name;
    listed.push_back(std::move(known.summary));
  }
  return listed;
}

std::optional<lemma_dossier> stored_training::read_lemma(const digest& name) {
  const belongings& known = lemmas_.at(name);
  const std::string what = "lemma " + to_hex(name);
  lemma_dossier dossier{nullptr, nullptr, {}, known.core, known.uses};
  tables stored(database_);
  attempt(what, [&] {
    dossier.proved = stored.find(name);
    return dossier.proved != nullptr;
  });
  if (!dossier.proved) return std::nullopt;
  attempt("the derivation of " + what, [&] {
    dossier.steps = stored.find_derivation(*dossier.proved);
    return !stored.met_damage();
  });
  for (const std::int64_t entry_row : known.entry_rows) {
    attempt("an index entry of " + what, [&] {
      sql::query row =
          database_.ask("SELECT 2, kind, key, record FROM entries WHERE rowid = ?", entry_row);
      if (!row.next()) return false;
      std::optional<index_entry> entry = decode_entry(place_in(row), row.bytes(3));
      if (!entry || !leads_to(*entry, *dossier.proved)) return false;
      dossier.entries.emplace_back(place_in(row), std::move(*entry));
      return true;
    });
  }
  return dossier;
}

void stored_training::for_each_memo(const std::function<void(const memo_dossier&)>& visit) {
  std::map<record_key, std::uint64_t> work;
  scan("SELECT type, kind, key, work FROM usage WHERE type = 4",
       [&](const sql::query& row) { work[place_in(row)] = row.number(3); });
  scan("SELECT 4, kind, key, record FROM memos", [&](const sql::query& row) {
    const record_key place = place_in(row);
    if (const std::optional<std::string_view> value = unseal(place, row.bytes(3))) {
      visit({place, std::string(*value), work[place]});
    } else {
      report_("memo " + to_hex(place.key) + " is damaged");
    }
  });
}

void stored_training::attempt(const std::string& what, const std::function<bool()>& reading) {
  try {
    if (!reading()) report_(what + " is damaged");
  } catch (const store_error& error) {
    if (error.kind != trouble::damaged) throw;
    report_(what + " " + error.what());
  }
}

void stored_training::scan(const char* select,
                           const std::function<void(const sql::query&)>& visit) {
  attempt("a table", [&] {
    for (sql::query row = database_.ask(select); row.next();) visit(row);
    return true;
  });
}

}  // namespace bj
