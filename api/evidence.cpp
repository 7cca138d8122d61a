// Cores, proofs and pages.

#include "library/solver/outputs.h"

#include "api/handle.h"
#include "library/io/formula_sniffing.h"
#include "library/pages/proof_viewer.h"

using namespace bj;
using namespace bj::api;

const long* bj_get_core(bj_solver_t s) {
  return query<const long*>(s, nullptr, [](handle& self) {
    // Minimizing can only make it shorter.
    const solve_findings& findings = self.engine.findings();
    if (self.core.size() != core_of(findings).size() + 1) self.core = core_numbers(findings);
    return self.core.data();
  });
}

bj_error_t bj_write_core(bj_solver_t s, const char* path) {
  return run_limited(s, [path](handle& self, watchdog& guard) {
    write_core(self.engine.findings(), required(path, "the path"), guard);
  });
}

bj_error_t bj_minimize_core(bj_solver_t s) {
  return attempt(s, [](handle& self) { self.engine.minimize_core(); });
}

bj_error_t bj_stream_proof(bj_solver_t s, const char* path, bj_proof_format_t format) {
  return attempt(s, [=](handle& self) {
    if (format == bjf_json || static_cast<unsigned>(format) > bjf_binary_lrat) {
      throw call_error(error_code::bad_argument, "only DRAT and LRAT can be streamed");
    }
    self.engine.next_proof_files().request(
        path == nullptr ? std::nullopt : std::optional<std::string>(path),
        clausal(static_cast<proof_format>(format)));
  });
}

bj_error_t bj_write_proof(bj_solver_t s, const char* path, bj_proof_format_t format) {
  return run_limited(s, [=](handle& self, watchdog& guard) {
    if (static_cast<unsigned>(format) > bjf_binary_lrat) {
      throw call_error(error_code::bad_argument, "there is no such proof format");
    }
    write_proof(self.engine.findings(), required(path, "the path"),
                static_cast<proof_format>(format), guard);
  });
}

const char* bj_get_last_proof_path(bj_solver_t s) {
  return query_text(s,
                    [](handle& self) { return text_or_null(self.engine.findings().proof_path); });
}

bj_error_t bj_check_proof(bj_solver_t s, const char* formula_path, const char* proof_path) {
  const auto check = [=](handle& self, watchdog& guard) {
    const message_listener tell = [&self](auto kind, const auto& text) {
      self.engine.tell(kind, text);
    };
    tell(message_kind::note, check_proof(required(formula_path, "the formula's path"),
                                         required(proof_path, "the proof's path"),
                                         self.engine.current_settings().reading, tell, guard));
  };
  return run_limited(s, check, formula_path);
}

int bj_holds_formula(bj_solver_t s, const char* path) {
  // If it cannot tell, the file is better left alone.
  bool holds = true;
  run_limited(s, [&](handle& /*self*/, watchdog& guard) {
    holds = holds_formula(required(path, "the path"), guard);
  });
  return holds ? 1 : 0;
}

bj_error_t bj_write_report(bj_solver_t s, const char* path) {
  return run_limited(s, [path](handle& self, watchdog& guard) {
    write_report(self.engine.findings(), required(path, "the path"), guard);
  });
}

bj_error_t bj_write_proof_viewer(bj_solver_t s, const char* path, const char* proof_path) {
  return run_limited(s, [=](handle& /*self*/, watchdog& guard) {
    write_proof_viewer(required(path, "the path"), proof_path == nullptr ? "" : proof_path, guard);
  });
}
