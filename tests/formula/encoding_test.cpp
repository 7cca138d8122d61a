#include "library/formula/encoding.h"

#include <catch2/catch.hpp>

#include "library/formula/digest.h"
#include "tests/support/oracle.h"

namespace bj::testing {

TEST_CASE("SHA-256 gives the value in FIPS 180") {
  CHECK(to_hex(sha256("abc")) ==
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST_CASE("a formula survives encoding, and a cut encoding is refused") {
  random_source random(1);
  for (int round = 0; round < 100; ++round) {
    const cnf formula = random_formula(random, 1 + random.below(100'000), random.below(30), 0, 6);
    const std::string bytes = encode(formula);
    REQUIRE((decode_cnf(bytes) == formula));
    REQUIRE_FALSE(decode_cnf(bytes.substr(0, random.below(bytes.size()))).has_value());
    REQUIRE_FALSE(decode_cnf(bytes + '\0').has_value());
  }
}

}  // namespace bj::testing
