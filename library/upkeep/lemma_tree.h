#pragma once

#include <map>
#include <string>
#include <vector>

#include "library/io/input_error.h"
#include "library/upkeep/training_source.h"

namespace bj {

/// Makes an empty tree under `folder`, unless one is there. Throws write_failure.
void start_tree(const std::string& folder);
/// Writes the files of one lemma or memo into that tree. Throws write_failure.
void write_to_tree(const std::string& folder, const lemma_dossier& dossier, watchdog& guard);
void write_to_tree(const std::string& folder, const memo_dossier& memo, watchdog& guard);

/// What a folder, or one file, has to import. An exported tree is read as a source; skeletons and
/// other formulas are only listed. Throws store_error if `path` cannot be read, or holds nothing
/// of the kind.
class lemma_tree : public training_source {
 public:
  lemma_tree(const std::string& path, fault_listener report, watchdog& guard);

  std::vector<lemma_summary> list_lemmas() override;
  std::optional<lemma_dossier> read_lemma(const digest& name) override;
  void for_each_memo(const std::function<void(const memo_dossier&)>& visit) override;

  /// Skeletons' files.
  const std::vector<std::string>& databases() const { return databases_; }
  /// DIMACS files that are not named by SHA-256, the smallest first.
  const std::vector<std::string>& formulas() const { return formulas_; }

 private:
  /// False if the file's name does not say what it is.
  bool add_file(const std::string& path);
  /// Empty if there is no such file.
  std::string read_text(const std::string& path) const;
  /// Reports it if so.
  bool is_newer(const std::string& path, const std::string& notes) const;

  fault_listener report_;
  watchdog& guard_;
  std::map<digest, std::string> lemmas_;
  std::vector<std::string> memos_;
  std::vector<std::string> databases_;
  std::vector<std::string> formulas_;
};

/// The line for a fault that the DIMACS reader found in the file at `path`.
std::string describe(const std::string& path, const input_error& error);

}  // namespace bj
