// Makes a file's calls through corelax.hpp: replay FILE
#include "calls.h"

#include <corelax.hpp>

using corelax::Literal;

static void add_each(corelax::Solver &solver, const int32_t *first, const int32_t *end) {
  std::vector<Literal> clause;
  for (; first < end; first++) {
    if (*first) {
      clause.emplace_back(*first);
    } else {
      solver.add_clause(clause);
      clause.clear();
    }
  }
}

static uint64_t solve(corelax::Solver &solver, const int32_t *wanted, int32_t count) {
  if (solver.solve() != corelax::Status::Optimal) return 0;
  uint64_t checksum = 1 + static_cast<uint64_t>(solver.cost64());
  for (int32_t i = 0; i < count; i++) checksum += solver.value(Literal(wanted[i]));
  return checksum;
}

int main(int, char **argv) {
  Calls calls = read_calls(argv[1]);
  const int32_t *wanted = calls.first + 2;
  Watch watch = start_watch();
  corelax::Solver solver;
  for (const int32_t *call = calls.first; call < calls.end; call += 2 + call[1]) {
    const int32_t *arguments = call + 2;
    if (*call == 'h') add_each(solver, arguments, arguments + call[1]);
    if (*call == 'w') solver.set_literal_cost(Literal(arguments[0]), weight_of(arguments));
    if (*call == 'a') solver.assume(Literal(arguments[0]));
    if (*call == 's') note_solve(&watch), watch.checksum += solve(solver, wanted, arguments[0]);
  }
  report(watch);
}
