#pragma once

#include <ben_jose.h>
#include <mpi.h>

#include <chrono>
#include <cstddef>
#include <list>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace bj::programs {

/// The library's transport over MPI_COMM_WORLD. It never makes a call that blocks, since Open MPI
/// spins in those, and would do so for ever if the other rank hung. Only the thread that
/// initialised MPI may use it.
class mpi_transport {
 public:
  mpi_transport();
  mpi_transport(const mpi_transport&) = delete;
  mpi_transport& operator=(const mpi_transport&) = delete;

  int rank() const { return rank_; }
  /// The transport must outlive the solver's calls.
  bj_error_t attach(bj_solver_t solver);

  /// Ends all traffic, as MPI_Finalize requires. Rank 0 closes the link to each other rank, which
  /// waits for that and answers. False if that fails, or a rank keeps rank 0 waiting for too long.
  bool close(std::chrono::duration<double> patience);

 private:
  struct piece {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  /// The message that one rank is sending.
  struct inbound {
    std::string bytes;
    /// For the piece on its way, with its tag.
    MPI_Request request = MPI_REQUEST_NULL;
    int tag = 0;
  };
  struct letter {
    int from = 0;
    bool closes = false;
    std::string bytes;
  };

  void send(int to, std::string_view bytes);
  void send_piece(int to, int tag, std::string_view bytes);
  void reap_sends();
  void start_receiving(int source);
  std::optional<letter> poll();
  std::optional<letter> wait(std::chrono::duration<double> longest);
  bj_arrival_t receive(double seconds);

  int rank_ = 0;
  int ranks_ = 1;
  std::list<piece> sending_;
  std::map<int, inbound> receiving_;
  /// What the library was last given.
  letter lent_;
  /// The ranks that have closed their side.
  int closed_ = 0;
  std::chrono::steady_clock::time_point last_traffic_ = std::chrono::steady_clock::now();
};

}  // namespace bj::programs
