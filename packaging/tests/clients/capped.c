// Works under a limit on address space, and says how it ended. No limit may end it by a signal.
//
// usage: capped MEGABYTES (load FILE | clauses | softs | linear | ipamir | search)
#define _POSIX_C_SOURCE 200809L

#include <corelax.h>
#include <ipamir.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static void limit_address_space(rlim_t bytes) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit)) exit(2);
  limit.rlim_cur = bytes < limit.rlim_max ? bytes : limit.rlim_max;
  if (setrlimit(RLIMIT_AS, &limit)) exit(2);
}

static int32_t random_literal(int32_t variables) {
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return ((int32_t)(state >> 34) % variables + 1) * (state >> 33 & 1 ? 1 : -1);
}

static corelax_error add(corelax_solver *solver, const char *kind, int32_t variables) {
  int32_t literals[] = {random_literal(variables), random_literal(variables), random_literal(variables)};
  if (!strcmp(kind, "softs")) return corelax_add_soft_clause(solver, literals, 3, 1, NULL);
  if (!strcmp(kind, "clauses")) return corelax_add_clause(solver, literals, 3);
  return corelax_add_linear(solver, (int64_t[]){1, 1, 2}, literals, 3, CORELAX_AT_MOST, 2);
}

static void solve(corelax_solver *solver, double seconds) {
  corelax_status status;
  corelax_set_time_limit(solver, seconds);
  if (corelax_solve(solver, &status)) {
    puts(corelax_error_message(solver));
  } else {
    printf("status %d\n", status);
  }
}

// Adds until that is refused. The solver must work again once the scope is gone and the limit lifted.
static void fill(corelax_solver *solver, const char *kind) {
  corelax_error error;
  corelax_push(solver);
  while (!(error = add(solver, kind, 1000000))) continue;
  printf("error %d\n", error);
  solve(solver, 5);
  corelax_pop(solver);
  limit_address_space(RLIM_INFINITY);
  solve(solver, 5);
}

// IPAMIR cannot report a refusal, so its solve must.
static void fill_through_ipamir(corelax_solver *solver) {
  while (!*corelax_error_message(solver)) {
    for (int i = 0; i < 9; i++) ipamir_add_hard(solver, random_literal(1000));
    ipamir_add_hard(solver, 0);
  }
  printf("status %d\n", ipamir_solve(solver));
}

int main(int count, char **arguments) {
  if (count < 3) return 2;
  const char *work = arguments[2];
  limit_address_space((rlim_t)atoi(arguments[1]) * 1000000);
  corelax_solver *solver = corelax_new();
  if (!solver) {
    puts("no solver");
  } else if (!strcmp(work, "load")) {
    if (corelax_load(solver, arguments[3])) {
      puts(corelax_error_message(solver));
    } else {
      solve(solver, count > 4 ? atof(arguments[4]) : 1);
    }
  } else if (!strcmp(work, "search")) {
    for (int i = 0; i < 60000; i++) add(solver, i % 2 ? "softs" : i % 32 ? "clauses" : "linear", 10000);
    solve(solver, 1);
  } else if (!strcmp(work, "ipamir")) {
    fill_through_ipamir(solver);
  } else {
    fill(solver, work);
  }
  return corelax_free(solver);
}
