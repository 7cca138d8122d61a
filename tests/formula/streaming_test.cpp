#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <catch2/catch.hpp>
#include <thread>

#include "library/io/dimacs_writer.h"
#include "tests/formula/reading.h"
#include "tests/support/compress.h"
#include "tests/support/oracle.h"
#include "tests/support/scratch_folder.h"

namespace bj::testing {
namespace {

using namespace std::string_view_literals;

std::string random_dimacs(clause_index clauses) {
  random_source random(clauses);
  return to_dimacs(random_formula(random, 1000, clauses, 1, 5));
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

/// Sends `start` to a descriptor, and then `again` for as long as that is open. Without `again`
/// the bytes go as packets, so that each read sees only one.
class sender {
 public:
  explicit sender(const std::string& start, const std::string& again = "") {
    REQUIRE(socketpair(AF_UNIX, again.empty() ? SOCK_SEQPACKET : SOCK_STREAM, 0, ends_.data()) ==
            0);
    thread_ = std::thread([=, this] {
      bool open = send_all(start, 1);
      while (open && !again.empty()) open = send_all(again, again.size());
      close(ends_[1]);
    });
  }
  ~sender() {
    close(ends_[0]);
    thread_.join();
  }

  instance read(const read_options& options = {}) const {
    watchdog guard;
    return read_dimacs_descriptor(ends_[0], options, guard);
  }

 private:
  bool send_all(std::string_view bytes, std::size_t piece) const {
    while (!bytes.empty()) {
      const ssize_t sent =
          send(ends_[1], bytes.data(), std::min(piece, bytes.size()), MSG_NOSIGNAL);
      if (sent < 0) return false;
      bytes.remove_prefix(sent);
    }
    return true;
  }

  std::array<int, 2> ends_{};
  std::thread thread_;
};

watchdog expiring_at_question(int number) {
  return watchdog(
      [number]() mutable { return --number > 0 ? stop_reason::none : stop_reason::time; });
}

}  // namespace

TEST_CASE("compression is told by content, whatever the file's name") {
  const std::string text = random_dimacs(20'000);
  const scratch_folder scratch;
  const std::string file = scratch.path() + "/formula.gz";
  std::vector<std::string> contents{text};
  for (const compression format : all_compressions) contents.push_back(compress_as(format, text));
  for (const std::string& bytes : contents) {
    write_file(file, bytes);
    watchdog guard;
    CHECK((shown(read_dimacs_file(file, {}, guard)) == shown(read_text(text))));
  }
}

TEST_CASE("the older lzma format is read too") {
  // printf 'p cnf 1 1\n-1 0\n' | xz --format=lzma
  CHECK(shown(read_text(
            "\x5D\x00\x00\x80\x00\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x00\x38\x08\x08\x67\x23\xBD"
            "\x95\x91\x70\xA3\x03\x21\x76\x30\xEA\x6E\xD0\x2C\x79\xFD\xF4\x31\xE8\x00"sv)) ==
        "1: -1 0");
}

TEST_CASE("concatenated streams read as one, with empty ones and padding among them") {
  for (const compression format : all_compressions) {
    const std::string bytes = compress_as(format, "p cnf 12 2\n1 0\n-1") + compress_as(format, "") +
                              std::string(4, '\0') + compress_as(format, "2 0\n");
    CHECK(shown(read_text(bytes)) == "12: 1 0 -12 0");
    CHECK(shown(read_text(bytes + '\0')) == "12: 1 0 -12 0");
    CHECK(error_in(bytes + bytes[0]).code == input_fault::file_corrupted);
    // As the format's own program has it.
    const std::string with_trailer = bytes + "and now something else";
    if (format == compression::gzip || format == compression::bzip2) {
      CHECK_THAT(read_text(with_trailer).warnings.at(0), Catch::Contains("22 bytes after"));
    } else {
      CHECK(error_in(with_trailer).code == input_fault::file_corrupted);
    }
  }
}

TEST_CASE("zstd may start with any skippable frame, and go on in another format") {
  for (char kind = 0x50; kind < 0x60; ++kind) {
    const std::string skipped = kind + std::string("\x2A\x4D\x18\2\0\0\0hi", 9);
    std::string bytes = skipped + compress_as(compression::zstd, "p cnf 2 1\n1 ");
    bytes += skipped;
    bytes += compress_as(compression::gzip, "2 0\n");
    CHECK(shown(read_text(bytes)) == "2: 1 2 0");
  }
}

TEST_CASE("a cut stream is refused, also when relaxed and after a % trailer") {
  read_options options;
  options.relaxed = true;
  for (const compression format : all_compressions) {
    const std::string bytes = compress_as(format, random_dimacs(60) + "%\n0\n");
    for (std::size_t length = 6; length < bytes.size(); ++length) {
      const input_error error = error_in(bytes.substr(0, length), options);
      REQUIRE(error.code == input_fault::file_corrupted);
      REQUIRE_THAT(error.what(), Catch::Contains("cut short"));
    }
  }
}

TEST_CASE("a flipped bit in a stream never gives another formula") {
  const std::string text = random_dimacs(60) + "%\n";
  for (const compression format : all_compressions) {
    const std::string bytes = compress_as(format, text);
    std::size_t refusals = 0;
    for (std::size_t position = 0; position < bytes.size(); ++position) {
      std::string damaged = bytes;
      damaged[position] = static_cast<char>(damaged[position] ^ 1 << position % 8);
      try {
        const instance input = read_text(damaged);
        CHECK(shown(input) == shown(read_text(text)));
      } catch (const input_error&) {
        ++refusals;
      }
    }
    CHECK(refusals > bytes.size() / 2);
  }
}

TEST_CASE("input that arrives a byte at a time reads the same") {
  const std::string text = "\xEF\xBB\xBF" + random_dimacs(100);
  const std::string expected = shown(read_text(text));
  CHECK(shown(sender(text).read()) == expected);
  std::string wide = "\xFE\xFF";
  for (const char byte : random_dimacs(100)) wide += {'\0', byte};
  CHECK(shown(sender(wide).read()) == expected);
  for (const compression format : all_compressions) {
    CHECK(shown(sender(compress_as(format, wide)).read()) == expected);
  }
}

TEST_CASE("endless text is refused") {
  read_options options;
  options.limits.filler = 100'000;
  options.limits.clause_length = 100'000;
  const auto [again, code] = GENERATE(table<std::string_view, input_fault>({
      {"c x\n", input_fault::file_too_big},
      {"ccc", input_fault::file_too_big},
      {" \n", input_fault::file_too_big},
      {"%", input_fault::file_too_big},
      {"\0"sv, input_fault::file_too_big},
      {"0", input_fault::parse_bad_number},
      {"x", input_fault::parse_bad_number},
      {"1 ", input_fault::dimacs_clause_too_long},
      {"1 0 ", input_fault::dimacs_bad_cls_num},
  }));
  const sender endless("p cnf 1 1\n", repeated(again, 1000));
  CHECK(error_from([&] { endless.read(options); }).code == code);
}

TEST_CASE("a compressed file that expands without end is refused, whatever its header claims") {
  read_options options;
  options.limits.free_expansion = 1U << 20;
  options.limits.expansion_ratio = 100;
  for (const compression format : all_compressions) {
    const sender endless(compress_as(format, "p cnf 1 1000000000\n"),
                         compress_as(format, repeated("1 0\n", 20'000)));
    const input_error error = error_from([&] { endless.read(options); });
    CHECK(error.code == input_fault::file_too_big);
    CHECK(error.read_clauses <= 1 << 18);
  }
}

TEST_CASE("a stream that asks for a huge dictionary is refused") {
  const input_error error = error_in("\x28\xB5\x2F\xFD\x00\xA8\x01\x00\x00"sv);
  CHECK(error.code == input_fault::file_too_big);
  CHECK_THAT(error.what(), Catch::Contains("512 MB"));
}

TEST_CASE("a limit stops the reader in a long text, on a silent pipe and on an unopened one") {
  watchdog guard = expiring_at_question(3);
  CHECK_THROWS_AS(read_dimacs_memory(random_dimacs(50'000), {}, guard), stopped);

  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  guard = expiring_at_question(4);
  CHECK_THROWS_AS(read_dimacs_descriptor(ends[0], {}, guard), stopped);
  for (const int end : ends) close(end);

  const scratch_folder scratch;
  const std::string file = scratch.path() + "/formula.gz";
  REQUIRE(mkfifo(file.c_str(), S_IRWXU) == 0);
  guard = expiring_at_question(4);
  CHECK_THROWS_AS(read_dimacs_file(file, {}, guard), stopped);
}

TEST_CASE("a file that cannot be read gives the system's reason") {
  const scratch_folder scratch;
  const std::string file = scratch.path() + "/formula.gz";
  watchdog guard;
  const auto error_at = [&](const std::string& path) {
    return error_from([&] { read_dimacs_file(path, {}, guard); });
  };
  CHECK(error_at(file).code == input_fault::file_cannot_open);
  CHECK_THAT(error_at(file).what(), Catch::Contains("No such file"));
  CHECK(error_at(scratch.path()).code == input_fault::file_cannot_open);
  CHECK(error_at(std::string(5000, 'a')).code == input_fault::path_too_long);
  CHECK(error_from([&] { read_dimacs_descriptor(-1, {}, guard); }).code ==
        input_fault::instance_cannot_load);
}

}  // namespace bj::testing
