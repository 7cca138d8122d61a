/* Some of the competition's sample programs call it like this, so the header must allow it. */

#include "api/include/ipasir.h"

const char* signature_of(void* solver) {
  /* NOLINTNEXTLINE(clang-diagnostic-deprecated-non-prototype) */
  return ipasir_signature(solver);
}
