/* IPASIR, the SAT Competition's interface for incremental solvers, as libben-jose-ipasir has it.
 *
 * A literal is a non-zero number as in DIMACS. A solver trains in $BEN_JOSE_ROOT if that is set
 * when it is made, and else in memory. IPASIR has no error values, so a solver that could not take
 * a clause, for lack of memory or for the literal INT32_MIN, answers 0 from then on.
 */
#ifndef BEN_JOSE_IPASIR_H
#define BEN_JOSE_IPASIR_H

#include <stdint.h>

#ifdef __GNUC__
#define BJ_IPASIR_API __attribute__((visibility("default")))
#else
#define BJ_IPASIR_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* As in the competition's header, these two have no prototype in C, and some of its sample programs
 * pass them an argument. */
#if defined(__GNUC__) && !defined(__cplusplus)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wstrict-prototypes"
#endif
/* The solver's name and version. */
BJ_IPASIR_API const char* ipasir_signature();
/* NULL without memory. */
BJ_IPASIR_API void* ipasir_init();
#if defined(__GNUC__) && !defined(__cplusplus)
#pragma GCC diagnostic pop
#endif

BJ_IPASIR_API void ipasir_release(void* solver);

/* Adds a literal to the open clause. 0 ends the clause, which then holds for good. */
BJ_IPASIR_API void ipasir_add(void* solver, int32_t lit_or_zero);
/* Assumes a literal for the next solve only. */
BJ_IPASIR_API void ipasir_assume(void* solver, int32_t lit);

/* 10 for satisfiable and 20 for unsatisfiable. 0 if terminated, or while a clause is open. */
BJ_IPASIR_API int ipasir_solve(void* solver);

/* After 10, until the next solve: `lit` if it is true, and -`lit` if it is false. Otherwise 0. */
BJ_IPASIR_API int32_t ipasir_val(void* solver, int32_t lit);
/* After 20, until the next solve: 1 if the refutation used the assumption `lit`. Otherwise 0. */
BJ_IPASIR_API int ipasir_failed(void* solver, int32_t lit);

/* A solve calls `terminate` often, and stops once that returns non-zero. NULL removes it. */
BJ_IPASIR_API void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void* data));
/* A solve hands `learn` each learned clause of up to `max_length` literals. The clause ends in 0,
 * and is good until `learn` returns. NULL removes it. */
BJ_IPASIR_API void ipasir_set_learn(void* solver, void* data, int max_length,
                                    void (*learn)(void* data, int32_t* clause));

#ifdef __cplusplus
}
#endif

#endif
