// What the last solve found, and what went wrong.

#include <array>

#include <cmath>

#include "api/handle.h"
#include "library/compat/result_string.h"
#include "library/io/whole_file.h"
#include "library/solver/counter_table.h"

using namespace bj;
using namespace bj::api;

namespace {

constexpr std::array error_names = {
    "bje_no_error",
    "bje_internal",
    "bje_internal_ex",
    "bje_memout",
    "bje_timeout",
    "bje_instance_cannot_load",
    "bje_file_cannot_open",
    "bje_file_corrupted",
    "bje_file_too_big",
    "bje_path_too_long",
    "bje_invalid_root_directory",
    "bje_parse_bad_number",
    "bje_dimacs_no_cnf_declaration",
    "bje_dimacs_bad_cls_num",
    "bje_dimacs_format_err",
    "bje_dimacs_zero_vars",
    "bje_dimacs_zero_clauses",
    "bje_dimacs_bad_literal",
    "bje_dimacs_clause_too_long",
    "bje_interrupted",
    "bje_bad_argument",
    "bje_wrong_state",
    "bje_file_cannot_write",
    "bje_test_failed",
    "bje_proof_rejected",
    "bje_faults_found",
    "bje_rank_failed",
    "bje_conflict_limit",
};
static_assert(error_names.size() == bje_conflict_limit + 1);
static_assert(static_cast<int>(error_code::conflict_limit) == bje_conflict_limit);

const solve_record& record_of(const handle& self) { return self.engine.findings().record; }

bj_output_t output_of(const handle& self) {
  const solve_record& record = record_of(self);
  const failure& fault = record.fault;
  const training_options& training = record.options.training;
  return {
      .bjo_result = static_cast<bj_satisf_val_t>(record.result),
      .bjo_solve_time = record.solve_seconds,
      .bjo_num_vars = static_cast<long>(record.variables),
      .bjo_num_ccls = static_cast<long>(record.clauses),
      .bjo_num_lits = static_cast<long>(record.literals),
      .bjo_num_laps = static_cast<double>(record.laps()),
      .bjo_num_recoils = static_cast<double>(record.counters.recoils()),
      .bjo_load_time = record.load_seconds,
      .bjo_num_cnf_saved = static_cast<double>(record.saved()),
      .bjo_num_cnf_finds = static_cast<double>(record.finds()),
      .bjo_quick_discards = static_cast<double>(record.counters.training.quick_discards),
      .bjo_error = static_cast<bj_error_t>(fault.code),
      .bjo_err_char = fault.character,
      .bjo_err_line = fault.line,
      .bjo_err_pos = fault.column,
      .bjo_err_num_decl_cls = fault.declared_clauses,
      .bjo_err_num_decl_vars = fault.declared_vars,
      .bjo_err_num_read_cls = fault.read_clauses,
      .bjo_err_bad_lit = fault.bad_literal,
      .bjo_dbg_enabled = static_cast<char>(self.engine.kind() == library_kind::debug),
      .bjo_dbg_never_write = static_cast<char>(!training.write),
      .bjo_dbg_never_find = static_cast<char>(!training.find),
      .bjo_dbg_min_trainable = static_cast<char>(training.train_smallest),
      .bjo_dbg_as_release = static_cast<char>(self.engine.current_settings().as_release),
  };
}

const counter& named_counter(const char* name) {
  return find_counter(required(name, "the counter's name"));
}

/// What `part` gives for the last solve's count, or `none` if it has no count.
template <class value, class function>
value read_count(bj_solver_t s, value none, function part) noexcept {
  return query(s, none, [&](handle& self) {
    const std::optional<model_count>& count = record_of(self).count;
    return count ? part(*count) : none;
  });
}

}  // namespace

bj_satisf_val_t bj_get_result(bj_solver_t s) { return bj_get_output(s).bjo_result; }

bj_output_t bj_get_output(bj_solver_t s) {
  bj_output_t no_solver{};
  no_solver.bjo_result = bjr_error;
  no_solver.bjo_error = bje_bad_argument;
  return query(s, no_solver, output_of);
}

void bj_init_output(bj_output_t* output) {
  if (output != nullptr) *output = {};
}

const char* bj_get_solve_file_path(bj_solver_t s) {
  return query_text(s, [](handle& self) { return text_or_null(record_of(self).path); });
}

const long* bj_get_assig(bj_solver_t s) {
  return query<const long*>(s, nullptr, [](handle& self) {
    const auto& assignment = self.engine.findings().assignment;
    return assignment ? assignment->literals() : nullptr;
  });
}

long bj_get_value(bj_solver_t s, long literal) {
  return query(s, 0L, [literal](handle& self) {
    const auto& assignment = self.engine.findings().assignment;
    return assignment ? assignment->value(literal) : 0;
  });
}

const char* bj_get_model_count(bj_solver_t s) {
  return read_count<const char*>(s, nullptr, [](auto& count) { return count.decimal.c_str(); });
}

const char* bj_get_exact_model_count(bj_solver_t s) {
  return read_count<const char*>(s, nullptr, [](auto& count) { return count.exact().c_str(); });
}

double bj_get_model_count_log10(bj_solver_t s) {
  return read_count(s, std::nan(""), [](auto& count) { return count.log10; });
}

const char* bj_get_model_count_type(bj_solver_t s) {
  return read_count<const char*>(s, nullptr, [](auto& count) { return count.type; });
}

const char* bj_get_result_titles_string(bj_solver_t s) {
  return s == nullptr ? nullptr : result_titles;
}

const char* bj_get_result_string(bj_solver_t s) {
  return query_text(
      s, [](handle& self) { return self.keep(result_string(record_of(self).fields())); });
}

bj_error_t bj_get_error(bj_solver_t s) {
  return query(s, bje_bad_argument,
               [](handle& self) { return static_cast<bj_error_t>(self.last_fault().code); });
}

const char* bj_get_error_message(bj_solver_t s) {
  return query_text(s, [](handle& self) { return self.keep(self.last_fault().message); });
}

const char* bj_get_error_stack_str(bj_solver_t s) {
  return query_text(s, [](handle& self) { return self.keep(self.last_fault().origin); });
}

const char* bj_get_error_assert_str(bj_solver_t s) {
  return query_text(s, [](handle& self) { return self.keep(self.last_fault().assertion); });
}

const char* bj_error_str(bj_error_t error) {
  const auto index = static_cast<std::size_t>(error);
  return index < error_names.size() ? error_names[index] : "unknown error";
}

double bj_get_counter(bj_solver_t s, const char* name) {
  return query(s, -1.0, [name](handle& self) {
    return counter_number(record_of(self), named_counter(name));
  });
}

const char* bj_get_counter_string(bj_solver_t s, const char* name) {
  return query_text(s, [name](handle& self) {
    const counter& which = named_counter(name);
    return self.lend("counter " + which.name, counter_text(record_of(self), which));
  });
}

const char* bj_get_counters_json(bj_solver_t s) {
  return query_text(
      s, [](handle& self) { return self.lend("counters", counters_json(record_of(self))); });
}

bj_error_t bj_write_counters(bj_solver_t s, const char* path) {
  return attempt(s, [path](handle& self) {
    // The counters of a solve that met a limit are wanted too.
    watchdog no_limit;
    write_whole_file(required(path, "the path"), no_limit,
                     [&self](std::ostream& out) { out << counters_json(record_of(self)); });
  });
}

const char* bj_counter_name(long index) { return cell(counter_table(), index, &counter::name); }

const char* bj_counter_help(long index) { return cell(counter_table(), index, &counter::help); }
