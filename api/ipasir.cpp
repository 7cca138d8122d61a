#include "api/include/ipasir.h"

#include <cstdlib>

#include "library/incremental_solver.h"

namespace {

using bj::incremental_solver;

struct handle {
  explicit handle(const std::optional<std::string>& root) : engine(root) {}

  incremental_solver engine;
  /// A call has failed, and IPASIR has no way to say so but to give no more answers.
  bool broken = false;
};

/// Every entry point goes through here, so that no exception crosses into C. Returns 0 on failure.
template <class function>
int attempt(void* solver, function call) noexcept {
  auto* const self = static_cast<handle*>(solver);
  if (self == nullptr || self->broken) return 0;
  try {
    if constexpr (std::is_void_v<decltype(call(self->engine))>) {
      call(self->engine);
    } else {
      const int value = call(self->engine);
      // A callback may have broken it meanwhile.
      if (!self->broken) return value;
    }
  } catch (...) {
    self->broken = true;
  }
  return 0;
}

}  // namespace

const char* ipasir_signature() { return "ben-jose-" BJ_VERSION; }

void* ipasir_init() {
  try {
    const char* const root = std::getenv("BEN_JOSE_ROOT");
    const bool on_disk = root != nullptr && *root != '\0';
    return new handle(on_disk ? std::optional<std::string>(root) : std::nullopt);
  } catch (...) {
    return nullptr;
  }
}

void ipasir_release(void* solver) { delete static_cast<handle*>(solver); }

void ipasir_add(void* solver, int32_t lit_or_zero) {
  attempt(solver, [=](incremental_solver& engine) { engine.add(lit_or_zero); });
}

void ipasir_assume(void* solver, int32_t lit) {
  attempt(solver, [=](incremental_solver& engine) { engine.assume(lit); });
}

int ipasir_solve(void* solver) {
  return attempt(solver, [](incremental_solver& engine) {
    const bj::verdict answer = engine.solve();
    if (answer == bj::verdict::unknown) return 0;
    return answer == bj::verdict::satisfiable ? 10 : 20;
  });
}

int32_t ipasir_val(void* solver, int32_t lit) {
  return attempt(solver, [=](const incremental_solver& engine) {
    const std::optional<bool> value = engine.is_true(lit);
    if (!value) return 0;
    return *value ? lit : -lit;
  });
}

int ipasir_failed(void* solver, int32_t lit) {
  return attempt(solver, [=](const incremental_solver& engine) { return engine.failed(lit); });
}

void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void* data)) {
  attempt(solver, [=](incremental_solver& engine) {
    if (terminate == nullptr) return engine.on_terminate({});
    engine.on_terminate([=] { return terminate(data) != 0; });
  });
}

void ipasir_set_learn(void* solver, void* data, int max_length,
                      void (*learn)(void* data, int32_t* clause)) {
  attempt(solver, [=](incremental_solver& engine) {
    if (learn == nullptr || max_length < 0) return engine.on_learned(0, {});
    engine.on_learned(max_length, [=](int32_t* clause) { learn(data, clause); });
  });
}
