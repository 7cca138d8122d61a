#include "programs/generate/families.h"

#include <stdexcept>
#include <string>

#include "programs/generate/disguise.h"
#include "programs/generate/family_groups.h"
#include "programs/generate/formula_builder.h"

namespace bj::generate {
namespace {

const family& family_named(std::string_view name) {
  std::string known;
  for (const family& candidate : families()) {
    if (candidate.name == name) return candidate;
    known.append(known.empty() ? "" : ", ").append(candidate.name);
  }
  throw std::invalid_argument("there is no family '" + std::string(name) + "'; there are " + known);
}

void check_sizes(const family& kind, size_list sizes) {
  if (sizes.size() != kind.parameters.size()) {
    throw std::invalid_argument("wrong number of sizes for '" + usage(kind) + "'");
  }
  for (std::size_t position = 0; position < sizes.size(); ++position) {
    const auto& [name, least, most] = kind.parameters[position];
    if (sizes[position] < least || sizes[position] > most) {
      throw std::invalid_argument(std::string(name) + " must be from " + std::to_string(least) +
                                  " to " + std::to_string(most) + ", not " +
                                  std::to_string(sizes[position]));
    }
  }
}

}  // namespace

const std::vector<family>& families() {
  static const std::vector<family> all = [] {
    std::vector<family> joined;
    for (const auto& group :
         {pigeonhole_families(), placement_families(), graph_families(), arithmetic_families()}) {
      joined.insert(joined.end(), group.begin(), group.end());
    }
    return joined;
  }();
  return all;
}

std::string usage(const family& kind) {
  std::string text(kind.name);
  for (const parameter& size : kind.parameters) text.append(" ").append(size.name);
  return text;
}

cnf make_formula(std::string_view name, const std::vector<long>& sizes, const options& how) {
  const family& kind = family_named(name);
  check_sizes(kind, sizes);
  random_source random(how.seed);
  formula_builder out(random);
  kind.build(out, sizes);
  cnf formula = add_dirt(out.take(), how.dirt_percent, random);
  if (how.plain) return formula;
  return disguise(formula, random);
}

}  // namespace bj::generate
