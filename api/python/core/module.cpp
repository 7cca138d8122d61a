// The module ben_jose._core: the C API as one class. ben_jose/_core.pyi has its signatures.

#include "api/python/core/literals.h"
#include "api/python/core/session.h"

#include <array>
#include <new>

namespace bj::python {
namespace {

struct core_object {
  PyObject head;
  session* own;
};

session*& session_of(PyObject* self) { return reinterpret_cast<core_object*>(self)->own; }

/// No exception of C++ may reach Python.
template <class action>
PyObject* guarded(const action& call) {
  try {
    return call().release();
  } catch (const raised&) {
    return nullptr;
  } catch (const std::bad_alloc&) {
    return PyErr_NoMemory();
  }
}

template <reference (*function)(session&, PyObject*)>
PyObject* method(PyObject* self, PyObject* arguments) {
  return guarded([=] { return function(*session_of(self), arguments); });
}

template <class... targets>
void unpack(PyObject* arguments, const char* format, targets*... values) {
  if (PyArg_ParseTuple(arguments, format, values...) == 0) throw raised();
}

reference none() { return reference(Py_NewRef(Py_None)); }

reference text_or_error(session& self, const char* text) {
  if (text == nullptr) self.check(bj_get_error(self.solver()));
  return text == nullptr ? none() : owned(PyUnicode_FromString(text));
}

/// Reading them runs the caller's code, so the solver is asked for only afterwards.
template <bj_error_t (*call)(bj_solver_t, long, const long*), auto read = literals_in>
reference pass_numbers(session& self, PyObject* iterable) {
  const std::vector<long> numbers = read(iterable);
  self.check(call(self.solver(), std::ssize(numbers), numbers.data()));
  return none();
}

reference set_projection(session& self, PyObject* variables) {
  if (variables != Py_None) return pass_numbers<bj_set_projection>(self, variables);
  self.check(bj_set_projection(self.solver(), 0, nullptr));
  return none();
}

template <long (*call)(bj_solver_t)>
reference get_number(session& self, PyObject* /*nothing*/) {
  const long number = call(self.solver());
  if (number < 0) self.check(bj_get_error(self.solver()));
  return owned(PyLong_FromLong(number));
}

template <const long* (*call)(bj_solver_t), bj_satisf_val_t answer>
reference get_list(session& self, PyObject* /*nothing*/) {
  const long* const numbers = call(self.solver());
  if (numbers == nullptr && bj_get_result(self.solver()) == answer &&
      bj_get_error(self.solver()) == bje_memout) {
    throw std::bad_alloc();
  }
  return list_of(numbers);
}

reference solve(session& self, PyObject* arguments) {
  int on_main_thread = 0;
  PyObject* assumptions = nullptr;
  unpack(arguments, "pO", &on_main_thread, &assumptions);
  const bj_satisf_val_t result = self.solve(on_main_thread != 0, literals_in(assumptions));
  return owned(PyBool_FromLong(result == bjr_yes_satisf ? 1 : 0));
}

reference minimize_failed(session& self, PyObject* on_main_thread) {
  self.run(on_main_thread == Py_True, bj_minimize_failed);
  return none();
}

reference add_file(session& self, PyObject* arguments) {
  int on_main_thread = 0;
  const char* path = nullptr;
  unpack(arguments, "py", &on_main_thread, &path);
  self.run(on_main_thread != 0, [=](bj_solver_t solver) { return bj_add_file(solver, path); });
  return none();
}

reference write_proof(session& self, PyObject* arguments) {
  int on_main_thread = 0;
  const char* path = nullptr;
  int format = 0;
  unpack(arguments, "pyi", &on_main_thread, &path, &format);
  self.run(on_main_thread != 0, [=](bj_solver_t solver) {
    return bj_write_proof(solver, path, static_cast<bj_proof_format_t>(format));
  });
  return none();
}

reference write_clauses(session& self, PyObject* arguments) {
  int on_main_thread = 0;
  const char* path = nullptr;
  PyObject* assumptions = nullptr;
  unpack(arguments, "pyO", &on_main_thread, &path, &assumptions);
  const std::vector<long> units = literals_in(assumptions);
  self.run(on_main_thread != 0, [&](bj_solver_t solver) {
    return bj_write_clauses(solver, path, std::ssize(units), units.data());
  });
  return none();
}

reference set_option(session& self, PyObject* arguments) {
  const char* name = nullptr;
  const char* value = nullptr;
  unpack(arguments, "ss", &name, &value);
  self.check(bj_set_option(self.solver(), name, value));
  return none();
}

reference get_option(session& self, PyObject* arguments) {
  const char* name = nullptr;
  unpack(arguments, "s", &name);
  return text_or_error(self, bj_get_option(self.solver(), name));
}

reference model_count(session& self, PyObject* /*nothing*/) {
  return text_or_error(self, bj_get_model_count(self.solver()));
}

reference totals(session& self, PyObject* /*nothing*/) {
  self.solver();
  reference named = owned(PyDict_New());
  for (std::size_t at = 0; at < session::totalled.size(); ++at) {
    const reference count = owned(PyLong_FromDouble(self.totals()[at]));
    if (PyDict_SetItemString(named.get(), session::totalled[at], count.get()) != 0) throw raised();
  }
  return named;
}

reference set_interrupt(session& self, PyObject* wanted) {
  self.set_interrupt(wanted == Py_True);
  return none();
}

reference close(session& self, PyObject* /*nothing*/) {
  self.close();
  return none();
}

PyObject* make_core(PyTypeObject* type, PyObject* arguments, PyObject* /*keywords*/) {
  return guarded([=] {
    const char* root = nullptr;
    unpack(arguments, "|y", &root);
    reference made = owned(PyType_GenericAlloc(type, 0));
    session_of(made.get()) = new session(root);
    return made;
  });
}

void destroy_core(PyObject* self) {
  PyTypeObject* const type = Py_TYPE(self);
  delete session_of(self);
  PyObject_Free(self);
  Py_DECREF(type);
}

int fill_module(PyObject* module) {
  // Python keeps a pointer to this, and wants it writable.
  static auto methods = std::to_array<PyMethodDef>({
      {"add_clause", method<pass_numbers<bj_add_clause>>, METH_O, nullptr},
      {"add_clauses", method<pass_numbers<bj_add_clauses, clauses_in>>, METH_O, nullptr},
      {"add_file", method<add_file>, METH_VARARGS, nullptr},
      {"set_phases", method<pass_numbers<bj_set_phases>>, METH_O, nullptr},
      {"set_projection", method<set_projection>, METH_O, nullptr},
      {"num_vars", method<get_number<bj_get_num_vars>>, METH_NOARGS, nullptr},
      {"num_clauses", method<get_number<bj_get_num_clauses>>, METH_NOARGS, nullptr},
      {"solve", method<solve>, METH_VARARGS, nullptr},
      {"model", method<get_list<bj_get_assig, bjr_yes_satisf>>, METH_NOARGS, nullptr},
      {"failed", method<get_list<bj_get_failed, bjr_no_satisf>>, METH_NOARGS, nullptr},
      {"minimize_failed", method<minimize_failed>, METH_O, nullptr},
      {"model_count", method<model_count>, METH_NOARGS, nullptr},
      {"write_proof", method<write_proof>, METH_VARARGS, nullptr},
      {"write_clauses", method<write_clauses>, METH_VARARGS, nullptr},
      {"set_option", method<set_option>, METH_VARARGS, nullptr},
      {"get_option", method<get_option>, METH_VARARGS, nullptr},
      {"totals", method<totals>, METH_NOARGS, nullptr},
      {"set_interrupt", method<set_interrupt>, METH_O, nullptr},
      {"close", method<close>, METH_NOARGS, nullptr},
      {},
  });
  auto slots = std::to_array<PyType_Slot>({{Py_tp_new, reinterpret_cast<void*>(make_core)},
                                           {Py_tp_dealloc, reinterpret_cast<void*>(destroy_core)},
                                           {Py_tp_methods, methods.data()},
                                           {}});
  PyType_Spec spec{"ben_jose._core.Core", sizeof(core_object), 0, Py_TPFLAGS_DEFAULT, slots.data()};
  const reference type(PyType_FromSpec(&spec));
  if (!type || PyModule_AddObjectRef(module, "Core", type.get()) != 0) return -1;
  return PyModule_AddStringConstant(module, "VERSION", bj_version());
}

}  // namespace
}  // namespace bj::python

// NOLINTNEXTLINE(bugprone-reserved-identifier): Python makes this name from the module's.
PyMODINIT_FUNC PyInit__core() {
  static auto slots = std::to_array<PyModuleDef_Slot>(
      {{Py_mod_exec, reinterpret_cast<void*>(bj::python::fill_module)}, {}});
  static PyModuleDef definition{PyModuleDef_HEAD_INIT, "ben_jose._core", nullptr, 0,      nullptr,
                                slots.data(),          nullptr,          nullptr, nullptr};
  return PyModuleDef_Init(&definition);
}
