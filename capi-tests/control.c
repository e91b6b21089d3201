// Options, limits, callbacks and statistics.
#include "check.h"

#include <math.h>

static bool option_is(corelax_solver *solver, const char *name, const char *expected) {
  const char *value;
  OK(corelax_get_option(solver, name, &value));
  return !strcmp(value, expected);
}

static void every_listed_option_takes_its_own_value(corelax_solver *solver) {
  const char *first, *name, *help, *values, *value;
  OK(corelax_option_info(solver, 0, &first, NULL, NULL));
  CHECK(corelax_option_count() >= 10);
  for (size_t index = 0; index < corelax_option_count(); index++) {
    OK(corelax_option_info(solver, index, &name, &help, &values));
    OK(corelax_get_option(solver, name, &value));
    OK(corelax_set_option(solver, name, value));
    CHECK(*help && *values && (index == 0) == !strcmp(name, first));
  }
}

static void bad_options_are_named(corelax_solver *solver) {
  FAILS(OPTION, corelax_set_option(solver, "colour", "red"));
  CHECK(says(solver, "colour"));
  FAILS(OPTION, corelax_set_option(solver, "threads", "0"));
  FAILS(OPTION, corelax_set_option(solver, "algorithm", "fastest"));
  CHECK(says(solver, "oll") && option_is(solver, "algorithm", "auto") && option_is(solver, "threads", "1"));
}

static void every_listed_statistic_starts_at_zero(corelax_solver *solver) {
  const char *name;
  CHECK(corelax_statistic_count() >= 10);
  for (size_t index = 0; index < corelax_statistic_count(); index++) {
    OK(corelax_statistic_name(solver, index, &name));
    CHECK(statistic(solver, name) == 0);
  }
}

static void each_flag_is_the_technique_of_that_name(corelax_solver *solver) {
  struct {
    corelax_techniques flag;
    const char *name;
  } techniques[] = {{CORELAX_TECHNIQUE_STRATIFICATION, "stratification"},
                    {CORELAX_TECHNIQUE_HARDENING, "hardening"},
                    {CORELAX_TECHNIQUE_CORE_MINIMIZATION, "core-minimization"},
                    {CORELAX_TECHNIQUE_CORE_EXHAUSTION, "core-exhaustion"},
                    {CORELAX_TECHNIQUE_DELAYED_RELAXATION, "delayed-relaxation"},
                    {CORELAX_TECHNIQUE_AT_MOST_ONE, "at-most-one"},
                    {CORELAX_TECHNIQUE_CUTTING_PLANES, "cutting-planes"},
                    {CORELAX_TECHNIQUE_LP, "lp"},
                    {CORELAX_TECHNIQUE_LOCAL_SEARCH, "local-search"},
                    {CORELAX_TECHNIQUE_SIMPLIFICATION, "simplification"},
                    {CORELAX_TECHNIQUE_COMPONENTS, "components"},
                    {CORELAX_TECHNIQUE_MODEL_REUSE, "model-reuse"},
                    {CORELAX_TECHNIQUE_COMPILATION, "compilation"},
                    {CORELAX_TECHNIQUE_PRESOLVE, "presolve"},
                    {CORELAX_TECHNIQUE_REPAIR, "repair"}};
  corelax_techniques named = 0, enabled;
  for (size_t i = 0; i < sizeof techniques / sizeof *techniques; i++) {
    OK(corelax_disable_techniques(solver, techniques[i].flag));
    CHECK(option_is(solver, "disable", techniques[i].name));
    OK(corelax_enable_techniques(solver, techniques[i].flag));
    named |= techniques[i].flag;
  }
  OK(corelax_enabled_techniques(solver, &enabled));
  CHECK(enabled == named);
}

static void limits_stop_a_solve(corelax_solver *solver) {
  OK(corelax_push(solver));
  stream_endless(stream, solver);
  OK(corelax_set_time_limit(solver, 0.02));
  CHECK(solve(solver) == CORELAX_STATUS_UNKNOWN);
  OK(corelax_set_time_limit(solver, INFINITY));
  OK(corelax_set_conflict_limit(solver, 50));
  CHECK(solve(solver) == CORELAX_STATUS_UNKNOWN && statistic(solver, "conflicts") >= 50);
  OK(corelax_set_conflict_limit(solver, UINT64_MAX));
  CHECK(option_is(solver, "time-limit", "none") && option_is(solver, "conflict-limit", "none"));
  OK(corelax_pop(solver));
  CHECK(optimum(solver) == 0);
}

static void the_terminate_callback_stops_a_solve(corelax_solver *solver) {
  int polls = 5;
  stream_endless(stream, solver);
  OK(corelax_set_terminate(solver, count_down, &polls));
  CHECK(solve(solver) == CORELAX_STATUS_UNKNOWN && polls == 0);
  OK(corelax_set_terminate(solver, NULL, NULL));
  OK(corelax_set_conflict_limit(solver, 10));
  CHECK(solve(solver) == CORELAX_STATUS_UNKNOWN && polls == 0);
}

static void an_early_interrupt_ends_one_solve(corelax_solver *solver) {
  add_cycle(solver, 9);
  OK(corelax_interrupt(solver));
  CHECK(solve(solver) == CORELAX_STATUS_UNKNOWN && optimum(solver) == 5);
  OK(corelax_add_clause(solver, LITERALS(1, 5)));
  OK(corelax_interrupt(solver));
  OK(corelax_clear_interrupt(solver));
  CHECK(optimum(solver) == 5);
}

enum { LENGTH = 21 };

typedef struct {
  int64_t cost, bound;
  bool stop;
} Watch;

static void watch_cycle(void *data, corelax_solver *solver, corelax_event event) {
  Watch *watch = data;
  int64_t cost, bound, chosen = 0;
  int32_t model[LENGTH], highest;
  OK(corelax_lower_bound(solver, &bound));
  CHECK(event == CORELAX_EVENT_MODEL ? bound >= watch->bound : event == CORELAX_EVENT_BOUND && bound > watch->bound);
  watch->bound = bound;
  if (event != CORELAX_EVENT_MODEL) return;
  OK(corelax_cost(solver, &cost));
  OK(corelax_max_variable(solver, &highest));
  OK(corelax_model(solver, model, LENGTH));
  for (int32_t vertex = 1; vertex <= LENGTH; vertex++) {
    CHECK(is_true(solver, vertex) || is_true(solver, vertex % LENGTH + 1));
    chosen += model[vertex - 1] > 0;
  }
  CHECK(highest == LENGTH && cost == chosen && cost < watch->cost && bound <= cost);
  watch->cost = cost;
  if (watch->stop) OK(corelax_interrupt(solver));
}

static void progress_shows_each_better_model(corelax_solver *solver) {
  Watch watch = {.cost = INT64_MAX};
  add_cycle(solver, LENGTH);
  OK(corelax_set_progress(solver, watch_cycle, &watch));
  CHECK(optimum(solver) == 11 && watch.cost == 11);
}

static void a_stopped_solve_keeps_its_model(corelax_solver *solver) {
  Watch watch = {.cost = INT64_MAX, .stop = true};
  int64_t cost;
  add_cycle(solver, LENGTH);
  OK(corelax_set_progress(solver, watch_cycle, &watch));
  corelax_status status = solve(solver);
  OK(corelax_cost(solver, &cost));
  CHECK(cost == watch.cost && (status == CORELAX_STATUS_FEASIBLE || cost == 11));
  OK(corelax_set_progress(solver, NULL, NULL));
  CHECK(optimum(solver) == 11);
}

static void count_lines(void *counts, const char *line) {
  CHECK(!strchr(line, '\n'));
  ((int *)counts)[0] += !strncmp(line, "problem: 21 variables", 21);
  ((int *)counts)[1] += !strncmp(line, "result: optimal", 15);
}

static void the_log_comes_line_by_line(corelax_solver *solver) {
  int counts[2] = {0};
  add_cycle(solver, LENGTH);
  OK(corelax_set_log(solver, count_lines, counts));
  CHECK(optimum(solver) == 11);
  OK(corelax_set_log(solver, NULL, NULL));
  CHECK(optimum(solver) == 11 && counts[0] == 1 && counts[1] == 1);
}

static void strategies_that_ran_have_counters(corelax_solver *solver) {
  size_t count;
  const char *name;
  add_cycle(solver, LENGTH);
  OK(corelax_set_option(solver, "algorithm", "msu3"));
  FAILS(ARGUMENT, corelax_strategy_name(solver, 0, &name));
  CHECK(optimum(solver) == 11);
  OK(corelax_strategy_count(solver, &count));
  OK(corelax_strategy_name(solver, 0, &name));
  CHECK(count == 1 && !strcmp(name, "msu3") && statistic(solver, "msu3.bounds") > 0);
}

RUN(the_log_comes_line_by_line, strategies_that_ran_have_counters, every_listed_option_takes_its_own_value,
    bad_options_are_named, every_listed_statistic_starts_at_zero, each_flag_is_the_technique_of_that_name,
    limits_stop_a_solve, the_terminate_callback_stops_a_solve, an_early_interrupt_ends_one_solve,
    progress_shows_each_better_model, a_stopped_solve_keeps_its_model)
