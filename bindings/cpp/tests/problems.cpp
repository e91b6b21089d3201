// Expressions, constraints and results.
#include "check.hpp"

#include <fstream>
#include <sstream>

static_assert(!std::is_invocable_v<std::multiplies<>, double, Literal> && !std::is_convertible_v<int, Literal>);
static_assert(!std::is_convertible_v<double, Weight> && !std::is_convertible_v<bool, Constraint>);

// The same text is a constraint over literals and a condition over integers.
#define AGREES(text)                                                                                                   \
  for (int bits = 0; bits < 8; bits++) {                                                                               \
    auto formula = [](auto a, auto not_b, auto c) { return text; };                                                    \
    solver.push();                                                                                                     \
    solver.add_soft(formula(x, ~y, z), 1);                                                                             \
    solver.assume(bits & 1 ? x : ~x), solver.assume(bits & 2 ? ~y : y), solver.assume(bits & 4 ? z : ~z);              \
    CHECK(optimum(solver) == !formula(bits & 1, bits >> 1 & 1, bits >> 2));                                            \
    solver.pop();                                                                                                      \
  }

TEST(operators_mean_what_they_do_on_integers) {
  AGREES(3 * a + 2 * not_b - c >= 4);
  AGREES(a + 1 <= 2 * (not_b + c) - a * 3);
  AGREES(2 == a + not_b + c);
  AGREES(-(a - not_b) != 1 - c);
}

TEST(expressions_never_wrap) {
  THROWS(OVERFLOW, 2 * (INT64_MAX * x));
  THROWS(OVERFLOW, UINT64_MAX * x);
  THROWS(OVERFLOW, x + INT64_MAX + 1);
  THROWS(OVERFLOW, x - 1 >= INT64_MAX);
  THROWS(ARGUMENT, solver.add_soft(x >= 1, -1));
  THROWS(LITERAL, solver.add_clause({Literal()}));
  Expression twice = x + y;
  twice += twice;
  solver.add(twice + sum({x, z}) == 6);
  solver.add_clause(std::vector{x, y});
  solver.hint(x);
  CHECK(optimum(solver) == 0 && solver.model() == std::vector{x, y, z} && solver.value(z));
  CHECK(solver.values({~x, y}) == std::vector{false, true});
}

TEST(weights_change_and_violations_are_listed) {
  SoftId all = solver.add_soft(x + y + z == 3, 5);
  std::vector<SoftId> each = solver.add_soft_clauses({-1, 0, -2, 0, -3, 0}, {1, 2, 3});
  CHECK(optimum(solver) == 5 && solver.violated() == std::vector{all});
  solver.set_weight(each[1], 0);
  CHECK(solver.weight(each[2]) == 3 && optimum(solver) == 4 && solver.violated() == std::vector{each[0], each[2]});
  solver.set_objective(10 * x - 7);
  solver.set_literal_cost(y, -1);
  CHECK(optimum(solver) == -3 && solver.scope_depth() == 0);
}

TEST(streams_end_in_four_ways) {
  solver.stream(z), solver.discard_stream();
  solver.stream(x), solver.end_clause();
  solver.stream(3, y), solver.end_linear(Relation::AtLeast, 1);
  solver.stream(~x);
  SoftId clause = solver.end_soft_clause(10);
  solver.stream(5, y);
  SoftId linear = solver.end_soft_linear(Relation::AtMost, 4, 1);
  CHECK(optimum(solver) == 11 && solver.violated() == std::vector{clause, linear});
}

TEST(assumptions_last_one_solve) {
  add_cycle(solver, 3);
  solver.assume(~x), solver.assume(SoftId{1});
  CHECK(solver.solve() == Status::Unsatisfiable && solver.failed(~x));
  CHECK(solver.failed_assumptions() == std::vector{~x} && solver.failed_softs() == std::vector{SoftId{1}});
  THROWS(STATE, solver.cost());
  CHECK(optimum(solver) == 2);
}

TEST(costs_are_exact) {
  solver.add_clauses({1, 0, 2, 0});
  solver.add_soft_clause({~x}, UINT64_MAX), solver.add_soft_clause({~y}, UINT64_MAX);
  CHECK(solver.solve() == Status::Optimal);
  Cost cost = solver.cost();
  std::ostringstream text;
  text << solver.lower_bound() << ' ' << Cost(-5);
  CHECK(text.str() == "36893488147419103230 -5" && cost > UINT64_MAX && cost != -2 && Cost(-1) < 0);
  THROWS(OVERFLOW, solver.cost64());
  solver.set_cost_limit(cost);
  CHECK(solver.solve() == Status::Unsatisfiable);
  solver.clear_cost_limit();
  CHECK(solver.solve() == Status::Optimal);
  solver.set_cost_limit64(INT64_MAX);
  CHECK(solver.solve() == Status::Unsatisfiable);
}

TEST(files_are_loaded_written_and_recorded) {
  std::ofstream("cpp.opb") << "min: -4 tea ;\n+1 tea +1 x1 >= 1 ;\n";
  solver.load("cpp.opb");
  solver.start_recording("cpp.trace");
  CHECK(optimum(solver) == -4 && solver.variable_name(solver.find_variable("tea")) == "tea");
  solver.stop_recording();
  CHECK(solver.write("cpp.wcnf", Format::Wcnf) == -4 && std::ifstream("cpp.trace").peek() == 'p');
  THROWS(IO, solver.load("no/such/file"));
  THROWS(ARGUMENT, solver.load(std::string("cpp.opb\0", 8)));
}

TEST(a_load_tells_what_it_read) {
  std::ofstream("cpp.txt") << "h 1 0\n0.25 -1 0\n-1.5 2 0\n";
  Loaded loaded = solver.load_as("cpp.txt", InputFormat::Wcnf);
  CHECK(loaded.scale == 100 && loaded.offset == -150 && loaded.softs == std::vector{SoftId{0}, SoftId{1}});
  CHECK(loaded.negated_softs == std::vector{SoftId{1}} && solver.file_value(optimum(solver)) == "-1.25");

  Solver program;
  loaded = program.load_buffer("Maximize\n 1.5 n\nSubject To\n n <= 5\nBounds\n n <= 9\nGeneral\n n\nEnd\n");
  CHECK(loaded.format == InputFormat::Lp && loaded.maximizes && program.original_value(optimum(program)) == "7.5");
  CHECK(program.column_values() == decltype(program.column_values()){{"n", 5}} && program.is_auxiliary(x));

  solver.load_buffer("p inccnf\na -1 0\n", InputFormat::Auto, CORELAX_LOAD_STEPWISE);
  CHECK(solver.advance() && solver.solve() == Status::Unsatisfiable && !solver.advance());
}

TEST(changed_literals_lead_from_model_to_model) {
  solver.add(x + y == 1), solver.add(z);
  CHECK(solver.solve_assuming({x}) == Status::Optimal && solver.changed_literals().size() == 2);
  CHECK(solver.solve_assuming({y}) == Status::Optimal);
  std::vector<Literal> changed = solver.changed_literals();
  CHECK(changed == std::vector{~x, y} || changed == std::vector{y, ~x});
}
