// Ownership, callbacks and settings.
#include "check.hpp"

static_assert(!std::is_copy_constructible_v<Solver> && std::is_nothrow_move_constructible_v<Solver>);

TEST(callbacks_move_with_their_solver) {
  Cost last = 100;
  add_cycle(solver, 21);
  solver.set_progress([&](const Progress &progress) {
    if (!progress.is_new_model()) return;
    int chosen = 0;
    for (Literal literal : progress.model()) chosen += literal.number() > 0;
    CHECK(progress.cost() == chosen && progress.cost() < last);
    last = progress.cost();
  });
  std::vector<Solver> solvers(1);
  solvers[0] = std::move(solver);
  solvers.resize(9);
  CHECK(optimum(solvers[0]) == 11 && last == 11 && !solver.handle());
  THROWS(NULL, solver.solve());
  THROWS(NULL, solver.set_terminate([] { return true; }));
}

static int thrown_by(Solver &solver) {
  try {
    solver.solve();
  } catch (int thrown) {
    return thrown;
  }
  return 0;
}

TEST(an_exception_in_a_callback_stops_the_solve_and_is_rethrown) {
  int calls = 0;
  add_cycle(solver, 21);
  solver.set_terminate([&]() -> bool { throw 7 + calls++; });
  CHECK(thrown_by(solver) == 7 && calls == 1 && solver.lower_bound() < 11);
  solver.set_terminate(nullptr);
  solver.set_progress([&](const Progress &) { throw 7 + calls++; });
  CHECK(thrown_by(solver) == 8 && calls == 2);
  solver.set_progress(nullptr);
  CHECK(optimum(solver) == 11);
}

TEST(a_callback_cannot_replace_itself) {
  add_cycle(solver, 5);
  solver.set_progress([&](const Progress &) { solver.set_progress(nullptr); });
  THROWS(BUSY, solver.solve());
}

TEST(solves_can_be_stopped) {
  add_cycle(solver, 9);
  solver.interrupt();
  CHECK(solver.solve() == Status::Unknown);
  solver.set_terminate([] { return true; });
  CHECK(solver.solve() == Status::Unknown);
  solver.set_terminate([] { return false; });
  solver.interrupt(), solver.clear_interrupt();
  CHECK(optimum(solver) == 5);
}

TEST(settings_and_statistics_have_names) {
  for (const OptionInfo &option : solver.options()) solver.set_option(option.name, solver.option(option.name));
  THROWS(OPTION, solver.set_option("colour", "red"));
  solver.set_time_limit(std::chrono::milliseconds(1500));
  solver.set_conflict_limit(9);
  CHECK(solver.option("time-limit") == "1.5" && solver.option("conflict-limit") == "9");
  solver.set_time_limit(std::chrono::duration<double>::max());
  solver.disable(CORELAX_TECHNIQUE_LP | CORELAX_TECHNIQUE_HARDENING);
  solver.enable(CORELAX_TECHNIQUE_HARDENING);
  CHECK(solver.option("time-limit") == "none" && solver.option("disable") == "lp");
  CHECK(!(solver.enabled() & CORELAX_TECHNIQUE_LP) && !version().empty());
  CHECK(optimum(solver) == 0 && solver.statistics().at(0) == std::pair<std::string, std::uint64_t>("solves", 1));
}

TEST(the_log_and_the_counters_name_the_strategies) {
  std::string log;
  add_cycle(solver, 9);
  solver.set_option("algorithm", "msu3");
  solver.set_log([&](std::string_view line) { log.append(line).append("\n"); });
  CHECK(optimum(solver) == 5 && log.find("\nmsu3 ") != std::string::npos);
  StrategyStatistics msu3 = solver.strategies().at(0);
  CHECK(msu3.name == "msu3" && msu3.ticks > 0 && msu3.turns > 0 && msu3.models > 0 && msu3.bounds > 0);
  solver.set_log([](std::string_view) { throw 7; });
  CHECK(thrown_by(solver) == 7);
}
