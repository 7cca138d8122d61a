#include "library/models/model_count.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bj {
namespace {

using power_list = std::map<big_int, std::uint64_t>;

big_int product_of_powers(const power_list& powers, watchdog& guard) {
  std::vector<big_int> factors;
  for (const auto& [base, times] : powers) factors.push_back(big_int::power(base, times, guard));
  return product_of(std::move(factors), guard);
}

/// Divides `number`, which is not 0, by `prime` as often as it can, and tells how often.
std::uint64_t take_out(big_int::word prime, big_int& number, watchdog& guard) {
  for (std::uint64_t times = 0;; ++times) {
    big_int smaller = number;
    if (!smaller.divide(prime, guard).is_zero()) return times;
    number = std::move(smaller);
  }
}

/// Divides `numerator` and the product of `powers` by all that they share, and returns what is left
/// of that product. It goes factor by factor, since most have nothing in common with it.
big_int cancel(big_int& numerator, const power_list& powers, watchdog& guard) {
  power_list left;
  for (auto [base, times] : powers) {
    for (; times > 0 && !base.is_one(); --times) {
      const big_int common = greatest_common_divisor(numerator, base, guard);
      if (common.is_one()) break;
      numerator.divide(common, guard);
      big_int rest = base;
      rest.divide(common, guard);
      ++left[rest];
    }
    left[base] += times;
  }
  return product_of_powers(left, guard);
}

/// `number` over 10^places.
std::string with_point(const big_int& number, std::size_t places, watchdog& guard) {
  std::string text = number.decimal(guard);
  if (places == 0) return text;
  const std::size_t start = number.negative() ? 1 : 0;
  if (text.size() <= start + places) text.insert(start, start + places + 1 - text.size(), '0');
  text.insert(text.size() - places, 1, '.');
  text.resize(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string rounded(big_int numerator, const big_int& denominator, watchdog& guard) {
  const auto leading = static_cast<long>(std::floor(numerator.log10() - denominator.log10()));
  const std::size_t places = std::max(1L, least_rounded_digits - leading);
  const bool negative = numerator.negative();
  if (negative) numerator.negate();
  numerator.multiply(big_int::power(10, places, guard), guard);
  big_int rest = numerator.divide(denominator, guard);
  if (denominator < (rest <<= 1)) numerator += 1;
  if (negative) numerator.negate();
  return with_point(numerator, places, guard);
}

/// From the digits, since the difference of two large logarithms would lose precision.
double log10_of(std::string_view text) {
  constexpr std::size_t digits_that_matter = 20;
  const std::size_t first = text.find_first_of("123456789");
  if (first == text.npos) return -HUGE_VAL;
  const std::size_t point = std::min(text.find('.'), text.size());
  long double leading = 0;
  long double unit = 1;
  for (const char digit : text.substr(first, digits_that_matter)) {
    if (digit == '.') continue;
    leading += (digit - '0') * unit;
    unit /= 10;
  }
  const long exponent = static_cast<long>(point - first) - (first < point ? 1 : 0);
  return static_cast<double>(std::log10(leading) + exponent);
}

}  // namespace

model_count write_count(big_int sum, const weighting::scale& outside, const char* type,
                        watchdog& guard) {
  sum.multiply(product_of_powers(outside.above, guard), guard);
  if (sum.is_zero()) return {type, "0", "", -HUGE_VAL};
  const bool as_product = outside.doublings > most_doublings_written_out;
  if (!as_product) sum <<= outside.doublings;

  // The digits end unless the denominator has other primes than those of 10.
  std::uint64_t twos = 0;
  std::uint64_t fives = 0;
  power_list others;
  for (const auto& [base, times] : outside.below) {
    big_int rest = base;
    twos += times * take_out(2, rest, guard);
    fives += times * take_out(5, rest, guard);
    others[rest] += times;
  }
  big_int denominator = cancel(sum, others, guard);
  model_count count{type, "", "", 0};
  if (denominator.is_one()) {
    const std::uint64_t places = std::max(twos, fives);
    sum <<= places - twos;
    sum.multiply(big_int::power(5, places - fives, guard), guard);
    count.decimal = with_point(sum, places, guard);
  } else {
    denominator.multiply(cancel(sum, {{2, twos}, {5, fives}}, guard), guard);
    count.decimal = rounded(sum, denominator, guard);
    count.quotient = sum.decimal(guard) + '/' + denominator.decimal(guard);
  }
  count.log10 = log10_of(count.decimal);
  if (as_product) {
    const std::string power = "*2^" + std::to_string(outside.doublings);
    count.decimal += power;
    if (!count.quotient.empty()) count.quotient += power;
    count.log10 += static_cast<double>(std::log10(2.0L) * outside.doublings);
  }
  return count;
}

}  // namespace bj
