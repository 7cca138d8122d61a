#include "library/solver/counter_table.h"

#include <limits>

#include "library/compat/result_string.h"
#include "library/io/number_text.h"
#include "library/training/finders/finder_table.h"

namespace bj {
namespace {

#define BJ_VALUE(member) [](const solve_record& record) -> counter_value { return record.member; }

void add_training_counters(std::vector<counter>& rows) {
  for (const training_counter& row : training_counter_table) {
    const auto read = [member = row.member](const solve_record& record) -> counter_value {
      return record.counters.training.*member;
    };
    if (!row.name.empty()) rows.push_back({std::string(row.name), read, std::string(row.help)});
  }
  rows.push_back({"skipped_tree", BJ_VALUE(counters.training.skipped_tree),
                  "Leaves that lemmas and symmetries skipped."});
  for (const finder_row& finder : finder_table()) {
    const std::string name(finder.name);
    const auto add = [&](const char* ending, std::uint64_t finder_counters::*count,
                         const char* help) {
      const auto read = [of = finder.counters, count](const solve_record& record) -> counter_value {
        return record.counters.training.*of.*count;
      };
      rows.push_back({name + ending, read, help + name + " finder."});
    };
    add("_tries", &finder_counters::tries, "Calls of the ");
    add("_hits", &finder_counters::hits, "Checked uses from the ");
    add("_work", &finder_counters::work, "Ticks in the ");
  }
}

// A name is a promise. Add rows, and never rename or reuse one.
std::vector<counter> make_counters() {
  std::vector<counter> rows = {
      {"variables", BJ_VALUE(variables), "Variables that the formula declares."},
      {"clauses", BJ_VALUE(clauses), "Clauses of the formula."},
      {"literals", BJ_VALUE(literals), "Literals in those clauses."},
      {"load_time", BJ_VALUE(load_seconds), "Seconds spent reading."},
      {"solve_time", BJ_VALUE(solve_seconds), "Seconds spent solving and storing."},
      {"laps", BJ_VALUE(laps()), "Backtracks of both searches."},
      {"recoils", BJ_VALUE(counters.recoils()), "Levels undone by both searches."},
      {"saved", BJ_VALUE(saved()), "New lemmas, or counts."},
      {"finds", BJ_VALUE(finds()), "Uses of lemmas, or counts, that were already there."},

      {"training_work", BJ_VALUE(counters.training_work), "Ticks spent training."},
  };
  add_training_counters(rows);
  const std::vector<counter> later = {
      {"procedure_decided", BJ_VALUE(procedure_decided),
       "1 if cover or triples alone gave the answer."},
      {"procedure_wrong", BJ_VALUE(procedure_wrong), "1 if it alone claimed the wrong answer."},
      {"listed_models", BJ_VALUE(listed_models), "Models handed over."},
      {"counting_repeats", BJ_VALUE(counting.repeats), "Components that a count met again."},
      {"counting_forms", BJ_VALUE(counting.forms), "Components brought to canonical form."},
      {"counting_walked", BJ_VALUE(counting.walked), "Models that a count went to one by one."},
      {"counting_refuted", BJ_VALUE(counting.refuted),
       "Branches of a count shown to have no model."},

      {"deducing_work", BJ_VALUE(counters.deducing_work), "Ticks spent deducing."},
  };
  rows.insert(rows.end(), later.begin(), later.end());
  for (const deducing_counter& row : deducing_counter_table) {
    const auto read = [member = row.member](const solve_record& record) -> counter_value {
      return record.counters.deducing.*member;
    };
    rows.push_back({"deducing_" + std::string(row.name), read, std::string(row.help)});
  }
  rows.push_back({"deducing_congruent", BJ_VALUE(counters.circuit.congruent),
                  "The same as circuit_congruent."});
  rows.push_back({"circuit_work", BJ_VALUE(counters.circuit_work), "Ticks spent on circuits."});
  for (const circuit_counter& row : circuit_counter_table) {
    const auto read = [member = row.member](const solve_record& record) -> counter_value {
      return record.counters.circuit.*member;
    };
    rows.push_back({"circuit_" + std::string(row.name), read, std::string(row.help)});
  }
  rows.push_back({"linear_work", BJ_VALUE(counters.linear_work), "Ticks spent on sums."});
  for (const linear_counter& row : linear_counter_table) {
    const auto read = [member = row.member](const solve_record& record) -> counter_value {
      return record.counters.linear.*member;
    };
    rows.push_back({"linear_" + std::string(row.name), read, std::string(row.help)});
  }
  rows.push_back({"recalled_work", BJ_VALUE(counters.recalled_work()),
                  "Ticks that earlier runs spent on what this one took from the skeleton."});
  rows.push_back({"recalled_percent", BJ_VALUE(counters.recalled_percent()),
                  "Their part of the work behind the answer."});
  for (const cubes::cube_counter& row : cubes::cube_counter_table) {
    const auto read = [member = row.member](const solve_record& record) -> counter_value {
      return record.cubes.*member;
    };
    rows.push_back({"cubes_" + std::string(row.name), read, std::string(row.help)});
  }
  return rows;
}

#undef BJ_VALUE

std::string figure_text(bool happened) { return happened ? "1" : "0"; }
std::string figure_text(std::uint64_t count) { return std::to_string(count); }
std::string figure_text(double seconds) { return seconds_text(seconds); }
std::string figure_text(std::string_view digits) { return std::string(digits); }

}  // namespace

std::span<const counter> counter_table() {
  static const std::vector<counter> rows = make_counters();
  return rows;
}

const counter& find_counter(std::string_view name) {
  for (const counter& row : counter_table()) {
    if (name == row.name) return row;
  }
  throw call_error(error_code::bad_argument, "there is no counter '" + std::string(name) + "'");
}

double counter_number(const solve_record& record, const counter& which) {
  return parse_number<double>(counter_text(record, which))
      .value_or(std::numeric_limits<double>::infinity());
}

std::string counter_text(const solve_record& record, const counter& which) {
  return std::visit([](auto value) { return figure_text(value); }, which.read(record));
}

std::string counters_json(const solve_record& record) {
  // Every name and value is a word or a number from this library, so nothing needs escaping.
  std::string json = "{\n  \"result\": \"" + std::string(outcome_name(record.result)) + '"';
  for (const counter& row : counter_table()) {
    const char* const quote =
        std::holds_alternative<std::string_view>(row.read(record)) ? "\"" : "";
    json.append(",\n  \"").append(row.name).append("\": ");
    json.append(quote).append(counter_text(record, row)).append(quote);
  }
  return json + "\n}\n";
}

}  // namespace bj
