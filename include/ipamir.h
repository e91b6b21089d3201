/* IPAMIR, the standard interface of incremental MaxSAT solvers, as Corelax provides it.
 *
 * Literals are numbered as in DIMACS. The interface has no way to reject a call, so after an invalid one (INT32_MIN as
 * a literal, 0 as an assumption or a soft literal, an edit from inside a callback) every solve returns 40. */
#ifndef CORELAX_IPAMIR_H
#define CORELAX_IPAMIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The solver's name, "corelax". */
const char *ipamir_signature(void);

/* Creates a solver with no clauses and no soft literals. */
void *ipamir_init(void);

/* Frees a solver. */
void ipamir_release(void *solver);

/* Appends a literal to the current hard clause. 0 ends the clause, which then holds for good. */
void ipamir_add_hard(void *solver, int32_t lit_or_zero);

/* Makes a model pay weight when lit is true. A second call replaces the weight, which may be 0. Both lit and -lit may
 * have a weight. */
void ipamir_add_soft_lit(void *solver, int32_t lit, uint64_t weight);

/* Requires the literal to be true in the next solve only. */
void ipamir_assume(void *solver, int32_t lit);

/* Returns 30 for an optimum, 20 for unsatisfiable, 10 if it was stopped with a model and 0 if without one. Returns 40
 * after an invalid call, while a clause is unfinished, and if the cost does not fit 64 bits. */
int ipamir_solve(void *solver);

/* After 10 or 30: the model's cost. */
uint64_t ipamir_val_obj(void *solver);

/* After 10 or 30: lit if lit is true in the model and -lit if it is false. Without a model, 0. */
int32_t ipamir_val_lit(void *solver, int32_t lit);

/* Has each solve poll terminate(state), and stop once that is nonzero. Null removes the callback. */
void ipamir_set_terminate(void *solver, void *state, int (*terminate)(void *state));

#ifdef __cplusplus
}
#endif

#endif
