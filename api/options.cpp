// Options, limits and callbacks.

#include "api/handle.h"
#include "library/io/number_text.h"
#include "library/solver/option_table.h"

using namespace bj;
using namespace bj::api;

namespace {

/// The option that a 2016 parameter is, or null.
const char* option_of(bj_param_t param) {
  switch (param) {
    case bjp_as_release:
      return "as_release";
    case bjp_only_deduc:
      return "only_deduc";
    case bjp_write_proofs:
      return "write_proofs";
    case bjp_test_result:
      return "test_result";
    default:
      return nullptr;
  }
}

bj_error_t set_number(bj_solver_t s, const char* name, double value) {
  return attempt(s, [=](handle& self) {
    set_option(self.engine.change_settings(), find_option(name), shortest_text(value));
  });
}

bj_error_t set_number(bj_solver_t s, const char* name, long value) {
  return attempt(s, [=](handle& self) {
    set_option(self.engine.change_settings(), find_option(name), std::to_string(value));
  });
}

const option& named_option(const char* name) {
  return find_option(required(name, "the option's name"));
}

}  // namespace

bj_error_t bj_set_option(bj_solver_t s, const char* name, const char* value) {
  return attempt(s, [=](handle& self) {
    set_option(self.engine.change_settings(), named_option(name), required(value, "the value"));
  });
}

const char* bj_get_option(bj_solver_t s, const char* name) {
  return query_text(s, [name](handle& self) {
    const option& which = named_option(name);
    return self.lend("option " + which.name, option_text(self.engine.current_settings(), which));
  });
}

const char* bj_option_name(long index) { return cell(option_table(), index, &option::name); }

const char* bj_option_help(long index) { return cell(option_table(), index, &option::help); }

void bj_set_param_char(bj_solver_t s, bj_param_t param, char value) {
  if (const char* const name = option_of(param)) bj_set_option(s, name, value != 0 ? "1" : "0");
}

char bj_get_param_char(bj_solver_t s, bj_param_t param) {
  const char* const name = option_of(param);
  const char* const value = name == nullptr ? nullptr : bj_get_option(s, name);
  return value != nullptr && *value == '1' ? 1 : 0;
}

bj_error_t bj_set_time_limit(bj_solver_t s, double seconds) {
  return set_number(s, "time_limit", seconds);
}

bj_error_t bj_set_memory_limit(bj_solver_t s, double megabytes) {
  return set_number(s, "memory_limit", megabytes);
}

bj_error_t bj_set_conflict_limit(bj_solver_t s, long conflicts) {
  return set_number(s, "conflict_limit", conflicts);
}

bj_error_t bj_set_threads(bj_solver_t s, long threads) { return set_number(s, "threads", threads); }

long bj_usable_cores() {
  try {
    return thread_count{0}.resolved();
  } catch (...) {
    return 1;
  }
}

void bj_interrupt(bj_solver_t s) {
  if (s != nullptr) static_cast<handle*>(s)->engine.interrupt();
}

bj_error_t bj_set_progress_callback(bj_solver_t s, bj_progress_callback_t callback, void* data) {
  return attempt(s, [=](handle& self) {
    if (callback == nullptr) return self.engine.on_progress({});
    self.engine.on_progress([=] { return callback(data, s) != 0; });
  });
}

bj_error_t bj_set_message_callback(bj_solver_t s, bj_message_callback_t callback, void* data) {
  return attempt(s, [=](handle& self) {
    if (callback == nullptr) return self.engine.on_message({});
    self.engine.on_message([=](message_kind kind, const std::string& text) {
      callback(data, static_cast<bj_message_kind_t>(kind), text.c_str());
    });
  });
}

bj_error_t bj_set_model_callback(bj_solver_t s, bj_model_callback_t callback, void* data) {
  return attempt(s, [=](handle& self) {
    if (callback == nullptr) return self.engine.on_model({});
    self.engine.on_model([=](const long* literals) { return callback(data, literals) != 0; });
  });
}

bj_error_t bj_set_answer_callback(bj_solver_t s, bj_answer_callback_t callback, void* data) {
  return attempt(s, [=](handle& self) {
    if (callback == nullptr) return self.engine.on_answer({});
    self.engine.on_answer([=, &self] {
      self.follow_findings();
      return callback(data, s) != 0;
    });
  });
}

bj_error_t bj_set_projection(bj_solver_t s, long size, const long* variables) {
  return attempt(s, [=](handle& self) {
    const std::span<const long> shown = array_at(variables, size);
    if (variables == nullptr) return self.engine.set_projection(std::nullopt);
    self.engine.set_projection(std::vector(shown.begin(), shown.end()));
  });
}
