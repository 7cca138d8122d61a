/* Asks two questions of one formula through IPASIR. */
#include <ipasir.h>
#include <stdio.h>

int main(void) {
  void* solver = ipasir_init();
  /* 1 implies 2, and 2 implies 3. */
  const int32_t clauses[] = {-1, 2, 0, -2, 3, 0};
  for (int index = 0; index < 6; ++index) ipasir_add(solver, clauses[index]);

  ipasir_assume(solver, 1);
  if (ipasir_solve(solver) == 10) {
    printf("satisfiable, and 3 is %s\n", ipasir_val(solver, 3) > 0 ? "true" : "false");
  }

  const int32_t assumptions[] = {1, 4, -3};
  for (int index = 0; index < 3; ++index) ipasir_assume(solver, assumptions[index]);
  if (ipasir_solve(solver) == 20) {
    printf("unsatisfiable, because of:");
    for (int index = 0; index < 3; ++index) {
      if (ipasir_failed(solver, assumptions[index])) printf(" %d", (int)assumptions[index]);
    }
    printf("\n");
  }

  ipasir_release(solver);
  return 0;
}
