#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "library/formula/watchdog.h"
#include "skeleton/audit.h"
#include "skeleton/records.h"

namespace bj {

/// A lemma and all that a skeleton knows about it.
struct lemma_dossier {
  lemma_ref proved;
  derivation_ref steps;
  std::vector<std::pair<record_key, index_entry>> entries;
  std::optional<core_profile> core;
  std::uint64_t uses = 0;
};

struct memo_dossier {
  record_key place;
  std::string value;
  std::uint64_t work = 0;
};

/// Enough about a lemma to put it in order.
struct lemma_summary {
  digest name{};
  std::uint64_t bytes = 0;
  std::vector<digest> cited;
};

/// Training to read in full: a skeleton or an exported tree. What it yields matches its names and
/// checksums, and may still be false. What does not match goes to a fault_listener.
class training_source {
 public:
  virtual ~training_source() = default;

  virtual std::vector<lemma_summary> list_lemmas() = 0;
  /// For a listed name. Nothing if the lemma itself is damaged.
  virtual std::optional<lemma_dossier> read_lemma(const digest& name) = 0;
  virtual void for_each_memo(const std::function<void(const memo_dossier&)>& visit) = 0;
};

inline bool leads_to(const index_entry& entry, const lemma_statement& proved) {
  return entry.lemma_name == proved.name && fits(entry, proved.clauses.num_vars(), any_size);
}

/// Visits each lemma after those that its derivation uses, and otherwise the small ones first,
/// since proving those helps with the larger.
void for_each_lemma(training_source& source, watchdog& guard,
                    const std::function<void(const lemma_dossier&)>& visit);

}  // namespace bj
