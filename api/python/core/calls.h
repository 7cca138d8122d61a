#pragma once

#include <Python.h>

#include <memory>

// What all of the module needs to call Python.

namespace bj::python {

/// Thrown once Python's own exception has been set.
struct raised {};

struct reference_dropper {
  void operator()(PyObject* object) const { Py_DECREF(object); }
};
using reference = std::unique_ptr<PyObject, reference_dropper>;

/// Takes what a call of Python returned, which is null after an exception.
inline reference owned(PyObject* result) {
  if (result == nullptr) throw raised();
  return reference(result);
}

template <class... arguments>
[[noreturn]] void raise(PyObject* type, const char* format, arguments... values) {
  PyErr_Format(type, format, values...);
  throw raised();
}

}  // namespace bj::python
