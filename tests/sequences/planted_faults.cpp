#include "tests/sequences/planted_faults.h"

#include <ben_jose.h>
#include <ipasir.h>

#include <cstdlib>

namespace bj::sequences {
namespace {

struct plant {
  planted fault = planted::nothing;
  bj_solver_t restarted = nullptr;
};

plant& the_plant() {
  static plant only;
  return only;
}

}  // namespace

planted_fault::planted_fault(planted fault) { the_plant() = {fault}; }

planted_fault::~planted_fault() { the_plant() = {}; }

// The linker's --wrap sends the tester's calls to __wrap_NAME, and __real_NAME to the library.
decltype(bj_restart) real_restart __asm__("__real_bj_restart");
decltype(bj_restart) faulty_restart __asm__("__wrap_bj_restart");
decltype(bj_solve_data) real_solve_data __asm__("__real_bj_solve_data");
decltype(bj_solve_data) faulty_solve_data __asm__("__wrap_bj_solve_data");
decltype(ipasir_failed) real_failed __asm__("__real_ipasir_failed");
decltype(ipasir_failed) faulty_failed __asm__("__wrap_ipasir_failed");

void faulty_restart(bj_solver_t s) {
  const planted fault = the_plant().fault;
  if (fault == planted::crash && bj_get_result(s) == bjr_error) std::abort();
  while (fault == planted::hang && bj_get_result(s) == bjr_error) continue;
  the_plant().restarted = s;
  real_restart(s);
}

bj_satisf_val_t faulty_solve_data(bj_solver_t s, long size, const char* text) {
  const bj_satisf_val_t result = real_solve_data(s, size, text);
  const bool lies = the_plant().fault == planted::lie && the_plant().restarted == s &&
                    *bj_get_option(s, "core") == '1';
  return lies && result == bjr_no_satisf ? bjr_yes_satisf : result;
}

int faulty_failed(void* solver, int32_t lit) {
  return the_plant().fault == planted::lost_assumption && lit < 0 ? 0 : real_failed(solver, lit);
}

}  // namespace bj::sequences
