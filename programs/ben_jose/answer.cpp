#include "programs/ben_jose/answer.h"

#include <unistd.h>

#include <cstdio>

namespace bj::programs {

void print_summary(const ben_jose::solver& solver, const request& asked) {
  if (asked.quiet) return;
  const bj_output_t output = solver.output();
  std::printf("c Ben-Jose %s\n", bj_version());
  std::printf("c %ld variables, %ld clauses, read in %.3f s\n", output.bjo_num_vars,
              output.bjo_num_ccls, output.bjo_load_time);
  std::printf("c %.0f laps, %.0f finds, %.0f saved, in %.3f s\n", output.bjo_num_laps,
              output.bjo_num_cnf_finds, output.bjo_num_cnf_saved, output.bjo_solve_time);
  if (const std::string_view share = bj_get_counter_string(solver.handle(), "recalled_percent");
      share != "0") {
    std::printf("c %s%% of the work came from the skeleton\n", std::string(share).c_str());
  }
  if (!asked.verbose) return;
  for (long index = 0; const char* const name = bj_counter_name(index); ++index) {
    std::printf("c   %-28s %s\n", name, bj_get_counter_string(solver.handle(), name));
  }
}

ben_jose::result solve_input(ben_jose::solver& solver, const request& asked) {
  return asked.file == "-" ? solver.solve_descriptor(STDIN_FILENO, "<stdin>")
                           : solver.solve_file(asked.file);
}

void write_stats(ben_jose::solver& solver, output_target& file, const time_budget& budget) {
  if (!file.is_ready(budget)) return;
  // The file may be standard output itself.
  std::fflush(stdout);
  solver.check(bj_write_counters(solver.handle(), file.path()));
  file.note_written();
}

exit_status announce(ben_jose::result answer, ben_jose::solver& solver, const request& asked) {
  switch (answer) {
    case ben_jose::result::satisfiable:
      std::puts("s SATISFIABLE");
      return satisfiable;
    case ben_jose::result::unsatisfiable:
      std::puts("s UNSATISFIABLE");
      return unsatisfiable;
    default:
      if (!asked.quiet) std::printf("c %s\n", bj_get_error_message(solver.handle()));
      std::puts("s UNKNOWN");
      return success;
  }
}

}  // namespace bj::programs
