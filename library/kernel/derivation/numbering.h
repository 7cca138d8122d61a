#pragma once

#include <cstdlib>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "library/formula/cnf.h"
#include "library/kernel/derivation/proof_fault.h"

namespace bj::proofs {

/// Gives the variables of a file numbers without gaps, so that memory follows how many there are.
class numbering {
 public:
  /// Far above DIMACS's 2^31 - 1, since fresh variables come after the user's.
  static constexpr long largest_name = 1L << 53;

  /// `number` is not 0, and at most largest_name in size.
  quanton literal(long number) {
    const auto [entry, added] = variables_.try_emplace(std::labs(number), size());
    if (added) {
      if (size() == most_variables) throw proof_fault("there are too many variables");
      names_.push_back(entry->first);
    }
    return {entry->second, number < 0};
  }
  variable size() const { return static_cast<variable>(names_.size()); }
  /// The file's number for each variable.
  std::span<const long> names() const { return names_; }

 private:
  /// Leaves room below the constants for one variable of the checker's own.
  static constexpr variable most_variables = quanton::truth().var() - 1;
  std::unordered_map<long, variable> variables_;
  std::vector<long> names_;
};

/// A clause for a message, such as "[1, -2]". Without `names`, variable 0 is 1.
inline std::string quote(clause_view clause, std::span<const long> names) {
  constexpr std::size_t most_shown = 12;
  std::string text = "[";
  for (std::size_t position = 0; position < clause.size(); ++position) {
    if (position > 0) text += ", ";
    if (position == most_shown) return text + "...]";
    const quanton literal = clause[position];
    if (literal.negative()) text += '-';
    text += std::to_string(names.empty() ? long{literal.var()} + 1 : names[literal.var()]);
  }
  return text + ']';
}

}  // namespace bj::proofs
