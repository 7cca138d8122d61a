#include <algorithm>
#include <iostream>

#include "library/io/dimacs_writer.h"
#include "programs/ben_jose/commands.h"
#include "programs/generate/families.h"

namespace bj::programs {

exit_status generate_command(const request& asked) {
  const generate::options how{
      .seed = asked.seed, .plain = asked.plain, .dirt_percent = asked.dirt_percent};
  write_dimacs(std::cout, generate::make_formula(asked.family, asked.sizes, how));
  return success;
}

std::string families_help() {
  constexpr std::size_t help_column = 42;
  std::string text = "Families:";
  for (const generate::family& family : generate::families()) {
    std::string usage = "  " + generate::usage(family) + ' ';
    usage.resize(std::max(usage.size(), help_column), ' ');
    text.append("\n").append(usage).append(family.help);
  }
  return text;
}

}  // namespace bj::programs
