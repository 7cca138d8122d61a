#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "library/solver/settings.h"

namespace bj {

using option_field = std::variant<bool*, std::uint64_t*, double*, procedure_kind*, thread_count*>;

/// One setting as users know it. Help, parsing and reading back all follow from these rows.
struct option {
  std::string name;
  std::function<option_field(settings&)> field;
  std::string help;
  /// What else it means that a user has set it, to any value.
  void (*on_set)(settings&) = nullptr;
  /// For a whole number, the least and the most that it may be.
  std::optional<std::pair<std::uint64_t, std::uint64_t>> range{};  // NOLINT(*-member-init)
};

std::span<const option> option_table();

/// A hyphen in `name` stands for an underscore. Throws call_error if there is no such option.
const option& find_option(std::string_view name);

/// Throws call_error, and changes nothing, if `value` does not suit the option.
void set_option(settings& all, const option& which, std::string_view value);

/// The value, as set_option() takes it.
std::string option_text(settings all, const option& which);

}  // namespace bj
