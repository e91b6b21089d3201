// Makes a file's calls through corelax.h: replay FILE [bulk]
#include "calls.h"

#include <corelax.h>

static corelax_solver *solver;

static void check(corelax_error error) {
  if (error) fprintf(stderr, "%s\n", corelax_error_message(solver)), exit(1);
}

static void add_each(const int32_t *first, const int32_t *end) {
  for (const int32_t *last = first; last < end; last++)
    if (!*last) check(corelax_add_clause(solver, first, (size_t)(last - first))), first = last + 1;
}

static uint64_t solve(const int32_t *wanted, int32_t count) {
  corelax_status status;
  int64_t cost;
  check(corelax_solve(solver, &status));
  if (status != CORELAX_STATUS_OPTIMAL) return 0;
  check(corelax_cost(solver, &cost));
  uint64_t checksum = 1 + (uint64_t)cost;
  for (int32_t i = 0; i < count; i++) {
    bool value;
    check(corelax_value(solver, wanted[i], &value));
    checksum += value;
  }
  return checksum;
}

int main(int argc, char **argv) {
  Calls calls = read_calls(argv[1]);
  const int32_t *wanted = calls.first + 2;
  Watch watch = start_watch();
  solver = corelax_new();
  for (const int32_t *call = calls.first; call < calls.end; call += 2 + call[1]) {
    const int32_t *arguments = call + 2;
    if (*call == 'h' && argc > 2) check(corelax_add_clauses(solver, arguments, (size_t)call[1]));
    if (*call == 'h' && argc <= 2) add_each(arguments, arguments + call[1]);
    if (*call == 'w') check(corelax_set_literal_cost(solver, arguments[0], weight_of(arguments)));
    if (*call == 'a') check(corelax_assume(solver, arguments[0]));
    if (*call == 's') note_solve(&watch), watch.checksum += solve(wanted, arguments[0]);
  }
  report(watch);
}
