#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "library/io/input_error.h"
#include "library/io/input_limits.h"

namespace bj {

/// An `a` line of an incremental problem, where the user's variable n is variable n - 1.
struct incremental_query {
  /// Those that came since the last.
  const cnf& clauses;
  clause_view assumptions;
};

struct read_options {
  /// Accepts what may be a cut or broken file: no header, a literal beyond the header's count, more
  /// or fewer clauses than declared, and a last clause with no 0. Each gives a warning.
  bool relaxed = false;
  /// Reads the comments that give a projection or weights. Otherwise they are only comments.
  bool directives = false;
  /// With it, `p inccnf` is read too, and it gets each query as soon as that is read. The instance
  /// then has only the clauses after the last.
  const std::function<void(const incremental_query&)>* take_query = nullptr;
  input_limits limits;
};

// The readers of DIMACS CNF, as docs/input.md describes it. They throw input_error, `stopped` and
// std::bad_alloc.

instance read_dimacs_file(const std::string& path, const read_options& options, watchdog& guard);

/// Reads from a file or pipe, which stays open. `guard` is asked while a pipe is silent too.
instance read_dimacs_descriptor(int descriptor, const read_options& options, watchdog& guard);

/// The bytes may be compressed, as a file's may. Text may end in a NUL.
instance read_dimacs_memory(std::string_view bytes, const read_options& options, watchdog& guard);

/// Reads clauses that each end in 0, under the rules for a file with the header `p cnf vars
/// clauses`.
instance read_literals(long vars, long clauses, std::span<const long> literals,
                       const read_options& options, watchdog& guard);

}  // namespace bj
