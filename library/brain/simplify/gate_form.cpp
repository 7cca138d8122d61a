#include "library/brain/simplify/gate_form.h"

#include <algorithm>
#include <array>

#include "library/formula/random.h"

namespace bj {

void gate_form::assign(gate::kind function, truth_table gate_table, clause_view gate_inputs) {
  const bool conjunction = function == gate::kind::conjunction;
  table = 0;
  negated = false;
  inputs.clear();
  for (const quanton input : gate_inputs) {
    if (conjunction && input == quanton::falsity()) return inputs.clear();
    if (!input.constant()) inputs.push_back(conjunction ? input : quanton(input.var(), false));
  }
  std::sort(inputs.begin(), inputs.end());
  inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
  const auto clash = [](quanton one, quanton other) { return one == ~other; };
  if (std::adjacent_find(inputs.begin(), inputs.end(), clash) != inputs.end())
    return inputs.clear();
  if (inputs.size() > most_table_inputs) return;

  for (quanton& input : inputs) input = quanton(input.var(), false);
  tabulate(function, gate_table, gate_inputs);
  drop_idle_inputs();
}

void gate_form::tabulate(gate::kind function, truth_table gate_table, clause_view gate_inputs) {
  const auto column = [&](quanton input) {
    const auto place = std::find(inputs.begin(), inputs.end(), quanton(input.var(), false));
    const truth_table positive =
        input.constant() ? all_rows : input_columns[place - inputs.begin()];
    return input.negative() ? positive ^ all_rows : positive;
  };
  switch (function) {
    case gate::kind::conjunction:
      table = all_rows;
      for (const quanton input : gate_inputs) table &= column(input);
      break;
    case gate::kind::selection:
      table = (column(gate_inputs[0]) & column(gate_inputs[1])) |
              (column(~gate_inputs[0]) & column(gate_inputs[2]));
      break;
    case gate::kind::parity:
      for (const quanton input : gate_inputs) table ^= column(input);
      break;
    case gate::kind::table:
      table_columns columns{};
      std::transform(gate_inputs.begin(), gate_inputs.end(), columns.begin(), column);
      table = apply_table(gate_table, columns);
      break;
  }
  negated = (table & 1) != 0;
  if (negated) table ^= all_rows;
}

void gate_form::drop_idle_inputs() {
  for (std::size_t place = inputs.size(); place-- > 0;) {
    const truth_table column = input_columns[place];
    if ((table & column) >> (1U << place) != (table & ~column)) continue;
    table_columns shifted = input_columns;
    std::shift_right(shifted.begin() + place, shifted.end(), 1);
    table = apply_table(table, shifted);
    inputs.erase(inputs.begin() + static_cast<std::ptrdiff_t>(place));
  }
}

std::uint64_t gate_form::hash() const {
  std::uint64_t value = table;
  for (const quanton input : inputs) value = mix(value) + input.code();
  return mix(value);
}

}  // namespace bj
