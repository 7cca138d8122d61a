#include "library/solver/failure.h"

#include <new>

#include "library/cubes/channel.h"
#include "library/formula/assertion.h"
#include "library/formula/watchdog.h"
#include "library/io/input_error.h"
#include "library/io/output_file.h"
#include "library/procedures/procedure.h"
#include "skeleton/store_error.h"

namespace bj {
namespace {

failure simple_failure(error_code code, std::string message) {
  failure result;
  result.code = code;
  result.message = std::move(message);
  return result;
}

failure limit_failure(stop_reason reason) {
  failure result = simple_failure(error_code::interrupted, "interrupted");
  if (reason == stop_reason::time) {
    result = simple_failure(error_code::timeout, "the time limit was reached");
  } else if (reason == stop_reason::memory) {
    result = simple_failure(error_code::memout, "the memory limit was reached");
  } else if (reason == stop_reason::conflicts) {
    result = simple_failure(error_code::conflict_limit, "the conflict limit was reached");
  }
  result.at_limit = true;
  return result;
}

failure input_failure(const input_error& error, std::string_view source) {
  failure result;
  result.code = static_cast<error_code>(error.code);
  result.origin = source;
  if (error.line != 0) {
    result.origin += ':' + std::to_string(error.line) + ':' + std::to_string(error.column);
  }
  result.message = result.origin + ": " + error.what();
  result.line = error.line;
  result.column = error.column;
  result.character = error.character;
  result.declared_vars = error.declared_vars;
  result.declared_clauses = error.declared_clauses;
  result.read_clauses = error.read_clauses;
  result.bad_literal = error.bad_literal;
  return result;
}

failure check_failure(const assertion_failure& error) {
  failure result =
      simple_failure(error_code::internal, std::string("internal check failed: ") + error.what());
  result.assertion = error.what();
  result.origin = error.stack();
  return result;
}

error_code code_of(trouble kind) {
  switch (kind) {
    case trouble::missing:
    case trouble::unreachable:
    case trouble::locked:
      return error_code::file_cannot_open;
    case trouble::read_only:
    case trouble::full:
      return error_code::file_cannot_write;
    default:
      return error_code::file_corrupted;
  }
}

failure describe(std::string_view source) {
  try {
    throw;
  } catch (const stopped& limit) {
    return limit_failure(limit.reason);
  } catch (const input_error& error) {
    return input_failure(error, source);
  } catch (const call_error& error) {
    return simple_failure(error.code, error.what());
  } catch (const write_failure& error) {
    return simple_failure(error_code::file_cannot_write, error.what());
  } catch (const store_error& error) {
    return simple_failure(code_of(error.kind), error.what());
  } catch (const too_large_for_procedure& error) {
    return simple_failure(error_code::file_too_big, std::string(source) + ": " + error.what());
  } catch (const cubes::rank_failure& error) {
    return simple_failure(error_code::rank_failed, error.what());
  } catch (const assertion_failure& error) {
    return check_failure(error);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    return simple_failure(error_code::internal_ex, std::string("internal error: ") + error.what());
  } catch (...) {
    return simple_failure(error_code::internal_ex, "internal error: an unknown exception");
  }
}

}  // namespace

failure current_failure(std::string_view source) noexcept {
  try {
    return describe(source);
  } catch (...) {
    // Also when memory ran out while describing. So short a string needs no allocation.
    return simple_failure(error_code::memout, "out of memory");
  }
}

}  // namespace bj
