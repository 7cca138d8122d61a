// Writes the data that pages/run/steps.js describes. The page works out everything else.

#include "library/pages/run_report.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "library/pages/page_file.h"
#include "library/training/finders/finder_table.h"

namespace bj {
namespace {

/// The page holds so many literals and clause ends, and as many literals of events again. That is
/// room for pigeonhole 60, and little enough to propagate through at each key press.
constexpr std::size_t number_budget = 350'000;
/// An event keeps so many literals even past the budget, since choices are short and tiers follow
/// from them.
constexpr std::size_t assured_literals = 16;

std::string_view name_of(verdict answer) {
  if (answer == verdict::unknown) return "unknown";
  return answer == verdict::satisfiable ? "satisfiable" : "unsatisfiable";
}

std::string_view name_of(trace_event::kind what) {
  using kind = trace_event::kind;
  switch (what) {
    case kind::choice:
      return "choice";
    case kind::remainder:
      return "remainder";
    case kind::part:
      return "part";
    case kind::conflict:
      return "conflict";
    case kind::match:
      return "match";
    case kind::symmetry:
      return "symmetry";
    case kind::deduction:
      return "deduction";
    case kind::saved:
      return "saved";
    case kind::satisfied:
      return "model";
    case kind::sum:
      return "sum";
  }
  return "";
}

/// The longest start of the run's core that is within the budget.
std::span<const clause_index> affordable_core(const finished_run& run) {
  std::size_t numbers = 0;
  for (std::size_t taken = 0; taken < run.core.size(); ++taken) {
    numbers += run.formula.clauses[run.core[taken]].size() + 1;
    if (numbers > number_budget) return run.core.first(taken);
  }
  return run.core;
}

class report_writer {
 public:
  report_writer(page_file& page, const finished_run& run) : page_(page), run_(run) {}

  void write() {
    page_.put("{\"source\":");
    page_.put_string(run_.source);
    text("answer", name_of(run_.answer));
    counts();
    formula();
    key("events");
    list(run_.trace.events, [&](const trace_event& step) { event(step); });
    page_.put("}");
  }

 private:
  void counts() {
    key("counts");
    page_.put("{\"variables\":");
    page_.put_number(run_.formula.declared_vars);
    number("clauses", run_.formula.clauses.size());
    number("core", run_.core.size());
    number("laps", run_.laps);
    number("finds", run_.training.finds);
    number("saved", run_.training.saved);
    number("symmetric", run_.training.symmetric_branches);
    number("microseconds", static_cast<std::uint64_t>(run_.seconds * 1e6));
    number("omitted", run_.trace.omitted);
    page_.put("}");
  }

  /// The whole formula and its model if they fit, and otherwise the core in its place.
  void formula() {
    const cnf& clauses = run_.formula.clauses;
    const bool whole = clauses.num_literals() + clauses.size() <= number_budget;
    const std::span<const clause_index> core = affordable_core(run_);
    key("whole");
    page_.put(whole ? "true" : "false");
    key("core");
    list(core, [&](clause_index index) { page_.put_number(index); });
    key("clauses");
    if (whole) {
      list(clauses, [&](clause_view clause) { literals(clause); });
    } else {
      list(core, [&](clause_index index) { literals(clauses[index]); });
    }
    std::vector<quanton> true_literals;
    if (whole && run_.answer == verdict::satisfiable) {
      for (variable var = 0; var < clauses.num_vars(); ++var) {
        true_literals.emplace_back(var, !run_.values[var]);
      }
    }
    key("model");
    literals(true_literals);
  }

  void event(const trace_event& step) {
    page_.put("\n{\"kind\":");
    page_.put_string(name_of(step.what));
    number("branch", step.branch);
    number("parent", step.parent);
    number("count", step.count);
    number("size", step.literals.size());
    const std::size_t kept = std::min(step.literals.size(), std::max(spare_, assured_literals));
    spare_ -= std::min(spare_, kept);
    key("literals");
    literals(clause_view(step.literals).first(kept));
    const bool match = step.what == trace_event::kind::match;
    if (match) text("finder", row_of(step.finder).name);
    if (match || step.what == trace_event::kind::saved) text("lemma", to_hex(step.lemma_name));
    if (!step.words.empty()) text("words", step.words);
    page_.put("}");
  }

  /// Starts any field but the first of its object.
  void key(std::string_view name) {
    page_.put(",\"");
    page_.put(name);
    page_.put("\":");
  }

  void text(std::string_view name, std::string_view value) {
    key(name);
    page_.put_string(value);
  }

  void number(std::string_view name, std::uint64_t value) {
    key(name);
    page_.put_number(static_cast<long>(value));
  }

  void literals(clause_view clause) {
    list(clause, [&](quanton literal) { page_.put_number(run_.formula.user_literal(literal)); });
  }

  template <class range, class item_writer>
  void list(const range& items, const item_writer& write_item) {
    page_.put("[");
    std::string_view separator;
    for (const auto& item : items) {
      page_.put(std::exchange(separator, ","));
      write_item(item);
    }
    page_.put("]");
  }

  page_file& page_;
  const finished_run& run_;
  /// What is left of the budget for the literals of events.
  std::size_t spare_ = number_budget;
};

}  // namespace

void write_run_report(const std::string& path, const finished_run& run, watchdog& guard) {
  page_file page(path, run_report_text, guard);
  page.open_block("data");
  report_writer(page, run).write();
  page.close_block();
  page.commit();
}

}  // namespace bj
