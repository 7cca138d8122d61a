#include "programs/ben_jose/command_line.h"

int main(int argc, char** argv) {
  return bj::programs::run_command_line(
      {"ben-jose", "Ben-Jose, a SAT solver that remembers what it has refuted."}, argc, argv);
}
