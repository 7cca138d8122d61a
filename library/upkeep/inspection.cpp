// The commands that only read: stats, verify and export.

#include "library/io/output_file.h"
#include "library/upkeep/command.h"
#include "library/upkeep/lemma_judge.h"
#include "library/upkeep/lemma_tree.h"
#include "library/upkeep/stored_training.h"
#include "skeleton/tables.h"

namespace bj {
namespace {

struct proving_counts {
  std::uint64_t checked = 0;
  std::uint64_t reproved = 0;
};

proving_counts prove_all(store_file& file, double seconds_per_lemma, fault_log& faults,
                         watchdog& guard) {
  proving_counts counts;
  tables stored(file.database());
  lemma_judge judge([&](const digest& name) { return stored.find(name); }, seconds_per_lemma,
                    guard);
  stored_training source(file.database(), faults.listener());
  for_each_lemma(source, guard, [&](const lemma_dossier& dossier) {
    const lemma_judge::ruling ruling = judge.judge(dossier, nullptr);
    if (ruling.fault) {
      faults.add("lemma " + to_hex(dossier.proved->name) + " " + *ruling.fault);
    } else {
      ++(ruling.derivation_holds ? counts.checked : counts.reproved);
    }
  });
  return counts;
}

std::uint64_t count_unchecked(store_file& file) {
  std::uint64_t unchecked = 0;
  for (sql::query row = file.database().ask("SELECT name, facts FROM lemmas"); row.next();) {
    const auto facts = decode_facts(row.name(0).value_or(digest{}), row.bytes(1));
    if (facts && !facts->unchecked_by.empty()) ++unchecked;
  }
  return unchecked;
}

}  // namespace

upkeep_report skeleton_stats(const std::string& root, watchdog& guard) {
  return with_snapshot(store_path(root), guard, [](store_file* file) {
    const auto count = [&](const char* select) -> std::uint64_t {
      return file ? file->database().number(select) : 0;
    };
    return upkeep_report{
        {{"format", static_cast<std::uint64_t>(file ? file->format() : skeleton_format)},
         {"lemmas", count("SELECT count(*) FROM lemmas")},
         {"derivations", count("SELECT count(*) FROM derivations")},
         {"index_entries", count("SELECT count(*) FROM entries")},
         {"cores", count("SELECT count(*) FROM cores")},
         {"models", count("SELECT count(*) FROM memos WHERE kind = 0")},
         {"fingerprints", count("SELECT count(*) FROM memos WHERE kind = 1")},
         {"model_counts", count("SELECT count(*) FROM memos WHERE kind = 2")},
         {"uses", count("SELECT total(uses) FROM usage WHERE type = 0")},
         {"used_bytes", file ? file->used_bytes() : 0},
         {"disk_bytes", file ? file->disk_bytes() : 0},
         {"cap_bytes", file ? file->size_cap().value_or(0) : default_size_cap},
         {"unchecked_lemmas", file ? count_unchecked(*file) : 0}},
        {}};
  });
}

upkeep_report verify_skeleton(const std::string& root, const upkeep_options& options,
                              watchdog& guard) {
  require_root(root);
  fault_log faults;
  std::uint64_t lemmas = 0;
  proving_counts proved;
  try {
    with_snapshot(store_path(root), guard, [&](store_file* file) {
      if (!file) return;
      if (!audit_structure(*file, faults.listener(), guard)) return;
      lemmas = file->database().number("SELECT count(*) FROM lemmas");
      if (!file->size_cap()) faults.add("the size cap is damaged");
      audit_records(*file, audit_action::report, faults.listener(), guard);
      if (options.prove && faults.count() == 0) {
        proved = prove_all(*file, options.seconds_per_lemma, faults, guard);
      }
    });
  } catch (const store_error& error) {
    if (error.kind != trouble::damaged && error.kind != trouble::foreign) throw;
    faults.add(error.what());
  }
  if (!options.prove) return faults.report({{"lemmas", lemmas}});
  return faults.report(
      {{"lemmas", lemmas}, {"checked", proved.checked}, {"reproved", proved.reproved}});
}

upkeep_report export_skeleton(const std::string& root, const std::string& folder, watchdog& guard) {
  require_root(root);
  fault_log faults;
  std::uint64_t lemmas = 0;
  std::uint64_t memos = 0;
  try {
    start_tree(folder);
    with_snapshot(store_path(root), guard, [&](store_file* file) {
      if (!file) return;
      stored_training source(file->database(), faults.listener());
      for_each_lemma(source, guard, [&](const lemma_dossier& dossier) {
        write_to_tree(folder, dossier, guard);
        ++lemmas;
      });
      source.for_each_memo([&](const memo_dossier& memo) {
        write_to_tree(folder, memo, guard);
        ++memos;
      });
    });
  } catch (const write_failure& failure) {
    throw store_error(trouble::full, failure.what());
  }
  return faults.report({{"lemmas", lemmas}, {"memos", memos}});
}

}  // namespace bj
