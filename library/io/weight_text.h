#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "library/formula/counting_question.h"

namespace bj {

/// Room for any double written out in full, several times over.
constexpr std::size_t longest_weight = 4096;
constexpr long largest_weight_exponent = 9999;

/// The exact value of a weight such as `3`, `-0.25`, `.5`, `1.5e-3` or `2/7`, in lower case.
std::optional<fraction> parse_weight(std::string_view text, watchdog& guard);

}  // namespace bj
