/* Usage: bench-calls FORMULA <PAIRS
 * The C side of benchmarks/python_calls.py. Solves the formula under each pair of assumptions,
 * reads the answer, and prints the processor seconds and how many had a model. */
#include <ben_jose.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { most_numbers = 1 << 21 };

int main(int argc, char** argv) {
  bj_solver_t solver = bj_solver_create_in_memory();
  long* const pairs = malloc(most_numbers * sizeof(long));
  if (argc != 2 || pairs == NULL || bj_add_file(solver, argv[1]) != bje_no_error) {
    fputs("bench-calls: cannot read the formula\n", stderr);
    free(pairs);
    return 1;
  }
  long count = 0;
  while (count < most_numbers && scanf("%ld", &pairs[count]) == 1) ++count;

  long models = 0;
  const clock_t start = clock();
  for (long at = 0; at + 1 < count; at += 2) {
    if (bj_solve_assuming(solver, 2, pairs + at) == bjr_yes_satisf) {
      models += bj_get_assig(solver) != NULL;
    } else if (bj_get_failed(solver) == NULL) {
      break;
    }
  }
  printf("%.6f %ld\n", (double)(clock() - start) / CLOCKS_PER_SEC, models);
  free(pairs);
  bj_solver_release(solver);
  return 0;
}
