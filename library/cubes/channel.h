#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace bj::cubes {

/// The ranks cannot go on together: one has failed or fallen silent, or a message was damaged.
struct rank_failure : std::runtime_error {
  using runtime_error::runtime_error;
};

/// One rank's link to the others. Messages from one rank to another arrive whole and in order.
/// Only rank 0 talks to more than one. Both calls may throw rank_failure.
class channel {
 public:
  struct arrival {
    enum class kind : std::uint8_t { nothing, delivery, closed };
    kind what = kind::nothing;
    std::uint32_t from = 0;
    /// Good until the next call of receive().
    std::string_view bytes{};  // NOLINT(*-member-init)
  };

  channel(std::uint32_t own_rank, std::uint32_t all_ranks, std::string version)
      : rank(own_rank), ranks(all_ranks), release(std::move(version)) {}
  channel(const channel&) = delete;
  channel& operator=(const channel&) = delete;
  virtual ~channel() = default;

  /// Does not wait for the receiver.
  virtual void send(std::uint32_t to, std::string_view bytes) = 0;
  /// Waits for at most about that long.
  virtual arrival receive(double seconds) = 0;

  const std::uint32_t rank;
  const std::uint32_t ranks;
  /// The version of the library at this end.
  const std::string release;
};

}  // namespace bj::cubes
