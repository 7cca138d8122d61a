#pragma once

#include <ben_jose.h>

#include <functional>

#include "tests/sequences/world.h"

// The callbacks of the C API, whose `data` is the api_solver, and the calls that they can stop.

namespace bj::sequences {

int on_progress(void* data, bj_solver_t handle);
void on_message(void* data, bj_message_kind_t kind, const char* text);
int on_model(void* data, const long* literals);

/// Whether a call is documented to heed limits, even if it has next to nothing to do.
enum class stoppable { always, perhaps };

/// Makes a call during which callbacks run and limits hold. Its error must be `due`, unless
/// something gave it cause to stop.
bj_error_t long_call(api_solver& solver, bj_error_t due, stoppable stops,
                     const std::function<bj_error_t()>& make);

inline bool is_limit(bj_error_t error) {
  return error == bje_interrupted || error == bje_timeout || error == bje_memout ||
         error == bje_conflict_limit;
}

}  // namespace bj::sequences
