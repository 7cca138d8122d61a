#include "library/io/dimacs.h"
#include "library/kernel/lemma_maker.h"
#include "library/upkeep/command.h"
#include "library/upkeep/lemma_judge.h"
#include "library/upkeep/lemma_tree.h"
#include "library/upkeep/stored_training.h"
#include "library/upkeep/trusted_formula.h"
#include "skeleton/salvage.h"

namespace bj {
namespace {

/// Lemmas must be shown to be unsatisfiable. Index entries, cores, fingerprints and models need no
/// check here: each is only a proposal, which a solve checks before it acts.
class importer {
 public:
  importer(const std::string& root, const upkeep_options& options, watchdog& guard)
      : options_(options),
        guard_(guard),
        target_(target_options(root)),
        judge_([this](const digest& name) { return target_.find(name); }, options.seconds_per_lemma,
               guard) {}

  fault_listener listener() { return faults_.listener(); }

  void take(training_source& source) {
    for_each_lemma(source, guard_, [&](const lemma_dossier& dossier) { take_lemma(dossier); });
    source.for_each_memo([&](const memo_dossier& memo) { take_memo(memo); });
  }

  void take_database(const std::string& path) {
    try {
      with_snapshot(path, guard_, [&](store_file* file) {
        // A skeleton that is only just being made has one page.
        if (!file && store_file(path).disk_bytes() <= skeleton_page_bytes) return;
        if (!file) throw store_error(trouble::damaged, "has lost its tables");
        if (!audit_structure(
                *file, [](const std::string&) {}, guard_)) {
          throw store_error(trouble::damaged, "has damaged pages");
        }
        stored_training source(file->database(), listener());
        take(source);
      });
    } catch (const store_error& error) {
      if (error.kind == trouble::locked || error.kind == trouble::newer_format) throw;
      std::optional<sql::connection> rescued = salvage(path, guard_);
      if (!rescued) throw;
      faults_.add(error.what() + std::string("; each record that still checks was taken"));
      stored_training source(*rescued, listener());
      take(source);
    }
  }

  /// A formula in some other numbering is filed under its canonical form, which solving does too.
  void take_formula(const std::string& path) {
    try {
      const cnf formula = read_dimacs_file(path, {}, guard_).clauses;
      const auto fault =
          options_.trust ? fault_in_trusting(formula, target_, guard_)
                         : fault_in_solving(formula, target_, options_.seconds_per_lemma, guard_);
      if (fault) {
        faults_.add(path + " " + *fault);
      } else {
        ++formulas_;
      }
    } catch (const input_error& error) {
      faults_.add(describe(path, error));
    }
  }

  upkeep_report finish() {
    if (!target_.flush()) {
      guard_.poll(0);
      throw store_error(trouble::full, last_warning_);
    }
    return faults_.report({{"lemmas", checked_ + reproved_ + trusted_},
                           {"checked", checked_},
                           {"reproved", reproved_},
                           {"trusted", trusted_},
                           {"already_known", known_},
                           {"formulas", formulas_},
                           {"memos", memos_},
                           {"model_counts_left_out", counts_left_out_}});
  }

 private:
  skeleton_options target_options(const std::string& root) {
    skeleton_options chosen;
    chosen.root = root;
    chosen.expired = [this](ticks spent) { return guard_.expired(spent); };
    chosen.warn = [this](const std::string& warning) { last_warning_ = warning; };
    return chosen;
  }

  /// That a file from elsewhere calls a lemma checked does not make it so.
  static lemma_judge::ruling on_trust(const lemma& claim) {
    return {{}, true, lemma_maker::unchecked(claim, claim.unchecked_by)};
  }

  void take_lemma(const lemma_dossier& dossier) {
    const digest& name = dossier.proved->name;
    const lemma_ref held = target_.find(name);
    const bool known = held != nullptr;
    const lemma_judge::ruling ruling =
        options_.trust ? on_trust(*dossier.proved) : judge_.judge(dossier, held.get());
    if (ruling.fault) return faults_.add("lemma " + to_hex(name) + " " + *ruling.fault);

    const bool wants_derivation = ruling.derivation_holds && !target_.find_derivation(name);
    target_.save(ruling.remade ? ruling.remade : held, wants_derivation ? dossier.steps : nullptr);
    for (const auto& [place, entry] : dossier.entries) {
      target_.index(static_cast<index_kind>(place.kind), place.key, entry);
    }
    if (dossier.core) target_.list_core(name, *dossier.core);
    if (known) {
      ++known_;
      return;
    }
    target_.note_use(name, dossier.uses);
    ++(options_.trust ? trusted_ : ruling.derivation_holds ? checked_ : reproved_);
  }

  void take_memo(const memo_dossier& memo) {
    guard_.poll(ticks_per_record + memo.value.size());
    const auto kind = static_cast<memo_kind>(memo.place.kind);
    const bool checked_when_used = kind == memo_kind::model || kind == memo_kind::fingerprint ||
                                   kind == memo_kind::split || kind == memo_kind::pace ||
                                   kind == memo_kind::listing || kind == memo_kind::revision ||
                                   kind == memo_kind::efforts;
    if (!checked_when_used && !options_.trust) {
      ++counts_left_out_;
    } else if (!target_.recall(kind, memo.place.key)) {
      target_.remember(kind, memo.place.key, memo.value, memo.work);
      ++memos_;
    }
  }

  const upkeep_options& options_;
  watchdog& guard_;
  std::string last_warning_;
  skeleton target_;
  lemma_judge judge_;
  fault_log faults_;
  std::uint64_t checked_ = 0;
  std::uint64_t reproved_ = 0;
  std::uint64_t trusted_ = 0;
  std::uint64_t known_ = 0;
  std::uint64_t formulas_ = 0;
  std::uint64_t memos_ = 0;
  std::uint64_t counts_left_out_ = 0;
};

}  // namespace

upkeep_report import_skeleton(const std::string& root, const std::string& path,
                              const upkeep_options& options, watchdog& guard) {
  importer taker(root, options, guard);
  lemma_tree tree(path, taker.listener(), guard);
  // A target that cannot be written should say so before any time goes into proofs.
  with_store(store_path(root), store_access::create, guard, [&](store_file* file) {
    when_unlocked(guard, [&] { const store_file::visit trial(*file, hold_kind::appending); });
  });
  for (const std::string& database : tree.databases()) taker.take_database(database);
  taker.take(tree);
  for (const std::string& formula : tree.formulas()) taker.take_formula(formula);
  return taker.finish();
}

}  // namespace bj
