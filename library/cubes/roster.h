#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "library/cubes/channel.h"
#include "library/cubes/cube_counters.h"
#include "library/cubes/messages.h"

namespace bj::cubes {

/// Rank 0's view of the ranks: which cube each has, and whether it is still heard from.
class roster {
 public:
  using clock = std::chrono::steady_clock;

  /// A cube that a rank is working on.
  struct errand {
    digest cube_name{};
    digest ticket{};
    bool trains = false;
    bool wants_core = false;
    clock::time_point start = clock::now();
    bool withdrawn = false;
    std::size_t bytes_sent = 0;
    /// For how long the rank has said nothing, in seconds.
    double silence = 0;
  };
  struct letter {
    std::uint32_t from = 0;
    message content;
    /// As it came. Good until the next call of receive().
    std::string_view bytes;
  };

  /// A rank with a cube may be silent for `patience` seconds, or for ever if that is 0.
  roster(channel& link, double patience, cube_counters& counters);
  roster(const roster&) = delete;
  roster& operator=(const roster&) = delete;
  /// Withdraws all cubes.
  ~roster();

  std::uint32_t size() const { return link_.ranks; }
  const std::optional<errand>& errand_of(std::uint32_t rank) const { return errands_[rank]; }
  /// Of the ranks other than 0.
  const std::vector<std::uint32_t>& idle() const { return idle_; }

  /// `rank` is 0, to which nothing is sent, or the last of idle().
  void assign(std::uint32_t rank, const digest& cube_name, const assignment& task);
  void withdraw(std::uint32_t rank);
  /// Ends a rank's errand, and gives it.
  errand release(std::uint32_t rank);
  /// To all ranks but 0 and `origin`.
  void pass_on(std::uint32_t origin, std::string_view bytes);

  /// The next report of a current errand, or batch, without waiting. Throws `stopped` if a rank
  /// has met a limit, and rank_failure if one has failed or been silent for too long.
  std::optional<letter> receive();

 private:
  void send(std::uint32_t rank, std::string_view bytes);
  bool is_current(std::uint32_t rank, const digest& ticket) const;
  void check_silence();

  channel& link_;
  double patience_;
  cube_counters& counters_;
  std::vector<std::optional<errand>> errands_;
  std::vector<std::uint32_t> idle_;
  clock::time_point last_check_ = clock::now();
};

}  // namespace bj::cubes
