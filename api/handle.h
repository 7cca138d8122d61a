#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "api/include/ben_jose.h"
#include "api/this_library.h"
#include "library/solver/failure.h"
#include "library/solver/solver.h"
#include "library/upkeep/upkeep.h"

namespace bj::api {

/// What a bj_solver_t or an IPASIR solver points to: a solver, and the storage behind the pointers
/// that C gets.
struct handle {
  explicit handle(const std::optional<std::string>& root)
      : engine(root, is_debug_library() ? library_kind::debug : library_kind::release) {}

  /// A copy of `text` that stays in place for as long as `key` is given the same text.
  const char* lend(const std::string& key, const std::string& text) {
    std::string& lent = texts[key];
    if (lent != text) lent = text;
    return lent.c_str();
  }
  /// A copy of `text` that stays in place until the next solve.
  const char* keep(const std::string& text) { return kept_texts.insert(text).first->c_str(); }
  /// Starts afresh after the solver has replaced its findings.
  void follow_findings() {
    later_fault.reset();
    kept_texts.clear();
    core.clear();
  }
  const failure& last_fault() const {
    return later_fault ? *later_fault : engine.findings().record.fault;
  }

  /// Of a call that failed since the last solve.
  std::optional<failure> later_fault;
  std::map<std::string, std::string> texts;
  std::set<std::string> kept_texts;
  std::vector<long> core;
  std::vector<upkeep_report::figure> figures;
  /// What IPASIR has been given for the next solve, and of the next clause.
  std::vector<long> assumptions;
  std::vector<long> open_clause;
  /// IPASIR's callback. Unlike the solver's own listeners, it may be replaced during a solve.
  std::function<bool()> terminate;
  solver engine;
};

/// Runs `call` on the handle, and turns what it throws into an error value. Every entry point goes
/// through here, so that no exception crosses into C. `source` names any formula that it reads.
template <class function>
bj_error_t attempt(bj_solver_t s, function call, const char* source = nullptr) noexcept {
  if (s == nullptr) return bje_bad_argument;
  handle& self = *static_cast<handle*>(s);
  try {
    call(self);
    return bje_no_error;
  } catch (...) {
    self.later_fault = current_failure(source == nullptr ? "" : source);
    return static_cast<bj_error_t>(self.later_fault->code);
  }
}

/// The same for a call that replaces the last solve.
template <class function>
bj_satisf_val_t attempt_solve(bj_solver_t s, function call) noexcept {
  bj_satisf_val_t result = bjr_error;
  attempt(s, [&](handle& self) {
    // Also first, since the findings go even if memory runs out before there are new ones.
    self.follow_findings();
    call(self);
    self.follow_findings();
    result = static_cast<bj_satisf_val_t>(self.engine.findings().record.result);
  });
  return result;
}

/// The same for long work, which gets a watchdog with the user's limits too.
template <class function>
bj_error_t run_limited(bj_solver_t s, function work, const char* source = nullptr) noexcept {
  const auto call = [&work](handle& self) {
    self.engine.run([&](watchdog& guard) { work(self, guard); });
  };
  return attempt(s, call, source);
}

/// What `call` returns, or `fallback` if it fails.
template <class value, class function>
value query(bj_solver_t s, value fallback, function call) noexcept {
  attempt(s, [&](handle& self) { fallback = call(self); });
  return fallback;
}

template <class function>
const char* query_text(bj_solver_t s, function call) noexcept {
  return query<const char*>(s, nullptr, call);
}

inline const char* text_or_null(const std::optional<std::string>& text) {
  return text ? text->c_str() : nullptr;
}

/// One text of a table of options or counters, or null outside it.
template <class row>
const char* cell(std::span<const row> table, long index, std::string row::*column) {
  return index >= 0 && index < std::ssize(table) ? (table[index].*column).c_str() : nullptr;
}

/// `size` items from `start` on. Throws call_error if there can be none such.
template <class item>
std::span<const item> array_at(const item* start, long size) {
  if (size < 0) throw call_error(error_code::bad_argument, "the size is negative");
  if (start == nullptr && size > 0) throw call_error(error_code::bad_argument, "the data is NULL");
  return {start, static_cast<std::size_t>(size)};
}

/// Throws call_error for NULL.
inline const char* required(const char* text, const char* what) {
  if (text == nullptr) throw call_error(error_code::bad_argument, std::string(what) + " is NULL");
  return text;
}

}  // namespace bj::api
