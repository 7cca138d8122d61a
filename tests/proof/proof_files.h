#pragma once

#include <string>
#include <vector>

#include "library/proof/check_proof.h"
#include "library/proof/proof_stream.h"
#include "tests/proof/reference_checker.h"
#include "tests/proof/sample_proofs.h"
#include "tests/support/scratch_folder.h"

namespace bj::testing {

/// A temporary folder in which proofs are written and other programs run.
class proof_folder {
 public:
  std::string path(const std::string& name) const { return folder_.path() + '/' + name; }
  /// Sorted.
  std::vector<std::string> names() const;

  std::string json_of(const sample_proof& sample, std::string_view source = {}) const;
  std::string drat_of(const sample_proof& sample, clausal_format format = {}) const;
  /// Runs a shell command in the folder, and tells whether it succeeded.
  bool run(const std::string& command) const;
  bool drat_trim_accepts(const instance& formula, const std::string& proof) const;

 private:
  scratch_folder folder_;
};

instance instance_of(const std::string& dimacs);
check_result check(const instance& formula, std::string_view proof);

std::vector<drat_step> steps_of(const std::string& drat);
std::string text_of(const std::vector<drat_step>& steps);

}  // namespace bj::testing
