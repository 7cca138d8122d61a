#include "library/procedures/exact_form.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "library/formula/occurrences.h"
#include "library/procedures/procedure.h"
#include "library/procedures/short_clause.h"

namespace bj {
namespace {

class converter {
 public:
  converter(const cnf& source, variable most_variables)
      : source_(source), most_variables_(most_variables) {
    form_.source_vars = source.num_vars();
    form_.clauses = cnf(source.num_vars());
  }

  exact_form run(watchdog& guard) {
    if (source_.num_vars() > most_variables_) refuse("");
    // The first pass only adds variables, so that a refusal comes before any clause is copied.
    each_clause(source_, guard, [&](clause_index, clause_view clause) {
      if (clause.size() > short_clause::full && load(clause)) shorten();
    });
    while (form_.clauses.num_vars() < short_clause::full) add_variable({});
    each_clause(source_, guard, [&](clause_index index, clause_view clause) {
      if (!load(clause)) return;
      shorten();
      short_clause(literals_).each_padding([&](const short_clause& full) { add(full, index); });
    });
    return std::move(form_);
  }

 private:
  [[noreturn]] void refuse(const std::string& aggravation) const {
    throw too_large_for_procedure(
        "the triple procedure takes at most " + std::to_string(most_variables_) +
            " variables, and this formula has " + std::to_string(source_.num_vars()) + aggravation,
        most_variables_);
  }

  /// Leaves the clause in `literals_`. False for a tautology.
  bool load(clause_view clause) {
    literals_.assign(clause.begin(), clause.end());
    return tidy(literals_);
  }

  /// Replaces the last two of `literals_` by one variable, until three are left.
  void shorten() {
    while (literals_.size() > short_clause::full) {
      const quanton last = literals_.back();
      literals_.pop_back();
      literals_.back() = either(literals_.back(), last);
    }
  }

  quanton either(quanton first, quanton rest) {
    const auto known = joined_.find({first, rest});
    if (known != joined_.end()) return known->second;
    if (form_.clauses.num_vars() == most_variables_) {
      refuse(" and needs more than " + std::to_string(form_.meanings.size()) +
             " others to split its long clauses");
    }
    const clause_view tail =
        form_.added(rest.var()) ? form_.meaning(rest.var()) : clause_view(&rest, 1);
    std::vector<quanton> meaning(tail.begin(), tail.end());
    meaning.push_back(first);
    const quanton joint(add_variable(meaning), false);
    add({~joint, first, rest}, exact_form::no_origin);
    joined_.emplace(std::pair(first, rest), joint);
    return joint;
  }

  variable add_variable(clause_view meaning) {
    form_.meanings.add(meaning);
    return form_.clauses.new_variable();
  }

  void add(const short_clause& clause, clause_index origin) {
    form_.clauses.add(clause.view());
    form_.origins.push_back(origin);
  }

  const cnf& source_;
  variable most_variables_;
  exact_form form_;
  std::vector<quanton> literals_;
  std::map<std::pair<quanton, quanton>, quanton> joined_;
};

}  // namespace

bool tidy(std::vector<quanton>& literals) {
  std::sort(literals.begin(), literals.end());
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  const auto clash = [](quanton one, quanton other) { return one == ~other; };
  return std::adjacent_find(literals.begin(), literals.end(), clash) == literals.end();
}

exact_form make_exact_form(const cnf& source, variable most_variables, watchdog& guard) {
  return converter(source, most_variables).run(guard);
}

}  // namespace bj
