#include <algorithm>
#include <catch2/catch.hpp>
#include <map>
#include <set>
#include <sstream>

#include "tests/proof/proof_files.h"
#include "tests/support/compress.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"

namespace bj::testing::lrat_checking {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using namespace std::string_literals;
using numbers = std::vector<long>;

constexpr const char* square = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
constexpr const char* square_proof = "5 1 0 1 2 0\n6 0 5 3 4 0\n";
/// It has models, and the clause [1] is RAT but does not follow.
constexpr const char* loose = "p cnf 5 5\n-1 2 0\n-1 3 0\n2 4 0\n2 -4 0\n3 5 0\n";
constexpr const char* steps_hold = "the proof ends without the empty clause";

struct step {
  /// 0 for a deletion.
  long id;
  numbers literals;
  numbers ids;
};

std::string encoded(const std::vector<step>& steps, bool binary) {
  std::string bytes;
  const auto put = [&](long number) {
    if (!binary) {
      bytes += std::to_string(number) + ' ';
      return;
    }
    std::uint64_t code = 2 * static_cast<std::uint64_t>(std::labs(number)) + (number < 0 ? 1 : 0);
    for (; code > 127; code /= 128) bytes += static_cast<char>(128 + code % 128);
    bytes += static_cast<char>(code);
  };
  for (const auto& [id, literals, ids] : steps) {
    if (id == 0) {
      bytes += binary ? "d" : "1 d ";
    } else {
      if (binary) bytes += 'a';
      put(id);
      std::ranges::for_each(literals, put);
      put(0);
    }
    std::ranges::for_each(ids, put);
    put(0);
    if (!binary) bytes.back() = '\n';
  }
  return bytes;
}

std::string binary_of(const std::string& text) {
  std::vector<step> steps;
  std::istringstream words(text);
  const auto list = [&] {
    numbers read;
    for (long number = 0; words >> number && number != 0;) read.push_back(number);
    return read;
  };
  for (long id = 0; words >> id >> std::ws;) {
    if (words.peek() == 'd') {
      words.ignore();
      steps.push_back({0, {}, list()});
    } else {
      steps.push_back({id, list(), list()});
    }
  }
  return encoded(steps, true);
}

std::string said(const std::string& dimacs, const std::string& proof) {
  const check_result result = check(instance_of(dimacs), proof);
  return (result.verified ? "verified: " : "") + result.message;
}

std::string success(int added, int deleted, const std::string& format = "LRAT") {
  return "verified: " + format + " proof, clauses added: " + std::to_string(added) +
         ", deleted: " + std::to_string(deleted);
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int done = 0; done < times; ++done) all += text;
  return all;
}

using database = std::map<long, numbers>;

/// Appends each clause that becomes unit or false to `hints`, and tells whether one became false.
bool propagates(const database& clauses, std::set<long>& falsified, numbers& hints) {
  for (std::size_t before = 0; before != hints.size() + 1;) {
    before = hints.size() + 1;
    for (const auto& [id, clause] : clauses) {
      std::set<long> open(clause.begin(), clause.end());
      std::erase_if(open, [&](long literal) { return falsified.contains(literal); });
      if (open.size() > 1 || (!open.empty() && falsified.contains(-*open.begin()))) continue;
      hints.push_back(id);
      if (open.empty()) return true;
      falsified.insert(-*open.begin());
    }
  }
  return false;
}

numbers hints_for(const database& clauses, const numbers& added) {
  numbers hints;
  std::set<long> falsified(added.begin(), added.end());
  if (propagates(clauses, falsified, hints) || added.empty()) return hints;
  for (const auto& [id, clause] : clauses) {
    if (std::ranges::count(clause, -added[0]) == 0) continue;
    std::set<long> more(clause.begin(), clause.end());
    more.erase(-added[0]);
    more.insert(falsified.begin(), falsified.end());
    if (std::ranges::any_of(more, [&](long literal) { return more.contains(-literal); })) continue;
    hints.push_back(-id);
    propagates(clauses, more, hints);
  }
  return hints;
}

/// The sample's DRAT proof with hints, found naively, and with gaps between the ids.
std::vector<step> lrat_steps_of(const sample_proof& sample, random_source& random) {
  database clauses;
  long id = 0;
  for (const clause_view clause : sample.formula.clauses) {
    numbers& named = clauses[++id];
    for (const quanton literal : clause) named.push_back(sample.formula.user_literal(literal));
  }
  std::vector<step> steps;
  for (const drat_step& drat : steps_of(proof_folder().drat_of(sample))) {
    if (!drat.deletion) {
      id += 1 + random.below(3);
      steps.push_back({id, drat.literals, hints_for(clauses, drat.literals)});
      clauses[id] = drat.literals;
      continue;
    }
    const auto found = std::ranges::find_if(clauses, [&](const auto& entry) {
      return std::ranges::is_permutation(entry.second, drat.literals);
    });
    if (found == clauses.end()) continue;
    steps.push_back({0, {}, {found->first}});
    clauses.erase(found);
  }
  return steps;
}

/// One sign is flipped, so that the clauses keep their ids.
instance flipped(const instance& formula, random_source& random) {
  instance changed = formula;
  changed.clauses = cnf(formula.clauses.num_vars());
  std::size_t left = random.below(formula.clauses.num_literals());
  for (const clause_view clause : formula.clauses) {
    for (const quanton literal : clause) changed.clauses.push(literal ^ (left-- == 0));
    changed.clauses.close();
  }
  return changed;
}

void forge(std::vector<step>& steps, std::size_t position, random_source& random) {
  step& chosen = steps[position];
  numbers& list = random.coin() ? chosen.literals : chosen.ids;
  const auto place = list.begin() + random.below(list.size());
  const long other = 1 + random.below(random.coin() ? 12 : 100);
  const std::uint32_t kind = list.empty() ? random.below(3) : random.below(8);
  if (kind == 0) list.insert(place, random.coin() ? other : -other);
  if (kind == 1) chosen.id = other;
  if (kind == 3) *place = -*place;
  if (kind == 4) *place = other;
  if (kind == 5) std::swap(*place, list[0]);
  if (kind == 6) list.erase(place);
  if (kind == 7) list.erase(place, list.end());
  if (kind == 2) steps.insert(steps.begin() + static_cast<long>(position), {0, {}, {other}});
}

}  // namespace

TEST_CASE("right LRAT is accepted, as text and in binary") {
  const auto [proof, added, deleted] = GENERATE(table<std::string, int, int>({
      {square_proof, 2, 0},
      {"4 d 0\n5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n", 2, 2},
      {"5 1 1 0 1 2 0\n6 0 5 5 3 4 1 0\n", 2, 0},
      {"4611686018427387904 1 0 1 2 0\n7 0 4611686018427387904 3 4 0\n", 2, 0},
      {"5 1 0 1 2 0\n5 d 1 1 99 0\n1 0 5 3 4 0\n", 2, 3},
      {"5 2 -2 0 0\n6 1 0 1 2 0\n7 0 6 3 4 0\n", 3, 0},
      {"5 9007199254740992 0 0\n6 1 0 1 2 0\n7 0 6 3 4 0\n", 3, 0},
      {"5 3 -1 0 0\n6 -3 1 0 -5 0\n7 3 0 5 1 2 0\n8 0 7 6 3 4 0\n", 4, 0},
      {"5 1 0 -4 1 2 -3 2 1 0\n6 0 5 3 4 0\n", 2, 0},
  }));
  CAPTURE(proof);
  CHECK(said(square, proof) == success(added, deleted));
  CHECK(said(square, binary_of(proof)) == success(added, deleted));
}

TEST_CASE("LRAT is read as editors and compressors write it") {
  const std::string plain = square_proof;
  const std::string proof = GENERATE_COPY(values<std::string>(
      {"\xEF\xBB\xBF" + plain, "c note\r\n\r\n 5\t1 0  1 2 0 c why\r\n6 0 5 3 4 0",
       "5 1 0 1 2 0 6 0 5 3 4 0", "5 1 0\n1 2 0\n6 0\n5 3 4 0\n", plain + "s UNSATISFIABLE\n",
       repeated("c a long preamble\n", 100'000) + plain, compress_as(compression::gzip, plain),
       compress_as(compression::xz, binary_of(plain))}));
  CHECK(said(square, proof) == success(2, 0));
}

TEST_CASE("LRAT counts the formula's clauses as they are written") {
  CHECK(said("p cnf 9 5\n9 -9 0\n7 7 0\n7 7 0\n-7 9 9 0\n-9 -7 0\n", "6 0 3 4 5 0\n") ==
        success(1, 0));
  CHECK(said("p cnf 1 2\n1 0\n0\n", "2 d 1 0\n3 0 2 0\n") == success(1, 1));
  CHECK(said("p cnf 1 2\n1 0\n0\n", "2 d 1 0\n") == "verified: the formula has an empty clause");
  CHECK_THAT(said("p cnf 1 2\n1 -1 0\n-1 0\n", "3 0 2 1 0\n"), Contains("does not follow"));
}

TEST_CASE("the LRAT checker says where a proof is wrong") {
  const auto [proof, failing, message] = GENERATE(table<std::string, int, std::string>({
      {"5 0 1 2 0\n", 1, "the clause [] does not follow from its hints: clause 1, [1, 2], is"},
      {"5 0 0\n", 1, "the clause [] does not follow from its hints"},
      {"5 0 99 0\n", 1, "the hint 99 is not a live clause"},
      {"5 1 0 1 0\n6 0 5 3 4 0\n", 1, "the clause [1] does not follow from its hints, and is not"},
      {"5 1 0 1 2 0\n6 0 3 5 4 0\n", 2, "clause 3, [-1, 2], is neither unit nor false"},
      {"5 1 0 1 2 0\n6 0 5 3 0\n", 2, "the clause [] does not follow"},
      {"5 1 0 1 2 0\n6 0 5 3 -4 0\n", 2, "the clause [] does not follow"},
      {"5 1 0 1 2 0\n6 0 6 0\n", 2, "the hint 6 is not a live clause"},
      {"5 1 0 1 2 0\n6 0 5 3 4 9 0\n", 2, "the hint 9 is not a live clause"},
      {"5 1 0 1 2 0\n5 d 3 0\n6 0 5 3 4 0\n", 3, "the hint 3 is not a live clause"},
      {"5 1 0 1 2 0\n5 0 5 3 4 0\n", 2, "the id 5 belongs to a clause that is still live"},
      {"4 1 0 1 2 0\n5 0 4 3 4 0\n", 1, "the id 4 belongs to a clause that is still live"},
      {"5 1 0 1 2 0\n-6 0 5 3 4 0\n", 2, "id must be positive"},
      {"5 1 0 1 2 0\n5 d -1 0\n", 2, "must be positive"},
      {"5 1 0 1 2 0\n4611686018427387905 0 5 3 4 0\n", 2, "a clause's id is too large"},
      {"5 1 0 1 2 0\n6 9007199254740993 0 0\n", 2, "a variable's number is too large"},
  }));
  CAPTURE(proof);
  const std::string number = std::to_string(failing);
  CHECK_THAT(said(square, proof),
             StartsWith("step " + number + ", line " + number + ": ") && Contains(message));
  CHECK_THAT(said(square, binary_of(proof)),
             StartsWith("step " + number + ": ") && Contains(message));
}

TEST_CASE("the LRAT reader says where a proof is broken") {
  const std::string text = "5 1 0 1 2 0\n";
  const std::string binary = binary_of(text);
  const auto [proof, message] = GENERATE_COPY(table<std::string, std::string>({
      {text, steps_hold},
      {text + "\n6 0 5 3", "step 2, line 3: the file ends in the middle of a step"},
      {text + "6 0 5 3x 4 0\n", "step 2, line 2: expected a clause's id or 0"},
      {text + "d 1 0\n", "step 2, line 2: an LRAT step must start with an id"},
      {text + "6 0 18446744073709551621 3 4 0\n", "step 2, line 2: a clause's id is too large"},
      {binary + "a\14\0\12"s, "step 2: the file ends in the middle of a step"},
      {binary + "x", "step 2: a step must start with a or d"},
      {binary + "a\14\0\1\0"s, "step 2: there is no clause 0"},
      {binary + "a\14\0\x8A"s + std::string(8, '\x80') + "\2\6\10\0"s,
       "step 2: a clause's id is too large"},
  }));
  CHECK(said(square, proof) == message);
}

TEST_CASE("a RAT step of LRAT must cover every live clause with the negated pivot") {
  const auto [proof, message] = GENERATE(table<std::string, std::string>({
      {"6 1 -5 0 -1 3 4 -2 0\n", "clause 2 has hints that end without a conflict"},
      {"6 1 5 0 -1 3 4 -2 5 0\n", steps_hold},
      {"6 1 5 0 -2 5 -1 3 4 0\n", steps_hold},
      {"6 1 5 0 5 -1 3 4 0\n", steps_hold},
      {"6 1 -3 0 -1 3 4 0\n", steps_hold},
      {"5 d 2 0\n6 1 0 -1 3 4 0\n", steps_hold},
      {"6 1 0 0\n", "clause 1 has no hints"},
      {"6 1 0 -1 3 4 0\n", "clause 2 has no hints"},
      {"6 1 0 -1 3 4 -1 3 4 0\n", "clause 2 has no hints"},
      {"6 1 0 -1 3 4 -3 4 0\n", "clause 3 does not have that literal's negation"},
      {"6 1 0 -1 3 4 -2 3 4 0\n", "clause 3, [2, 4], is neither unit nor false"},
      {"5 d 2 0\n6 1 0 -1 3 4 -2 0\n", "the hint -2 is not a live clause"},
      {"6 5 1 0 0\n7 -5 0 -5 0\n", "clause 5 has hints that end without a conflict"},
      // Clauses that come after the first RAT step count too, also under an id that was in use.
      {"6 1 -2 -3 0 0\n7 6 0 0\n8 -6 0 0\n", "clause 7 has no hints"},
      {"6 1 -2 -3 0 0\n6 d 5 0\n5 6 0 0\n8 -6 0 0\n", "clause 5 has no hints"},
      {"6 1 -2 -3 0 0\n6 d 1 0\n1 6 0 0\n8 1 -3 0 0\n", steps_hold},
      // A fresh variable is fresh again only when its last clause is gone.
      {"6 6 0 0\n6 d 6 0\n7 7 0 0\n8 -6 0 0\n", steps_hold},
      {"6 6 7 0 0\n7 6 0 0\n7 d 6 0\n8 8 0 0\n9 -6 0 0\n", "clause 7 has no hints"},
  }));
  CAPTURE(proof);
  CHECK_THAT(said(loose, proof), Contains(message));
  CHECK_THAT(said(loose, binary_of(proof)), Contains(message));
}

TEST_CASE("DRAT that looks like LRAT is still DRAT") {
  CHECK(said(square, "1 0 2 0\n0\n") == success(3, 0, "DRAT"));
  CHECK(said(square, "5 1 0 1 2 0\n6 0 1 0\n0\n") == success(5, 0, "DRAT"));
  CHECK(said(square, "5 0\n1 0\n0\n") == success(3, 0, "DRAT"));
  CHECK(said(square, "a\12\0a\2\0a\0"s) == success(3, 0, "DRAT"));
  CHECK(said("p cnf 1 2\n1 0\n-1 0\n", "0 d 1 0\n") == success(1, 0, "DRAT"));
  // This one is right in both formats.
  CHECK(said(square, square_proof + "1 0 0\n"s) == success(6, 0, "DRAT"));
  const std::string padding = "c " + std::string(200'000, '.') + '\n';
  CHECK(said(square, repeated("5 1 0 1 2 0\n" + padding, 10) + "1 0\n0\n") ==
        success(22, 0, "DRAT"));
  CHECK(said(square, "d 7 c " + repeated("\xC3\xA9", 3000) + "\n0 1 0 0\n") ==
        success(2, 1, "DRAT"));
  CHECK(said(square, "d 7 0 1 0 0 " + repeated("\xC3\xA9", 3000)) == success(2, 1, "DRAT"));
}

TEST_CASE("wrong DRAT that looks like LRAT gets the messages of DRAT") {
  const std::string proof = GENERATE(
      values<std::string>({"1 0 2 0\n", "1 0 2 0\n0\n", "1 0 2 0\n3 0 4 0\n0\n", "9 0\n1 0\n0\n",
                           "9 0 1 0 0\n", "0\nd 1 0\n", "a\22\0a\2\0a\0"s, "a\2\0x\0"s}));
  CAPTURE(proof);
  CHECK_THAT(said(loose, proof), Contains("does not follow by unit propagation"));
}

TEST_CASE("LRAT is recognised whatever its first step is") {
  // The formula's last clauses are the units [3] and [-3].
  const auto padded = [](int clauses) {
    return "p cnf 3 " + std::to_string(clauses) + '\n' + repeated("1 2 0\n", clauses - 2) +
           "3 0\n-3 0\n";
  };
  const bool binary = GENERATE(false, true);
  // In binary, the hint 50 is the letter d.
  CHECK(said(padded(51), encoded({{52, {1}, {50, 51}}, {53, {}, {50, 51}}}, binary)) ==
        success(2, 0));
  CHECK(said(padded(51), encoded({{52, {}, {50, 51}}}, binary)) == success(1, 0));
  constexpr long size = 400'000;
  const step last{size + 2, {}, {size - 1, size}};
  step deletion{0, {}, {}};
  step addition{size + 1, {}, {}};
  for (long id = 1; id < size - 1; ++id) {
    deletion.ids.push_back(id);
    addition.literals.push_back(id + 3);
  }
  addition.ids = last.ids;
  CHECK(said(padded(size), encoded({deletion, last}, binary)) == success(1, size - 2));
  CHECK(said(padded(size), encoded({addition, last}, binary)) == success(2, 0));
}

TEST_CASE("a long LRAT proof is checked to its end, unless a limit stops it") {
  constexpr long rounds = 60'000;
  std::vector<step> steps;
  for (long id = 5; id < 5 + rounds; ++id) steps.push_back({id << 20, {1, id}, {1, 2}});
  // In another order than they came, which moves the others around in the table.
  for (long done = 1; done < rounds; ++done) {
    steps.push_back({0, {}, {(5 + done * 7919 % rounds) << 20}});
    steps.push_back({5, {1}, {1, 2, (5 + (done + 1) * 7919 % rounds) << 20}});
    steps.push_back({0, {}, {5}});
  }
  steps.push_back({5, {1}, {1, 2}});
  steps.push_back({6, {}, {5, 3, 4}});
  const bool binary = GENERATE(false, true);
  CHECK(said(square, encoded(steps, binary)) == success(2 * rounds + 1, 2 * rounds - 2));
  watchdog guard(
      [asked = 0]() mutable { return ++asked < 40 ? stop_reason::none : stop_reason::time; });
  CHECK_THROWS_AS(check_proof_bytes(instance_of(square), encoded(steps, binary), guard), stopped);
  steps.back().ids.push_back(6 << 20);
  CHECK_THAT(said(square, encoded(steps, binary)), Contains("6291456 is not a live clause"));
}

TEST_CASE("no LRAT proof is accepted for a satisfiable near miss, however it is patched") {
  int satisfiable = 0;
  int rat_steps = 0;
  for (int seed = 0; seed < scaled(40); ++seed) {
    CAPTURE(seed);
    random_source random(seed);
    const bool binary = random.coin();
    const sample_proof sample = pigeonhole_proof(3 + seed % 2, seed % 4 > 1, random);
    std::vector<step> steps = lrat_steps_of(sample, random);
    const check_result genuine = check(sample.formula, encoded(steps, binary));
    REQUIRE_THAT(genuine.message, StartsWith("LRAT proof"));
    rat_steps += static_cast<int>(std::ranges::count_if(steps, [](const step& each) {
      return std::ranges::any_of(each.ids, [](long id) { return id < 0; });
    }));
    const instance target = flipped(sample.formula, random);
    if (oracle(target.clauses) != verdict::satisfiable) continue;
    ++satisfiable;
    // The step that fails is changed, and a change is kept if the checker then gets further.
    std::size_t failing = 0;
    for (int attempt = 0; attempt < 300; ++attempt) {
      std::vector<step> forged = steps;
      if (attempt > 0) forge(forged, failing, random);
      const check_result result = check(target, encoded(forged, binary));
      REQUIRE_FALSE(result.verified);
      if (!result.message.starts_with("step ")) continue;
      const std::size_t reached = std::stoul(result.message.substr(5)) - 1;
      if (reached >= forged.size() || forged.size() - reached >= steps.size() - failing) continue;
      failing = reached;
      steps = forged;
    }
  }
  CHECK(satisfiable > scaled(20));
  CHECK(rat_steps > 0);
}

}  // namespace bj::testing::lrat_checking
