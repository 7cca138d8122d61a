#pragma once

#include <optional>
#include <string_view>

namespace bj {

// Formats that users mistake for DIMACS CNF. Each function takes a word in lower case, and returns
// a phrase such as "weighted MaxSAT (WCNF)".

/// The format whose header is `p WORD`.
std::optional<std::string_view> format_with_header(std::string_view word);

/// The format that has lines starting with `word`.
std::optional<std::string_view> format_with_line(std::string_view word);

}  // namespace bj
