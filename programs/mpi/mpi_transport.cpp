#include "programs/mpi/mpi_transport.h"

#include <algorithm>
#include <stdexcept>
#include <thread>

namespace bj::programs {
namespace {

using std::chrono::steady_clock;

/// MPI counts in an int, so a message goes in pieces. They are small enough that every long proof
/// takes several, and this is no path that only a message of gigabytes would try.
constexpr std::size_t piece_bytes = std::size_t{256} << 10;

/// Pieces from one rank arrive in order, whatever their tags.
enum piece_tag : int { more_follows, last_piece, closing };

/// A waiting rank sleeps for this part of the time since it last had traffic, within these bounds.
/// So a quick reply is seen at once, and a long wait takes no processor time to speak of.
constexpr int nap_share = 8;
constexpr std::chrono::microseconds shortest_nap{50};
constexpr std::chrono::microseconds longest_nap{5000};

void check(int code) {
  if (code != MPI_SUCCESS) throw std::runtime_error("an MPI call failed");
}

/// A request that is done becomes MPI_REQUEST_NULL.
bool is_done(MPI_Request& request) {
  int done = 0;
  check(MPI_Test(&request, &done, MPI_STATUS_IGNORE));
  return done != 0;
}

}  // namespace

mpi_transport::mpi_transport() {
  // Until here an error ends the job by itself.
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
}

bj_error_t mpi_transport::attach(bj_solver_t solver) {
  const auto sender = [](void* data, int to, const void* bytes, std::size_t size) noexcept {
    try {
      static_cast<mpi_transport*>(data)->send(to, {static_cast<const char*>(bytes), size});
      return 0;
    } catch (...) {
      return 1;
    }
  };
  const auto receiver = [](void* data, double seconds, int* from, const void** bytes,
                           std::size_t* size) noexcept {
    auto& self = *static_cast<mpi_transport*>(data);
    try {
      const bj_arrival_t what = self.receive(seconds);
      *from = self.lent_.from;
      *bytes = self.lent_.bytes.data();
      *size = self.lent_.bytes.size();
      return what;
    } catch (...) {
      return bja_failed;
    }
  };
  return bj_set_transport(solver, rank_, ranks_, sender, receiver, this);
}

void mpi_transport::send(int to, std::string_view bytes) {
  for (; bytes.size() > piece_bytes; bytes.remove_prefix(piece_bytes)) {
    send_piece(to, more_follows, bytes.substr(0, piece_bytes));
  }
  send_piece(to, last_piece, bytes);
}

void mpi_transport::send_piece(int to, int tag, std::string_view bytes) {
  piece& kept = sending_.emplace_back(piece{std::string(bytes)});
  check(MPI_Isend(kept.bytes.data(), static_cast<int>(kept.bytes.size()), MPI_BYTE, to, tag,
                  MPI_COMM_WORLD, &kept.request));
  last_traffic_ = steady_clock::now();
}

void mpi_transport::reap_sends() {
  sending_.remove_if([](piece& sent) { return is_done(sent.request); });
}

/// Posts a receive for the next piece from `source`, if one has come.
void mpi_transport::start_receiving(int source) {
  int found = 0;
  MPI_Status status;
  check(MPI_Iprobe(source, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status));
  if (found == 0) return;
  inbound& message = receiving_[status.MPI_SOURCE];
  // The buffer cannot grow under the piece before.
  if (message.request != MPI_REQUEST_NULL) return;
  int size = 0;
  check(MPI_Get_count(&status, MPI_BYTE, &size));
  const std::size_t start = message.bytes.size();
  message.bytes.resize(start + size);
  message.tag = status.MPI_TAG;
  check(MPI_Irecv(message.bytes.data() + start, size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG,
                  MPI_COMM_WORLD, &message.request));
  last_traffic_ = steady_clock::now();
}

std::optional<mpi_transport::letter> mpi_transport::poll() {
  reap_sends();
  start_receiving(MPI_ANY_SOURCE);
  for (auto& [source, message] : receiving_) {
    while (message.request != MPI_REQUEST_NULL && is_done(message.request)) {
      if (message.tag == more_follows) {
        start_receiving(source);
        continue;
      }
      letter whole{source, message.tag == closing, std::move(message.bytes)};
      receiving_.erase(whole.from);
      if (whole.closes) ++closed_;
      return whole;
    }
  }
  return std::nullopt;
}

std::optional<mpi_transport::letter> mpi_transport::wait(std::chrono::duration<double> longest) {
  const auto deadline = steady_clock::now() + longest;
  for (;;) {
    std::optional<letter> got = poll();
    const steady_clock::time_point now = steady_clock::now();
    if (got || now >= deadline) return got;
    std::this_thread::sleep_for(std::clamp<steady_clock::duration>(
        (now - last_traffic_) / nap_share, shortest_nap, longest_nap));
  }
}

bj_arrival_t mpi_transport::receive(double seconds) {
  std::optional<letter> got;
  if (closed_ == 0) got = wait(std::chrono::duration<double>(seconds));
  if (closed_ > 0) return bja_closed;
  if (!got) return bja_nothing;
  lent_ = std::move(*got);
  return bja_message;
}

bool mpi_transport::close(std::chrono::duration<double> patience) try {
  if (rank_ == 0) {
    for (int other = 1; other < ranks_; ++other) send_piece(other, closing, {});
  } else {
    while (closed_ == 0) wait(longest_nap);
    send_piece(0, closing, {});
  }
  // Each side's closing piece is its last, so after those nothing is left to match.
  while (closed_ < (rank_ == 0 ? ranks_ - 1 : 1) || !sending_.empty()) {
    if (rank_ == 0 && steady_clock::now() - last_traffic_ > patience) return false;
    wait(shortest_nap);
  }
  return true;
} catch (const std::exception&) {
  return false;
}

}  // namespace bj::programs
