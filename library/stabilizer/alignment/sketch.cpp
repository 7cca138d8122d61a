#include "library/stabilizer/alignment/sketch.h"

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "library/formula/occurrences.h"
#include "library/formula/random.h"
#include "library/stabilizer/alignment/outline.h"

namespace bj {
namespace {

/// An edit reaches a variable with more occurrences too easily, and would show in too many others.
constexpr std::uint32_t most_telling_occurrences = 40;
constexpr std::size_t minima_per_band = 2;

constexpr std::size_t num_fine_bands = 12;

/// Of each variable that occurs.
struct variable_looks {
  std::vector<std::uint64_t> alone;
  std::vector<std::uint64_t> with_neighbours;
};

variable_looks looks_of(const cnf& formula, watchdog& guard) {
  std::vector<std::uint32_t> counts(formula.num_vars());
  std::vector<std::uint64_t> own(formula.num_codes());
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    const std::uint64_t length = mix(clause.size());
    for (const quanton literal : clause) {
      ++counts[literal.var()];
      own[literal.code()] += length;
    }
  });
  const auto is_hub = [&](std::size_t var) { return counts[var] > most_telling_occurrences; };
  for (std::size_t code = 0; code < own.size(); ++code) {
    own[code] = is_hub(code / 2) ? 1 : mix(own[code]);
  }
  std::vector<std::uint64_t> around(formula.num_codes());
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    std::uint64_t sum = 0;
    for (const quanton literal : clause) sum += own[literal.code()];
    sum = mix(sum);
    for (const quanton literal : clause) around[literal.code()] += sum;
  });
  variable_looks looks;
  for (std::size_t var = 0; var < counts.size(); ++var) {
    if (counts[var] == 0) continue;
    const std::uint64_t size = mix(std::bit_width(counts[var]));
    looks.alone.push_back(is_hub(var) ? size : own[2 * var] + own[2 * var + 1]);
    looks.with_neighbours.push_back(is_hub(var) ? size
                                                : mix(around[2 * var]) + mix(around[2 * var + 1]));
  }
  guard.poll(2 * counts.size());
  return looks;
}

void fill_bands(std::span<const std::uint64_t> looks, std::span<std::uint64_t> bands,
                watchdog& guard) {
  std::vector<std::uint64_t> minima(minima_per_band * bands.size(), ~std::uint64_t{0});
  // Each copy of a look counts by itself, since a regular circuit has few different ones.
  std::unordered_map<std::uint64_t, std::uint64_t> copies;
  for (const std::uint64_t look : looks) {
    guard.poll(4);
    const std::uint64_t hash = mix(look + copies[look]++);
    std::uint64_t& least = minima[hash % minima.size()];
    least = std::min(least, hash);
  }
  for (std::size_t at = 0; at < minima.size(); ++at) {
    std::uint64_t& band = bands[at / minima_per_band];
    band = mix(band + at + bands.size()) + minima[at];
  }
}

}  // namespace

sketch sketch_of(const cnf& formula, watchdog& guard) {
  const variable_looks looks = looks_of(outline_of(formula, guard), guard);
  sketch bands{};
  fill_bands(looks.with_neighbours, std::span(bands).first(num_fine_bands), guard);
  fill_bands(looks.alone, std::span(bands).subspan(num_fine_bands), guard);
  return bands;
}

std::array<std::uint64_t, 8> size_classes(const cnf& formula, watchdog& guard) {
  // The constant term keeps a rare length from mattering.
  std::array<std::uint64_t, 3> counts{};
  counts.fill(16 + formula.size() / 8);
  for (const clause_view clause : formula)
    ++counts[std::clamp<std::size_t>(clause.size(), 2, 4) - 2];
  guard.poll(formula.size() / 4);
  std::array<std::uint64_t, 8> hashes{};
  for (std::size_t length = 0; length < counts.size(); ++length) {
    // Two steps make a class. Its neighbour is the class that this step borders on.
    std::uint64_t step = 0;
    for (std::uint64_t bound = 16; bound <= counts[length]; bound += bound / 8) ++step;
    for (std::size_t corner = 0; corner < hashes.size(); ++corner) {
      const std::uint64_t near = (corner >> length & 1) == 0 ? step
                                 : step % 2 == 0             ? step - 1
                                                             : step + 1;
      hashes[corner] = mix(hashes[corner] + near / 2);
    }
  }
  return hashes;
}

}  // namespace bj
