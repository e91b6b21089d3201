package org.corelax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import org.junit.jupiter.api.function.Executable;

/** Problems with known answers, and checks that the tests share. */
final class Problems {
  private Problems() {}

  /** A vertex cover of a cycle in which each vertex costs 1. The optimum is half the length, rounded up. */
  static void addCycle(Solver solver, int length) {
    for (int vertex = 1; vertex <= length; vertex++) {
      solver.addClause(vertex, vertex % length + 1);
      solver.addSoftClause(new int[] {-vertex}, 1);
    }
  }

  /** Random 3-SAT that no solve will finish. */
  static void addEndless(Solver solver) {
    Random random = new Random(1);
    for (int clause = 0; clause < 5000; clause++) {
      solver.addClause(random.ints(3, 1, 1001).map(variable -> random.nextBoolean() ? variable : -variable).toArray());
    }
  }

  static long optimum(Solver solver) {
    assertEquals(Status.OPTIMAL, solver.solve());
    assertEquals(solver.cost(), solver.lowerBound());
    return solver.cost();
  }

  static String assertRejected(CorelaxException.Kind kind, Executable call) {
    CorelaxException rejection = assertThrows(CorelaxException.class, call);
    assertEquals(kind, rejection.kind());
    return rejection.getMessage();
  }
}
