#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace bj::cubes {

/// See cube_counter_table.
struct cube_counters {
  std::uint64_t solved = 0;
  std::uint64_t equal = 0;
  std::uint64_t resumed = 0;
  std::uint64_t splits = 0;
  std::uint64_t split_again = 0;
  std::uint64_t skipped = 0;
  std::uint64_t closed_ppm = 0;
  std::uint64_t work = 0;
  std::uint64_t lost_work = 0;
  std::uint64_t resumed_work = 0;
  std::uint64_t whole_work = 0;
  std::uint64_t coordination_work = 0;
  std::uint64_t lemmas_passed = 0;
  std::uint64_t bytes_sent = 0;
  std::uint64_t bytes_received = 0;
};

struct cube_counter {
  std::string_view name;
  std::uint64_t cube_counters::*member;
  std::string_view help;
};

inline constexpr auto cube_counter_table = std::to_array<cube_counter>({
    {"solved", &cube_counters::solved, "Cubes that a rank answered."},
    {"equal", &cube_counters::equal, "Cubes that were images of others in this run."},
    {"resumed", &cube_counters::resumed, "Cubes that the skeleton answered."},
    {"splits", &cube_counters::splits, "Cubes that were split."},
    {"split_again", &cube_counters::split_again, "Those of them that a rank had tried first."},
    {"skipped", &cube_counters::skipped, "Splits of which one half's refutation did for both."},
    {"closed_ppm", &cube_counters::closed_ppm,
     "Millionths of the search that are done, if each split halves it."},
    {"work", &cube_counters::work, "Ticks spent on the cubes that were answered."},
    {"lost_work", &cube_counters::lost_work, "Ticks spent on cubes that were given up."},
    {"resumed_work", &cube_counters::resumed_work, "Ticks that resumed cubes once took."},
    {"whole_work", &cube_counters::whole_work, "Ticks that rank 0 spent on the whole formula."},
    {"coordination_work", &cube_counters::coordination_work,
     "Ticks that rank 0 spent making and closing cubes."},
    {"lemmas_passed", &cube_counters::lemmas_passed, "Lemmas that one rank gave the others."},
    {"bytes_sent", &cube_counters::bytes_sent, "Bytes from rank 0 to the others."},
    {"bytes_received", &cube_counters::bytes_received, "Bytes from the others to rank 0."},
});

}  // namespace bj::cubes
