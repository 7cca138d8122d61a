/* The smallest program on the library. Against an installed copy:
 *
 *   cc hello_world.c $(pkg-config --cflags --libs ben-jose)
 */
#include <ben_jose.h>
#include <stdio.h>

int main(int argc, char** argv) {
  if (argc < 2 || argc > 3) {
    fprintf(stderr, "usage: %s FILE [ROOT]\n", argv[0]);
    return 1;
  }
  const char* file = argv[1];
  bj_solver_t solver = bj_solver_create(argc == 3 ? argv[2] : "");

  int status = 0;
  switch (bj_solve_file(solver, file)) {
    case bjr_yes_satisf:
      printf("%s is SAT instance\n", file);
      break;
    case bjr_no_satisf:
      printf("%s is UNS instance\n", file);
      break;
    default:
      printf("ERROR ! in %s\n", file);
      if (!bj_solver_is_null(solver)) fprintf(stderr, "%s\n", bj_get_error_message(solver));
      status = 1;
  }
  bj_solver_release(solver);
  return status;
}
