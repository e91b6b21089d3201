// A bad argument or a call in the wrong state returns an error and changes nothing.
#include "check.h"

#include <math.h>

static int32_t one[] = {1};
static int64_t unit[] = {1};

// Shows that rejected calls left the problem of add_cycle(solver, 3) as it was.
static void expect_untouched(corelax_solver *solver) {
  int32_t highest;
  uint64_t id;
  OK(corelax_max_variable(solver, &highest));
  OK(corelax_add_soft_clause(solver, NULL, 0, 0, &id));
  CHECK(highest == 3 && id == 3 && optimum(solver) == 2);
}

// Makes every call that no callback may make. A null solver rejects the same ones.
static void expect_all_to_fail(corelax_solver *solver, corelax_error expected) {
  const char *text;
  const int32_t *literals;
  const uint64_t *ids;
  uint64_t number;
  size_t size;
  int32_t small;
  bool flag;
  corelax_error errors[] = {
      corelax_add_clause(solver, NULL, 0),
      corelax_add_clauses(solver, LITERALS(0)),
      corelax_add_linear(solver, unit, one, 1, CORELAX_EQUAL, 2),
      corelax_add_soft_clause(solver, NULL, 0, 1, NULL),
      corelax_add_soft_clauses(solver, LITERALS(0), (uint64_t[]){1}, 1, NULL),
      corelax_add_soft_linear(solver, unit, one, 1, CORELAX_EQUAL, 2, 1, NULL),
      corelax_stream_literal(solver, 1),
      corelax_stream_term(solver, 1, 1),
      corelax_stream_discard(solver),
      corelax_end_clause(solver),
      corelax_end_linear(solver, CORELAX_EQUAL, 2),
      corelax_end_soft_clause(solver, 1, NULL),
      corelax_end_soft_linear(solver, CORELAX_EQUAL, 2, 1, NULL),
      corelax_set_weight(solver, 0, 0),
      corelax_get_weight(solver, 0, &number),
      corelax_set_objective(solver, unit, one, 1, 1),
      corelax_set_literal_cost(solver, 9, -1),
      corelax_push(solver),
      corelax_pop(solver),
      corelax_scope_depth(solver, &size),
      corelax_assume(solver, 9),
      corelax_assume_soft(solver, 0),
      corelax_hint(solver, 9),
      corelax_set_cost_limit(solver, 0),
      corelax_set_cost_limit128(solver, (corelax_int128){0, 0}),
      corelax_clear_cost_limit(solver),
      corelax_solve(solver, &small),
      corelax_set_progress(solver, NULL, NULL),
      corelax_set_terminate(solver, NULL, NULL),
      corelax_violated(solver, &ids, &size),
      corelax_failed(solver, 1, &flag),
      corelax_failed_assumptions(solver, &literals, &size),
      corelax_failed_softs(solver, &ids, &size),
      corelax_set_option(solver, "seed", "1"),
      corelax_get_option(solver, "seed", &text),
      corelax_option_info(solver, 0, &text, NULL, NULL),
      corelax_set_time_limit(solver, 0),
      corelax_set_conflict_limit(solver, 0),
      corelax_enable_techniques(solver, 0),
      corelax_disable_techniques(solver, 0),
      corelax_enabled_techniques(solver, &number),
      corelax_statistic(solver, "solves", &number),
      corelax_statistic_name(solver, 0, &text),
      corelax_load(solver, "unused"),
      corelax_find_variable(solver, "x1", &small),
      corelax_variable_name(solver, 1, &text),
      corelax_write(solver, "unused", CORELAX_FORMAT_WBO, NULL),
      corelax_start_recording(solver, "unused"),
      corelax_stop_recording(solver),
  };
  for (size_t i = 0; i < sizeof errors / sizeof *errors; i++) CHECK(errors[i] == expected);
}

static void expect_no_results(corelax_solver *solver, corelax_error expected) {
  bool flag;
  int32_t literal;
  int64_t cost;
  corelax_int128 wide;
  CHECK(corelax_value(solver, 1, &flag) == expected && corelax_values(solver, one, 1, &flag) == expected);
  CHECK(corelax_model(solver, &literal, 1) == expected);
  CHECK(corelax_cost(solver, &cost) == expected && corelax_cost128(solver, &wide) == expected);
  CHECK(corelax_lower_bound(solver, &cost) == expected && corelax_lower_bound128(solver, &wide) == expected);
}

static void a_null_solver(corelax_solver *solver) {
  expect_all_to_fail(NULL, CORELAX_ERROR_NULL);
  expect_no_results(NULL, CORELAX_ERROR_NULL);
  FAILS(NULL, corelax_max_variable(NULL, one));
  FAILS(NULL, corelax_interrupt(NULL));
  FAILS(NULL, corelax_clear_interrupt(NULL));
  OK(corelax_free(NULL));
  CHECK(says(NULL, "null") && !*corelax_error_message(solver));
}

static void null_arguments(corelax_solver *solver) {
  const uint64_t *ids;
  const char *text;
  size_t count;
  add_cycle(solver, 3);
  CHECK(optimum(solver) == 2);
  corelax_error errors[] = {
      corelax_add_clause(solver, NULL, 1),
      corelax_add_clauses(solver, NULL, 1),
      corelax_add_linear(solver, NULL, one, 1, CORELAX_EQUAL, 2),
      corelax_add_linear(solver, unit, NULL, 1, CORELAX_EQUAL, 2),
      corelax_add_soft_clause(solver, NULL, 1, 1, NULL),
      corelax_add_soft_clauses(solver, LITERALS(0), NULL, 1, NULL),
      corelax_add_soft_linear(solver, NULL, one, 1, CORELAX_EQUAL, 2, 1, NULL),
      corelax_set_objective(solver, NULL, one, 1, 5),
      corelax_get_weight(solver, 0, NULL),
      corelax_scope_depth(solver, NULL),
      corelax_max_variable(solver, NULL),
      corelax_solve(solver, NULL),
      corelax_value(solver, 1, NULL),
      corelax_values(solver, one, 1, NULL),
      corelax_model(solver, NULL, 1),
      corelax_cost(solver, NULL),
      corelax_cost128(solver, NULL),
      corelax_lower_bound(solver, NULL),
      corelax_lower_bound128(solver, NULL),
      corelax_int128_text((corelax_int128){0, 0}, NULL, 9),
      corelax_violated(solver, NULL, &count),
      corelax_violated(solver, &ids, NULL),
      corelax_failed(solver, 1, NULL),
      corelax_set_option(solver, NULL, "1"),
      corelax_set_option(solver, "seed", NULL),
      corelax_get_option(solver, NULL, &text),
      corelax_get_option(solver, "seed", NULL),
      corelax_option_info(solver, 0, NULL, NULL, NULL),
      corelax_enabled_techniques(solver, NULL),
      corelax_statistic(solver, "solves", NULL),
      corelax_statistic_name(solver, 0, NULL),
      corelax_load(solver, NULL),
      corelax_find_variable(solver, NULL, one),
      corelax_variable_name(solver, 1, NULL),
      corelax_write(solver, NULL, CORELAX_FORMAT_WBO, NULL),
      corelax_start_recording(solver, NULL),
  };
  for (size_t i = 0; i < sizeof errors / sizeof *errors; i++) CHECK(errors[i] == CORELAX_ERROR_NULL);
  CHECK(says(solver, "is null") && statistic(solver, "solves") == 1);
  expect_untouched(solver);
}

static void invalid_literals(corelax_solver *solver) {
  bool flags[2];
  add_cycle(solver, 3);
  CHECK(optimum(solver) == 2);
  for (int i = 0; i < 2; i++) {
    int32_t bad = i ? INT32_MIN : 0;
    FAILS(LITERAL, corelax_add_clause(solver, LITERALS(9, bad)));
    FAILS(LITERAL, corelax_add_linear(solver, COEFFICIENTS(1, 1), LITERALS(9, bad), CORELAX_EQUAL, 5));
    FAILS(LITERAL, corelax_add_soft_clause(solver, LITERALS(9, bad), 1, NULL));
    FAILS(LITERAL, corelax_add_soft_linear(solver, unit, LITERALS(bad), CORELAX_EQUAL, 5, 1, NULL));
    FAILS(LITERAL, corelax_set_objective(solver, COEFFICIENTS(1, 1), LITERALS(9, bad), 5));
    FAILS(LITERAL, corelax_set_literal_cost(solver, bad, 1));
    FAILS(LITERAL, corelax_stream_literal(solver, bad));
    FAILS(LITERAL, corelax_stream_term(solver, 1, bad));
    FAILS(LITERAL, corelax_assume(solver, bad));
    FAILS(LITERAL, corelax_hint(solver, bad));
    FAILS(LITERAL, corelax_value(solver, bad, flags));
    FAILS(LITERAL, corelax_values(solver, LITERALS(1, bad), flags));
    FAILS(LITERAL, corelax_failed(solver, bad, flags));
  }
  FAILS(LITERAL, corelax_add_clauses(solver, LITERALS(0, 9, INT32_MIN, 0)));
  FAILS(LITERAL, corelax_add_soft_clauses(solver, LITERALS(0, INT32_MIN, 0), (uint64_t[]){1, 1}, 2, NULL));
  CHECK(says(solver, "-2147483648 is not a literal"));
  expect_untouched(solver);
}

static void arguments_out_of_range(corelax_solver *solver) {
  const char *text;
  char digits[2] = "?";
  uint64_t number;
  add_cycle(solver, 3);
  int32_t codes[] = {0, 5, -1, INT32_MAX};
  for (int i = 0; i < 4; i++) {
    FAILS(ARGUMENT, corelax_add_linear(solver, unit, LITERALS(9), codes[i], 5));
    FAILS(ARGUMENT, corelax_add_soft_linear(solver, unit, LITERALS(9), codes[i], 5, 1, NULL));
    FAILS(ARGUMENT, corelax_end_linear(solver, codes[i], 5));
    FAILS(ARGUMENT, corelax_end_soft_linear(solver, codes[i], 5, 1, NULL));
    FAILS(ARGUMENT, corelax_write(solver, "unused", codes[i], NULL));
  }
  FAILS(ARGUMENT, corelax_add_clause(solver, one, (size_t)-1));
  FAILS(ARGUMENT, corelax_model(solver, one, (size_t)INT32_MAX + 1));
  FAILS(ARGUMENT, corelax_add_clauses(solver, LITERALS(0, 9)));
  FAILS(ARGUMENT, corelax_add_soft_clauses(solver, LITERALS(0, 9, 0), (uint64_t[]){1}, 1, NULL));
  FAILS(ARGUMENT, corelax_set_time_limit(solver, -1));
  FAILS(ARGUMENT, corelax_set_time_limit(solver, NAN));
  FAILS(ARGUMENT, corelax_disable_techniques(solver, UINT64_MAX));
  FAILS(ARGUMENT, corelax_enable_techniques(solver, UINT64_MAX));
  FAILS(ARGUMENT, corelax_option_info(solver, corelax_option_count(), &text, NULL, NULL));
  FAILS(ARGUMENT, corelax_statistic_name(solver, corelax_statistic_count(), &text));
  FAILS(ARGUMENT, corelax_statistic(solver, "\xff", &number));
  FAILS(ARGUMENT, corelax_int128_text((corelax_int128){10, 0}, digits, sizeof digits));
  FAILS(ID, corelax_set_weight(solver, 3, 1));
  FAILS(ID, corelax_get_weight(solver, UINT64_MAX, &number));
  FAILS(ID, corelax_assume_soft(solver, 3));
  CHECK(*digits == '?');
  expect_untouched(solver);
}

static void results_that_do_not_exist(corelax_solver *solver) {
  const int32_t *literals;
  const uint64_t *ids;
  size_t count;
  bool flag;
  expect_no_results(solver, CORELAX_ERROR_STATE);
  FAILS(STATE, corelax_pop(solver));
  CHECK(optimum(solver) == 0);
  FAILS(STATE, corelax_failed(solver, 1, &flag));
  FAILS(STATE, corelax_failed_assumptions(solver, &literals, &count));
  FAILS(STATE, corelax_failed_softs(solver, &ids, &count));
  OK(corelax_add_clause(solver, NULL, 0));
  CHECK(solve(solver) == CORELAX_STATUS_UNSATISFIABLE);
  expect_no_results(solver, CORELAX_ERROR_STATE);
  FAILS(STATE, corelax_violated(solver, &ids, &count));
}

static void an_unfinished_stream_is_kept(corelax_solver *solver) {
  corelax_status status;
  OK(corelax_push(solver));
  OK(corelax_assume(solver, 7));
  OK(corelax_stream_term(solver, 2, 1));
  FAILS(STATE, corelax_solve(solver, &status));
  FAILS(STATE, corelax_push(solver));
  FAILS(STATE, corelax_pop(solver));
  FAILS(STATE, corelax_load(solver, "unused"));
  FAILS(STATE, corelax_write(solver, "unused", CORELAX_FORMAT_WBO, NULL));
  FAILS(STATE, corelax_end_clause(solver));
  FAILS(STATE, corelax_end_soft_clause(solver, 1, NULL));
  FAILS(ARGUMENT, corelax_end_linear(solver, 0, 2));
  OK(corelax_end_linear(solver, CORELAX_EQUAL, 2));
  CHECK(optimum(solver) == 0 && is_true(solver, 1) && is_true(solver, 7));
}

static void meddle(void *calls, corelax_solver *solver, corelax_event event) {
  (void)event;
  ++*(int *)calls;
  expect_all_to_fail(solver, CORELAX_ERROR_BUSY);
  FAILS(BUSY, corelax_free(solver));
  CHECK(says(solver, "callback"));
}

static int polls;

static int meddle_in_poll(void *solver) {
  meddle(&polls, solver, 0);
  expect_no_results(solver, CORELAX_ERROR_BUSY);
  return 0;
}

static void calls_from_callbacks(corelax_solver *solver) {
  int reports = 0;
  add_cycle(solver, 3);
  OK(corelax_set_progress(solver, meddle, &reports));
  OK(corelax_set_terminate(solver, meddle_in_poll, solver));
  CHECK(optimum(solver) == 2 && reports > 0 && polls > 0);
  expect_untouched(solver);
}

RUN(a_null_solver, null_arguments, invalid_literals, arguments_out_of_range, results_that_do_not_exist,
    an_unfinished_stream_is_kept, calls_from_callbacks)
