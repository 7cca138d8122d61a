#pragma once

#include <grp.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <catch2/catch.hpp>
#include <csignal>
#include <functional>
#include <string>

#include "skeleton/sqlite.h"

namespace bj::testing {

/// Runs `job` in a new process, whose exit status is 0 if it returns true.
inline pid_t start_child(const std::function<bool()>& job) {
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child > 0) return child;
  try {
    _exit(job() ? 0 : 1);
  } catch (...) {
    _exit(2);
  }
}

inline int status_of(pid_t child) {
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

constexpr uid_t first_user = 60'001;
constexpr uid_t second_user = 60'002;
constexpr gid_t team = 60'000;

/// Root may write anywhere, so it becomes a user with a group of their own, and the team's.
inline bool become(uid_t user) {
  return geteuid() != 0 || (setgroups(1, &team) == 0 && setgid(user) == 0 && setuid(user) == 0);
}

/// A process that does `job` whenever it is asked to.
class helper_process {
 public:
  explicit helper_process(const std::function<long()>& job) {
    std::array<int, 2> ends{};
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) == 0);
    process_ = start_child([&] {
      close(ends[0]);
      for (char request = 0; read(ends[1], &request, 1) == 1;) {
        const long answer = job();
        if (write(ends[1], &answer, sizeof answer) < 0) return false;
      }
      return true;
    });
    close(ends[1]);
    line_ = ends[0];
  }
  helper_process(const helper_process&) = delete;
  helper_process& operator=(const helper_process&) = delete;
  ~helper_process() {
    kill(process_, SIGKILL);
    status_of(process_);
    close(line_);
  }

  /// -1 if the job has failed.
  long ask() const {
    long answer = -1;
    return write(line_, "?", 1) == 1 && read(line_, &answer, sizeof answer) > 0 ? answer : -1;
  }

 private:
  pid_t process_ = 0;
  int line_ = -1;
};

/// Another program that has the database open through SQLite's own file layer, and has run
/// `script`.
class guest {
 public:
  guest(const std::string& path, const std::string& script)
      : process_([&, database = std::shared_ptr<sql::connection>()]() mutable {
          if (!database) {
            database = std::make_shared<sql::connection>(path, "mode=rw");
            database->run(script);
          }
          return database->number("SELECT count(*) FROM lemmas");
        }) {
    REQUIRE(lemmas() >= 0);
  }

  long lemmas() const { return process_.ask(); }

 private:
  helper_process process_;
};

}  // namespace bj::testing
