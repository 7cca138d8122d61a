// Several users, readers who cannot write, network folders, and other programs with the file open.

#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/vfs.h>

#include <boost/filesystem/directory.hpp>
#include <boost/filesystem/operations.hpp>
#include <set>
#include <thread>

#include "skeleton/store_error.h"
#include "tests/skeleton/pretended_network.h"
#include "tests/skeleton/processes.h"
#include "tests/skeleton/samples.h"

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's names are reserved.
extern "C" int fstatfs(int descriptor, struct statfs* facts) noexcept {
  constexpr long nfs = 0x6969;
  const long result = syscall(SYS_fstatfs, descriptor, facts);
  if (std::getenv(bj::testing::pretended_network::switch_name) != nullptr) facts->f_type = nfs;
  return static_cast<int>(result);
}

namespace bj::testing {
namespace {

using name_set = std::set<std::string>;

name_set files_of(const test_root& root) {
  name_set names;
  for (const auto& entry : boost::filesystem::directory_iterator(root.path + "/SKELETON")) {
    names.insert(entry.path().filename().string());
  }
  return names;
}

/// Ends without closing, so that its work stays in the log.
void save_and_vanish(test_root& root, std::uint32_t number, uid_t user = 0) {
  REQUIRE(status_of(start_child([&]() -> bool {
            if (user != 0 && !become(user)) return false;
            skeleton store(root.options());
            sample(number).save_to(store);
            _exit(store.flush() && root.warnings.empty() ? 0 : 1);
          })) == 0);
}

class umask_for_now {
 public:
  explicit umask_for_now(mode_t mask) : before_(umask(mask)) {}
  umask_for_now(const umask_for_now&) = delete;
  umask_for_now& operator=(const umask_for_now&) = delete;
  ~umask_for_now() { umask(before_); }

 private:
  mode_t before_;
};

struct stat facts_about(const std::string& path) {
  struct stat facts {};
  REQUIRE(stat(path.c_str(), &facts) == 0);
  return facts;
}

bool uses_a_log(const test_root& root) { return read_file(root.file()).at(19) == 2; }

}  // namespace

TEST_CASE("the files follow the umask and the folder's group, so users can take turns") {
  test_root root;
  const gid_t group = geteuid() == 0 ? team : getegid();
  REQUIRE(chown(root.path.c_str(), -1, group) == 0);
  REQUIRE(chmod(root.path.c_str(), GENERATE(0775, 02775)) == 0);
  {
    const umask_for_now shared(002);
    save_and_vanish(root, 0, first_user);
  }
  // The log is as the database is, whatever the umask of the user who makes it.
  const umask_for_now secretive(077);
  for (std::uint32_t number = 1; number < 7; ++number) {
    if (number % 3 == 0) root.fill(0, 1);
    save_and_vanish(root, number, number % 2 == 0 ? first_user : second_user);
    for (const std::string& name : files_of(root)) {
      const struct stat file = facts_about(root.path + "/SKELETON/" + name);
      CHECK((file.st_mode & ACCESSPERMS) == 0664);
      CHECK(file.st_gid == group);
    }
  }
  CHECK(root.whole_samples(0, 7) == 7);
  CHECK((facts_about(root.path + "/SKELETON").st_mode & S_ISGID) != 0);
}

TEST_CASE("empty files that a reader has left lock nobody out") {
  test_root root;
  REQUIRE(chmod(root.path.c_str(), 0777) == 0);
  REQUIRE(status_of(start_child([&] { return become(first_user) && (root.fill(0, 1), true); })) ==
          0);
  for (const char* const suffix : {"-wal", "-shm"}) {
    write_file(root.file() + suffix, "");
    chmod((root.file() + suffix).c_str(), 0444);
  }
  save_and_vanish(root, 1, first_user);
  CHECK(root.whole_samples(0, 2) == 2);
}

TEST_CASE("reading changes no file and leaves none behind") {
  test_root root;
  root.fill(0, 3);
  if (GENERATE(false, true)) save_and_vanish(root, 3);
  const name_set names = files_of(root);
  const std::string bytes = read_file(root.file()) + read_file(root.file() + "-wal");
  const test_root other;
  watchdog guard;
  CHECK(root.verify().whole());
  CHECK(export_skeleton(root.path, other.path + "/tree", guard)["lemmas"] == root.count("lemmas"));
  CHECK(import_skeleton(other.path, root.path, {}, guard)["lemmas"] == root.count("lemmas"));
  skeleton_options options = root.options();
  options.read_only = true;
  skeleton reader(options);
  CHECK(sample(2).parts_in(reader) == sample::parts);
  CHECK(files_of(root) == names);
  CHECK((read_file(root.file()) + read_file(root.file() + "-wal") == bytes));
}

TEST_CASE("a reader without write permission sees each new piece of training") {
  test_root root;
  const pretended_network network(GENERATE(false, true));
  const umask_for_now readable(022);
  REQUIRE(chmod(root.path.c_str(), 0755) == 0);
  root.fill(0, 1);
  const helper_process reader([&, store = std::shared_ptr<skeleton>()]() mutable {
    skeleton_options options = root.options();
    // Whoever is not root can only stand in for such a reader.
    options.read_only = geteuid() != 0;
    if (!store && become(first_user)) store = std::make_shared<skeleton>(options);
    std::uint32_t found = 0;
    while (store && store->find(sample(found).proved->name)) ++found;
    return found;
  });
  for (std::uint32_t number = 1; number < 20; ++number) {
    // Once the file has aged, the reader goes by its cache.
    if (number % 4 == 0) std::this_thread::sleep_for(std::chrono::milliseconds(30));
    REQUIRE(reader.ask() == number);
    if (number % 3 == 0) {
      save_and_vanish(root, number);
    } else {
      root.fill(number, number + 1);
    }
  }
}

TEST_CASE("on a network file system the skeleton has a rollback journal") {
  test_root root;
  const bool made_locally = GENERATE(false, true);
  if (made_locally) save_and_vanish(root, 0);
  {
    const pretended_network network;
    root.fill(made_locally ? 1 : 0, 3);
    CHECK_FALSE(uses_a_log(root));
    CHECK(files_of(root) == name_set{"skeleton.db"});
    CHECK(root.prune()["lemmas"] == 3U);
  }
  // The server sees a local disk, and must keep to the others' way.
  save_and_vanish(root, 3);
  CHECK_FALSE(uses_a_log(root));
  CHECK(root.whole_samples(0, 4) == 4);
  CHECK(root.verify().whole());
  CHECK(root.warnings.empty());
}

TEST_CASE("training goes on while another program has the file open, and that sees it") {
  test_root root;
  root.fill(0, 1);
  {
    const guest browser(root.file(), "");
    skeleton store(root.options());
    for (std::uint32_t number = 1; number < 9; ++number) {
      sample(number).save_to(store);
      REQUIRE(store.flush());
      REQUIRE(browser.lemmas() == number + 1);
      if (number % 2 == 0) {
        const guest writer(root.file(), "UPDATE usage SET uses = uses + 1; PRAGMA wal_checkpoint");
      }
    }
  }
  CHECK(root.count("uses") == 3 + 5 + 7 + 9);
  CHECK(root.whole_samples(0, 9) == 9);
  CHECK(root.verify().whole());
  CHECK(root.warnings.empty());
}

TEST_CASE(
    "a long reading keeps one state and holds up no writer, and no checkpoint runs beside it") {
  test_root root;
  root.fill(0, 5);
  const std::string before = read_file(root.file());
  const auto file = store_file::open(root.file(), store_access::existing);
  {
    const store_file::visit reading(*file, hold_kind::reading);
    root.fill(5, 300);
    CHECK(file->database().number("SELECT count(*) FROM lemmas") == 5);
    CHECK((read_file(root.file()) == before));
  }
  root.fill(300, 301);
  CHECK(files_of(root) == name_set{"skeleton.db"});
  const store_file::visit reading(*file, hold_kind::reading);
  CHECK(file->database().number("SELECT count(*) FROM lemmas") == 301);
  CHECK(root.warnings.empty());
}

TEST_CASE("another program's checkpoint never makes a reader see damage") {
  test_root root;
  root.fill(0, 1);
  std::optional<guest> browser;
  const bool came_first = GENERATE(false, true);
  if (came_first) browser.emplace(root.file(), "");
  std::this_thread::sleep_for(std::chrono::milliseconds(30));
  save_and_vanish(root, 1);
  const auto file = store_file::open(root.file(), store_access::existing);
  const auto count_lemmas = [&] {
    const store_file::visit reading(*file, hold_kind::reading);
    const guest tidier(root.file(), "PRAGMA wal_checkpoint(TRUNCATE)");
    return file->database().number("SELECT count(*) FROM lemmas");
  };
  if (came_first) {
    CHECK(count_lemmas() == 2);
  } else {
    CHECK_THROWS_WITH(count_lemmas(), Catch::Contains("locked"));
  }
  CHECK(root.whole_samples(0, 2) == 2);
}

TEST_CASE("a look-up that began without a lock reads no page of a file that has changed since") {
  test_root root;
  root.fill(0, 300);
  std::this_thread::sleep_for(std::chrono::milliseconds(30));
  const auto file = store_file::open(root.file(), store_access::existing);
  const auto count_lemmas = [&](std::uint32_t added_meanwhile) {
    const store_file::visit look(*file);
    root.fill(300, 300 + added_meanwhile);
    return file->database().number("SELECT count(*) FROM lemmas");
  };
  CHECK_THROWS_WITH(count_lemmas(5), Catch::Contains("locked"));
  CHECK(count_lemmas(0) == 305);
}

TEST_CASE("every checkpoint moves the change counter, which tells others however soon it comes") {
  test_root root;
  const auto file = store_file::open(root.file(), store_access::create);
  std::set<std::string> counters;
  for (int round = 0; round < 5; ++round) {
    {
      store_file::transaction writing(*file);
      file->set_size_cap(round);
      writing.commit();
    }
    file->checkpoint();
    CHECK(counters.insert(read_file(root.file()).substr(24, 4)).second);
  }
}

TEST_CASE("live skeletons that write in turn past a torn log lose nothing") {
  test_root root;
  root.fill(0, 1);
  std::array<skeleton, 2> stores{skeleton(root.options()), skeleton(root.options())};
  for (std::uint32_t number = 1; number < 30; ++number) {
    // Longer than any transaction here, so that the log's size need not change.
    if (number % 4 == 1) {
      std::ofstream(root.file() + "-wal", std::ios::app) << std::string(500'000, 'x');
    }
    for (skeleton& store : stores) REQUIRE(sample(number - 1).parts_in(store) == sample::parts);
    sample(number).save_to(stores[number % 2]);
    REQUIRE(stores[number % 2].flush());
  }
  CHECK(root.verify().whole());
  CHECK(root.whole_samples(0, 30) == 30);
}

TEST_CASE("a child that is forked during a transaction cannot write, and frees no lock") {
  test_root root;
  root.fill(0, 1);
  const auto file = store_file::open(root.file(), store_access::existing);
  std::optional<store_file::transaction> writing(std::in_place, *file);
  file->set_size_cap(7);
  CHECK(status_of(start_child([&] {
          try {
            writing->commit();
          } catch (const store_error&) {
            writing.reset();
            return true;
          }
          return false;
        })) == 0);
  const auto other = store_file::open(root.file(), store_access::existing);
  CHECK_THROWS_AS(store_file::transaction(*other), store_error);
  CHECK(root.count("cap_bytes") == default_size_cap);
  // This one has the parent's descriptors open for good, and that must not keep its locks.
  const helper_process sleeper([] { return 0; });
  writing->commit();
  writing.reset();
  CHECK_NOTHROW(store_file::transaction(*other));
  CHECK(root.count("cap_bytes") == 7);
}

TEST_CASE("a live skeleton whose file or folder is deleted starts a new one") {
  test_root root;
  skeleton store(root.options());
  sample(0).save_to(store);
  REQUIRE(store.flush());
  boost::filesystem::remove_all(GENERATE(false, true) ? root.file() : root.path + "/SKELETON");
  if (GENERATE(false, true)) root.fill(1, 2);
  sample(1).save_to(store);
  CHECK(store.flush());
  CHECK(root.count("lemmas") == 1);
  CHECK(root.verify().whole());
  CHECK(root.warnings.empty());
}

}  // namespace bj::testing
