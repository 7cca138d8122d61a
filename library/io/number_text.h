#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace bj {

// Numbers as text, the same whatever locale the host program has set.

/// Nothing unless all of `text` is one number that fits.
template <class number>
std::optional<number> parse_number(std::string_view text) {
  number value{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

/// The shortest text that reads back as `value`.
std::string shortest_text(double value);

/// To the microsecond.
std::string seconds_text(double seconds);

}  // namespace bj
