package org.corelax;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/** Why no model is cheaper than a bound. */
public final class CostExplanation {
  private final Status status;
  private final BigInteger bound;
  private final List<Conflict> conflicts;

  CostExplanation(long solver, Listeners listeners, int wanted) {
    int[] statusAndCount = new int[2];
    bound = Natives.decodeNumber(Natives.explainCost(solver, listeners, wanted, statusAndCount));
    status = Status.of(statusAndCount[0]);
    Conflict[] found = new Conflict[statusAndCount[1]];
    Arrays.setAll(found, index -> new Conflict(solver, index));
    conflicts = List.of(found);
  }

  /** Optimal if the bound is the optimum, unsatisfiable if there is no model, and unknown after a stop. */
  public Status status() {
    return status;
  }

  /** Giving up a member of each conflict makes the cost at least this. */
  public BigInteger bound() {
    return bound;
  }

  /** Minimal sets of soft constraints, and of literals that spare a term of the objective. */
  public List<Conflict> conflicts() {
    return conflicts;
  }
}
