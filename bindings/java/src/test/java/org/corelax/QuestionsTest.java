package org.corelax;

import static org.corelax.Problems.addCycle;
import static org.corelax.Problems.assertRejected;
import static org.corelax.Problems.optimum;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.corelax.CorelaxException.Kind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Modelling, the questions, and saved solvers. */
class QuestionsTest {
  private final Solver solver = new Solver();

  @AfterEach
  void close() {
    solver.close();
  }

  private long modelCount(Constraint constraint) {
    long id = solver.addRemovable(constraint);
    try (Solutions all = solver.enumerateProjected(1, 2, 3)) {
      solver.remove(id);
      return all.stream().count();
    }
  }

  @Test
  void constraintsAreBuilt() {
    Expression binary = Expression.sum(List.of(1, 2, 3), variable -> Expression.of(1 << variable - 1, variable));
    assertEquals(4, modelCount(binary.copy().plusConstant(1).between(3, 6)));
    assertEquals(7, modelCount(binary.copy().times(2).minus(binary).notEqualTo(5)));
    assertEquals(3, modelCount(Constraint.exactly(2, List.of(1, 2, -3))));
    assertEquals(5, modelCount(Constraint.atLeast(2, 1, 2).enforcedBy(3)));
    assertEquals(6, modelCount(Constraint.atMost(0, 1).equivalentTo(2).enforcedBy(3)));
    assertRejected(Kind.ARGUMENT, () -> Constraint.clause(1).enforcedBy(2).enforcedBy(3));
    assertThrows(ArithmeticException.class, () -> binary.times(Long.MAX_VALUE));
    assertEquals("+1 x1 +2 x2 +4 x3", binary.toString());

    int tea = solver.newVariable("tea");
    assertEquals(List.of(4, 4, 5), List.of(tea, solver.findVariable("tea"), solver.newVariable()));
    solver.add(Constraint.clause(-1, -2));
    solver.addSoft(binary.atMost(4), 1);
    solver.maximize(binary);
    assertEquals(-5, optimum(solver));
    assertEquals(5, solver.objectiveValue().intValue());
    solver.minimize(binary);
    assertEquals(0, optimum(solver));
  }

  @Test
  void goalsAreRankedOrTraded() {
    addCycle(solver, 4);
    solver.solveAssuming(-2);
    assertFalse(solver.value(2));
    Goal gain = Goal.maximize(Expression.of(1, 1).plus(2, 2));
    Solution best = solver.lexicographic(Goal.cost(), gain).solutions().get(0);
    assertArrayEquals(new int[] {2, 4}, best.trueVariables());
    assertTrue(best.value(-1) && best.value(2) && solver.value(2));
    Optima front = solver.paretoFront(Goal.softs(0, 1, 2, 3), gain);
    assertEquals(Status.OPTIMAL, front.status());
    assertEquals("[3, 3]", front.solutions().get(1).goalValues().toString());
    assertRejected(Kind.ID, () -> solver.paretoFront(gain, Goal.softs(9)));
    assertRejected(Kind.STATE, solver::lexicographic);
  }

  @Test
  void anEnumerationGoesOnAfterAStopUntilItIsReplaced() {
    addCycle(solver, 5);
    Solutions all = solver.enumerate();
    solver.interrupt();
    assertFalse(all.iterator().hasNext());
    assertEquals(Optional.of(StopReason.INTERRUPT), solver.stopReason());
    StringBuilder costs = new StringBuilder();
    for (Solution solution : all) costs.append(solution.cost());
    assertEquals("33333444445 UNSATISFIABLE", costs + " " + all.status());
    Solutions other = solver.enumerate();
    assertRejected(Kind.STATE, () -> all.iterator().next());
    all.close();
    assertEquals(11, other.stream().count());
  }

  @Test
  void conflictsAreExplained() {
    long needs = solver.addNamed("1 needs 2", Constraint.clause(-1, 2));
    long never = solver.addRemovable(Constraint.clause(-2));
    assertRejected(Kind.STATE, solver::explain);
    assertEquals(Status.UNSATISFIABLE, solver.solveAssuming(List.of(3, 1)));
    Explanation why = solver.explain();
    assertTrue(why.isMinimal());
    assertArrayEquals(new int[] {1}, why.conflict().literals());
    assertArrayEquals(solver.failedHards(), why.conflict().hards());
    assertEquals("1 needs 2", solver.constraintName(needs));
    solver.remove(needs);
    solver.remove(never);
    addCycle(solver, 3);
    CostExplanation cost = solver.explainCost();
    assertEquals("OPTIMAL 2 3", cost.status() + " " + cost.bound() + " " + cost.conflicts().size());
    assertEquals(2, cost.conflicts().get(0).softs().length);
  }

  @Test
  void aSolveEndsWhenItIsGoodEnough() {
    addCycle(solver, 99);
    solver.setOption("algorithm", "linear");
    solver.setTarget(99);
    solver.setAbsoluteGap(0);
    solver.setRelativeGap(1e-4);
    assertEquals(Status.FEASIBLE, solver.solve());
    assertEquals(Optional.of(StopReason.TARGET), solver.stopReason());
  }

  @Test
  void solversAreCopiedSavedAndRestored(@TempDir Path directory) {
    addCycle(solver, 5);
    solver.save(directory.resolve("state"));
    List<Solver> copies =
        List.of(solver.copy(), Solver.restore(directory.resolve("state")), Solver.restore(solver.save()));
    assertRejected(Kind.PARSE, () -> Solver.restore(Arrays.copyOf(solver.save(), 40)));
    solver.close();
    for (Solver copy : copies) {
      try (copy) {
        assertEquals(3, optimum(copy));
      }
    }
  }
}
