#include "tests/sequences/world.h"

#include <ipasir.h>

#include <cstdlib>
#include <filesystem>

#include "tests/sequences/callbacks.h"

namespace bj::sequences {

void expect(bool holds, const std::string& promise, const std::string& found) {
  if (!holds) throw broken_promise(promise, found);
}

std::string expect_error(bj_error_t given, bj_error_t due) {
  std::string name = bj_error_str(given);
  expect(given == due, std::string("the error is ") + bj_error_str(due) + ", not " + name);
  return name;
}

number_list list_at(const long* numbers) {
  number_list list;
  while (*numbers != 0) list.push_back(*numbers++);
  return list;
}

api_solver::api_solver(std::string folder)
    : root(std::move(folder)),
      handle(root.empty() ? bj_solver_create_in_memory() : bj_solver_create(root.c_str())) {
  expect(handle != nullptr, "a solver can be made");
  for (long index = 0; const char* const name = bj_option_name(index); ++index) {
    options[name] = bj_get_option(handle, name);
  }
  bj_set_message_callback(handle, on_message, this);
}

void api_solver::forget_solve() {
  last = {};
  can_minimize_failed = false;
  error = bje_no_error;
}

void api_solver::borrow(const void* start, std::size_t bytes) {
  last.lent.try_emplace(start, static_cast<const char*>(start), bytes);
}

std::string api_solver::settle(bj_error_t given, bj_error_t due) {
  if (given != bje_no_error) error = given;
  return expect_error(given, due);
}

ipasir_solver::ipasir_solver(const std::string& root) {
  setenv("BEN_JOSE_ROOT", root.c_str(), 1);
  handle = ipasir_init();
  expect(handle != nullptr, "a solver can be made");
  expect(std::string(ipasir_signature()).starts_with("ben-jose"), "IPASIR is not the oracle's");
}

ipasir_solver::~ipasir_solver() { ipasir_release(handle); }

std::string world::root(long number) const {
  if (number == 0) return {};
  std::filesystem::create_directory(path("root", number));
  return path("root", number);
}

api_solver& world::solver(const call& made) {
  std::unique_ptr<api_solver>& held = solvers.at(made.slot);
  if (!held) held = std::make_unique<api_solver>("");
  return *held;
}

ipasir_solver& world::ipasir(const call& made) {
  std::unique_ptr<ipasir_solver>& held = ipasir_solvers.at(made.slot);
  if (!held) held = std::make_unique<ipasir_solver>("");
  return *held;
}

}  // namespace bj::sequences
