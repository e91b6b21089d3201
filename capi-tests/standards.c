// IPASIR and IPAMIR. Their solvers are Corelax solvers, so the runner's serve.
#include "check.h"

#include <ipamir.h>
#include <ipasir.h>

static void both_create_solvers_and_name_them(corelax_solver *unused) {
  (void)unused;
  void *sat = ipasir_init(), *maxsat = ipamir_init();
  CHECK(ipasir_solve(sat) == 10 && ipamir_solve(maxsat) == 30 && ipamir_val_obj(maxsat) == 0);
  CHECK(statistic(sat, "solves") == 1 && statistic(maxsat, "solves") == 1);
  CHECK(!strcmp(ipasir_signature(), "corelax") && !strcmp(ipamir_signature(), "corelax"));
  ipasir_release(sat);
  ipamir_release(maxsat);
}

static void ipasir_reports_values_and_failed_assumptions(corelax_solver *solver) {
  ipasir_add(solver, -1), ipasir_add(solver, -2), ipasir_add(solver, 0);
  ipasir_assume(solver, 1), ipasir_assume(solver, 2), ipasir_assume(solver, 3);
  CHECK(ipasir_solve(solver) == 20 && ipasir_val(solver, 1) == 0);
  CHECK(ipasir_failed(solver, 1) && ipasir_failed(solver, 2) && !ipasir_failed(solver, 3) &&
        !ipasir_failed(solver, -1));
  ipasir_assume(solver, 1);
  CHECK(ipasir_solve(solver) == 10 && !ipasir_failed(solver, 1));
  CHECK(ipasir_val(solver, 1) == 1 && ipasir_val(solver, -1) == 1);
  CHECK(ipasir_val(solver, 2) == -2 && ipasir_val(solver, -2) == -2);
  CHECK(ipasir_val(solver, 0) == 0 && ipasir_val(solver, INT32_MIN) == 0);
}

static void ipamir_replaces_weights_on_both_signs(corelax_solver *solver) {
  ipamir_add_hard(solver, 1), ipamir_add_hard(solver, 2), ipamir_add_hard(solver, 0);
  ipamir_add_soft_lit(solver, 1, 5), ipamir_add_soft_lit(solver, -1, 1), ipamir_add_soft_lit(solver, 2, 3);
  CHECK(ipamir_solve(solver) == 30 && ipamir_val_obj(solver) == 4 && ipamir_val_lit(solver, 1) == -1);
  ipamir_add_soft_lit(solver, 1, 0);
  CHECK(ipamir_solve(solver) == 30 && ipamir_val_obj(solver) == 0 && ipamir_val_lit(solver, -1) == 1);
  ipamir_assume(solver, -1), ipamir_assume(solver, -2);
  CHECK(ipamir_solve(solver) == 20);
  CHECK(ipamir_solve(solver) == 30);
}

static void ipamir_refuses_a_cost_past_64_bits(corelax_solver *solver) {
  ipamir_add_soft_lit(solver, 1, UINT64_MAX), ipamir_add_soft_lit(solver, 2, 1);
  ipamir_assume(solver, 1), ipamir_assume(solver, 2);
  CHECK(ipamir_solve(solver) == 40);
  ipamir_assume(solver, 1);
  CHECK(ipamir_solve(solver) == 30 && ipamir_val_obj(solver) == UINT64_MAX);
}

static void an_unfinished_clause_can_be_finished(corelax_solver *solver) {
  ipamir_add_hard(solver, 4);
  CHECK(ipamir_solve(solver) == 40 && ipasir_solve(solver) == 0);
  ipamir_add_hard(solver, 0);
  CHECK(ipamir_solve(solver) == 30 && ipamir_val_lit(solver, 4) == 4);
}

static void a_refused_solve_drops_its_assumptions_and_the_last_model(corelax_solver *solver) {
  int (*solves[])(void *) = {ipasir_solve, ipamir_solve};
  for (int32_t i = 0; i < 2; i++) {
    CHECK(solves[i](solver) == (i ? 30 : 10));
    ipasir_assume(solver, -(i + 1)), ipasir_add(solver, i + 1);
    CHECK(solves[i](solver) == (i ? 40 : 0) && says(solver, "unfinished") && ipasir_val(solver, 1) == 0);
    ipasir_add(solver, 0);
    CHECK(solves[i](solver) == (i ? 30 : 10) && ipasir_val(solver, i + 1) == i + 1);
  }
}

static void a_lost_edit_is_never_answered(corelax_solver *solver) {
  ipamir_add_hard(solver, INT32_MIN), ipamir_add_hard(solver, 0);
  CHECK(ipamir_solve(solver) == 40 && ipasir_solve(solver) == 0 && says(solver, "not a literal"));
}

static int add_from_callback(void *solver) {
  ipamir_add_hard(solver, 0);
  ipamir_release(solver);
  return 0;
}

static void an_edit_in_a_callback_spoils_the_solve(corelax_solver *solver) {
  add_cycle(solver, 3);
  ipamir_set_terminate(solver, solver, add_from_callback);
  CHECK(ipamir_solve(solver) == 40);
}

static void null_solvers_are_ignored(corelax_solver *unused) {
  (void)unused;
  ipasir_add(NULL, 1), ipasir_assume(NULL, 1), ipasir_set_terminate(NULL, NULL, NULL);
  ipasir_set_learn(NULL, NULL, 1, NULL), ipasir_release(NULL);
  ipamir_add_hard(NULL, 0), ipamir_add_soft_lit(NULL, 1, 1), ipamir_assume(NULL, 1), ipamir_release(NULL);
  CHECK(ipasir_solve(NULL) == 0 && ipasir_val(NULL, 1) == 0 && ipasir_failed(NULL, 1) == 0);
  CHECK(ipamir_solve(NULL) == 40 && ipamir_val_lit(NULL, 1) == 0 && ipamir_val_obj(NULL) == 0);
}

static void terminate_stops_a_solve(corelax_solver *solver) {
  int polls = 3;
  stream_endless(ipasir_add, solver);
  ipasir_set_terminate(solver, &polls, count_down);
  CHECK(ipasir_solve(solver) == 0 && polls == 0 && ipamir_solve(solver) == 0);
}

enum { HOLES = 5, ESCAPE = 100, MAX_LENGTH = 8 };

// Pigeons that fit only if ESCAPE is true, so that not every clause follows from the formula.
static void add_escapable(void *solver, int32_t literal_or_zero) {
  if (!literal_or_zero) ipasir_add(solver, ESCAPE);
  ipasir_add(solver, literal_or_zero);
}

static int learned;

static void confirm_learned(void *checker, int32_t *clause) {
  int length = 0;
  for (; clause[length]; length++) ipasir_assume(checker, -clause[length]);
  CHECK(length <= MAX_LENGTH && ipasir_solve(checker) == 20);
  learned++;
}

static void learned_clauses_are_short_and_implied(corelax_solver *solver) {
  void *checker = ipasir_init();
  stream_pigeons(add_escapable, solver, HOLES);
  stream_pigeons(add_escapable, checker, HOLES);
  ipasir_set_learn(solver, checker, MAX_LENGTH, confirm_learned);
  ipasir_assume(solver, -ESCAPE);
  CHECK(ipasir_solve(solver) == 20 && learned > 0);
  ipasir_release(checker);
}

static void count_learned(void *count, int32_t *clause) { *(int *)count += *clause != 0; }

static void check_learning_with(const char *name, const char *value, const char *oracle) {
  int count = 0;
  void *solver = ipasir_init();
  OK(corelax_set_option(solver, name, value));
  // Some algorithms refuse an oracle.
  if (!corelax_set_option(solver, "oracle", oracle)) {
    OK(corelax_set_conflict_limit(solver, 200));
    stream_random(ipasir_add, solver, 60, 400);
    ipasir_set_learn(solver, &count, 60, count_learned);
    ipasir_solve(solver);
    if (!count) fprintf(stderr, "nothing is learned with %s=%s and oracle=%s\n", name, value, oracle);
    CHECK(count > 0);
  }
  ipasir_release(solver);
}

static void learned_clauses_are_heard_under_every_option(corelax_solver *unused) {
  (void)unused;
  const char *oracles[] = {"auto", "cadical", "native"};
  const char *algorithms[] = {"auto", "oll", "wmsu1", "msu3", "linear", "branch-and-bound", "branch-and-cut"};
  for (int i = 0; i < 3; i++) {
    for (int j = 0; j < 7; j++) check_learning_with("algorithm", algorithms[j], oracles[i]);
    check_learning_with("threads", "2", oracles[i]);
    check_learning_with("disable", "cutting-planes,simplification,presolve,components,lp,local-search", oracles[i]);
  }
}

RUN(both_create_solvers_and_name_them, ipasir_reports_values_and_failed_assumptions,
    ipamir_replaces_weights_on_both_signs, ipamir_refuses_a_cost_past_64_bits, an_unfinished_clause_can_be_finished,
    a_refused_solve_drops_its_assumptions_and_the_last_model, a_lost_edit_is_never_answered,
    an_edit_in_a_callback_spoils_the_solve, null_solvers_are_ignored, terminate_stops_a_solve,
    learned_clauses_are_short_and_implied, learned_clauses_are_heard_under_every_option)
