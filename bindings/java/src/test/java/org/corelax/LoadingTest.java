package org.corelax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.corelax.Problems.assertRejected;
import static org.corelax.Problems.optimum;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.corelax.CorelaxException.Kind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How a file is read, and what it held. */
class LoadingTest {
  private final Solver solver = new Solver();

  @AfterEach
  void close() {
    solver.close();
  }

  private Loaded load(String text, LoadOption... options) {
    return solver.load(text.getBytes(UTF_8), InputFormat.AUTO, options);
  }

  @Test
  void aLoadTellsItsScaleItsSignAndItsSoftIds() {
    assertRejected(Kind.STATE, solver::loaded);
    solver.addSoftClause(new int[] {9}, 0);
    Loaded loaded = load("h 1 0\n0.25 -1 0\n-1.5 2 0\n");
    assertEquals(InputFormat.WCNF, loaded.format());
    assertTrue(loaded.hasCosts() && !loaded.maximizes());
    assertEquals(BigInteger.valueOf(100), loaded.scale());
    assertEquals(BigInteger.valueOf(-150), loaded.offset());
    assertArrayEquals(new long[] {1, 2}, loaded.softs());
    assertArrayEquals(new long[] {2}, solver.loaded().negatedSofts());
    assertEquals(-125, optimum(solver));
    assertEquals(new BigDecimal("-1.25"), solver.fileValue(solver.exactCost()));
  }

  @Test
  void aFormatAndOptionsSayHowToRead(@TempDir Path directory) throws IOException {
    String cut = "p cnf 1 3\n1 0\n-1 0\n";
    assertRejected(Kind.PARSE, () -> load(cut));
    assertEquals(1, load(cut, LoadOption.IGNORE_COUNTS, LoadOption.CNF_AS_MAXSAT).warnings().size());
    assertFalse(solver.load(Files.writeString(directory.resolve("a"), "2 3 0\n-3 0\n"), InputFormat.CNF).hasCosts());
    assertEquals(1, optimum(solver));
    assertTrue(solver.value(2));
  }

  @Test
  void anIntegerProgramKeepsItsNames() {
    Loaded loaded = load("Maximize\n 1.5 n\nSubject To\n n <= 5\nBounds\n n <= 9\nGeneral\n n\nEnd\n");
    assertTrue(loaded.format() == InputFormat.LP && loaded.maximizes() && solver.isAuxiliary(1));
    assertEquals(-75, optimum(solver));
    assertEquals(new BigDecimal("7.5"), solver.originalValue(solver.exactCost()));
    assertEquals(Map.of("n", BigInteger.valueOf(5)), solver.columnValues());
  }

  @Test
  void anIncrementalFileGoesFromSolveToSolve() {
    assertEquals(2, load("p inccnf\n1 2 0\na -1 0\n-2 0\na -1 0\n", LoadOption.STEPWISE).solveCount());
    assertTrue(solver.advance() && solver.solve() == Status.OPTIMAL);
    assertArrayEquals(new int[] {2}, solver.changedLiterals());
    assertTrue(solver.advance() && solver.solve() == Status.UNSATISFIABLE);
    assertFalse(solver.advance());
  }
}
