#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "library/solver/solve_record.h"

namespace bj {

/// Whether something happened, a count, seconds, or a count of any size in decimal.
using counter_value = std::variant<bool, std::uint64_t, double, std::string_view>;

/// One figure of a solve as users know it. Look-up by name and reports follow from these rows.
struct counter {
  std::string name;
  std::function<counter_value(const solve_record&)> read;
  std::string help;
};

std::span<const counter> counter_table();

/// Throws call_error if there is no such counter.
const counter& find_counter(std::string_view name);

/// The nearest double, or infinity for a count beyond the largest.
double counter_number(const solve_record& record, const counter& which);

/// The exact value in decimal.
std::string counter_text(const solve_record& record, const counter& which);

/// One JSON object with the result and every counter. Counts of any size are strings in it, since
/// most JSON readers would round or refuse them.
std::string counters_json(const solve_record& record);

}  // namespace bj
