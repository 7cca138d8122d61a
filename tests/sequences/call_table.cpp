#include "tests/sequences/call_table.h"

#include <stdexcept>

namespace bj::sequences {

const std::vector<call_kind>& call_table() {
  static const std::vector<call_kind> table = [] {
    std::vector<call_kind> rows;
    for (const auto& part : {handle_calls(), option_calls(), solve_calls(), incremental_calls(),
                             result_calls(), evidence_calls(), skeleton_calls(), ipasir_calls()}) {
      rows.insert(rows.end(), part.begin(), part.end());
    }
    return rows;
  }();
  return table;
}

const call_kind& find_call(const std::string& name) {
  for (const call_kind& kind : call_table()) {
    if (name == kind.name) return kind;
  }
  throw std::invalid_argument("there is no call '" + name + "'");
}

}  // namespace bj::sequences
