#include "library/formula/big_int.h"

#include <gmpxx.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>

#include "library/formula/random.h"

namespace bj::testing {
namespace {

big_int from_gmp(const mpz_class& number) {
  big_int copy;
  copy.assign({reinterpret_cast<const char*>(mpz_limbs_read(number.get_mpz_t())),
               mpz_size(number.get_mpz_t()) * sizeof(mp_limb_t)},
              number < 0);
  return copy;
}

/// With long runs of equal bits, which is where carries go wrong.
mpz_class awkward_number(gmp_randstate_t state, std::size_t bits, bool negative) {
  mpz_class number;
  mpz_rrandomb(number.get_mpz_t(), state, bits);
  return negative ? -number : number;
}

/// Watches what GMP takes from the heap.
struct gmp_heap {
  gmp_heap() {
    bytes() = peak() = 0;
    mp_set_memory_functions(
        [](std::size_t size) {
          peak() = std::max(peak(), bytes() += size);
          return std::malloc(size);
        },
        nullptr,
        [](void* block, std::size_t size) {
          bytes() -= size;
          std::free(block);
        });
  }
  gmp_heap(const gmp_heap&) = delete;
  gmp_heap& operator=(const gmp_heap&) = delete;
  ~gmp_heap() { mp_set_memory_functions(nullptr, nullptr, nullptr); }

  static std::size_t& bytes() {
    static std::size_t held = 0;
    return held;
  }
  static std::size_t& peak() {
    static std::size_t most = 0;
    return most;
  }
};

}  // namespace

TEST_CASE("big integers compute as GMP's do") {
  random_source random(1);
  gmp_randstate_t state;
  gmp_randinit_default(state);
  watchdog guard;
  for (int round = 0; round < 3000; ++round) {
    // The last two are multiplied and divided in pieces.
    const std::uint32_t longest = round % 100 == 0 ? 60'000 : round % 2 == 0 ? 200 : 3000;
    const bool huge = round >= 2998;
    const mpz_class one =
        awkward_number(state, huge ? 9'000'000 : random.below(longest), random.coin());
    const mpz_class other = awkward_number(
        state, huge ? 4'500'000 / (round - 2997) : 1 + random.below(longest), random.coin());
    const auto gives = [&](const mpz_class& expected, const auto& change) {
      big_int value = from_gmp(one);
      change(value, from_gmp(other));
      return value == from_gmp(expected);
    };
    CAPTURE(round);
    REQUIRE(gives(one + other, [](big_int& value, const big_int& more) { value += more; }));
    REQUIRE(gives(one - other, [](big_int& value, const big_int& less) { value -= less; }));
    REQUIRE(
        gives(one * other, [&](big_int& value, const big_int& by) { value.multiply(by, guard); }));
    REQUIRE(
        gives(one / other, [&](big_int& value, const big_int& by) { value.divide(by, guard); }));
    REQUIRE(gives(abs(one % other), [&](big_int& value, const big_int& by) {
      big_int rest = value.divide(by, guard);
      value = std::move(rest);
    }));
    REQUIRE(
        gives(one << round % 130, [&](big_int& value, const big_int&) { value <<= round % 130; }));
    REQUIRE((from_gmp(one) < from_gmp(other)) == (one < other));
    if (huge) continue;
    REQUIRE((from_gmp(one).decimal(guard) == one.get_str()));
    REQUIRE((big_int::from_decimal(one.get_str(), guard) == from_gmp(one)));
    REQUIRE((greatest_common_divisor(from_gmp(one), from_gmp(other), guard) ==
             from_gmp(gcd(one, other))));
  }
  gmp_randclear(state);
  CHECK(big_int::power(7, 1000, guard).log10() == Approx(1000 * std::log10(7)).epsilon(1e-14));
  for (const char* const bad : {"", "-", "+1", "1 ", "1e3"}) {
    CHECK_FALSE(big_int::from_decimal(bad, guard));
  }
}

TEST_CASE("GMP takes nothing from the heap for small numbers, and a bounded share for large ones") {
  watchdog guard;
  const auto heap_for = [&](std::size_t longer, std::size_t shorter) {
    big_int value;
    big_int factor;
    value.assign(std::string(longer * sizeof(big_int::word), 'v'), false);
    factor.assign(std::string(shorter * sizeof(big_int::word), 'f'), false);
    const gmp_heap watch;
    big_int(value).multiply(factor, guard);
    if (longer <= 200 || shorter > 200) value.divide(factor, guard);
    return gmp_heap::peak();
  };
  for (std::size_t shorter = 1; shorter <= 200; shorter += 1 + shorter / 8) {
    for (const std::size_t longer : {shorter, 2 * shorter, 200UL, 700UL, 50'000UL}) {
      REQUIRE(heap_for(longer, shorter) == 0);
    }
  }
  for (const std::size_t shorter : {201, 2000, 9000, 40'000}) {
    for (const std::size_t times : {1, 2, 3}) {
      const std::size_t words = shorter * (times + 1);
      CHECK(heap_for(shorter * times, shorter) < 6 * words * sizeof(big_int::word));
    }
  }
  CHECK(heap_for(40'000, 40'000) > 0);
}

TEST_CASE("writing out a huge number can be stopped") {
  big_int huge = 1;
  huge <<= 1U << 24;
  watchdog guard([&] { return guard.spent() > 1'000'000 ? stop_reason::time : stop_reason::none; });
  CHECK_THROWS_AS(huge.decimal(guard), stopped);
  CHECK(guard.spent() < 4'000'000);
}

}  // namespace bj::testing
