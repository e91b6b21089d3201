// Stating and changing problems, and reading results.
#include "check.h"

static void an_empty_problem_costs_nothing(corelax_solver *solver) {
  CHECK(optimum(solver) == 0 && !is_true(solver, 5) && is_true(solver, -5));
  OK(corelax_add_soft_clause(solver, NULL, 0, 7, NULL));
  CHECK(optimum(solver) == 7);
  OK(corelax_add_clause(solver, NULL, 0));
  CHECK(solve(solver) == CORELAX_STATUS_UNSATISFIABLE);
}

static void each_relation_holds(corelax_solver *solver) {
  // The sum can be -3, -1, 0, 2, 2, 4, 5 or 7. It is minimised, then maximised.
  struct {
    corelax_relation relation;
    int64_t bound, least, most;
  } cases[] = {{CORELAX_AT_LEAST, 3, 4, 7},
               {CORELAX_AT_MOST, 3, -3, 2},
               {CORELAX_EQUAL, 5, 5, 5},
               {CORELAX_NOT_EQUAL, -3, -1, 7}};
  for (int i = 0; i < 4; i++) {
    OK(corelax_push(solver));
    OK(corelax_add_linear(solver, COEFFICIENTS(2, -3, 4, 1), LITERALS(1, 2, 3, 3), cases[i].relation, cases[i].bound));
    OK(corelax_set_objective(solver, COEFFICIENTS(2, -3, 5), LITERALS(1, 2, 3), 100));
    CHECK(optimum(solver) == 100 + cases[i].least);
    OK(corelax_set_objective(solver, COEFFICIENTS(-2, 3, -5), LITERALS(1, 2, 3), 0));
    CHECK(optimum(solver) == -cases[i].most);
    OK(corelax_pop(solver));
  }
}

static void weights_change_and_violations_are_listed(corelax_solver *solver) {
  uint64_t all, first, weight;
  const uint64_t *ids;
  size_t count;
  OK(corelax_add_soft_linear(solver, COEFFICIENTS(1, 1, 1), LITERALS(1, 2, 3), CORELAX_EQUAL, 3, 5, &all));
  OK(corelax_add_soft_clauses(solver, LITERALS(-1, 0, -2, 0, -3, 0), (uint64_t[]){1, 2, 3}, 3, &first));
  CHECK(all == 0 && first == 1 && optimum(solver) == 5);
  OK(corelax_violated(solver, &ids, &count));
  CHECK(count == 1 && ids[0] == all);
  OK(corelax_set_weight(solver, first + 1, 0));
  OK(corelax_get_weight(solver, first + 2, &weight));
  CHECK(weight == 3 && optimum(solver) == 4);
  OK(corelax_violated(solver, &ids, &count));
  CHECK(count == 2 && ids[0] == first && ids[1] == first + 2);
}

static void models_are_read_in_three_ways(corelax_solver *solver) {
  int32_t model[4], highest;
  bool values[3];
  OK(corelax_add_clauses(solver, LITERALS(1, 0, -1, -2, 0, 2, 3, 0)));
  OK(corelax_hint(solver, -3));
  CHECK(optimum(solver) == 0);
  OK(corelax_add_clause(solver, LITERALS(-1)));
  OK(corelax_max_variable(solver, &highest));
  OK(corelax_model(solver, model, 4));
  OK(corelax_values(solver, LITERALS(-2, 2, 3), values));
  CHECK(highest == 3 && !memcmp(model, (int32_t[]){1, -2, 3, -4}, sizeof model));
  CHECK(values[0] && !values[1] && values[2] && is_true(solver, 1));
}

static void the_highest_variable_works(corelax_solver *solver) {
  OK(corelax_add_clause(solver, LITERALS(INT32_MAX, 1)));
  OK(corelax_set_literal_cost(solver, 1, 3));
  OK(corelax_set_literal_cost(solver, INT32_MAX, 2));
  CHECK(optimum(solver) == 2 && is_true(solver, INT32_MAX) && !is_true(solver, -INT32_MAX));
}

static void streams_end_in_four_ways(corelax_solver *solver) {
  uint64_t clause, linear;
  stream(solver, 9);
  OK(corelax_stream_discard(solver));
  stream(solver, -1), stream(solver, 0);
  stream(solver, 1);
  OK(corelax_stream_term(solver, 3, 2));
  stream(solver, 3);
  OK(corelax_end_linear(solver, CORELAX_AT_LEAST, 4));
  stream(solver, -2);
  OK(corelax_end_soft_clause(solver, 10, &clause));
  OK(corelax_stream_term(solver, 5, 3));
  OK(corelax_end_soft_linear(solver, CORELAX_AT_MOST, 4, 1, &linear));
  CHECK(clause == 0 && linear == 1 && optimum(solver) == 11);
}

static void pop_restores_weights_and_retires_ids(corelax_solver *solver) {
  uint64_t id;
  size_t depth;
  add_cycle(solver, 3);
  OK(corelax_push(solver));
  OK(corelax_set_weight(solver, 0, 0));
  OK(corelax_add_soft_clause(solver, NULL, 0, 20, &id));
  OK(corelax_scope_depth(solver, &depth));
  CHECK(depth == 1 && optimum(solver) == 21);
  OK(corelax_pop(solver));
  CHECK(optimum(solver) == 2);
  FAILS(ID, corelax_set_weight(solver, id, 1));
}

static void assumptions_last_one_solve(corelax_solver *solver) {
  const int32_t *literals;
  const uint64_t *ids;
  size_t count;
  bool failed;
  add_cycle(solver, 3);
  OK(corelax_assume(solver, -1));
  OK(corelax_assume(solver, 8));
  OK(corelax_assume_soft(solver, 1));
  CHECK(solve(solver) == CORELAX_STATUS_UNSATISFIABLE);
  OK(corelax_failed_assumptions(solver, &literals, &count));
  CHECK(count == 1 && literals[0] == -1);
  OK(corelax_failed_softs(solver, &ids, &count));
  CHECK(count == 1 && ids[0] == 1);
  OK(corelax_failed(solver, -1, &failed));
  CHECK(failed && optimum(solver) == 2);
}

static void the_cost_limit_is_strict(corelax_solver *solver) {
  add_cycle(solver, 5);
  OK(corelax_set_cost_limit(solver, 3));
  CHECK(solve(solver) == CORELAX_STATUS_UNSATISFIABLE);
  OK(corelax_set_cost_limit128(solver, (corelax_int128){.low = 0, .high = 1}));
  CHECK(optimum(solver) == 3);
  OK(corelax_set_cost_limit128(solver, (corelax_int128){.low = 9, .high = -1}));
  CHECK(solve(solver) == CORELAX_STATUS_UNSATISFIABLE);
  OK(corelax_clear_cost_limit(solver));
  CHECK(optimum(solver) == 3);
}

static bool prints(corelax_int128 number, const char *expected) {
  char text[CORELAX_INT128_TEXT_SIZE];
  OK(corelax_int128_text(number, text, sizeof text));
  return !strcmp(text, expected);
}

static void costs_are_never_truncated(corelax_solver *solver) {
  corelax_int128 cost, bound;
  int64_t narrow = 1;
  OK(corelax_add_clauses(solver, LITERALS(1, 0, 2, 0, 3, 0)));
  OK(corelax_set_objective(solver, COEFFICIENTS(INT64_MIN, INT64_MIN), LITERALS(1, 2), -1));
  CHECK(solve(solver) == CORELAX_STATUS_OPTIMAL);
  OK(corelax_cost128(solver, &cost));
  CHECK(prints(cost, "-18446744073709551617"));
  OK(corelax_set_objective(solver, NULL, NULL, 0, 0));
  for (int32_t variable = 1; variable <= 3; variable++)
    OK(corelax_add_soft_clause(solver, LITERALS(-variable), UINT64_MAX, NULL));
  CHECK(solve(solver) == CORELAX_STATUS_OPTIMAL);
  FAILS(OVERFLOW, corelax_cost(solver, &narrow));
  FAILS(OVERFLOW, corelax_lower_bound(solver, &narrow));
  OK(corelax_cost128(solver, &cost));
  OK(corelax_lower_bound128(solver, &bound));
  CHECK(narrow == 1 && says(solver, "55340232221128654845") && cost.high == 2 && cost.low == UINT64_MAX - 2);
  CHECK(prints(bound, "55340232221128654845"));
  CHECK(prints((corelax_int128){0, INT64_MIN}, "-170141183460469231731687303715884105728"));
}

static void extreme_coefficients_do_not_wrap(corelax_solver *solver) {
  OK(corelax_add_linear(solver, COEFFICIENTS(INT64_MAX, INT64_MAX, INT64_MIN), LITERALS(1, 2, 3), CORELAX_EQUAL,
                        INT64_MAX - 1));
  CHECK(optimum(solver) == 0 && is_true(solver, 1) && is_true(solver, 2) && is_true(solver, 3));
}

static void solving_again_asks_no_oracle(corelax_solver *solver) {
  add_cycle(solver, 9);
  CHECK(optimum(solver) == 5);
  uint64_t calls = statistic(solver, "oracle_calls");
  CHECK(optimum(solver) == 5 && statistic(solver, "oracle_calls") == calls && statistic(solver, "solves") == 2);
}

static void changed_literals_keep_a_copy_of_the_model(corelax_solver *solver) {
  enum { LENGTH = 9 };
  bool copy[LENGTH + 1] = {false};
  const int32_t *changed;
  size_t count;
  corelax_status status;
  FAILS(STATE, corelax_changed_literals(solver, &changed, &count));
  add_cycle(solver, LENGTH);
  for (int32_t vertex = 1; vertex < LENGTH; vertex++) {
    OK(corelax_solve_assuming(solver, LITERALS(-vertex), &status));
    OK(corelax_changed_literals(solver, &changed, &count));
    for (size_t i = 0; i < count; i++) {
      CHECK(copy[abs(changed[i])] != (changed[i] > 0));
      copy[abs(changed[i])] = changed[i] > 0;
    }
    for (int32_t variable = 1; variable <= LENGTH; variable++) CHECK(copy[variable] == is_true(solver, variable));

    // Neither a solve without a model nor a question comes between two models.
    OK(corelax_solve_assuming(solver, LITERALS(-1, -2), &status));
    FAILS(STATE, corelax_changed_literals(solver, &changed, &count));
    CHECK(!corelax_enumerate(solver) && !corelax_next_solution(solver, &status));
    FAILS(STATE, corelax_changed_literals(solver, &changed, &count));
  }
}

RUN(an_empty_problem_costs_nothing, each_relation_holds, weights_change_and_violations_are_listed,
    models_are_read_in_three_ways, the_highest_variable_works, streams_end_in_four_ways,
    pop_restores_weights_and_retires_ids, assumptions_last_one_solve, the_cost_limit_is_strict,
    costs_are_never_truncated, extreme_coefficients_do_not_wrap, solving_again_asks_no_oracle,
    changed_literals_keep_a_copy_of_the_model)
