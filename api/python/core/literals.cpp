#include "api/python/core/literals.h"

#include <cstdint>
#include <limits>

namespace bj::python {
namespace {

constexpr long largest_variable = std::numeric_limits<std::int32_t>::max();
/// An iterator that is written in C may never look for Ctrl-C itself.
constexpr std::size_t numbers_between_signal_checks = 1 << 16;

template <class visitor>
void for_each_in(PyObject* iterable, const char* expected, const visitor& visit) {
  const reference iterator(PyObject_GetIter(iterable));
  if (!iterator) {
    if (PyErr_ExceptionMatches(PyExc_TypeError) == 0) throw raised();
    PyErr_Clear();
    raise(PyExc_TypeError, "expected %s, not %.80R", expected, iterable);
  }
  while (const reference item{PyIter_Next(iterator.get())}) visit(item.get());
  if (PyErr_Occurred() != nullptr) throw raised();
}

long literal_of(PyObject* item) {
  if (!PyLong_CheckExact(item) && (PyBool_Check(item) || PyIndex_Check(item) == 0)) {
    const reference type =
        owned(PyObject_GetAttrString(owned(PyObject_Type(item)).get(), "__name__"));
    raise(PyExc_TypeError, "a literal must be an integer, not the %U %.80R", type.get(), item);
  }
  int overflow = 0;
  const long literal = PyLong_AsLongAndOverflow(item, &overflow);
  if (literal == -1 && PyErr_Occurred() != nullptr) throw raised();
  if (overflow != 0) {
    raise(PyExc_OverflowError, "a literal is too large: variables end at %ld", largest_variable);
  }
  if (literal > largest_variable || literal < -largest_variable) {
    raise(PyExc_OverflowError, "literal %ld is too large: variables end at %ld", literal,
          largest_variable);
  }
  if (literal == 0) {
    raise(PyExc_ValueError, "%s",
          "0 (zero) is not a literal: variables count from 1, and a list needs no 0 at its end");
  }
  return literal;
}

void append(long number, std::vector<long>& numbers) {
  numbers.push_back(number);
  if (numbers.size() % numbers_between_signal_checks == 0 && PyErr_CheckSignals() != 0) {
    throw raised();
  }
}

void read_literals(PyObject* iterable, std::vector<long>& literals) {
  for_each_in(iterable, "a list of literals",
              [&](PyObject* item) { append(literal_of(item), literals); });
}

}  // namespace

std::vector<long> literals_in(PyObject* iterable) {
  constexpr std::size_t usual_length = 16;
  std::vector<long> literals;
  literals.reserve(usual_length);
  read_literals(iterable, literals);
  return literals;
}

std::vector<long> clauses_in(PyObject* iterable) {
  std::vector<long> literals;
  for_each_in(iterable, "a list of clauses", [&](PyObject* clause) {
    read_literals(clause, literals);
    append(0, literals);
  });
  return literals;
}

reference list_of(const long* numbers) {
  if (numbers == nullptr) return reference(Py_NewRef(Py_None));
  Py_ssize_t size = 0;
  while (numbers[size] != 0) ++size;
  // Making a list may run finalizers, which may use the solver that owns the numbers.
  const std::vector<long> copy(numbers, numbers + size);
  reference list = owned(PyList_New(size));
  for (Py_ssize_t at = 0; at < size; ++at) {
    PyList_SetItem(list.get(), at, owned(PyLong_FromLong(copy[at])).release());
  }
  return list;
}

}  // namespace bj::python
