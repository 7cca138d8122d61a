#include "library/stabilizer/sortee_graph.h"

#include "library/formula/occurrences.h"

namespace bj {

sortee_graph::sortee_graph(const cnf& formula, watchdog& guard)
    : literals_(2 * formula.num_vars()) {
  std::size_t sortees = literals_;
  for (const clause_view clause : formula) sortees += clause.size() == 2 ? 0 : 1;
  edges_ = flat_lists<sortrel>(sortees, [&](const auto& add) {
    sortee next = literals_;
    each_clause(formula, guard, [&](clause_index, clause_view clause) {
      if (clause.size() == 2) {
        add(clause[0].code(), clause[1].code());
        add(clause[1].code(), clause[0].code());
        return;
      }
      for (const quanton literal : clause) {
        add(literal.code(), next);
        add(next, literal.code());
      }
      ++next;
    });
  });
}

}  // namespace bj
