#include "library/evidence.h"

#include "library/formula/dimacs_writer.h"
#include "library/whole_file.h"

namespace bj {
namespace {

template <class evidence>
const evidence& kept(const std::optional<evidence>& found, const std::string& option) {
  if (found) return *found;
  throw call_error(error_code::wrong_state,
                   "there is no " + option +
                       ": that takes an unsatisfiable answer, with the option '" + option +
                       "' set before the solve");
}

}  // namespace

std::vector<long> core_numbers(const solver& owner) {
  std::vector<long> numbers;
  for (const clause_index index : kept(owner.findings().core, "core")) numbers.push_back(index + 1);
  numbers.push_back(0);
  return numbers;
}

void write_core(solver& owner, const std::string& path) {
  const std::vector<clause_index>& core = kept(owner.findings().core, "core");
  write_whole_file(path,
                   [&](std::ostream& out) { write_dimacs(out, owner.findings().input, core); });
}

}  // namespace bj
