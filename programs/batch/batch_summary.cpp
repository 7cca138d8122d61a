#include "programs/batch/batch_summary.h"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace bj::programs {
namespace {

void write_answers(std::ostream& out, const std::vector<bj_output_t>& outputs) {
  long yes = 0, no = 0, out_of_time = 0, out_of_memory = 0, errors = 0, unknown = 0;
  for (const bj_output_t& output : outputs) {
    if (output.bjo_result == bjr_yes_satisf) {
      ++yes;
    } else if (output.bjo_result == bjr_no_satisf) {
      ++no;
    } else if (output.bjo_error == bje_timeout) {
      ++out_of_time;
    } else if (output.bjo_error == bje_memout) {
      ++out_of_memory;
    } else {
      ++(output.bjo_result == bjr_error ? errors : unknown);
    }
  }
  out << "YES_SAT=" << yes << " NO_SAT=" << no << " TMOUT=" << out_of_time
      << " MMOUT=" << out_of_memory << " ERR=" << errors << " UNKNOWN_SAT=" << unknown << '\n';
}

template <class number>
void write_figure(std::ostream& out, const std::vector<bj_output_t>& outputs, const char* name,
                  number bj_output_t::*field) {
  double total = 0;
  double most = 0;
  for (const bj_output_t& output : outputs) {
    total += static_cast<double>(output.*field);
    most = std::max(most, static_cast<double>(output.*field));
  }
  const double average = outputs.empty() ? 0 : total / static_cast<double>(outputs.size());
  out << name << " tot=" << total << " avg=" << average << " max=" << most
      << " (avg/max)=" << (most > 0 ? 100 * average / most : 0) << "%\n";
}

}  // namespace

std::string batch_summary(const std::vector<bj_output_t>& outputs) {
  std::ostringstream out;
  out << std::fixed << std::setprecision(2);
  write_answers(out, outputs);
  write_figure(out, outputs, "LITS", &bj_output_t::bjo_num_lits);
  write_figure(out, outputs, "LAPS", &bj_output_t::bjo_num_laps);
  write_figure(out, outputs, "NUM_SAVED", &bj_output_t::bjo_num_cnf_saved);
  write_figure(out, outputs, "NUM_FINDS", &bj_output_t::bjo_num_cnf_finds);
  write_figure(out, outputs, "LOAD SEGs", &bj_output_t::bjo_load_time);
  write_figure(out, outputs, "SOLVE SEGs", &bj_output_t::bjo_solve_time);
  return out.str();
}

}  // namespace bj::programs
