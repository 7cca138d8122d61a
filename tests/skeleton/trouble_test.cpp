// Other processes, kills, and files that are full, locked, read-only, damaged or not ours.

#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <thread>

#include "skeleton/store_error.h"
#include "tests/skeleton/pretended_network.h"
#include "tests/skeleton/processes.h"
#include "tests/skeleton/samples.h"

namespace bj::testing {
namespace {

using namespace std::chrono_literals;

/// A run on a skeleton that cannot take writes: it still has what it saved, and flush() says so.
bool trains_in_memory(skeleton_options options, std::uint32_t first, std::uint32_t end) {
  skeleton store(std::move(options));
  bool as_expected = true;
  for (std::uint32_t number = first; number < end; ++number) {
    sample(number).save_to(store);
    if (number % 50 == 0) store.flush();
    as_expected &= sample(number).parts_in(store) == sample::parts;
  }
  return !store.flush() && as_expected;
}

}  // namespace

TEST_CASE("eight processes make and train one skeleton at once, and lose nothing") {
  test_root root;
  const pretended_network network(GENERATE(false, true));
  constexpr std::uint32_t processes = 8;
  constexpr std::uint32_t each = 40;
  std::vector<pid_t> children;
  children.reserve(processes);
  for (std::uint32_t process = 0; process < processes; ++process) {
    children.push_back(start_child([&] {
      for (std::uint32_t run = 0; run < each; run += 4) {
        skeleton store(root.options());
        sample(0).save_to(store);
        store.note_use(sample(0).proved->name);
        root.fill(process * each + run, process * each + run + 4);
      }
      return root.warnings.empty();
    }));
  }
  for (const pid_t child : children) CHECK(status_of(child) == 0);
  CHECK(root.verify().whole());
  CHECK(root.count("uses") == processes * each / 4);
  CHECK(root.whole_samples(0, processes * each) == processes * each);
}

TEST_CASE("after 200 kills the skeleton verifies, and holds all that finished flushes saved") {
  const pretended_network network(GENERATE(false, true));
  random_source random(1);
  std::uint32_t confirmed_in_all = 0;
  // Many roots, so that kills also fall while a file is being made.
  for (int skeletons = 0; skeletons < 20; ++skeletons) {
    test_root root;
    std::uint32_t confirmed = 0;
    for (int kills = 0; kills < 10; ++kills) {
      std::array<int, 2> pipe_ends{};
      REQUIRE(pipe(pipe_ends.data()) == 0);
      const pid_t child = start_child([&] {
        std::optional<skeleton> store;
        for (std::uint32_t number = confirmed;; ++number) {
          // Each close is a checkpoint.
          if (!store || number % 8 == 0) store.emplace(root.options());
          sample(number).save_to(*store);
          if (!store->flush() || write(pipe_ends[1], "+", 1) != 1) return false;
        }
      });
      close(pipe_ends[1]);
      std::this_thread::sleep_for(std::chrono::microseconds(random.below(12'000)));
      char mark = 0;
      // On a slow machine the moments above may all come before the first flush.
      if (kills == 9) confirmed += static_cast<std::uint32_t>(read(pipe_ends[0], &mark, 1));
      kill(child, SIGKILL);
      REQUIRE(status_of(child) == SIGKILL);
      while (read(pipe_ends[0], &mark, 1) == 1) ++confirmed;
      close(pipe_ends[0]);
      // Every other time, it is the next solver that meets what the kill left.
      if (kills % 2 == 1) REQUIRE(root.verify().whole());
    }
    REQUIRE(root.whole_samples(0, confirmed) == confirmed);
    REQUIRE(root.warnings.empty());
    confirmed_in_all += confirmed;
  }
  CHECK(confirmed_in_all >= 20);
}

TEST_CASE("a full disk gives one warning, and what was there stays whole") {
  test_root root;
  const auto [before, limit] = GENERATE(table<std::uint32_t, rlim_t>(
      {{0, 0}, {0, 1000}, {0, 40'000}, {20, 0}, {20, 40'000}, {20, 200'000}}));
  CAPTURE(before, limit);
  root.fill(0, before);
  CHECK(status_of(start_child([&, before = before, limit = limit] {
          const rlimit most{limit, limit};
          return setrlimit(RLIMIT_FSIZE, &most) == 0 &&
                 trains_in_memory(root.options(), before, 400) && root.warned_once_of("full");
        })) == 0);
  CHECK(root.verify().whole());
  root.fill(400, 401);
  CHECK(root.whole_samples(0, before) == before);
  CHECK(root.whole_samples(400, 401) == 1);
}

TEST_CASE("a read-only skeleton is still read, and gives one warning") {
  test_root root;
  enum class left { file_alone, log_too, log_and_its_index };
  const left files = GENERATE(left::file_alone, left::log_too, left::log_and_its_index);
  root.fill(0, 5);
  // A process that ends without closing leaves its work in the log.
  const auto fill_and_vanish = [&]() -> bool {
    const skeleton_options options = root.options();
    skeleton store(options);
    sample(5).save_to(store);
    _exit(store.flush() ? 0 : 1);
  };
  if (files == left::file_alone) {
    root.fill(5, 6);
  } else {
    REQUIRE(status_of(start_child(fill_and_vanish)) == 0);
  }
  if (files == left::log_and_its_index) write_file(root.file() + "-shm", std::string(32'768, 0));
  for (const char* suffix : {"", "-wal", "-shm"}) chmod((root.file() + suffix).c_str(), 0444);
  const std::string folder = root.path + "/SKELETON";
  chmod(root.path.c_str(), 0755);
  chmod(folder.c_str(), 0555);
  CHECK(status_of(start_child([&] {
          return become(first_user) && trains_in_memory(root.options(), 6, 9) &&
                 root.warned_once_of("read-only") && root.whole_samples(0, 6) == 6 &&
                 root.verify().whole();
        })) == 0);
  chmod(folder.c_str(), 0755);
}

TEST_CASE("a root that cannot be made gives one warning") {
  test_root root;
  write_file(root.path + "/SKELETON", "a file in the way");
  CHECK(trains_in_memory(root.options(), 0, 3));
  CHECK(root.warned_once_of("cannot be"));
  CHECK(read_file(root.path + "/SKELETON") == "a file in the way");
}

TEST_CASE("a skeleton opened for reading only is not changed") {
  test_root root;
  root.fill(0, 1);
  const std::string before = read_file(root.file());
  skeleton_options options = root.options();
  options.read_only = true;
  CHECK(trains_in_memory(options, 0, 3));
  CHECK(root.warnings.empty());
  CHECK((read_file(root.file()) == before));
  CHECK(root.count("lemmas") == 1);
}

TEST_CASE("a thread that is stopped at a lock leaves the owner its patience") {
  test_root root;
  root.fill(0, 1);
  std::optional<guest> holder(std::in_place, root.file(),
                              "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE");
  skeleton_options options = root.options();
  options.patience = 24h;
  // Far longer than the brief wait of one that has been locked out.
  options.expired = [&holder, waits = 0](ticks) mutable {
    if (++waits == 20) holder.reset();
    return false;
  };
  skeleton store(options);
  skeleton other(store, [](ticks) { return true; });
  CHECK(other.find(sample(0).proved->name) == nullptr);
  sample(1).save_to(store);
  CHECK(store.flush());
  CHECK(root.whole_samples(0, 2) == 2);
}

TEST_CASE("a locked skeleton gives one warning, and gets the writes once it is free") {
  test_root root;
  root.fill(0, 1);
  const bool against_readers = GENERATE(false, true);
  std::optional<guest> holder(
      std::in_place, root.file(),
      against_readers ? "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE" : "BEGIN IMMEDIATE");
  skeleton_options options = root.options();
  SECTION("out of patience") { options.patience = 1ms; }
  SECTION("at the end of the run") {
    options.patience = 24h;
    options.expired = [](ticks) { return true; };
  }
  skeleton store(options);
  CHECK(sample(0).parts_in(store) == (against_readers ? 0 : sample::parts));
  sample(1).save_to(store);
  CHECK_FALSE(store.flush());
  CHECK_FALSE(store.flush());
  holder.reset();
  CHECK(store.flush());
  CHECK(root.whole_samples(0, 2) == 2);
  CHECK(root.warned_once_of("locked"));
}

TEST_CASE("a file that is not ours, or of a newer format, is left as it is") {
  test_root root;
  root.fill(0, 1);
  std::string words = "is not a skeleton";
  SECTION("text") { write_file(root.file(), std::string(5000, 'x')); }
  SECTION("another program's database") {
    write_file(root.file(), "");
    root.run_sql("CREATE TABLE recipes(name); INSERT INTO recipes VALUES('soup')");
  }
  SECTION("format 99") {
    root.run_sql("PRAGMA user_version = 99");
    words = "format 99";
  }
  const std::string before = read_file(root.file());
  CHECK(trains_in_memory(root.options(), 1, 3));
  CHECK(root.warned_once_of(words));
  CHECK_THROWS_WITH(root.prune(), Catch::Contains(words));
  CHECK_THROWS_WITH(root.count("lemmas"), Catch::Contains(root.file()));
  CHECK((read_file(root.file()) == before));
  CHECK_FALSE(exists(root.file() + "-wal"));
  CHECK_FALSE(exists(root.file() + "-shm"));
}

TEST_CASE("a skeleton that a newer version converts during a run gets no more writes") {
  test_root root;
  root.fill(0, 1);
  skeleton store(root.options());
  sample(1).save_to(store);
  root.run_sql("PRAGMA user_version = 99");
  CHECK_FALSE(store.flush());
  CHECK(root.warned_once_of("format 99"));
  root.run_sql("PRAGMA user_version = 1");
  CHECK(root.count("lemmas") == 1);
}

TEST_CASE("flipped bytes never give wrong data, and verify notices every loss") {
  constexpr std::uint32_t samples = 30;
  test_root original;
  original.fill(0, samples);
  const std::string whole = read_file(original.file());
  random_source random(1);
  int losses = 0;
  for (int round = 0; round < 200; ++round) {
    CAPTURE(round);
    test_root root;
    std::string bytes = whole;
    // Most of a small file is unused, and zero.
    std::uint32_t position = 0;
    while (bytes[position = random.below(bytes.size())] == 0) continue;
    bytes[position] = static_cast<char>(bytes[position] ^ (1 + random.below(255)));
    mkdir((root.path + "/SKELETON").c_str(), 0755);
    write_file(root.file(), bytes);
    bool verified = false;
    try {
      verified = root.verify().whole();
    } catch (const store_error& error) {
      CHECK(error.kind == trouble::newer_format);
    }
    const bool lost = root.whole_samples(0, samples) < samples;
    REQUIRE_FALSE((lost && verified));
    REQUIRE(root.warnings.size() <= (verified ? 0 : 1));
    REQUIRE(read_file(root.file()).size() == whole.size());
    losses += lost ? 1 : 0;
  }
  CHECK(losses > 100);
}

TEST_CASE("a warning does not pass on the bytes of a damaged schema") {
  test_root root;
  root.fill(0, 1);
  std::string bytes = read_file(root.file());
  bytes.replace(bytes.find("memosmemos"), 2, "\x1B\xFF");
  write_file(root.file(), bytes);
  CHECK(root.whole_samples(0, 1) == 0);
  REQUIRE(root.warned_once_of("damaged"));
  CHECK(root.warnings[0].find_first_of("\x1B\xFF") == std::string::npos);
}

TEST_CASE("a damaged record gives one warning, and saving it again mends it") {
  test_root root;
  root.fill(0, 3);
  root.run_sql(GENERATE("UPDATE lemmas SET clauses = clauses || x'00'",
                        "UPDATE lemmas SET facts = x''", "UPDATE derivations SET record = NULL",
                        "UPDATE entries SET record = substr(record, 2)", "UPDATE cores SET c1 = 0",
                        "UPDATE memos SET record = 7"));
  CHECK(root.whole_samples(0, 3) == 0);
  CHECK(root.warned_once_of("damaged"));
  CHECK_FALSE(root.verify().whole());
  root.fill(0, 3);
  CHECK(root.whole_samples(0, 3) == 3);
  CHECK(root.verify().whole());
}

}  // namespace bj::testing
