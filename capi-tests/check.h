// What the C tests share: checks, a runner and a few problems with known answers.
#ifndef CHECK_H
#define CHECK_H

#define _POSIX_C_SOURCE 200809L

#include <corelax.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void check(bool holds, const char *text, const char *file, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: failed: %s\n", file, line, text);
  exit(1);
}

#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define OK(...) CHECK((__VA_ARGS__) == CORELAX_OK)
#define FAILS(code, ...) CHECK((__VA_ARGS__) == CORELAX_ERROR_##code)

// An array, and for literals its length too, as arguments.
#define LITERALS(...) (int32_t[]){__VA_ARGS__}, sizeof((int32_t[]){__VA_ARGS__}) / sizeof(int32_t)
#define COEFFICIENTS(...) ((int64_t[]){__VA_ARGS__})

typedef void Test(corelax_solver *solver);

// Defines main, which gives each test a new solver.
#define RUN(...)                                                                                                       \
  int main(void) {                                                                                                     \
    Test *tests[] = {__VA_ARGS__};                                                                                     \
    size_t count = sizeof tests / sizeof *tests;                                                                       \
    for (size_t i = 0; i < count; i++) {                                                                               \
      corelax_solver *solver = corelax_new();                                                                          \
      tests[i](solver);                                                                                                \
      OK(corelax_free(solver));                                                                                        \
    }                                                                                                                  \
    printf("%zu passed, 0 failed\n", count);                                                                           \
  }

static inline corelax_status solve(corelax_solver *solver) {
  corelax_status status;
  corelax_error error = corelax_solve(solver, &status);
  check(!error, corelax_error_message(solver), __FILE__, __LINE__);
  return status;
}

static inline int64_t optimum(corelax_solver *solver) {
  int64_t cost, bound;
  CHECK(solve(solver) == CORELAX_STATUS_OPTIMAL);
  OK(corelax_cost(solver, &cost));
  OK(corelax_lower_bound(solver, &bound));
  CHECK(cost == bound);
  return cost;
}

static inline bool is_true(corelax_solver *solver, int32_t literal) {
  bool value;
  OK(corelax_value(solver, literal, &value));
  return value;
}

static inline uint64_t statistic(corelax_solver *solver, const char *name) {
  uint64_t value;
  OK(corelax_statistic(solver, name, &value));
  return value;
}

static inline bool says(corelax_solver *solver, const char *text) {
  return strstr(corelax_error_message(solver), text);
}

// A terminate callback.
static inline int count_down(void *polls) { return --*(int *)polls <= 0; }

// A vertex cover of a cycle in which each vertex costs 1. The optimum is half the length, rounded up.
static inline void add_cycle(corelax_solver *solver, int32_t length) {
  for (int32_t vertex = 1; vertex <= length; vertex++) {
    OK(corelax_add_clause(solver, LITERALS(vertex, vertex % length + 1)));
    OK(corelax_add_soft_clause(solver, LITERALS(-vertex), 1, NULL));
  }
}

// One pigeon more than holes, in clauses, which is unsatisfiable.
static inline void stream_pigeons(void (*add)(void *solver, int32_t literal_or_zero), void *solver, int32_t holes) {
  for (int32_t pigeon = 0; pigeon <= holes; pigeon++) {
    for (int32_t hole = 1; hole <= holes; hole++) add(solver, pigeon * holes + hole);
    add(solver, 0);
    for (int32_t other = 0; other < pigeon; other++)
      for (int32_t hole = 1; hole <= holes; hole++)
        add(solver, -(pigeon * holes + hole)), add(solver, -(other * holes + hole)), add(solver, 0);
  }
}

static inline void stream(void *solver, int32_t literal_or_zero) {
  OK(literal_or_zero ? corelax_stream_literal(solver, literal_or_zero) : corelax_end_clause(solver));
}

// Random 3-SAT.
static inline void stream_random(void (*add)(void *, int32_t), void *solver, int32_t variables, int clauses) {
  uint64_t state = 1;
  for (int i = 0; i < 4 * clauses; i++) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    int32_t variable = (int32_t)(state >> 34) % variables + 1;
    add(solver, i % 4 == 3 ? 0 : state >> 33 & 1 ? variable : -variable);
  }
}

// So many clauses that they are unsatisfiable, and so many variables that no solve will finish.
static inline void stream_endless(void (*add)(void *solver, int32_t literal_or_zero), void *solver) {
  stream_random(add, solver, 1000, 5000);
}

#endif
