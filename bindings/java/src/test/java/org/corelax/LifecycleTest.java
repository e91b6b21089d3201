package org.corelax;

import static org.corelax.Problems.addCycle;
import static org.corelax.Problems.addEndless;
import static org.corelax.Problems.assertRejected;
import static org.corelax.Problems.optimum;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.corelax.CorelaxException.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Listeners, threads, closing and class loaders: whatever could crash the JVM. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LifecycleTest {
  private static CompletableFuture<Status> startEndlessSolve(Solver solver) throws InterruptedException {
    CountDownLatch started = new CountDownLatch(1);
    addEndless(solver);
    solver.setTerminateListener(() -> {
      started.countDown();
      return false;
    });
    CompletableFuture<Status> status = CompletableFuture.supplyAsync(solver::solve);
    started.await();
    return status;
  }

  @Test
  void aListenerSeesEachBetterModelAndMayNotEdit() {
    try (Solver solver = new Solver()) {
      List<Long> costs = new ArrayList<>();
      addCycle(solver, 21);
      solver.setProgressListener(progress -> {
        assertRejected(Kind.BUSY, () -> solver.addClause());
        assertRejected(Kind.BUSY, solver::solve);
        if (!progress.isNewModel()) return;
        assertEquals(progress.cost(), IntStream.rangeClosed(1, 21).filter(progress::value).count());
        assertEquals(progress.cost(), Arrays.stream(progress.model()).filter(literal -> literal > 0).count());
        costs.add(progress.cost());
      });
      assertEquals(11, optimum(solver));
      assertEquals(11, costs.get(costs.size() - 1));
    }
  }

  @Test
  void anExceptionInAListenerIsRethrown() {
    try (Solver solver = new Solver()) {
      RuntimeException failure = new UnsupportedOperationException();
      addCycle(solver, 21);
      solver.setProgressListener(progress -> { throw failure; });
      assertSame(failure, assertThrows(RuntimeException.class, solver::solve));
      solver.setProgressListener(null);
      assertEquals(11, optimum(solver));
      addEndless(solver);
      solver.setTerminateListener(() -> { throw new StackOverflowError(); });
      assertThrows(StackOverflowError.class, solver::solve);
      solver.setTerminateListener(() -> true);
      assertEquals(Status.UNKNOWN, solver.solve());
    }
  }

  @Test
  void anotherThreadInterrupts() throws Exception {
    try (Solver solver = new Solver()) {
      solver.push();
      CompletableFuture<Status> status = startEndlessSolve(solver);
      solver.interrupt();
      assertEquals(Status.UNKNOWN, status.get());
      solver.pop();
      solver.interrupt();
      solver.clearInterrupt();
      assertEquals(0, optimum(solver));
    }
  }

  @Test
  void aClosedSolverThrowsAndClosesAgain() {
    Solver solver = new Solver();
    solver.addClause(1);
    solver.solve();
    assertTrue(solver.value(1));
    solver.close();
    solver.close();
    solver.interrupt();
    assertThrows(IllegalStateException.class, () -> solver.value(1));
    assertThrows(IllegalStateException.class, () -> solver.addClause(1));
    assertThrows(IllegalStateException.class, solver::solve);
  }

  @Test
  void closingEndsARunningSolve() throws Exception {
    Solver solver = new Solver();
    CompletableFuture<Status> status = startEndlessSolve(solver);
    solver.close();
    assertEquals(Status.UNKNOWN, status.get());
    assertThrows(IllegalStateException.class, solver::lowerBound);
  }

  @Test
  void aListenerMayClose() {
    Solver solver = new Solver();
    addEndless(solver);
    solver.setTerminateListener(() -> {
      solver.close();
      return false;
    });
    assertEquals(Status.UNKNOWN, solver.solve());
    assertThrows(IllegalStateException.class, solver::push);
  }

  @Test
  void closingRacesWithEveryOtherCall() throws Exception {
    for (int round = 0; round < 200; round++) {
      Solver solver = new Solver();
      CountDownLatch started = new CountDownLatch(2);
      Runnable work = () -> assertThrows(IllegalStateException.class, () -> {
        for (int variable = 1;; variable++) {
          solver.addClause(variable);
          solver.solve();
          solver.interrupt();
          started.countDown();
        }
      });
      CompletableFuture<Void> first = CompletableFuture.runAsync(work, task -> new Thread(task).start());
      CompletableFuture<Void> second = CompletableFuture.runAsync(work, task -> new Thread(task).start());
      started.await();
      solver.close();
      CompletableFuture.allOf(first, second).get();
    }
  }

  /** Freeing a solver flushes its recording, which shows that the native side is gone too. */
  @Test
  void aForgottenSolverIsFreed(@TempDir Path directory) throws Exception {
    Path trace = directory.resolve("trace");
    WeakReference<Solver> forgotten = forgetSolver(trace);
    while (forgotten.get() != null || !Files.readString(trace).endsWith("a 7\n")) {
      System.gc();
      Thread.sleep(10);
    }
    assertTrue(Files.readString(trace).contains("s 30 0"));
  }

  private static WeakReference<Solver> forgetSolver(Path trace) {
    Solver solver = new Solver();
    solver.setProgressListener(progress -> solver.maxVariable());
    solver.startRecording(trace);
    solver.solve();
    solver.assume(7);
    return new WeakReference<>(solver);
  }

  private static URLClassLoader newLoader() {
    return new URLClassLoader(new URL[] {Solver.class.getProtectionDomain().getCodeSource().getLocation()}, null);
  }

  private static String solveIn(ClassLoader loader) throws Exception {
    try (AutoCloseable solver = (AutoCloseable) loader.loadClass("org.corelax.Solver").getConstructor().newInstance()) {
      return solver.getClass().getMethod("solve").invoke(solver).toString();
    }
  }

  @Test
  void twoClassLoadersWorkSideBySide() throws Exception {
    try (URLClassLoader first = newLoader(); URLClassLoader second = newLoader()) {
      assertEquals("OPTIMAL OPTIMAL OPTIMAL", solveIn(first) + " " + solveIn(second) + " " + solveIn(first));
    }
    System.gc();
  }

  @Test
  void thePropertyNamesTheLibrary(@TempDir Path directory) throws Exception {
    Path library = directory.resolve("elsewhere.so");
    String platform = "linux-" + System.getProperty("os.arch").replace("amd64", "x86_64");
    System.setProperty("corelax.library", library.toString());
    try (URLClassLoader first = newLoader(); URLClassLoader second = newLoader();
        InputStream bundled = Solver.class.getResourceAsStream("native/" + platform + "/libcorelax_jni.so")) {
      Throwable missing = assertThrows(InvocationTargetException.class, () -> solveIn(first)).getCause();
      assertTrue(missing instanceof UnsatisfiedLinkError && missing.getMessage().contains("elsewhere.so"));
      Files.copy(bundled, library);
      assertEquals("OPTIMAL OPTIMAL", solveIn(first) + " " + solveIn(second));
    } finally {
      System.clearProperty("corelax.library");
    }
  }
}
