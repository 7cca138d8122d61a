#include "library/brain/gate_form.h"

#include <algorithm>
#include <array>

#include "library/formula/random.h"

namespace bj {
namespace {

/// The truth tables of the inputs themselves.
constexpr std::array<std::uint32_t, 4> columns{0xAAAA, 0xCCCC, 0xF0F0, 0xFF00};
constexpr std::uint32_t all_rows = 0xFFFF;

}  // namespace

void gate_form::assign(gate::kind function, clause_view gate_inputs) {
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
  if (inputs.size() > columns.size()) return;

  for (quanton& input : inputs) input = quanton(input.var(), false);
  tabulate(function, gate_inputs);
  drop_idle_inputs();
}

void gate_form::tabulate(gate::kind function, clause_view gate_inputs) {
  const auto column = [&](quanton input) {
    const auto place = std::find(inputs.begin(), inputs.end(), quanton(input.var(), false));
    const std::uint32_t positive = input.constant() ? all_rows : columns[place - inputs.begin()];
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
  }
  negated = (table & 1) != 0;
  if (negated) table ^= all_rows;
}

void gate_form::drop_idle_inputs() {
  for (std::size_t place = inputs.size(); place-- > 0;) {
    const std::uint32_t stride = 1U << place;
    if ((table & columns[place]) >> stride != (table & ~columns[place])) continue;
    std::uint32_t narrower = 0;
    for (std::uint32_t row = 0; (all_rows >> row) != 0; ++row) {
      const std::uint32_t old_row = (row % stride + row / stride * 2 * stride) % 16;
      narrower |= (table >> old_row & 1) << row;
    }
    table = narrower;
    inputs.erase(inputs.begin() + static_cast<std::ptrdiff_t>(place));
  }
}

std::uint64_t gate_form::hash() const {
  std::uint64_t value = table;
  for (const quanton input : inputs) value = mix(value) + input.code();
  return mix(value);
}

}  // namespace bj
