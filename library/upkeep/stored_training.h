#pragma once

#include <map>
#include <vector>

#include "library/upkeep/training_source.h"
#include "skeleton/sqlite.h"

namespace bj {

/// A skeleton's file as a source. It reads around damaged pages, so that the rest can be saved.
class stored_training : public training_source {
 public:
  stored_training(sql::connection& database, fault_listener report)
      : database_(database), report_(std::move(report)) {}

  std::vector<lemma_summary> list_lemmas() override;
  std::optional<lemma_dossier> read_lemma(const digest& name) override;
  void for_each_memo(const std::function<void(const memo_dossier&)>& visit) override;

 private:
  /// What the tables that have no index by lemma hold for one.
  struct belongings {
    lemma_summary summary;
    std::vector<std::int64_t> entry_rows;
    std::optional<core_profile> core;
    std::uint64_t uses = 0;
  };

  /// Runs `reading`, which tells whether the record was good, and reports `what` if it was not.
  void attempt(const std::string& what, const std::function<bool()>& reading);
  /// Visits the rows of `select` up to the first damaged page.
  void scan(const char* select, const std::function<void(const sql::query&)>& visit);

  sql::connection& database_;
  fault_listener report_;
  std::map<digest, belongings> lemmas_;
};

}  // namespace bj
