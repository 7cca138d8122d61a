#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "library/io/message_listener.h"
#include "library/search/solve_options.h"

namespace bj {

/// The values are those of dbg_ben_jose.conf. Level 1 had a meaning only in the 2016 solver.
enum class debug_level : std::uint8_t {
  start_and_finish = 0,
  only_deduce = 2,
  verify_lemmas = 3,
  never_find = 4,
  never_write = 5,
  only_read = 6,
  train_smallest = 7,
  trace_counters = 8,
  fail_check = 9,
};

/// What the debug library switches on, and in which laps.
class debug_config {
 public:
  static constexpr const char* file_name = "dbg_ben_jose.conf";

  /// Everything off.
  debug_config() = default;
  /// Reads lines of `LEVEL FIRST_LAP [LAST_LAP]`. Any other line is skipped with a warning.
  debug_config(std::string_view text, const message_listener& tell);

  /// That of the file in the current folder, if there is one.
  static debug_config load(const message_listener& tell);

  bool empty() const { return ranges_.empty(); }
  bool active(debug_level level, std::uint64_t lap) const;
  /// `options` with the switches that are on at `lap`.
  solve_options applied(solve_options options, std::uint64_t lap) const;

 private:
  struct range {
    debug_level level;
    std::uint64_t first_lap;
    std::uint64_t last_lap;
  };

  /// Returns what is wrong with the line, or null.
  const char* add_line(std::string_view line);

  std::vector<range> ranges_;
};

}  // namespace bj
