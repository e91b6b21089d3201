package org.corelax;

import static org.corelax.Natives.decode;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * An incremental solver: it satisfies every hard constraint, and minimises the objective plus the weight of the
 * violated soft constraints.
 *
 * <p>Literals are numbered as in DIMACS: 3 is variable 3 and -3 is its negation. Variables need no declaration. A
 * rejected call throws a {@link CorelaxException} and changes nothing; a call after {@link #close} throws an {@link
 * IllegalStateException}. Calls from several threads take turns, except for {@link #interrupt} and {@link #close}.
 */
public final class Solver extends Loader implements AutoCloseable {
  private volatile BooleanSupplier terminate;
  private volatile Consumer<? super Progress> progress;
  private volatile Consumer<? super String> log;

  /** The one that the native solver runs. Guarded by the handle. */
  private Solutions enumeration;

  /** Creates a solver with an empty problem and the default options. */
  public Solver() {
    this(Handle.create());
  }

  private Solver(Handle handle) {
    super(handle);
  }

  /** The version of the native library. */
  public static String version() {
    NativeLibrary.load();
    return decode(Natives.version());
  }

  /**
   * Frees the solver. A running solve is interrupted, and frees it on its way out. Closing again does nothing, and a
   * solver that is never closed is freed some time after it becomes unreachable.
   */
  @Override
  public void close() {
    handle.dispose();
  }

  /**
   * Finds a cheapest model of the hard constraints and the assumptions, and then drops the assumptions and hints. An
   * exception from a listener stops the solve and is rethrown here; the solver stays usable.
   */
  public Status solve() {
    return Status.of(search(Natives::solve));
  }

  /** Assumes the literals and solves. */
  public Status solveAssuming(int... literals) {
    return Status.of(search(
        (solver, listeners, wanted) -> Natives.solveAssuming(solver, listeners, wanted, literals, literals.length)));
  }

  /** Assumes the literals and solves. */
  public Status solveAssuming(Iterable<Integer> literals) {
    return solveAssuming(Expression.unbox(literals));
  }

  /** Why the last solve or question was stopped. It is empty if that ran to its end. */
  public Optional<StopReason> stopReason() {
    try (Handle open = handle.open()) {
      return StopReason.of(Natives.stopReason(open.pointer));
    }
  }

  /** The cost, or after {@link #maximize} its negation. */
  public BigInteger objectiveValue() {
    try (Handle open = handle.open()) {
      return Natives.decodeNumber(Natives.objectiveValue(open.pointer));
    }
  }

  /**
   * Optimises the first goal, then the second among the optima of the first, and so on. Like all questions, this
   * respects assumptions, limits, interrupts and the terminate and log listeners, and leaves the problem as it was.
   */
  public Optima lexicographic(Goal... goals) {
    return optimise(Natives::lexicographic, goals);
  }

  /** Finds one solution for each combination of goal values that cannot improve in one without worsening another. */
  public Optima paretoFront(Goal... goals) {
    return optimise(Natives::paretoFront, goals);
  }

  /** Lists the models of the problem as it is now, in order of cost. This replaces any earlier enumeration. */
  public Solutions enumerate() {
    try (Handle open = handle.open()) {
      Natives.enumerate(open.pointer);
      open.forgetValues();
      return enumeration = new Solutions(this);
    }
  }

  /** Like {@link #enumerate}, where each combination of values of these variables comes once, in its cheapest model. */
  public Solutions enumerateProjected(int... variables) {
    try (Handle open = handle.open()) {
      Natives.enumerateProjected(open.pointer, variables, variables.length);
      open.forgetValues();
      return enumeration = new Solutions(this);
    }
  }

  /** After an unsatisfiable solve, a minimal set of assumptions and removable constraints that has no model. */
  public Explanation explain() {
    return search((solver, listeners, wanted) -> new Explanation(solver, Natives.explain(solver, listeners, wanted)));
  }

  /** The conflicts among soft constraints and terms of the objective that force the optimal cost. */
  public CostExplanation explainCost() {
    return search(CostExplanation::new);
  }

  /**
   * Writes the problem with the last solve's assumptions as OPB, and a proof of that solve's answer, for VeriPB. This
   * searches again; after a stop, the proof is whole but concludes less.
   */
  public Certified writeProof(Path problem, Path proof) {
    return LocalFile.write(problem, name -> prove(name, false, problem, proof));
  }

  /** Like {@link #writeProof}, but writes only a proof, about the file that was loaded. */
  public Certified writeProofFor(Path file, Path proof) {
    return LocalFile.read(file, name -> prove(name, true, file, proof));
  }

  private Certified prove(byte[] problemName, boolean exists, Path problem, Path proof) {
    // The library cannot see this where other files stand in.
    if (problem.toAbsolutePath().normalize().equals(proof.toAbsolutePath().normalize())) {
      throw new CorelaxException(CorelaxException.Kind.UNSUPPORTED, proof + ": the proof would overwrite its problem");
    }
    return new Certified(LocalFile.write(proof,
        name
        -> search(
            (solver, listeners, wanted) -> Natives.writeProof(solver, listeners, wanted, problemName, exists, name))));
  }

  /** A solver with the same problem and what has been learned of it, without results or listeners. Close it too. */
  public Solver copy() {
    try (Handle open = handle.open()) {
      return new Solver(new Handle(Natives.copy(open.pointer)));
    }
  }

  /** Writes all that {@link #copy} copies to a file, whole or not at all. */
  public void save(Path path) {
    try (Handle open = handle.open()) {
      LocalFile.write(path, name -> {
        Natives.save(open.pointer, name);
        return null;
      });
    }
  }

  /** The bytes that {@link #save(Path)} would write. */
  public byte[] save() {
    try (Handle open = handle.open()) {
      byte[] bytes = Natives.saveBuffer(open.pointer);
      if (bytes == null) throw new CorelaxException(CorelaxException.Kind.OVERFLOW, "the solver exceeds an array");
      return bytes;
    }
  }

  /** The solver that was saved at this path. A damaged file is refused. */
  public static Solver restore(Path path) {
    return LocalFile.read(path, name -> restored(solver -> Natives.restore(solver, name)));
  }

  /** The solver that was saved as these bytes. */
  public static Solver restore(byte[] bytes) {
    return restored(solver -> Natives.restoreBuffer(solver, bytes, bytes.length));
  }

  /**
   * Ends the running solve with its best model. If none is running, the next one ends at once. This never waits for a
   * solve, and does nothing on a closed solver.
   */
  public void interrupt() {
    handle.setInterrupt(true);
  }

  /** Withdraws an interrupt that no solve has taken, as the end of every solve does. */
  public void clearInterrupt() {
    handle.setInterrupt(false);
  }

  /** Sets what later solves poll about every millisecond: true ends the solve. Null removes it. */
  public void setTerminateListener(BooleanSupplier listener) {
    terminate = listener;
  }

  /** Sets who hears of each better model and bound in later solves, on the solving thread. Null removes it. */
  public void setProgressListener(Consumer<? super Progress> listener) {
    progress = listener;
  }

  /** Sets who gets the lines of the search log in later solves, on the solving thread. Null removes it. */
  public void setLogListener(Consumer<? super String> listener) {
    log = listener;
  }

  /**
   * The true literal of each variable on which the best model differs from that of the latest earlier solve that had
   * one, in no particular order. Before the first model, all variables count as false.
   */
  public int[] changedLiterals() {
    try (Handle open = handle.open()) {
      return Natives.changedLiterals(open.pointer);
    }
  }

  /** The ids of the soft constraints of positive weight that the best model violates, in ascending order. */
  public long[] violated() {
    try (Handle open = handle.open()) {
      return Natives.violated(open.pointer);
    }
  }

  /** After an unsatisfiable solve, whether the proof needed this assumed literal. */
  public boolean failed(int literal) {
    try (Handle open = handle.open()) {
      return Natives.failed(open.pointer, literal);
    }
  }

  /** After an unsatisfiable solve, the assumed literals that the proof needed, in ascending order. */
  public int[] failedAssumptions() {
    try (Handle open = handle.open()) {
      return Natives.failedAssumptions(open.pointer);
    }
  }

  /** After an unsatisfiable solve, the assumed soft constraints that the proof needed, in ascending order. */
  public long[] failedSofts() {
    try (Handle open = handle.open()) {
      return Natives.failedSofts(open.pointer);
    }
  }

  /** After an unsatisfiable solve, the removable constraints that the proof needed, in ascending order. */
  public long[] failedHards() {
    try (Handle open = handle.open()) {
      return Natives.failedHards(open.pointer);
    }
  }

  /** A native call that runs listeners. */
  interface Search<T> {
    T run(long solver, Listeners listeners, int wanted);
  }

  <T> T search(Search<T> search) {
    try (Handle open = handle.open()) {
      open.forgetValues();
      Listeners listeners = new Listeners(open, terminate, progress, log);
      return search.run(open.pointer, listeners, listeners.wanted());
    }
  }

  /** To be asked while the handle is open. */
  boolean runs(Solutions solutions) {
    return enumeration == solutions;
  }

  private Optima optimise(Search<Integer> question, Goal[] goals) {
    Goal[] own = goals.clone();
    return search((solver, listeners, wanted) -> {
      Natives.clearGoals(solver);
      for (Goal goal : own) goal.addTo(solver);
      return new Optima(solver, Status.of(question.run(solver, listeners, wanted)), own.length);
    });
  }

  private static Solver restored(LongConsumer restore) {
    Solver solver = new Solver();
    try (Handle open = solver.handle.open()) {
      restore.accept(open.pointer);
    } catch (RuntimeException failure) {
      solver.close();
      throw failure;
    }
    return solver;
  }
}
