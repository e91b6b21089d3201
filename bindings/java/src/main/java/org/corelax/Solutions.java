package org.corelax;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * The solutions of an enumeration, cheapest first, each found when it is asked for. A loop ends with the last one and
 * also at a stop, which {@link #status} tells apart. Another loop goes on from there.
 */
public final class Solutions implements Iterable<Solution>, AutoCloseable {
  private final Solver solver;
  private volatile Status status = Status.UNKNOWN;
  /** Found, and not yet handed out. */
  private Solution ahead;

  Solutions(Solver solver) {
    this.solver = solver;
  }

  /** How the last step ended: optimal with a solution, unsatisfiable at the end, and unknown if it was stopped. */
  public Status status() {
    return status;
  }

  @Override
  public Iterator<Solution> iterator() {
    return new Iterator<>() {
      private boolean hasEnded;

      @Override
      public boolean hasNext() {
        if (ahead == null && !hasEnded) ahead = solver.search(Solutions.this::step);
        hasEnded = hasEnded || ahead == null;
        return !hasEnded;
      }

      @Override
      public Solution next() {
        if (!hasNext()) throw new NoSuchElementException();
        Solution solution = ahead;
        ahead = null;
        return solution;
      }
    };
  }

  /** The solutions that are still to come. */
  public Stream<Solution> stream() {
    return StreamSupport.stream(spliterator(), false);
  }

  /** Frees the enumeration's memory, as the next enumeration and closing the solver do. */
  @Override
  public void close() {
    if (!solver.handle.isOpen()) return;
    try (Handle open = solver.handle.open()) {
      if (solver.runs(this)) Natives.endEnumeration(open.pointer);
    }
  }

  private Solution step(long pointer, Listeners listeners, int wanted) {
    if (!solver.runs(this))
      throw new CorelaxException(CorelaxException.Kind.STATE, "the solver has started another enumeration");
    status = Status.of(Natives.nextSolution(pointer, listeners, wanted));
    return status == Status.OPTIMAL ? new Solution(pointer, 0) : null;
  }
}
