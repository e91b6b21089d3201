package org.corelax;

import static org.corelax.Problems.addCycle;
import static org.corelax.Problems.addEndless;
import static org.corelax.Problems.assertRejected;
import static org.corelax.Problems.optimum;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Random;
import org.corelax.CorelaxException.Kind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every call of the API. */
class SolverTest {
  private final Solver solver = new Solver();

  @AfterEach
  void close() {
    solver.close();
  }

  @Test
  void theJarAndTheLibraryHaveOneVersion() {
    assertEquals(System.getProperty("corelax.version"), Solver.version());
  }

  @Test
  void eachRelationHolds() {
    long[] coefficients = {2, -3, 5};
    int[] literals = {1, 2, 3};
    long[] least = {2, -3, 2, -3};
    long[] most = {7, 2, 2, 7};
    for (Relation relation : Relation.values()) {
      solver.push();
      solver.addLinear(coefficients, literals, relation, 2);
      solver.setObjective(coefficients, literals, 100);
      assertEquals(100 + least[relation.ordinal()], optimum(solver));
      solver.setObjective(new long[] {-2, 3, -5}, literals, 0);
      assertEquals(-most[relation.ordinal()], optimum(solver));
      assertEquals(1, solver.scopeDepth());
      solver.pop();
    }
  }

  @Test
  void weightsChangeAndViolationsAreListed() {
    long all = solver.addSoftLinear(new long[] {1, 1, 1}, new int[] {1, 2, 3}, Relation.EQUAL, 3, 5);
    long[] each = solver.addSoftClauses(new int[] {-1, 0, -2, 0, -3, 0}, new long[] {1, 2, 3});
    assertEquals(5, optimum(solver));
    assertArrayEquals(new long[] {all}, solver.violated());
    solver.setWeight(each[1], 0);
    assertEquals(3, solver.weight(each[2]));
    assertEquals(4, optimum(solver));
    assertArrayEquals(new long[] {each[0], each[2]}, solver.violated());
  }

  @Test
  void streamsEndInFourWays() {
    solver.streamLiteral(9);
    assertRejected(Kind.STATE, solver::solve);
    solver.discardStream();
    solver.streamLiteral(1);
    solver.endClause();
    solver.streamTerm(3, 2);
    solver.endLinear(Relation.AT_LEAST, 1);
    solver.streamLiteral(-1);
    assertEquals(0, solver.endSoftClause(10));
    solver.streamTerm(5, 2);
    assertEquals(1, solver.endSoftLinear(Relation.AT_MOST, 4, 1));
    solver.addClauses(3, 0, -3, 4, 0);
    solver.hint(-4);
    assertEquals(11, optimum(solver));
    assertArrayEquals(new int[] {1, 2, 3, 4}, solver.model());
    assertArrayEquals(new boolean[] {true, false}, solver.values(1, -2));
  }

  @Test
  void batchedClausesAndCachedValuesFollowEachSolve() {
    int count = 10_000;
    for (long seed = 0; seed < 3; seed++) {
      Random random = new Random(seed);
      int[] expected = new int[count];
      solver.push();
      for (int variable = 1; variable <= count; variable++) {
        expected[variable - 1] = random.nextBoolean() ? variable : -variable;
        solver.addClause(expected[variable - 1]);
      }
      solver.addClause(Integer.MAX_VALUE);
      assertEquals(0, optimum(solver));
      for (int literal : expected) assertTrue(solver.value(literal) && !solver.value(-literal));
      assertTrue(solver.value(Integer.MAX_VALUE) && solver.value(-count - 1));
      assertRejected(Kind.LITERAL, () -> solver.value(0));
      assertRejected(Kind.LITERAL, () -> solver.value(Integer.MIN_VALUE));
      solver.pop();
    }
    solver.addClause();
    assertEquals(Status.UNSATISFIABLE, solver.solve());
    assertRejected(Kind.STATE, () -> solver.value(1));
  }

  @Test
  void assumptionsLastOneSolve() {
    addCycle(solver, 3);
    solver.assume(-1);
    solver.assumeSoft(1);
    assertEquals(Status.UNSATISFIABLE, solver.solve());
    assertArrayEquals(new int[] {-1}, solver.failedAssumptions());
    assertArrayEquals(new long[] {1}, solver.failedSofts());
    assertTrue(solver.failed(-1) && !solver.failed(1));
    assertEquals(2, optimum(solver));
  }

  @Test
  void costsAreExact() {
    for (int variable = 1; variable <= 3; variable++) solver.setLiteralCost(variable, Long.MIN_VALUE);
    BigInteger expected = BigInteger.valueOf(-3).shiftLeft(63);
    solver.setCostLimit(expected);
    assertEquals(Status.UNSATISFIABLE, solver.solve());
    solver.setCostLimit(expected.add(BigInteger.ONE));
    assertEquals(Status.OPTIMAL, solver.solve());
    assertEquals(expected, solver.exactCost());
    assertEquals(expected, solver.exactLowerBound());
    assertRejected(Kind.OVERFLOW, solver::cost);
    solver.setObjective(new long[0], new int[0], 0);
    solver.setCostLimit(0);
    assertEquals(Status.UNSATISFIABLE, solver.solve());
    solver.clearCostLimit();
    assertEquals(0, optimum(solver));
  }

  @Test
  void rejectedCallsChangeNothing() {
    addCycle(solver, 3);
    assertRejected(Kind.LITERAL, () -> solver.addClause(9, 0, 8));
    assertRejected(Kind.LITERAL, () -> solver.addClause(9, Integer.MIN_VALUE));
    assertRejected(Kind.ARGUMENT, () -> solver.addClauses(0, 9));
    assertRejected(Kind.ARGUMENT, () -> solver.addLinear(new long[1], new int[] {8, 9}, Relation.EQUAL, 1));
    assertRejected(Kind.ARGUMENT, () -> solver.addSoftClause(new int[] {9}, -1));
    assertRejected(Kind.ARGUMENT, () -> solver.setCostLimit(BigInteger.ONE.shiftLeft(127)));
    assertRejected(Kind.ARGUMENT, () -> solver.setOption("seed\0", "1"));
    assertRejected(Kind.ID, () -> solver.setWeight(-1, 1));
    assertTrue(assertRejected(Kind.OPTION, () -> solver.setOption("\uD83D\uDE00", "1")).contains("\uD83D\uDE00"));
    assertThrows(NullPointerException.class, () -> solver.addClause((int[]) null));
    assertThrows(NullPointerException.class, () -> solver.addLinear(null, new int[0], Relation.EQUAL, 1));
    assertEquals(2, optimum(solver));
    assertEquals(3, solver.maxVariable());
  }

  @Test
  void optionsTechniquesAndStatisticsHaveNames() {
    for (OptionInfo option : solver.options()) {
      solver.setOption(option.name(), solver.option(option.name()));
      assertFalse(option.help().isEmpty() || option.values().isEmpty());
    }
    for (Technique technique : Technique.values()) {
      solver.disable(technique);
      assertFalse(solver.isEnabled(technique));
      assertEquals(technique.name().toLowerCase(Locale.ROOT).replace('_', '-'), solver.option("disable"));
      solver.enable(technique);
      assertTrue(solver.isEnabled(technique));
    }
    solver.solve();
    assertEquals(1, solver.statistics().get("solves"));
  }

  @Test
  void theLogAndTheCountersNameTheStrategies() {
    StringBuilder log = new StringBuilder();
    addCycle(solver, 9);
    solver.setOption("algorithm", "msu3");
    solver.setLogListener(line -> log.append(line).append('\n'));
    assertEquals(5, optimum(solver));
    StrategyStatistics msu3 = solver.strategies().get(0);
    assertTrue(log.toString().contains("\n" + msu3.name() + " "));
    assertTrue(msu3.ticks() > 0 && msu3.turns() > 0 && msu3.models() > 0 && msu3.bounds() > 0);
    solver.setLogListener(line -> { throw new ArithmeticException(); });
    assertThrows(ArithmeticException.class, solver::solve);
  }

  @Test
  void limitsStopASolve() {
    addEndless(solver);
    solver.setTimeLimit(Duration.ofMillis(20));
    assertEquals("0.02", solver.option("time-limit"));
    assertEquals(Status.UNKNOWN, solver.solve());
    solver.setTimeLimit(null);
    solver.setConflictLimit(50);
    assertEquals(Status.UNKNOWN, solver.solve());
    solver.setConflictLimit(Long.MAX_VALUE);
    assertEquals("none none", solver.option("time-limit") + " " + solver.option("conflict-limit"));
  }

  @Test
  void filesAreLoadedWrittenAndRecorded(@TempDir Path directory) throws IOException {
    Path file = directory.resolve("problem");
    Path trace = directory.resolve("trace");
    assertRejected(Kind.IO, () -> solver.load(file));
    assertRejected(Kind.PARSE, () -> solver.load(Files.writeString(file, "h 1 two 0\n")));
    solver.load(Files.writeString(file, "min: -4 tea ;\n+1 tea +1 x1 >= 1 ;\n"));
    assertEquals("tea", solver.variableName(solver.findVariable("tea")));
    solver.startRecording(trace);
    assertEquals(-4, optimum(solver));
    solver.stopRecording();
    assertTrue(Files.readString(trace).endsWith("s 30 -4\n"));
    assertRejected(Kind.UNSUPPORTED, () -> solver.write(file, Format.CNF));
    for (Format format : new Format[] {Format.WCNF, Format.OPB, Format.WBO}) {
      try (Solver reader = new Solver()) {
        long offset = solver.write(file, format).longValueExact();
        reader.load(file);
        assertEquals(-4, optimum(reader) + offset);
      }
    }
  }
}
