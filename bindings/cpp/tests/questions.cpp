// Modelling, the questions, and saved solvers.
#include "check.hpp"

#include <array>
#include <cstdio>
#include <list>
#include <sstream>
#include <unordered_set>

static_assert(x == x && x != y && (!x) == ~x && !(x == y));

static std::size_t model_count(Solver &solver, const Constraint &constraint) {
  solver.push();
  solver.add(constraint);
  Enumeration all = solver.enumerate({x, y, z});
  solver.pop();
  return static_cast<std::size_t>(std::distance(all.begin(), all.end()));
}

TEST(constraints_read_like_their_mathematics) {
  CHECK(model_count(solver, x == y) == 4 && model_count(solver, x != x) == 0 && model_count(solver, !x) == 4);
  CHECK(model_count(solver, Constraint::exactly(2, {1, 2, -3})) == 3 &&
        model_count(solver, Constraint::clause({})) == 0);
  CHECK(model_count(solver, Constraint::between(3, x + 2 * y + 4 * z + 1, 6)) == 4);
  CHECK(model_count(solver, (x + y == 2).enforced_by(z)) == 5);
  CHECK(model_count(solver, Constraint::at_most(0, {x}).equivalent_to(y).enforced_by(z)) == 6);
  CHECK(model_count(solver, sum(std::array{x, y}) + sum(std::list<Expression>{2 * z}) >= 3) == 3);
  CHECK(model_count(solver, sum(std::array{1, 2, 3}, [](int i) { return i * Literal(i); }) == 3) == 2);
  THROWS(ARGUMENT, (void)Constraint(x).enforced_by(y).enforced_by(z));
  solver.add_clause({1, -2});
  solver.add_soft((x + y == 0).enforced_by(z), 4);
  solver.maximize(5 * y + 6 * z);
  CHECK(optimum(solver) == -7 && solver.objective_value() == 7 &&
        solver.solve_assuming({-1, 2}) == Status::Unsatisfiable);
}

TEST(values_hash_and_print) {
  std::ostringstream text;
  text << Constraint::between(1, 3 * x - !y + 1, 2).enforced_by(z) << ", " << x - 2 << ", " << Status::Optimal
       << SoftId{3} << HardId{4};
  CHECK(text.str() == "x3 ==> 0 <= +3 x1 -1 ~x2 <= 1, +1 x1 -2, optimal34");
  CHECK(std::unordered_set<Literal>{x, !x, x}.size() == 2);
  CHECK(solver.new_variables(2) == std::vector{x, y} && solver.new_variable("tea") == z &&
        solver.find_variable("tea") == z);
}

TEST(goals_are_ranked_or_traded) {
  solver.add(x + y + z <= 2);
  SoftId rest = solver.add_soft(x + y + z == 0, 5);
  std::vector goals = {Goal::maximize(x + 2 * y + 3 * z), Goal::softs({rest})};
  Optima best = solver.lexicographic(goals);
  CHECK(best.status == Status::Optimal && best.solutions.at(0).goal_values == std::vector<Cost>{5, 5});
  CHECK(best.solutions[0].value(!x) && best.solutions[0].value(z) && solver.value(z));
  goals[1] = Goal::cost();
  CHECK(solver.pareto_front(goals).solutions.at(1).goal_values == std::vector<Cost>{0, 0});
  THROWS(ID, solver.pareto_front({Goal::minimize(x), Goal::softs({SoftId{7}})}));
  THROWS(STATE, solver.lexicographic({}));
}

TEST(an_enumeration_is_a_range_that_can_be_stopped_and_replaced) {
  add_cycle(solver, 5);
  Enumeration all = solver.enumerate();
  solver.interrupt();
  CHECK(!all.next() && all.status() == Status::Unknown && solver.stop_reason() == StopReason::Interrupt);
  solver.set_terminate([]() -> bool { throw Error(CORELAX_ERROR_IO, "from a callback"); });
  THROWS(IO, all.next());
  solver.set_terminate(nullptr);
  std::string costs;
  for (const Solution &solution : all) costs += solution.cost.to_string();
  CHECK(costs == "33333444445" && all.status() == Status::Unsatisfiable);
  Enumeration other = solver.enumerate({x});
  THROWS(STATE, all.next());
  all = other;
  CHECK(other.next()->cost == 3);
}

TEST(conflicts_are_explained) {
  HardId first = solver.add_named("x needs y", x <= y), spare = solver.add_removable(z),
         last = solver.add_removable(!y);
  THROWS(STATE, solver.explain());
  CHECK(solver.solve_assuming({x}) == Status::Unsatisfiable && solver.failed_hards().size() >= 2);
  auto [conflict, is_minimal] = solver.explain();
  CHECK(is_minimal && conflict.literals == std::vector{x} && conflict.hards == std::vector{first, last});
  CHECK(solver.constraint_name(first) == "x needs y" && solver.constraint_name(spare).empty());
  for (HardId id : {last, first, spare}) solver.remove(id);
  add_cycle(solver, 3);
  CostExplanation why = solver.explain_cost();
  CHECK(why.status == Status::Optimal && why.bound == 2 && why.conflicts.size() == 3 &&
        why.conflicts[0].softs.size() == 2);
}

TEST(a_solve_ends_when_it_is_good_enough) {
  add_cycle(solver, 99);
  solver.set_option("algorithm", "linear");
  solver.set_target(99), solver.set_absolute_gap(0), solver.set_relative_gap(0.05);
  CHECK(solver.solve() == Status::Feasible && solver.stop_reason() == StopReason::Target);
  CHECK(solver.option("relative-gap") == "0.05");
  THROWS(OPTION, solver.set_relative_gap(-1));
}

TEST(solvers_are_cloned_saved_and_restored) {
  add_cycle(solver, 5);
  solver.save("cycle.state");
  Solver copies[] = {solver.clone(), Solver::restore("cycle.state"), Solver::restore_buffer(solver.save_buffer())};
  solver.add_clause({});
  for (Solver &copy : copies) CHECK(optimum(copy) == 3);
  THROWS(PARSE, Solver::restore_buffer(solver.save_buffer().substr(0, 40)));
  std::remove("cycle.state");
}

TEST(a_proof_concludes_the_answer) {
  solver.add(x + y >= 1), solver.minimize(2 * x + 3 * y);
  CHECK(optimum(solver) == 2);
  Certified found = solver.write_proof("cpp-problem.opb", "cpp.pbp");
  CHECK(found.status == Status::Optimal && found.lower_bound == 2 && found.cost == 2);
  Solver reader;
  reader.load("cpp-problem.opb");
  CHECK(optimum(reader) == 2 && reader.write_proof_for("cpp-problem.opb", "cpp.pbp").status == Status::Optimal);
}
