package org.corelax;

import static org.corelax.Natives.decode;
import static org.corelax.Natives.encode;

import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * An incremental solver: it satisfies every hard constraint, and minimises the objective plus the weight of the
 * violated soft constraints.
 *
 * <p>Literals are numbered as in DIMACS: 3 is variable 3 and -3 is its negation. Variables need no declaration. A
 * rejected call throws a {@link CorelaxException} and changes nothing; a call after {@link #close} throws an {@link
 * IllegalStateException}. Calls from several threads take turns, except for {@link #interrupt} and {@link #close}.
 */
public final class Solver extends Results implements AutoCloseable {
  private volatile BooleanSupplier terminate;
  private volatile Consumer<? super Progress> progress;
  private volatile Consumer<? super String> log;

  /** Creates a solver with an empty problem and the default options. */
  public Solver() {
    super(new Handle());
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

  /** Adds a hard clause: at least one of the literals is true. The empty clause is false. */
  public void addClause(int... literals) {
    handle.addClause(literals);
  }

  /** Adds many hard clauses, all or none. Each ends with a 0. */
  public void addClauses(int... literals) {
    try (Handle open = handle.open()) {
      Natives.addClauses(open.pointer, literals, literals.length);
    }
  }

  /** Adds a hard constraint on the sum of the coefficients of the true literals. They may have any sign. */
  public void addLinear(long[] coefficients, int[] literals, Relation relation, long bound) {
    try (Handle open = handle.open()) {
      Natives.addLinear(open.pointer, coefficients, literals, termCount(coefficients, literals), relation.code, bound);
    }
  }

  /** Adds a clause that costs the weight when it is violated, and returns its id. */
  public long addSoftClause(int[] literals, long weight) {
    try (Handle open = handle.open()) {
      return Natives.addSoftClause(open.pointer, literals, literals.length, checked(weight));
    }
  }

  /** Adds many soft clauses, all or none, and returns their ids. Each ends with a 0 and has one weight. */
  public long[] addSoftClauses(int[] literals, long[] weights) {
    try (Handle open = handle.open()) {
      for (long weight : weights) checked(weight);
      long first = Natives.addSoftClauses(open.pointer, literals, literals.length, weights, weights.length);
      return LongStream.range(first, first + weights.length).toArray();
    }
  }

  /** Adds a linear constraint that costs the weight, once, when it is violated, and returns its id. */
  public long addSoftLinear(long[] coefficients, int[] literals, Relation relation, long bound, long weight) {
    try (Handle open = handle.open()) {
      return Natives.addSoftLinear(open.pointer, coefficients, literals, termCount(coefficients, literals),
          relation.code, bound, checked(weight));
    }
  }

  /** Appends a literal, with coefficient 1, to the streamed constraint, which must end before the next solve. */
  public void streamLiteral(int literal) {
    try (Handle open = handle.open()) {
      Natives.streamLiteral(open.pointer, literal);
    }
  }

  /** Appends a term to the streamed constraint, which must then end as a linear one. */
  public void streamTerm(long coefficient, int literal) {
    try (Handle open = handle.open()) {
      Natives.streamTerm(open.pointer, coefficient, literal);
    }
  }

  /** Forgets what has been streamed since the last constraint ended. */
  public void discardStream() {
    try (Handle open = handle.open()) {
      Natives.streamDiscard(open.pointer);
    }
  }

  /** Adds the streamed literals as a hard clause. */
  public void endClause() {
    try (Handle open = handle.open()) {
      Natives.endClause(open.pointer);
    }
  }

  /** Adds the streamed terms as a hard linear constraint. */
  public void endLinear(Relation relation, long bound) {
    try (Handle open = handle.open()) {
      Natives.endLinear(open.pointer, relation.code, bound);
    }
  }

  /** Adds the streamed literals as a soft clause, and returns its id. */
  public long endSoftClause(long weight) {
    try (Handle open = handle.open()) {
      return Natives.endSoftClause(open.pointer, checked(weight));
    }
  }

  /** Adds the streamed terms as a soft linear constraint, and returns its id. */
  public long endSoftLinear(Relation relation, long bound, long weight) {
    try (Handle open = handle.open()) {
      return Natives.endSoftLinear(open.pointer, relation.code, bound, checked(weight));
    }
  }

  /** Replaces a soft constraint's weight. Weight 0 switches the constraint off. */
  public void setWeight(long id, long weight) {
    try (Handle open = handle.open()) {
      Natives.setWeight(open.pointer, id, checked(weight));
    }
  }

  /** A soft constraint's weight. Throws if it came from a file and does not fit a {@code long}. */
  public long weight(long id) {
    try (Handle open = handle.open()) {
      long weight = Natives.getWeight(open.pointer, id);
      if (weight < 0) throw new CorelaxException(CorelaxException.Kind.OVERFLOW, "the weight exceeds a long");
      return weight;
    }
  }

  /** Replaces the objective: a model pays the offset and the coefficient of each true literal. */
  public void setObjective(long[] coefficients, int[] literals, long offset) {
    try (Handle open = handle.open()) {
      Natives.setObjective(open.pointer, coefficients, literals, termCount(coefficients, literals), offset);
    }
  }

  /** Replaces one term of the objective: the cost is paid when the literal is true. */
  public void setLiteralCost(int literal, long cost) {
    try (Handle open = handle.open()) {
      Natives.setLiteralCost(open.pointer, literal, cost);
    }
  }

  /** From now on only models that cost strictly less than the limit count. */
  public void setCostLimit(long limit) {
    try (Handle open = handle.open()) {
      Natives.setCostLimit(open.pointer, limit);
    }
  }

  /** Like {@link #setCostLimit(long)}, for a limit of up to 127 bits. */
  public void setCostLimit(BigInteger limit) {
    try (Handle open = handle.open()) {
      Natives.require(limit.bitLength() <= 127, "the cost limit exceeds 127 bits");
      Natives.setCostLimit128(open.pointer, limit.shiftRight(64).longValue(), limit.longValue());
    }
  }

  /** Removes the cost limit. */
  public void clearCostLimit() {
    try (Handle open = handle.open()) {
      Natives.clearCostLimit(open.pointer);
    }
  }

  /** Opens a scope. */
  public void push() {
    try (Handle open = handle.open()) {
      Natives.push(open.pointer);
    }
  }

  /** Closes the newest scope: its constraints go, and weights and objective are again as at its push. */
  public void pop() {
    try (Handle open = handle.open()) {
      Natives.pop(open.pointer);
    }
  }

  /** The number of open scopes. */
  public int scopeDepth() {
    try (Handle open = handle.open()) {
      return Natives.scopeDepth(open.pointer);
    }
  }

  /** Requires the literal to be true in the next solve. */
  public void assume(int literal) {
    try (Handle open = handle.open()) {
      Natives.assume(open.pointer, literal);
    }
  }

  /** Requires a soft constraint to hold in the next solve, whatever its weight. */
  public void assumeSoft(long id) {
    try (Handle open = handle.open()) {
      Natives.assumeSoft(open.pointer, id);
    }
  }

  /** Suggests that the first model of the next solve make the literal true. */
  public void hint(int literal) {
    try (Handle open = handle.open()) {
      Natives.hint(open.pointer, literal);
    }
  }

  /**
   * Finds a cheapest model of the hard constraints and the assumptions, and then drops the assumptions and hints. An
   * exception from a listener stops the solve and is rethrown here; the solver stays usable.
   */
  public Status solve() {
    try (Handle open = handle.open()) {
      open.forgetValues();
      Listeners listeners = new Listeners(open, terminate, progress, log);
      return Status.of(Natives.solve(open.pointer, listeners, listeners.wanted()));
    }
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

  /** Sets an option by name. {@link #options} lists them. */
  public void setOption(String name, String value) {
    try (Handle open = handle.open()) {
      Natives.setOption(open.pointer, encode(name), encode(value));
    }
  }

  /** An option's value, as {@link #setOption} takes it. */
  public String option(String name) {
    try (Handle open = handle.open()) {
      return decode(Natives.getOption(open.pointer, encode(name)));
    }
  }

  /** Every option. */
  public List<OptionInfo> options() {
    try (Handle open = handle.open()) {
      List<OptionInfo> all = new ArrayList<>();
      for (int index = 0; index < Natives.optionCount(); index++) all.add(new OptionInfo(open.pointer, index));
      return all;
    }
  }

  /** Limits the time of each solve. Null removes the limit. */
  public void setTimeLimit(Duration limit) {
    try (Handle open = handle.open()) {
      Natives.setTimeLimit(
          open.pointer, limit == null ? Double.POSITIVE_INFINITY : limit.getSeconds() + limit.getNano() / 1e9);
    }
  }

  /** Limits the conflicts of each solve, on each thread. {@code Long.MAX_VALUE} removes the limit. */
  public void setConflictLimit(long conflicts) {
    try (Handle open = handle.open()) {
      Natives.require(conflicts >= 0, "a conflict limit cannot be negative");
      Natives.setConflictLimit(open.pointer, conflicts == Long.MAX_VALUE ? -1 : conflicts);
    }
  }

  /** Switches these techniques on. All start so. */
  public void enable(Technique... techniques) {
    try (Handle open = handle.open()) {
      Natives.enableTechniques(open.pointer, Technique.flags(techniques));
    }
  }

  /** Switches these techniques off. */
  public void disable(Technique... techniques) {
    try (Handle open = handle.open()) {
      Natives.disableTechniques(open.pointer, Technique.flags(techniques));
    }
  }

  /** Whether the technique is switched on. */
  public boolean isEnabled(Technique technique) {
    try (Handle open = handle.open()) {
      return (Natives.enabledTechniques(open.pointer) & Technique.flags(technique)) != 0;
    }
  }

  /** A counter of the work done since the solver was created, such as {@code oracle_calls}. */
  public long statistic(String name) {
    try (Handle open = handle.open()) {
      return Natives.statistic(open.pointer, encode(name));
    }
  }

  /** Every counter by name. */
  public Map<String, Long> statistics() {
    try (Handle open = handle.open()) {
      Map<String, Long> all = new LinkedHashMap<>();
      for (int index = 0; index < Natives.statisticCount(); index++) {
        String name = decode(Natives.statisticName(open.pointer, index));
        all.put(name, statistic(name));
      }
      return all;
    }
  }

  /** The counters of each strategy that has run, in the order of their first turns. */
  public List<StrategyStatistics> strategies() {
    try (Handle open = handle.open()) {
      List<StrategyStatistics> all = new ArrayList<>();
      for (int index = 0; index < Natives.strategyCount(open.pointer); index++) {
        all.add(new StrategyStatistics(open.pointer, index));
      }
      return all;
    }
  }

  /** Adds the problem in a WCNF, OPB, WBO or DIMACS CNF file, which may be compressed, all or nothing. */
  public void load(Path path) {
    try (Handle open = handle.open()) {
      LocalFile.read(path, name -> {
        Natives.load(open.pointer, name);
        return null;
      });
    }
  }

  /** The variable that a name stands for in the loaded OPB and WBO files. */
  public int findVariable(String name) {
    try (Handle open = handle.open()) {
      return Natives.findVariable(open.pointer, encode(name));
    }
  }

  /** The name of the literal's variable: the one from a loaded file, or else {@code x7} for variable 7. */
  public String variableName(int literal) {
    try (Handle open = handle.open()) {
      return decode(Natives.variableName(open.pointer, literal));
    }
  }

  /** Writes the problem, and returns the offset: the problem's optimum is the file's plus this. */
  public BigInteger write(Path path, Format format) {
    try (Handle open = handle.open()) {
      return Natives.decodeNumber(LocalFile.write(path, name -> Natives.write(open.pointer, name, format.code)));
    }
  }

  /**
   * Starts to record the solver's calls as a trace, which the {@code corelax} program replays. On another file system
   * than the default one, the calls arrive when the recording stops or the solver is closed.
   */
  public void startRecording(Path path) {
    try (Handle open = handle.open()) {
      open.startRecording(path);
    }
  }

  /** Ends the recording, if there is one. Throws if not all of it could be written. */
  public void stopRecording() {
    try (Handle open = handle.open()) {
      open.stopRecording();
    }
  }

  private static int termCount(long[] coefficients, int[] literals) {
    Natives.require(coefficients.length == literals.length, "coefficients and literals differ in number");
    return literals.length;
  }

  private static long checked(long weight) {
    Natives.require(weight >= 0, "a weight cannot be negative");
    return weight;
  }
}
