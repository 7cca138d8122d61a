#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "library/io/output_file.h"
#include "library/proof/drat_writer.h"
#include "library/proof/literal_set.h"

namespace bj::proofs {

/// Writes DRAT steps over the formula's variables and fresh ones.
class drat_output {
 public:
  /// `formula` must outlive it.
  drat_output(const std::string& path, const instance& formula, drat_encoding encoding,
              watchdog& guard);

  quanton fresh();
  /// Adds `clause` without false constants and repeated literals, and its first literal still
  /// first. It writes nothing if the clause is always true. What it wrote is appended to `record`.
  void add(clause_view clause, cnf* record = nullptr);
  void add(std::initializer_list<quanton> clause, cnf* record = nullptr) {
    add(clause_view(clause), record);
  }
  /// Deletes what add() wrote for `clause`. Units stay, since checkers disagree on deleting them.
  void remove(clause_view clause);
  void remove_all(const cnf& record);
  /// Ends the proof with the empty clause.
  void commit();

 private:
  /// Leaves the clause in `simplified_`, or returns false if it is always true.
  bool simplify(clause_view clause);
  void write(bool deletion);

  const instance& formula_;
  drat_encoding encoding_;
  output_file file_;
  variable num_vars_;
  /// Nothing follows the empty clause.
  bool finished_ = false;
  std::vector<quanton> unfixed_;
  literal_set simplified_;
  watchdog& guard_;
};

}  // namespace bj::proofs
