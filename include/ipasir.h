/* IPASIR, the standard interface of incremental SAT solvers, as Corelax provides it.
 *
 * Literals are numbered as in DIMACS. The interface has no way to reject a call, so after an invalid one (INT32_MIN as
 * a literal, 0 as an assumption, an edit from inside a callback) every solve returns 0. */
#ifndef CORELAX_IPASIR_H
#define CORELAX_IPASIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The solver's name, "corelax". */
const char *ipasir_signature(void);

/* Creates a solver with no clauses. */
void *ipasir_init(void);

/* Frees a solver. */
void ipasir_release(void *solver);

/* Appends a literal to the current clause. 0 ends the clause, which then holds for good. */
void ipasir_add(void *solver, int32_t lit_or_zero);

/* Requires the literal to be true in the next solve only. */
void ipasir_assume(void *solver, int32_t lit);

/* Returns 10 for satisfiable, 20 for unsatisfiable, and 0 if it was stopped or a clause is unfinished. */
int ipasir_solve(void *solver);

/* After 10: lit if lit is true in the model and -lit if it is false. Without a model, 0. */
int32_t ipasir_val(void *solver, int32_t lit);

/* After 20: 1 if the proof needed this assumed literal, and else 0. */
int ipasir_failed(void *solver, int32_t lit);

/* Has each solve poll terminate(data), and stop once that is nonzero. Null removes the callback. */
void ipasir_set_terminate(void *solver, void *data, int (*terminate)(void *data));

/* Passes learned clauses of up to max_length literals to learn. A clause ends with 0 and is valid only during the
 * callback. Null removes the callback. */
void ipasir_set_learn(void *solver, void *data, int max_length, void (*learn)(void *data, int32_t *clause));

#ifdef __cplusplus
}
#endif

#endif
