// Runs several solvers in one program, and prints who answered IPASIR and IPAMIR.
#include <ccadical.h>
#include <corelax.h>
#include <ipamir.h>
#include <ipasir.h>

#include <assert.h>
#include <stdio.h>

// Any two of six variables hold a true one and three of them a false one: unsatisfiable, but only after conflicts.
#define ADD_CONTRADICTION(add, solver)                                                                                 \
  for (int a = 1; a <= 6; a++)                                                                                         \
    for (int b = 1; b < a; b++) {                                                                                      \
      add(solver, a), add(solver, b), add(solver, 0);                                                                  \
      for (int c = 1; c < b; c++) add(solver, -a), add(solver, -b), add(solver, -c), add(solver, 0);                   \
    }

int main(void) {
  void *sat = ipasir_init(), *maxsat = ipamir_init();
  ADD_CONTRADICTION(ipasir_add, sat);
  ipamir_add_hard(maxsat, 1), ipamir_add_hard(maxsat, 2), ipamir_add_hard(maxsat, 0);
  ipamir_add_soft_lit(maxsat, 1, 5), ipamir_add_soft_lit(maxsat, 2, 3);
  assert(ipasir_solve(sat) == 20);
  assert(ipamir_solve(maxsat) == 30 && ipamir_val_obj(maxsat) == 3);

#ifndef ALONE
  CCaDiCaL *other = ccadical_init();
  ADD_CONTRADICTION(ccadical_add, other);
  assert(ccadical_solve(other) == 20);
  ccadical_release(other);
#endif

#ifdef NATIVE
  corelax_solver *native = corelax_new();
  corelax_status status;
  assert(!corelax_add_linear(native, (int64_t[]){2, 2}, (int32_t[]){1, 2}, 2, CORELAX_EQUAL, 3));
  assert(!corelax_set_option(native, "oracle", "cadical"));
  assert(!corelax_solve(native, &status) && status == CORELAX_STATUS_UNSATISFIABLE);
  corelax_free(native);
#endif

  ipasir_release(sat);
  ipamir_release(maxsat);
  printf("%.7s %.7s\n", ipasir_signature(), ipamir_signature());
}
