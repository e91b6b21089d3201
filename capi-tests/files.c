// Loading, writing and recording. The files go to the working directory.
#include "check.h"

static corelax_error load_text(corelax_solver *solver, const char *text) {
  FILE *file = fopen("input.txt", "w");
  CHECK(file && fputs(text, file) >= 0 && !fclose(file));
  return corelax_load(solver, "input.txt");
}

static void a_loaded_problem_can_be_edited(corelax_solver *solver) {
  int32_t tea;
  const char *name;
  OK(load_text(solver, "soft: ;\n+1 tea +1 x2 >= 1 ;\n[2] +1 tea = 0 ;\n[3] +1 x2 = 0 ;\n"));
  OK(corelax_find_variable(solver, "tea", &tea));
  CHECK(optimum(solver) == 2 && is_true(solver, tea));
  OK(corelax_set_weight(solver, 0, 4));
  CHECK(optimum(solver) == 3 && is_true(solver, 2));
  OK(corelax_variable_name(solver, -tea, &name));
  CHECK(!strcmp(name, "tea"));
  OK(corelax_variable_name(solver, 2, &name));
  CHECK(!strcmp(name, "x2"));
  FAILS(ARGUMENT, corelax_find_variable(solver, "coffee", &tea));
}

static void a_bad_file_adds_nothing(corelax_solver *solver) {
  FAILS(PARSE, load_text(solver, "h 0\nh 1 two 0\n"));
  CHECK(says(solver, "input.txt:2: "));
  FAILS(IO, corelax_load(solver, "no/such/file"));
  FAILS(IO, corelax_write(solver, "no/such/file", CORELAX_FORMAT_WBO, NULL));
  FAILS(IO, corelax_start_recording(solver, "no/such/file"));
  CHECK(says(solver, "no/such/file") && optimum(solver) == 0);
}

static void sums_past_127_bits_add_nothing(corelax_solver *solver) {
  uint64_t id, weight;
  // 2^127 - 100
  OK(load_text(solver, "soft: ;\n[170141183460469231731687303715884105628] +1 x1 >= 1 ;\n"));
  FAILS(OVERFLOW, corelax_get_weight(solver, 0, &weight));
  FAILS(OVERFLOW, corelax_add_soft_clause(solver, NULL, 0, 100, NULL));
  FAILS(OVERFLOW, corelax_add_soft_clauses(solver, LITERALS(0, 0), (uint64_t[]){60, 60}, 2, NULL));
  FAILS(OVERFLOW, corelax_set_literal_cost(solver, 1, -100));
  FAILS(OVERFLOW, corelax_set_objective(solver, NULL, NULL, 0, 100));
  stream(solver, -1);
  FAILS(OVERFLOW, corelax_end_soft_clause(solver, 100, NULL));
  OK(corelax_end_soft_clause(solver, 7, &id));
  FAILS(OVERFLOW, corelax_set_weight(solver, id, 100));
  CHECK(id == 1 && optimum(solver) == 7);
}

static void each_format_keeps_the_optimum(corelax_solver *solver) {
  corelax_format formats[] = {CORELAX_FORMAT_WCNF, CORELAX_FORMAT_OPB, CORELAX_FORMAT_WBO};
  OK(corelax_add_linear(solver, COEFFICIENTS(2, 3, 4), LITERALS(1, 2, 3), CORELAX_AT_MOST, 6));
  OK(corelax_write(solver, "output.txt", CORELAX_FORMAT_CNF, NULL));
  OK(corelax_set_objective(solver, COEFFICIENTS(-3, -4, -5), LITERALS(1, 2, 3), 1));
  OK(corelax_add_soft_clause(solver, LITERALS(2), 2, NULL));
  FAILS(UNSUPPORTED, corelax_write(solver, "output.txt", CORELAX_FORMAT_CNF, NULL));
  for (int i = 0; i < 3; i++) {
    corelax_int128 offset;
    corelax_solver *reader = corelax_new();
    OK(corelax_write(solver, "output.txt", formats[i], &offset));
    OK(corelax_load(reader, "output.txt"));
    CHECK(optimum(reader) + (int64_t)offset.low == -6);
    OK(corelax_free(reader));
  }
}

static void a_recording_holds_the_accepted_calls(corelax_solver *solver) {
  char text[200] = "";
  OK(corelax_start_recording(solver, "calls.trace"));
  FAILS(STATE, corelax_start_recording(solver, "calls.trace"));
  OK(corelax_add_clause(solver, LITERALS(3)));
  FAILS(LITERAL, corelax_add_clause(solver, LITERALS(4, 0)));
  OK(corelax_set_literal_cost(solver, 3, 7));
  CHECK(optimum(solver) == 7);
  OK(corelax_stop_recording(solver));
  FILE *file = fopen("calls.trace", "r");
  CHECK(file && fread(text, 1, sizeof text - 1, file) && !fclose(file));
  CHECK(!strcmp(text, "p trace 1\nh 3 0\nw 3 7\ns 30 7\n"));
}

RUN(a_loaded_problem_can_be_edited, a_bad_file_adds_nothing, sums_past_127_bits_add_nothing,
    each_format_keeps_the_optimum, a_recording_holds_the_accepted_calls)
