#include "library/io/weight_text.h"

#include <algorithm>
#include <cstdlib>
#include <string>

#include "library/io/number_text.h"

namespace bj {
namespace {

/// Takes a sign off `text`, and tells whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  return minus;
}

std::optional<fraction> parse_decimal(std::string_view text, watchdog& guard) {
  const bool minus = take_sign(text);
  long exponent = 0;
  if (const std::size_t mark = text.find('e'); mark != text.npos) {
    std::string_view power = text.substr(mark + 1);
    const bool divides = take_sign(power);
    const std::optional<unsigned> size = parse_number<unsigned>(power);
    if (!size || *size > largest_weight_exponent) return std::nullopt;
    exponent = divides ? -long{*size} : long{*size};
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != digits.npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  std::optional<big_int> whole = big_int::from_decimal(digits, guard);
  if (!whole || digits.starts_with('-')) return std::nullopt;
  fraction value{std::move(*whole)};
  (exponent < 0 ? value.denominator : value.numerator)
      .multiply(big_int::power(10, std::labs(exponent), guard), guard);
  if (minus) value.numerator.negate();
  return value;
}

}  // namespace

std::optional<fraction> parse_weight(std::string_view text, watchdog& guard) {
  if (text.size() > longest_weight) return std::nullopt;
  const std::size_t bar = text.find('/');
  std::optional<fraction> value = parse_decimal(text.substr(0, bar), guard);
  if (!value || bar == text.npos) return value;
  const std::optional<fraction> below = parse_decimal(text.substr(bar + 1), guard);
  if (!below || !(big_int() < below->numerator)) return std::nullopt;
  value->numerator.multiply(below->denominator, guard);
  value->denominator.multiply(below->numerator, guard);
  return value;
}

}  // namespace bj
