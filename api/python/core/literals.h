#pragma once

#include <vector>

#include "api/python/core/calls.h"

namespace bj::python {

/// Those of any iterable. Raises for what is no literal.
std::vector<long> literals_in(PyObject* iterable);
/// Those of each clause, with a 0 after them.
std::vector<long> clauses_in(PyObject* iterable);

/// The numbers before the first 0 as a list, or None for null.
reference list_of(const long* numbers);

}  // namespace bj::python
