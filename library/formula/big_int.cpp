#include "library/formula/big_int.h"

#include <gmp.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <new>
#include <type_traits>
#include <utility>

namespace bj {
namespace {

using big_word = big_int::word;
using word_span = std::span<const big_word>;
static_assert(std::is_same_v<big_word, mp_limb_t> && GMP_NAIL_BITS == 0);

constexpr std::size_t bits_per_word = std::numeric_limits<big_word>::digits;
constexpr std::size_t digits_per_word = std::numeric_limits<big_word>::digits10;
constexpr big_word decimal_word = [] {
  big_word value = 1;
  for (std::size_t digit = 0; digit < digits_per_word; ++digit) value *= 10;
  return value;
}();

/// GMP multiplies two numbers of this many words in some tens of milliseconds.
constexpr std::size_t longest_piece = std::size_t{1} << 16;
/// Up to this many words, GMP keeps its scratch space on the stack.
constexpr std::size_t longest_on_stack = 200;
/// Beyond that it takes from the heap, though under half as many words as this for each word of
/// the operands.
constexpr std::size_t scratch_per_word = 12;
/// Shorter texts are converted a word at a time.
constexpr std::size_t longest_plain_text = 32 * digits_per_word;

/// Throws std::bad_alloc where GMP would abort.
void require_scratch(std::size_t operand_words) {
  constexpr std::size_t for_the_allocator = 256 << 10;
  void* const volatile room =
      std::malloc(scratch_per_word * sizeof(big_word) * operand_words + for_the_allocator);
  if (room == nullptr) throw std::bad_alloc();
  std::free(room);
}

ticks ticks_to_multiply(std::size_t longer, std::size_t shorter) {
  return 1 + longer * std::min<std::size_t>(shorter, 400) / 8;
}

int compare_magnitudes(word_span one, word_span other) {
  if (one.size() != other.size()) return one.size() < other.size() ? -1 : 1;
  return mpn_cmp(one.data(), other.data(), std::ssize(one));
}

void multiply_pieces(big_word* product, word_span longer, word_span shorter, watchdog& guard) {
  if (longer.size() < shorter.size()) std::swap(longer, shorter);
  guard.poll(ticks_to_multiply(longer.size(), shorter.size()));
  if (shorter.size() > longest_on_stack) require_scratch(longer.size() + shorter.size());
  mpn_mul(product, longer.data(), std::ssize(longer), shorter.data(), std::ssize(shorter));
}

word_span piece_at(word_span words, std::size_t start) {
  return words.subspan(start, std::min(longest_piece, words.size() - start));
}

/// The powers of ten at which a text of `digits` digits is halved, and its halves are, the largest
/// last. The first has `longest_plain_text` zeros, and each has twice those of the one before.
std::vector<big_int> halving_powers(std::size_t digits, watchdog& guard) {
  std::vector<big_int> powers;
  for (std::size_t zeros = longest_plain_text; zeros < digits; zeros *= 2) {
    powers.push_back(powers.empty() ? big_int::power(10, zeros, guard) : powers.back());
    if (powers.size() > 1) powers.back().multiply(powers.back(), guard);
  }
  return powers;
}

/// The place in those powers for a text that is longer than `longest_plain_text`.
std::size_t halving_level(std::size_t digits) {
  return std::bit_width((digits - 1) / longest_plain_text) - 1;
}

/// Fills all of `text`, which is long enough for `value` and holds zeros.
// NOLINTNEXTLINE(misc-no-recursion): each call halves the text.
void write_digits(big_int value, std::span<char> text, const std::vector<big_int>& powers,
                  watchdog& guard) {
  if (text.size() > longest_plain_text) {
    const std::size_t level = halving_level(text.size());
    const std::size_t low = longest_plain_text << level;
    write_digits(value.divide(powers[level], guard), text.last(low), powers, guard);
    write_digits(std::move(value), text.first(text.size() - low), powers, guard);
    return;
  }
  const big_int base = decimal_word;
  for (std::size_t end = text.size(); !value.is_zero(); end -= std::min(end, digits_per_word)) {
    const big_int low = value.divide(base, guard);
    std::size_t at = end;
    for (big_word rest = low.is_zero() ? 0 : low.words()[0]; rest != 0; rest /= 10) {
      text[--at] = static_cast<char>('0' + rest % 10);
    }
  }
}

// NOLINTNEXTLINE(misc-no-recursion): each call halves the text.
big_int read_digits(std::string_view text, const std::vector<big_int>& powers, watchdog& guard) {
  big_int value;
  if (text.size() > longest_plain_text) {
    const std::size_t level = halving_level(text.size());
    const std::size_t high = text.size() - (longest_plain_text << level);
    value = read_digits(text.substr(0, high), powers, guard);
    value.multiply(powers[level], guard);
    value += read_digits(text.substr(high), powers, guard);
    return value;
  }
  while (!text.empty()) {
    const std::size_t length = (text.size() - 1) % digits_per_word + 1;
    big_word part = 0;
    for (const char digit : text.substr(0, length)) part = 10 * part + (digit - '0');
    if (!value.is_zero()) value.multiply(decimal_word, guard);
    value += part;
    text.remove_prefix(length);
  }
  return value;
}

}  // namespace

big_int& big_int::operator=(word value) {
  words_.clear();
  if (value != 0) words_.push_back(value);
  negative_ = false;
  return *this;
}

std::optional<big_int> big_int::from_decimal(std::string_view text, watchdog& guard) {
  const bool minus = text.starts_with('-');
  text.remove_prefix(minus ? 1 : 0);
  if (text.empty() || text.find_first_not_of("0123456789") != text.npos) return std::nullopt;
  big_int value = read_digits(text, halving_powers(text.size(), guard), guard);
  if (minus) value.negate();
  return value;
}

big_int big_int::power(const big_int& base, std::uint64_t exponent, watchdog& guard) {
  big_int value = 1;
  for (auto bit = std::bit_width(exponent); bit-- > 0;) {
    value.multiply(value, guard);
    if ((exponent >> bit & 1) != 0) value.multiply(base, guard);
  }
  return value;
}

bool big_int::operator<(const big_int& other) const {
  if (negative_ != other.negative_) return negative_;
  const int order = compare_magnitudes(words_, other.words_);
  return negative_ ? order > 0 : order < 0;
}

std::size_t big_int::bits() const {
  return is_zero() ? 0 : words_.size() * bits_per_word - std::countl_zero(words_.back());
}

double big_int::log10() const {
  const std::size_t ignored = words_.size() - std::min<std::size_t>(words_.size(), 3);
  long double leading = 0;
  for (std::size_t at = words_.size(); at-- > ignored;) {
    leading = std::ldexp(leading, bits_per_word) + words_[at];
  }
  return static_cast<double>(std::log10(leading) + std::log10(2.0L) * bits_per_word * ignored);
}

void big_int::assign(std::string_view bytes, bool negative) {
  words_.resize(bytes.size() / sizeof(word));
  if (!bytes.empty()) std::memcpy(words_.data(), bytes.data(), words_.size() * sizeof(word));
  negative_ = negative;
  trim();
}

std::string big_int::decimal(watchdog& guard) const {
  // A little over the decimal logarithm of 2.
  std::string text(bits() * 30'103 / 100'000 + 1, '0');
  write_digits(*this, text, halving_powers(text.size(), guard), guard);
  text.erase(0, std::min(text.find_first_not_of('0'), text.size() - 1));
  if (negative_) text.insert(text.begin(), '-');
  return text;
}

big_int& big_int::add(const big_int& other, bool other_negative) {
  if (other.is_zero()) return *this;
  const auto length = std::ssize(other.words_);
  const bool smaller = compare_magnitudes(words_, other.words_) < 0;
  if (smaller) words_.resize(length);
  word* const own = words_.data();
  if (negative_ == other_negative) {
    const word carry = mpn_add(own, own, std::ssize(words_), other.words_.data(), length);
    if (carry != 0) words_.push_back(carry);
  } else if (smaller) {
    mpn_sub_n(own, other.words_.data(), own, length);
    negative_ = other_negative;
  } else {
    mpn_sub(own, own, std::ssize(words_), other.words_.data(), length);
  }
  trim();
  return *this;
}

big_int& big_int::operator<<=(std::size_t places) {
  if (is_zero()) return *this;
  if (const unsigned within = places % bits_per_word; within != 0) {
    const word carry = mpn_lshift(words_.data(), words_.data(), std::ssize(words_), within);
    if (carry != 0) words_.push_back(carry);
  }
  words_.insert(words_.begin(), places / bits_per_word, 0);
  return *this;
}

void big_int::multiply(const big_int& factor, watchdog& guard) {
  negative_ = negative_ != factor.negative_;
  if (is_zero() || factor.is_zero()) {
    *this = 0;
  } else if (factor.words_.size() == 1 || words_.size() == 1) {
    const bool takes_factor = factor.words_.size() > 1;
    const word single = takes_factor ? words_[0] : factor.words_[0];
    if (takes_factor) words_ = factor.words_;
    guard.poll(ticks_to_multiply(words_.size(), 1));
    const word carry = mpn_mul_1(words_.data(), words_.data(), std::ssize(words_), single);
    if (carry != 0) words_.push_back(carry);
  } else if (std::vector<word> product(words_.size() + factor.words_.size());
             product.size() <= 2 * longest_piece) {
    multiply_pieces(product.data(), words_, factor.words_, guard);
    words_ = std::move(product);
  } else {
    std::vector<word> part(2 * longest_piece);
    for (std::size_t own = 0; own < words_.size(); own += longest_piece) {
      for (std::size_t theirs = 0; theirs < factor.words_.size(); theirs += longest_piece) {
        const word_span one = piece_at(words_, own);
        const word_span other = piece_at(factor.words_, theirs);
        multiply_pieces(part.data(), one, other, guard);
        const std::span<word> rest = std::span(product).subspan(own + theirs);
        mpn_add(rest.data(), rest.data(), std::ssize(rest), part.data(),
                std::ssize(one) + std::ssize(other));
      }
    }
    words_ = std::move(product);
  }
  trim();
}

big_int big_int::divide(const big_int& divisor, watchdog& guard) {
  const std::size_t length = divisor.words_.size();
  negative_ = negative_ != divisor.negative_;
  big_int rest;
  if (length == 1 && !is_zero()) {
    guard.poll(1 + words_.size() / 2);
    rest = mpn_divrem_1(words_.data(), 0, words_.data(), std::ssize(words_), divisor.words_[0]);
    trim();
    return rest;
  }
  rest.words_ = std::exchange(words_, {});
  if (rest.words_.size() >= length) words_.resize(rest.words_.size() - length + 1);
  // Long division, with a piece of the quotient for each digit.
  std::vector<word> digit;
  for (std::size_t end = words_.size(); end > 0;) {
    const std::size_t start = end - std::min(end, longest_piece / 2);
    const std::span<word> window = std::span(rest.words_).subspan(start);
    digit.resize(window.size() - length + 1);
    guard.poll(2 * ticks_to_multiply(window.size(), std::min(digit.size(), length)));
    if (window.size() > longest_on_stack) require_scratch(window.size() + length);
    mpn_tdiv_qr(digit.data(), window.data(), 0, window.data(), std::ssize(window),
                divisor.words_.data(), std::ssize(divisor.words_));
    std::copy_n(digit.begin(), end - start, words_.data() + start);
    rest.words_.resize(start + length);
    end = start;
  }
  trim();
  rest.trim();
  return rest;
}

void big_int::trim() {
  while (!words_.empty() && words_.back() == 0) words_.pop_back();
  negative_ = negative_ && !words_.empty();
}

big_int greatest_common_divisor(big_int one, big_int other, watchdog& guard) {
  while (!other.is_zero()) {
    big_int rest = one.divide(other, guard);
    one = std::exchange(other, std::move(rest));
  }
  if (one.negative()) one.negate();
  return one;
}

big_int product_of(std::vector<big_int> factors, watchdog& guard) {
  if (factors.empty()) return 1;
  for (std::size_t gap = 1; gap < factors.size(); gap *= 2) {
    for (std::size_t at = 0; at + gap < factors.size(); at += 2 * gap) {
      factors[at].multiply(std::exchange(factors[at + gap], {}), guard);
    }
  }
  return std::move(factors[0]);
}

}  // namespace bj
