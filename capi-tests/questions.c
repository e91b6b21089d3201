// Modelling, the questions, and saved solvers.
#include "check.h"

static int64_t narrow(corelax_int128 number) {
  CHECK(number.high == ((int64_t)number.low < 0 ? -1 : 0));
  return (int64_t)number.low;
}

static int64_t goal_value(corelax_solver *solver, size_t goal) {
  corelax_int128 value;
  OK(corelax_goal_value(solver, goal, &value));
  return narrow(value);
}

static corelax_status next(corelax_solver *solver) {
  corelax_status status;
  OK(corelax_next_solution(solver, &status));
  return status;
}

static corelax_stop stop_reason(corelax_solver *solver) {
  corelax_stop reason;
  OK(corelax_stop_reason(solver, &reason));
  return reason;
}

static int model_count(corelax_solver *solver, corelax_constraint constraint) {
  int count = 0;
  OK(corelax_push(solver));
  OK(corelax_add(solver, &constraint));
  OK(corelax_enumerate_projected(solver, LITERALS(1, 2, 3)));
  OK(corelax_pop(solver));
  while (next(solver) == CORELAX_STATUS_OPTIMAL) count++;
  return count;
}

static void the_macros_name_the_release(corelax_solver *unused) {
  (void)unused;
  char text[40];
  snprintf(text, sizeof text, "%d.%d.%d", CORELAX_VERSION_MAJOR, CORELAX_VERSION_MINOR, CORELAX_VERSION_PATCH);
  CHECK(!strcmp(text, corelax_version()));
}

static void constraints_count_range_and_depend_on_literals(corelax_solver *solver) {
  corelax_constraint both = {.literals = (int32_t[]){1, 2}, .count = 2, .relation = CORELAX_EQUAL, .bound = 2};
  CHECK(model_count(solver, both) == 2);
  both.enforced_by = 3;
  CHECK(model_count(solver, both) == 5);
  both.equivalent_to = 1;
  CHECK(model_count(solver, both) == 7);
  corelax_constraint range = {LITERALS(1, 2, 3), COEFFICIENTS(1, 2, 4), CORELAX_BETWEEN, 2, 4, 0, 0};
  CHECK(model_count(solver, range) == 3);

  corelax_int128 value;
  OK(corelax_add_soft(solver, &range, 2, NULL));
  OK(corelax_maximize(solver, COEFFICIENTS(1, 2, 4), LITERALS(1, 2, 3), 10));
  CHECK(optimum(solver) == -15 && !corelax_objective_value(solver, &value) && narrow(value) == 15);
  FAILS(NULL, corelax_add(solver, NULL));
  range.enforced_by = INT32_MIN;
  FAILS(LITERAL, corelax_add(solver, &range));
  both.relation = 0;
  FAILS(ARGUMENT, corelax_add(solver, &both));
}

static void variables_are_fresh_and_named(corelax_solver *solver) {
  int32_t fresh, named, found;
  add_cycle(solver, 3);
  OK(corelax_new_variable(solver, NULL, &fresh));
  OK(corelax_new_variable(solver, "tea", &named));
  FAILS(ARGUMENT, corelax_new_variable(solver, "tea", &found));
  FAILS(ARGUMENT, corelax_new_variable(solver, "\xff", &found));
  FAILS(NULL, corelax_new_variable(solver, "coffee", NULL));
  CHECK(fresh == 4 && named == 5 && !corelax_find_variable(solver, "tea", &found) && found == 5);
  CHECK(!corelax_max_variable(solver, &found) && found == 5);
}

static void goals_are_ranked_or_traded(corelax_solver *solver) {
  corelax_status status;
  size_t count;
  const int32_t *variables;
  const uint64_t *violated;
  add_cycle(solver, 4);
  FAILS(STATE, corelax_lexicographic(solver, &status));
  FAILS(ID, corelax_add_goal(solver, CORELAX_MINIMIZE, NULL, NULL, 0, 0, (uint64_t[]){4}, 1));
  FAILS(ARGUMENT, corelax_add_goal(solver, 0, NULL, NULL, 0, 0, NULL, 0));
  OK(corelax_add_cost_goal(solver));
  OK(corelax_add_goal(solver, CORELAX_MAXIMIZE, COEFFICIENTS(1, 2), LITERALS(1, 2), 0, NULL, 0));
  OK(corelax_lexicographic(solver, &status));
  CHECK(status == CORELAX_STATUS_OPTIMAL && goal_value(solver, 0) == 2 && goal_value(solver, 1) == 2);
  CHECK(!corelax_true_variables(solver, &variables, &count) && count == 2 && variables[0] == 2 && variables[1] == 4);
  CHECK(!corelax_violated(solver, &violated, &count) && count == 2 && violated[0] == 1);
  FAILS(ARGUMENT, corelax_goal_value(solver, 2, &(corelax_int128){0}));

  OK(corelax_add_cost_goal(solver));
  OK(corelax_clear_goals(solver));
  OK(corelax_add_goal(solver, CORELAX_MINIMIZE, NULL, NULL, 0, 0, (uint64_t[]){0, 1, 2, 3}, 4));
  OK(corelax_add_goal(solver, CORELAX_MAXIMIZE, COEFFICIENTS(1, 2), LITERALS(1, 2), 0, NULL, 0));
  OK(corelax_pareto_front(solver, &status));
  CHECK(!corelax_solution_count(solver, &count) && count == 2 && !is_true(solver, 1));
  OK(corelax_select_solution(solver, 1));
  FAILS(ARGUMENT, corelax_select_solution(solver, 2));
  CHECK(goal_value(solver, 0) == 3 && goal_value(solver, 1) == 3 && is_true(solver, 1));
  CHECK(optimum(solver) == 2 && !corelax_solution_count(solver, &count) && count == 0);
}

static void an_enumeration_goes_on_after_a_stop(corelax_solver *solver) {
  corelax_status status;
  int64_t cost;
  int polls = 1;
  add_cycle(solver, 5);
  FAILS(STATE, corelax_next_solution(solver, &status));
  OK(corelax_enumerate(solver));
  for (int rank = 0; rank < 11; rank++) {
    OK(corelax_set_terminate(solver, count_down, &polls));
    CHECK(next(solver) == CORELAX_STATUS_UNKNOWN && stop_reason(solver) == CORELAX_STOP_CALLBACK);
    FAILS(STATE, corelax_cost(solver, &cost));
    OK(corelax_set_terminate(solver, NULL, NULL));
    CHECK(next(solver) == CORELAX_STATUS_OPTIMAL && !corelax_cost(solver, &cost) && cost == 3 + rank / 5);
  }
  CHECK(next(solver) == CORELAX_STATUS_UNSATISFIABLE && stop_reason(solver) == CORELAX_STOP_NONE);
  OK(corelax_end_enumeration(solver));
  FAILS(STATE, corelax_next_solution(solver, &status));
}

static void conflicts_are_explained(corelax_solver *solver) {
  corelax_constraint one = {.literals = (int32_t[]){1, 2, 3}, .count = 3, .relation = CORELAX_AT_MOST, .bound = 1};
  corelax_conflict conflict;
  corelax_status status;
  corelax_int128 bound;
  const uint64_t *failed;
  const char *name;
  uint64_t id;
  size_t count;
  bool is_minimal;
  OK(corelax_add_removable(solver, &one, "one of three", &id));
  FAILS(STATE, corelax_explain(solver, &conflict, NULL));
  FAILS(LITERAL, corelax_solve_assuming(solver, LITERALS(-1, 0), &status));
  OK(corelax_solve_assuming(solver, LITERALS(1, 2, 3, 4), &status));
  CHECK(status == CORELAX_STATUS_UNSATISFIABLE && !corelax_failed_hards(solver, &failed, &count) && count == 1);
  OK(corelax_explain(solver, &conflict, &is_minimal));
  CHECK(is_minimal && conflict.literal_count == 2 && !conflict.soft_count && conflict.hard_count == 1);
  CHECK(!corelax_constraint_name(solver, conflict.hards[0], &name) && !strcmp(name, "one of three"));
  OK(corelax_remove(solver, id));
  FAILS(ID, corelax_remove(solver, id));

  add_cycle(solver, 3);
  OK(corelax_explain_cost(solver, &status, &bound, &count));
  CHECK(status == CORELAX_STATUS_OPTIMAL && narrow(bound) == 2 && count == 3);
  CHECK(!corelax_get_conflict(solver, 2, &conflict) && conflict.soft_count == 2);
  FAILS(ARGUMENT, corelax_get_conflict(solver, 3, &conflict));
}

static void solvers_are_cloned_saved_and_restored(corelax_solver *solver) {
  corelax_solver *copy;
  const void *bytes;
  size_t size;
  add_cycle(solver, 5);
  OK(corelax_clone(solver, &copy));
  OK(corelax_save(solver, "cycle.state"));
  OK(corelax_add_clause(solver, NULL, 0));
  OK(corelax_save_buffer(solver, &bytes, &size));
  FAILS(PARSE, corelax_restore_buffer(copy, bytes, size - 1));
  FAILS(IO, corelax_restore(copy, "no such file"));
  CHECK(optimum(copy) == 3);
  OK(corelax_restore_buffer(solver, bytes, size));
  CHECK(solve(solver) == CORELAX_STATUS_UNSATISFIABLE);
  OK(corelax_restore(solver, "cycle.state"));
  OK(corelax_interrupt(solver));
  CHECK(solve(solver) == CORELAX_STATUS_UNKNOWN && stop_reason(solver) == CORELAX_STOP_INTERRUPT &&
        optimum(solver) == 3);
  OK(corelax_start_recording(copy, "/dev/null"));
  FAILS(STATE, corelax_restore(copy, "cycle.state"));
  CHECK(!corelax_free(copy) && !remove("cycle.state"));
}

RUN(the_macros_name_the_release, constraints_count_range_and_depend_on_literals, variables_are_fresh_and_named,
    goals_are_ranked_or_traded, an_enumeration_goes_on_after_a_stop, conflicts_are_explained,
    solvers_are_cloned_saved_and_restored)
