#include "library/solver/option_table.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "library/io/number_text.h"
#include "library/solver/failure.h"
#include "library/training/finders/finder_table.h"

namespace bj {
namespace {

std::string with_underscores(std::string_view name) {
  std::string text(name);
  std::replace(text.begin(), text.end(), '-', '_');
  return text;
}

#define BJ_FIELD(member) [](settings& all) -> option_field { return &all.member; }

// A name is a promise. Add rows, and never rename or reuse one.
std::vector<option> make_options() {
  std::vector<option> rows = {
      {"time_limit", BJ_FIELD(time_limit), "Seconds that one call may take; 0 for no limit."},
      {"memory_limit", BJ_FIELD(memory_limit),
       "MB by which the process may grow during one call; 0 for no limit."},
      {"conflict_limit", BJ_FIELD(search.conflict_limit),
       "Laps, which are mostly conflicts, that one call may make; 0 for no limit."},
      {"progress_interval", BJ_FIELD(progress_interval), "Seconds between progress reports."},
      {"relaxed", BJ_FIELD(reading.relaxed), "Read DIMACS that may be cut or broken."},
      {"core", BJ_FIELD(search.want_core), "Keep the clauses that a refutation used."},
      {"proof", BJ_FIELD(search.want_proof), "Keep the proof of a refutation."},
      {"report", BJ_FIELD(search.want_trace), "Keep what the page that shows the run needs."},
      {"count", BJ_FIELD(count), "Count the models instead of finding one."},
      {"procedure", BJ_FIELD(procedure), "How to solve: default, cover or triples."},
      {"trace_sums", BJ_FIELD(trace_sums),
       "Report in words each argument that adds constraints up."},
      {"trace_sets", BJ_FIELD(trace_sets), "Report each set that the cover procedure forms."},
      {"only_deduc", BJ_FIELD(search.only_deduce), "Do no training at all."},
      {"threads", BJ_FIELD(search.threads), "Threads to search on; 0 for one on each core."},
      {"solo_work", BJ_FIELD(search.solo_work), "Ticks of search before the other threads start."},
      {"seed", BJ_FIELD(search.deducing.seed),
       "Seed of the deducing search's random choices. Setting it turns stored models off.",
       [](settings& all) { all.search.training.recall_models = false; }},

      {"read_only", BJ_FIELD(read_only), "Use the skeleton on disk, and leave it unchanged."},
      {"skeleton_memory", BJ_FIELD(skeleton_memory), "MB of lemmas kept in memory."},
      {"record_limit", BJ_FIELD(search.deducing.record_limit),
       "MB of steps recorded for a core, past which a search goes on without."},
      {"record_memory", BJ_FIELD(search.deducing.record_memory),
       "The same where no temporary file can be had, unless a core is asked for."},
      {"lemma_time", BJ_FIELD(lemma_time), "Seconds that import or verify may spend on one lemma."},
      {"find", BJ_FIELD(search.training.find), "Look lemmas up."},
      {"write", BJ_FIELD(search.training.write), "Store lemmas."},
  };
  for (const finder_row& finder : finder_table()) {
    if (finder.enabled == nullptr) continue;
    const auto field = [member = finder.enabled](settings& all) -> option_field {
      return &(all.search.training.*member);
    };
    rows.push_back({std::string(finder.name) + "_finder", field, std::string(finder.help)});
  }
  const std::vector<option> later = {
      {"resume", BJ_FIELD(search.training.resume),
       "Store how the search stands when it is stopped, and go on from there."},
      {"verify_lemmas", BJ_FIELD(search.training.verify_lemmas),
       "Refute each lemma again, by deducing, before storing it."},
      {"train_smallest", BJ_FIELD(search.training.train_smallest),
       "Train on the smallest sub-formulas too."},

      {"circuits", BJ_FIELD(search.circuit.enabled),
       "Read the formula as a circuit, if it is one."},
      {"congruence", BJ_FIELD(search.circuit.congruence), "Merge gates that compute the same."},
      {"cuts", BJ_FIELD(search.circuit.cuts),
       "Also merge small groups of gates that compute the same."},
      {"sweep", BJ_FIELD(search.circuit.sweep), "Also merge wires that a search proves equal."},
      {"sweep_conflicts", BJ_FIELD(search.circuit.conflicts),
       "Conflicts that such a search may take at first."},
      {"goals", BJ_FIELD(search.circuit.goals), "Refute the cases of a wide OR one at a time."},
      {"exhaust", BJ_FIELD(search.circuit.exhaust),
       "Try all values of a circuit's inputs, if they are few."},
      {"wire_lemmas", BJ_FIELD(search.circuit.wire_lemmas),
       "Store what sweeping proves, and find it in other circuits."},
      {"checkpoint_work", BJ_FIELD(search.circuit.checkpoint_work),
       "Ticks of proofs after which sweeping stores them, without waiting for the end."},
      {"sums", BJ_FIELD(search.linear.enabled),
       "Recover limits and XOR constraints, and add them up."},
      {"sum_encodings", BJ_FIELD(search.linear.encodings),
       "Also those that have variables of their own."},
      {"sum_cases", BJ_FIELD(search.linear.choices), "Also under choices."},
      {"xor_search", BJ_FIELD(search.linear.parity_search),
       "Search with the XOR constraints as a matrix."},
      {"avx2", BJ_FIELD(search.circuit.avx2),
       "Simulate with AVX2 or AVX-512, if the processor has them."},

      {"cube_ticks", BJ_FIELD(cube_ticks), "With ranks: the ticks for each cube; 0 to adapt."},
      {"rank_timeout", BJ_FIELD(rank_timeout),
       "Seconds of silence after which a rank has failed; 0 for no limit."},
      {"trace_cubes", BJ_FIELD(trace_cubes), "Report each cube's time and message sizes."},

      {"write_proofs", BJ_FIELD(write_proofs),
       "Write each refutation's JSON proof under the root."},
      {"test_result", BJ_FIELD(test_result), "Compare the result string with the file FILE.test."},
      {"as_release", BJ_FIELD(as_release),
       "Make the debug library search as the release one does."},
  };
  rows.insert(rows.end(), later.begin(), later.end());
  for (const deducing_switch& technique : deducing_switches) {
    const auto field = [member = technique.member](settings& all) -> option_field {
      return &(all.search.deducing.*member);
    };
    rows.push_back({with_underscores(technique.name), field, std::string(technique.help)});
  }
  for (const deducing_limit& limit : deducing_limits) {
    const auto field = [member = limit.member](settings& all) -> option_field {
      return &(all.search.deducing.*member);
    };
    rows.push_back({std::string(limit.name), field, std::string(limit.help), nullptr,
                    std::pair(limit.least, limit.most)});
  }
  return rows;
}

#undef BJ_FIELD

/// Each returns null, or else what it wanted in place of `text`.
const char* assign(bool* field, std::string_view text) {
  const bool on = text == "1" || text == "true";
  if (!on && text != "0" && text != "false") return "0, 1, true or false";
  *field = on;
  return nullptr;
}

const char* assign(std::uint64_t* field, std::string_view text) {
  const auto value = parse_number<std::uint64_t>(text);
  if (!value) return "a whole number, 0 or more";
  *field = *value;
  return nullptr;
}

const char* assign(double* field, std::string_view text) {
  const auto value = parse_number<double>(text);
  if (!value || !std::isfinite(*value) || *value < 0) return "a number, 0 or more";
  *field = *value;
  return nullptr;
}

const char* assign(thread_count* field, std::string_view text) {
  static_assert(thread_count::most == 1024);
  const auto value = parse_number<std::uint64_t>(text);
  if (!value || *value > thread_count::most) return "a whole number from 0 to 1024";
  field->asked = static_cast<std::uint32_t>(*value);
  return nullptr;
}

constexpr std::array<std::string_view, 3> procedure_names = {"default", "cover", "triples"};

const char* assign(procedure_kind* field, std::string_view text) {
  const auto* const name = std::find(procedure_names.begin(), procedure_names.end(), text);
  if (name == procedure_names.end()) return "default, cover or triples";
  *field = static_cast<procedure_kind>(name - procedure_names.begin());
  return nullptr;
}

std::string setting_text(procedure_kind value) {
  return std::string(procedure_names[static_cast<std::size_t>(value)]);
}
std::string setting_text(thread_count value) { return std::to_string(value.asked); }
std::string setting_text(bool value) { return value ? "1" : "0"; }
std::string setting_text(std::uint64_t value) { return std::to_string(value); }
std::string setting_text(double value) { return shortest_text(value); }

}  // namespace

std::span<const option> option_table() {
  static const std::vector<option> rows = make_options();
  return rows;
}

const option& find_option(std::string_view name) {
  const std::string wanted = with_underscores(name);
  for (const option& row : option_table()) {
    if (wanted == row.name) return row;
  }
  throw call_error(error_code::bad_argument, "there is no option '" + std::string(name) + "'");
}

void set_option(settings& all, const option& which, std::string_view value) {
  const auto refuse = [&](const std::string& wanted) {
    throw call_error(error_code::bad_argument, "option '" + which.name + "' takes " + wanted +
                                                   ", not '" + std::string(value) + "'");
  };
  if (which.range) {
    const auto [least, most] = *which.range;
    const auto number = parse_number<std::uint64_t>(value);
    if (!number || *number < least || *number > most) {
      refuse("a whole number from " + std::to_string(least) + " to " + std::to_string(most));
    }
  }
  const char* const wanted =
      std::visit([value](auto* field) { return assign(field, value); }, which.field(all));
  if (wanted != nullptr) refuse(wanted);
  if (which.on_set != nullptr) which.on_set(all);
}

std::string option_text(settings all, const option& which) {
  return std::visit([](const auto* field) { return setting_text(*field); }, which.field(all));
}

}  // namespace bj
