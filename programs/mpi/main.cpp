// ben-jose-mpi. Rank 0 is ben-jose with a transport, and the other ranks serve it. They read
// neither the command line nor any file.

#include <ben_jose.hpp>
#include <csignal>
#include <cstdio>

#include "programs/ben_jose/command_line.h"
#include "programs/ben_jose/commands.h"
#include "programs/ben_jose/setup.h"
#include "programs/common/signals.h"
#include "programs/mpi/mpi_transport.h"

namespace bj::programs {
namespace {

/// A rank in good health stops within milliseconds, or the time it takes to free a large cube.
constexpr std::chrono::seconds closing_patience{2};

int lead(mpi_transport& transport, int argc, char** argv) {
  std::signal(SIGUSR1, [](int) { std::raise(SIGTERM); });
  const program self{"ben-jose-mpi",
                     "Ben-Jose on several cores or machines. Start it as "
                     "mpirun -n N ben-jose-mpi FILE.",
                     [&transport](bj_solver_t solver) { return transport.attach(solver); }};
  return run_command_line(self, argc, argv);
}

/// False if it failed in a way that rank 0 may not have heard of.
bool follow(mpi_transport& transport) {
  tune_allocator();
  try {
    ben_jose::solver solver;
    solver.check(transport.attach(solver.handle()));
    const interrupt_on_signal signals(solver.handle());
    const bj_error_t error = bj_serve(solver.handle());
    if (!is_limit(error)) solver.check(error);
    return true;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ben-jose: rank %d: %s\n", transport.rank(), error.what());
    return false;
  }
}

}  // namespace
}  // namespace bj::programs

int main(int argc, char** argv) {
  using namespace bj::programs;
  // With --threads there are other threads, but only this one makes MPI calls.
  int level = MPI_THREAD_SINGLE;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  if (level < MPI_THREAD_FUNNELED) {
    std::fputs("ben-jose: this MPI does not allow threads\n", stderr);
    MPI_Abort(MPI_COMM_WORLD, failure);
  }
  // mpirun answers SIGINT and SIGTERM by killing the job, but it passes SIGUSR1 on to all ranks. So
  // that is how to ask rank 0 for an orderly stop.
  std::signal(SIGUSR1, SIG_IGN);
  mpi_transport transport;
  // mpirun exits with the status of the lowest rank that has one other than 0.
  int status = success;
  if (transport.rank() == 0) {
    status = lead(transport, argc, argv);
  } else if (!follow(transport)) {
    MPI_Abort(MPI_COMM_WORLD, failure);
  }
  // MPI_Finalize would wait for ever for a rank that hangs.
  if (!transport.close(closing_patience)) {
    MPI_Abort(MPI_COMM_WORLD, transport.rank() == 0 ? status : failure);
  }
  MPI_Finalize();
  return status;
}
