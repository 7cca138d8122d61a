#include <sys/stat.h>

#include "skeleton/records.h"
#include "skeleton/store_error.h"
#include "tests/skeleton/processes.h"
#include "tests/skeleton/samples.h"

namespace bj::testing {
namespace {

constexpr std::uint32_t samples_to_save = 200;

upkeep_report salvage_into(const test_root& target, const std::string& path) {
  watchdog guard;
  return import_skeleton(target.path, path, {}, guard);
}

/// Whether the lemma's row lies unharmed in `bytes`.
bool has_row(const std::string& bytes, const lemma& proved) {
  const std::string row =
      encode_names({proved.name}) + encode_facts(proved) + encode_clauses(proved);
  return bytes.find(row) != std::string::npos;
}

}  // namespace

TEST_CASE("every record that still checks comes in, whatever else is destroyed") {
  test_root source;
  source.fill(0, samples_to_save);
  std::string bytes = read_file(source.file());
  const std::size_t pages = bytes.size() / skeleton_page_bytes;
  const auto wipe = [&](std::size_t page, std::size_t length) {
    bytes.replace(page * skeleton_page_bytes, length, length, '\0');
  };
  bool all_is_left = true;
  SECTION("the header") { wipe(0, 100); }
  SECTION("the format's number") { bytes[60] = 1; }
  SECTION("the schema") { wipe(0, skeleton_page_bytes); }
  SECTION("the header of each page") {
    for (std::size_t page = 1; page < pages; ++page) wipe(page, 12);
  }
  SECTION("every third page") {
    for (std::size_t page = 1; page < pages; page += 3) wipe(page, skeleton_page_bytes);
    all_is_left = false;
  }
  SECTION("the last third") {
    bytes.resize(bytes.size() * 2 / 3 + 17);
    all_is_left = false;
  }
  write_file(source.file(), bytes);

  test_root target;
  const upkeep_report report = salvage_into(target, source.path);
  CHECK_FALSE(report.whole());
  skeleton store(target.options());
  std::uint64_t left = 0;
  for (std::uint32_t number = 0; number < samples_to_save; ++number) {
    const sample saved(number);
    const bool unharmed = has_row(bytes, *saved.proved);
    left += unharmed ? 1 : 0;
    REQUIRE((store.find(saved.proved->name) != nullptr) == unharmed);
    if (all_is_left) REQUIRE(saved.parts_in(store) == sample::parts);
  }
  CHECK(left > 0);
  CHECK(report["lemmas"] == left);
  CHECK(target.verify().whole());
  CHECK((read_file(source.file()) == bytes));
}

TEST_CASE("records of many pages are saved, from the file and from a log that has lost its file") {
  test_root source;
  const std::array<sample, 2> large{sample(1, 30'000), sample(2, 40'000)};
  {
    skeleton store(source.options());
    large[0].save_to(store);
  }
  REQUIRE(status_of(start_child([&]() -> bool {
            skeleton store(source.options());
            large[1].save_to(store);
            _exit(store.flush() ? 0 : 1);
          })) == 0);
  const bool file_is_lost = GENERATE(false, true);
  write_file(source.file(), file_is_lost ? "" : read_file(source.file()).replace(0, 4, "oops"));
  if (!file_is_lost)
    write_file(source.file() + "-wal", read_file(source.file() + "-wal").replace(0, 4, "oops"));

  test_root target;
  CHECK_FALSE(salvage_into(target, source.file()).whole());
  skeleton store(target.options());
  if (!file_is_lost) CHECK(large[0].parts_in(store) == sample::parts);
  CHECK(large[1].parts_in(store) == sample::parts);
}

TEST_CASE("a flipped byte in the log is noticed, and the writes after it are saved") {
  test_root source;
  source.fill(0, 1);
  skeleton store(source.options());
  for (std::uint32_t number = 1; number < 10; ++number) {
    sample(number).save_to(store);
    REQUIRE(store.flush());
  }
  REQUIRE(source.verify().whole());
  std::string log = read_file(source.file() + "-wal");
  // What a kill leaves is no damage.
  write_file(source.file() + "-wal", log.substr(0, log.size() - 20'000));
  REQUIRE(source.verify().whole());
  log[GENERATE(1, 17, 40, 5000, 200'000)] ^= 1;
  write_file(source.file() + "-wal", log);
  CHECK_FALSE(source.verify().whole());
  test_root target;
  CHECK_FALSE(salvage_into(target, source.path).whole());
  CHECK(target.whole_samples(0, 10) == 10);
}

TEST_CASE("a file with nothing to save is an error") {
  test_root source;
  source.fill(0, 1);
  write_file(source.file(), std::string(50'000, 'L'));
  CHECK_THROWS_WITH(salvage_into(test_root(), source.path), Catch::Contains("is not a skeleton"));
}

}  // namespace bj::testing
