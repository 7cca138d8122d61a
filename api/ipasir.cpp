#include "api/include/ipasir.h"

#include <algorithm>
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

void append(handle& self, std::vector<long>& literals, long literal) {
  // It refuses a call from a callback.
  self.engine.change_formula();
  bj::require_literals({&literal, 1});
  literals.push_back(literal);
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
  change(solver, [=](handle& self) {
    if (lit_or_zero != 0) return append(self, self.open_clause, lit_or_zero);
    self.engine.change_formula().add_clause(self.open_clause);
    self.open_clause.clear();
  });
}

void ipasir_assume(void* solver, int32_t lit) {
  change(solver, [=](handle& self) { append(self, self.assumptions, lit); });
}

int ipasir_solve(void* solver) {
  return ask(solver, [](handle& self) {
    if (self.open_clause.empty()) {
      self.engine.solve_assuming([&self] { return std::span(self.assumptions); });
    } else {
      self.engine.restore({});
    }
    self.assumptions.clear();
    const bj::solve_record& record = self.engine.findings().record;
    if (record.result == bj::outcome::error) self.later_fault = record.fault;
    if (record.result == bj::outcome::satisfiable) return 10;
    return record.result == bj::outcome::unsatisfiable ? 20 : 0;
  });
}

int32_t ipasir_val(void* solver, int32_t lit) {
  return ask(solver, [=](handle& self) {
    const std::optional<bj::user_model>& model = self.engine.findings().assignment;
    if (!model || lit == INT32_MIN) return 0;
    // A variable that it has not heard of is false.
    const auto value = static_cast<int32_t>(model->value(lit));
    return value != 0 ? value : -std::abs(lit);
  });
}

int ipasir_failed(void* solver, int32_t lit) {
  return ask(solver, [=](handle& self) {
    const std::optional<std::vector<long>>& failed = self.engine.findings().failed;
    return failed && std::binary_search(failed->begin(), failed->end() - 1, lit, bj::comes_before)
               ? 1
               : 0;
  });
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
