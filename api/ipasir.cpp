#include "api/include/ipasir.h"

#include <cstdlib>
#include <memory>

#include "api/handle.h"

namespace {

using bj::api::handle;

/// What `call` returns, or 0 if it fails. IPASIR has no way to tell of a failed call but to give no
/// more answers, so after one nothing is done at all.
template <class function>
int ask(void* solver, function call) noexcept {
  return bj::api::query(solver, 0, [&](handle& self) {
    const int value = self.later_fault ? 0 : call(self);
    // A callback may have made a call that failed.
    return self.later_fault ? 0 : value;
  });
}

template <class function>
void change(void* solver, function call) noexcept {
  bj::api::attempt(solver, [&](handle& self) {
    if (!self.later_fault) call(self);
  });
}

}  // namespace

const char* ipasir_signature() { return "ben-jose-" BJ_VERSION; }

void* ipasir_init() {
  try {
    const char* const root = std::getenv("BEN_JOSE_ROOT");
    const bool on_disk = root != nullptr && *root != '\0';
    auto made = std::make_unique<handle>(on_disk ? std::optional<std::string>(root) : std::nullopt);
    made->engine.change_settings().progress_interval = 0;
    made->engine.on_progress([self = made.get()] { return self->terminate && self->terminate(); });
    return made.release();
  } catch (...) {
    return nullptr;
  }
}

void ipasir_release(void* solver) { delete static_cast<handle*>(solver); }

void ipasir_add(void* solver, int32_t lit_or_zero) {
  change(solver, [=](handle& self) { self.engine.change_formula().add(lit_or_zero); });
}

void ipasir_assume(void* solver, int32_t lit) {
  change(solver, [=](handle& self) { self.engine.change_formula().assume(lit); });
}

int ipasir_solve(void* solver) {
  return ask(solver, [](handle& self) {
    const bj::verdict answer = self.engine.solve_incrementally();
    if (answer == bj::verdict::unknown) return 0;
    return answer == bj::verdict::satisfiable ? 10 : 20;
  });
}

int32_t ipasir_val(void* solver, int32_t lit) {
  return ask(solver, [=](handle& self) {
    const std::optional<bool> value = self.engine.formula().is_true(lit);
    if (!value) return 0;
    return *value ? lit : -lit;
  });
}

int ipasir_failed(void* solver, int32_t lit) {
  return ask(solver, [=](handle& self) { return self.engine.formula().failed(lit) ? 1 : 0; });
}

void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void* data)) {
  change(solver, [=](handle& self) {
    self.terminate = nullptr;
    if (terminate != nullptr) self.terminate = [=] { return terminate(data) != 0; };
  });
}

void ipasir_set_learn(void* solver, void* data, int max_length,
                      void (*learn)(void* data, int32_t* clause)) {
  change(solver, [=](handle& self) {
    bj::incremental_formula& formula = self.engine.formula();
    if (learn == nullptr || max_length < 0) return formula.on_learned(0, {});
    formula.on_learned(max_length, [=](int32_t* clause) { learn(data, clause); });
  });
}
