// The frames and their checksums are as SQLite's "Database File Format" describes them.

#include "skeleton/log_audit.h"

#include <fstream>
#include <string_view>

#include "skeleton/big_endian.h"
#include "skeleton/store_file.h"

namespace bj {
namespace {

std::uint32_t word_at(std::string_view bytes, std::size_t offset, bool high_first = true) {
  const auto word = static_cast<std::uint32_t>(big_endian(bytes.substr(offset, 4)));
  return high_first ? word : __builtin_bswap32(word);
}

/// It runs on from the log's header through all frames.
struct log_checksum {
  void add(std::string_view bytes) {
    for (std::size_t at = 0; at < bytes.size(); at += 8) {
      first += word_at(bytes, at, high_first) + second;
      second += word_at(bytes, at + 4, high_first) + first;
    }
  }
  /// Whether `header` ends in it.
  bool ends(std::string_view header) const {
    return word_at(header, header.size() - 8) == first &&
           word_at(header, header.size() - 4) == second;
  }

  bool high_first;
  std::uint32_t first = 0;
  std::uint32_t second = 0;
};

bool has_commit_past_a_break(const std::string& path, watchdog& guard) {
  std::ifstream log(path, std::ios::binary);
  const auto fill = [&log](std::string& bytes) {
    return static_cast<bool>(log.read(bytes.data(), std::ssize(bytes)));
  };
  std::string header(log_header_bytes, '\0');
  if (!fill(header)) return false;
  log_checksum sum{(word_at(header, 0) & 1) != 0};
  sum.add(std::string_view(header).substr(0, log_header_bytes - 8));
  const bool header_is_whole = sum.ends(header);
  bool broken = !header_is_whole;
  std::string frame(frame_header_bytes, '\0');
  for (std::string page(skeleton_page_bytes, '\0'); fill(frame) && fill(page);) {
    guard.poll(skeleton_page_bytes / 4);
    // Frames with other salts are from before the log last started again.
    const bool belongs = !header_is_whole || frame.compare(8, 8, header, 16, 8) == 0;
    sum.add(std::string_view(frame).substr(0, 8));
    sum.add(page);
    broken |= !belongs || !sum.ends(frame);
    const bool commits = word_at(frame, 4) != 0;
    if (broken && belongs && commits) return true;
  }
  return false;
}

}  // namespace

bool log_is_broken(const store_paths& paths, watchdog& guard) {
  // One pass may fall just as a writer replaces what a kill has left.
  for (int pass = 0; pass < 2; ++pass) {
    if (!has_commit_past_a_break(paths.log, guard)) return false;
  }
  return true;
}

}  // namespace bj
