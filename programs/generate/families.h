#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "library/formula/cnf.h"

namespace bj::generate {

class formula_builder;

/// One size that a family takes.
struct parameter {
  /// In capitals, as help shows it.
  std::string_view name;
  long least = 1;
  long most = 0;
};

/// A kind of benchmark formula.
struct family {
  std::string_view name;
  std::vector<parameter> parameters;
  /// One line: the story, and the answer where it is known.
  std::string_view help;
  void (*build)(formula_builder& out, std::span<const long> sizes);
};

const std::vector<family>& families();

/// The name and the parameters, such as "counting ITEMS PART".
std::string usage(const family& kind);

struct options {
  /// Drives the family's own random choices, the dirt and the disguise.
  std::uint64_t seed = 1;
  /// Leaves out the disguise.
  bool plain = false;
  /// How many clauses add_dirt() adds for each hundred.
  std::uint32_t dirt_percent = 0;
};

/// Throws std::invalid_argument, with a message for the user, if there is no such family, the sizes
/// do not suit it, or the formula would be too large.
cnf make_formula(std::string_view name, const std::vector<long>& sizes, const options& how = {});

}  // namespace bj::generate
