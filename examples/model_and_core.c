/* Solves clauses from an array: once for a model, and once to learn which clauses conflict. */
#include <ben_jose.h>
#include <stdio.h>

static void print_list(const char* title, const long* numbers) {
  printf("%s:", title);
  for (; *numbers != 0; ++numbers) printf(" %ld", *numbers);
  printf("\n");
}

static void solve(bj_solver_t solver, long clauses, long size, long* literals) {
  switch (bj_solve_literals(solver, 3, clauses, size, literals)) {
    case bjr_yes_satisf:
      print_list("model", bj_get_assig(solver));
      break;
    case bjr_no_satisf:
      print_list("clauses in conflict", bj_get_core(solver));
      break;
    default:
      printf("no answer: %s\n", bj_get_error_message(solver));
  }
}

int main(void) {
  bj_solver_t solver = bj_solver_create_in_memory();
  if (bj_solver_is_null(solver)) return 1;
  bj_set_time_limit(solver, 60);
  bj_set_option(solver, "core", "1");

  long literals[] = {1, 2, 0, -1, 0, -2, 3, 0, -2, 0};
  solve(solver, 3, 8, literals);
  solve(solver, 4, 10, literals);

  bj_solver_release(solver);
  return 0;
}
