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

static corelax_file_info load_as(corelax_solver *solver, const char *text, corelax_format format, uint32_t flags) {
  corelax_file_info info;
  OK(corelax_load_buffer(solver, text, strlen(text), format, flags));
  OK(corelax_loaded(solver, &info));
  return info;
}

static bool optimum_reads(corelax_solver *solver, bool original, const char *expected) {
  const char *text;
  int64_t cost = optimum(solver);
  OK(corelax_file_value(solver, (corelax_int128){(uint64_t)cost, cost < 0 ? -1 : 0}, original, &text));
  return !strcmp(text, expected);
}

static void a_load_tells_its_scale_its_sign_and_its_soft_ids(corelax_solver *solver) {
  corelax_file_info info;
  FAILS(STATE, corelax_loaded(solver, &info));
  OK(corelax_add_soft_clause(solver, LITERALS(9), 0, NULL));
  info = load_as(solver, "h 1 0\n0.25 -1 0\n-1.5 2 0\n", CORELAX_FORMAT_AUTO, 0);
  CHECK(info.format == CORELAX_FORMAT_WCNF && info.has_costs && !info.maximizes && info.scale.low == 100);
  CHECK(info.first_soft == 1 && info.soft_count == 2 && info.negated_soft_count == 1 && info.negated_softs[0] == 2);
  CHECK((int64_t)info.offset.low == -150 && optimum(solver) == -125 && optimum_reads(solver, false, "-1.25"));
  FAILS(PARSE, load_text(solver, "h 1 two 0\n"));
  OK(corelax_loaded(solver, &info));
  CHECK(info.soft_count == 2);
}

static void a_format_and_flags_say_how_to_read(corelax_solver *solver) {
  FAILS(PARSE, load_text(solver, "p cnf 1 3\n1 0\n-1 0\n"));
  FAILS(ARGUMENT, corelax_load_as(solver, "input.txt", 99, 0));
  FAILS(ARGUMENT, corelax_load_as(solver, "input.txt", CORELAX_FORMAT_AUTO, 8));
  FAILS(ARGUMENT, corelax_write(solver, "output.txt", CORELAX_FORMAT_LP, NULL));
  FAILS(NULL, corelax_load_buffer(solver, NULL, 1, CORELAX_FORMAT_AUTO, 0));
  corelax_file_info info;
  OK(corelax_load_as(solver, "input.txt", 0, CORELAX_LOAD_IGNORE_COUNTS | CORELAX_LOAD_CNF_AS_MAXSAT));
  OK(corelax_loaded(solver, &info));
  CHECK(optimum(solver) == 1 && strchr(info.warnings, '\n'));
  info = load_as(solver, "2 3 0\n-3 0\n", CORELAX_FORMAT_CNF, 0);
  CHECK(!info.has_costs && !*info.warnings && optimum(solver) == 1 && is_true(solver, 2));
}

static void an_integer_program_keeps_its_names(corelax_solver *solver) {
  const char *name, *text = "Maximize\n 1.5 n + b\nSubject To\n n + 3 b <= 6\nBounds\n n <= 5\n"
                            "General\n n\nBinary\n b\nEnd\n";
  corelax_int128 value;
  corelax_file_info info = load_as(solver, text, CORELAX_FORMAT_LP, 0);
  FAILS(STATE, corelax_column_value(solver, 0, &value));
  CHECK(info.maximizes && info.column_count == 2 && optimum_reads(solver, true, "7.5"));
  OK(corelax_column_name(solver, 0, &name));
  OK(corelax_column_value(solver, 0, &value));
  CHECK(!strcmp(name, "n") && value.low == 5);
  FAILS(ARGUMENT, corelax_column_name(solver, 2, &name));

  int32_t b, last;
  bool is_auxiliary;
  OK(corelax_find_variable(solver, "b", &b));
  OK(corelax_max_variable(solver, &last));
  for (int32_t variable = 1; variable <= last; variable++) {
    OK(corelax_is_auxiliary(solver, variable, &is_auxiliary));
    CHECK(is_auxiliary == (variable != b));
  }
}

static void an_incremental_file_goes_from_solve_to_solve(corelax_solver *solver) {
  bool has_solve;
  FAILS(STATE, corelax_advance(solver, &has_solve));
  const char *text = "p inccnf\n1 2 0\na -1 0\n-2 0\na -1 0\n";
  CHECK(load_as(solver, text, CORELAX_FORMAT_AUTO, CORELAX_LOAD_STEPWISE).solve_count == 2);
  CHECK(!corelax_advance(solver, &has_solve) && has_solve && solve(solver) == CORELAX_STATUS_OPTIMAL);
  CHECK(!corelax_advance(solver, &has_solve) && has_solve && solve(solver) == CORELAX_STATUS_UNSATISFIABLE);
  CHECK(!corelax_advance(solver, &has_solve) && !has_solve);
}

static bool file_holds(const char *path, const char *text) {
  static char content[1 << 16];
  FILE *file = fopen(path, "r");
  CHECK(file != NULL);
  content[fread(content, 1, sizeof content - 1, file)] = 0;
  return !fclose(file) && strstr(content, text);
}

static void a_proof_concludes_the_answer(corelax_solver *solver) {
  corelax_certified found;
  OK(load_text(solver, "min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"));
  FAILS(UNSUPPORTED, corelax_write_proof(solver, "problem.opb", "problem.pbp", &found));
  CHECK(optimum(solver) == 2);
  FAILS(NULL, corelax_write_proof(solver, "problem.opb", NULL, &found));
  FAILS(IO, corelax_write_proof(solver, "problem.opb", "no/such/file", &found));
  OK(corelax_write_proof_for(solver, "input.txt", "problem.pbp", &found));
  CHECK(found.status == CORELAX_STATUS_OPTIMAL && found.lower_bound.low == 2 && found.cost.low == 2);
  CHECK(file_holds("problem.pbp", "conclusion BOUNDS 2"));

  corelax_status status;
  OK(corelax_solve_assuming(solver, LITERALS(-1, -2), &status));
  OK(corelax_write_proof(solver, "problem.opb", "problem.pbp", &found));
  CHECK(found.status == CORELAX_STATUS_UNSATISFIABLE && file_holds("problem.opb", "x2"));
}

RUN(a_proof_concludes_the_answer, a_loaded_problem_can_be_edited, a_bad_file_adds_nothing,
    sums_past_127_bits_add_nothing, each_format_keeps_the_optimum, a_recording_holds_the_accepted_calls,
    a_load_tells_its_scale_its_sign_and_its_soft_ids, a_format_and_flags_say_how_to_read,
    an_integer_program_keeps_its_names, an_incremental_file_goes_from_solve_to_solve)
