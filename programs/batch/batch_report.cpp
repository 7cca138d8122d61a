#include "programs/batch/batch_report.h"

#include <cstdio>
#include <utility>

#include "programs/batch/batch_summary.h"
#include "programs/batch/batch_testing.h"

namespace bj::programs {

void print_message(bj_message_kind_t kind, const char* text) {
  const bool warning = kind == bjm_warning;
  std::fprintf(warning ? stderr : stdout, "%s%s\n", warning ? "warning: " : "", text);
}

batch_report::batch_report(const batch_request& asked, const std::vector<std::string>& paths)
    : asked_(asked), paths_(paths), results_(asked.results_path()), stats_(asked.stats_path()) {}

void batch_report::add(std::size_t entry, batch_outcome outcome) {
  held_.emplace(entry, std::move(outcome));
  while (held_.contains(outputs_.size())) write_earliest();
}

void batch_report::conclude(const std::string& root) {
  while (!held_.empty()) write_earliest();
  std::string summary = batch_summary(outputs_) + "ROOT_DIR=" + root + '\n';
  if (!last_proof_.empty()) summary += "LAST_PROOF_PATH=" + last_proof_ + '\n';
  std::fputs(summary.c_str(), stdout);
  stats_.add(summary);
}

void batch_report::write_earliest() {
  const auto earliest = held_.extract(held_.begin());
  const std::string& path = paths_[earliest.key()];
  batch_outcome& outcome = earliest.mapped();
  for (const solver_message& message : outcome.messages) {
    print_message(message.kind, message.text.c_str());
  }
  const bool answered = outcome.output.bjo_error == bje_no_error;
  if (answered && asked_.compares() && !asked_.repeats_exactly()) test_answer(outcome, path);

  const std::string line = outcome.result_string + '\n';
  results_.add(line);
  if (answered && asked_.test_save) log_file(test_path_of(path)).add(line);
  outputs_.push_back(outcome.output);
  if (!outcome.proof_path.empty()) last_proof_ = outcome.proof_path;
  std::fputs(line.c_str(), stdout);
  std::fflush(stdout);
  if (outcome.output.bjo_error != bje_no_error) write_trouble(outcome, path);
}

void batch_report::write_trouble(const batch_outcome& outcome, const std::string& path) {
  const bj_output_t& output = outcome.output;
  const bool had_an_answer = asked_.test && std::ifstream(test_path_of(path)).is_open();
  if (had_an_answer || output.bjo_error == bje_test_failed) {
    std::printf("TEST_FAILED %s\n", outcome.error_message.c_str());
    std::fflush(stdout);
    failed_ = true;
    return;
  }
  std::fprintf(stderr, "%s\n", outcome.error_message.c_str());
  if (output.bjo_error == bje_internal) std::fputs(outcome.error_stack.c_str(), stderr);
  failed_ |= output.bjo_result != bjr_unknown_satisf;
}

}  // namespace bj::programs
