#include "library/brain/simplify/cut_finder.h"

#include <algorithm>

namespace bj {
namespace {

/// For one variable. That reaches about three gates deep.
constexpr std::size_t most_cuts = 20;
constexpr std::uint32_t most_definitions = 4;

}  // namespace

void cut_finder::add(const gate& found) {
  const variable output = found.output.var();
  const auto count = static_cast<std::uint32_t>(parts_.size());
  if (found.inputs.size() > most_table_inputs || count - first_part(output) == most_definitions)
    return;
  first_parts_.resize(output + 1, count);
  form_.assign(found.function, found.table, found.inputs);
  function value;
  for (const quanton input : form_.inputs) value.inputs[value.num_inputs++] = input.var();
  value.table = form_.negated != found.output.negative() ? form_.table ^ all_rows : form_.table;
  parts_.push_back({output, value, static_cast<std::uint32_t>(clauses_.size()),
                    static_cast<std::uint32_t>(found.clauses.size())});
  clauses_.insert(clauses_.end(), found.clauses.begin(), found.clauses.end());
}

template <class visitor>
void cut_finder::for_each_part(std::uint32_t place, visitor visit) const {
  for (;; place = cuts_[place].base) {
    visit(parts_[cuts_[place].last_part]);
    if (cuts_[place].base == place) return;
  }
}

void cut_finder::find(variable var, const gate_finder::receiver& receive) {
  cuts_.clear();
  for (std::uint32_t own = first_part(var); own < first_part(var + 1); ++own) {
    cuts_.push_back({parts_[own].value, own - first_part(var), own});
  }
  const auto first_joined = static_cast<std::uint32_t>(cuts_.size());
  for (std::uint32_t base = 0; base < cuts_.size() && cuts_.size() < most_cuts; ++base) {
    const function outer = cuts_[base].value;
    for (const variable input : outer.support()) {
      for (std::uint32_t added = first_part(input); added < first_part(input + 1); ++added) {
        join(base, added);
      }
    }
  }

  joined_.function = gate::kind::table;
  joined_.output = quanton(var, false);
  for (std::uint32_t place = first_joined; place < cuts_.size(); ++place) {
    joined_.table = cuts_[place].value.table;
    joined_.inputs.clear();
    for (const variable input : cuts_[place].value.support())
      joined_.inputs.emplace_back(input, false);
    joined_.clauses.clear();
    for_each_part(place, [&](const part& used) {
      const auto first = clauses_.begin() + used.first_clause;
      joined_.clauses.insert(joined_.clauses.end(), first, first + used.num_clauses);
    });
    if (!receive(joined_)) return;
  }
}

void cut_finder::join(std::uint32_t base, std::uint32_t added) {
  brain_.meter.poll(8);
  const function outer = cuts_[base].value;
  const part& inner = parts_[added];
  const auto inner_support = inner.value.support();
  std::array<variable, 2 * most_table_inputs> all{};
  auto end = std::set_union(outer.support().begin(), outer.support().end(), inner_support.begin(),
                            inner_support.end(), all.begin());
  end = std::remove(all.begin(), end, inner.output);
  const std::span<const variable> support(all.begin(), end);
  if (support.size() > most_table_inputs) return;

  // Parities define each of their variables, so this could go round in circles.
  bool useless = false;
  for_each_part(base, [&](const part& used) {
    useless |=
        std::find(inner_support.begin(), inner_support.end(), used.output) != inner_support.end();
  });
  for (const cut& known : cuts_) {
    useless |= std::equal(support.begin(), support.end(), known.value.support().begin(),
                          known.value.support().end());
  }
  if (useless) return;

  truth_table inner_table = 0;
  const auto evaluate = [&](const function& value) {
    table_columns columns{};
    for (std::uint32_t input = 0; input < value.num_inputs; ++input) {
      const auto place = std::find(support.begin(), support.end(), value.inputs[input]);
      columns[input] =
          place == support.end() ? inner_table : input_columns[place - support.begin()];
    }
    return apply_table(value.table, columns);
  };
  inner_table = evaluate(inner.value);
  function value{{}, static_cast<std::uint32_t>(support.size()), evaluate(outer)};
  std::copy(support.begin(), support.end(), value.inputs.begin());
  cuts_.push_back({value, base, added});
  brain_.meter.charge(20);
}

}  // namespace bj
