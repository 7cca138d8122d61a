#include "library/solver/maintenance.h"

namespace bj {

void run_upkeep(solver& owner, const std::function<upkeep_report(upkeep_call&)>& command,
                std::vector<upkeep_report::figure>& figures) {
  // Its lemmas in memory, and what it knows to be absent, are about to go out of date.
  if (owner.root()) owner.close_skeleton();
  figures.clear();
  if (!owner.root()) {
    throw call_error(error_code::invalid_root_directory, "a solver in memory has no skeleton file");
  }
  upkeep_report report;
  owner.run([&](watchdog& guard) {
    upkeep_call call{*owner.root(), {}, guard};
    call.options.seconds_per_lemma = owner.current_settings().lemma_time;
    report = command(call);
    for (const std::string& fault : report.faults) owner.tell(message_kind::fault, fault);
  });
  figures = std::move(report.figures);
  if (!report.whole()) throw call_error(error_code::faults_found, report.faults.front());
}

}  // namespace bj
