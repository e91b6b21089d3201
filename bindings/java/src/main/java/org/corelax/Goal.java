package org.corelax;

import java.util.Arrays;
import java.util.stream.LongStream;

/** One of several things to optimise: an objective, a group of soft constraints, or both. It does not change. */
public final class Goal {
  /** The last two are the codes of corelax.h. */
  private static final int COST = 0, MINIMIZE = 1, MAXIMIZE = 2;

  private final int sense;
  private final Expression objective;
  private final long[] softs;

  private Goal(int sense, Expression objective, long... softs) {
    this.sense = sense;
    this.objective = objective.copy();
    this.softs = softs;
  }

  /** The objective should be small. */
  public static Goal minimize(Expression objective) {
    return new Goal(MINIMIZE, objective);
  }

  /** The objective should be large. */
  public static Goal maximize(Expression objective) {
    return new Goal(MAXIMIZE, objective);
  }

  /** The weight of the violated ones among these soft constraints should be small. */
  public static Goal softs(long... ids) {
    return minimize(new Expression()).withSofts(ids);
  }

  /** The solver's own objective and all of its soft constraints. */
  public static Goal cost() {
    return new Goal(COST, new Expression());
  }

  /** The weight of each that is violated is added to a minimised objective, and taken from a maximised one. */
  public Goal withSofts(long... ids) {
    return new Goal(sense, objective, LongStream.concat(Arrays.stream(softs), Arrays.stream(ids)).toArray());
  }

  void addTo(long solver) {
    if (sense == COST) {
      Natives.addCostGoal(solver);
    } else {
      int[] literals = objective.literals();
      Natives.addGoal(solver, sense, objective.coefficients(), literals, literals.length, objective.constant(), softs,
          softs.length);
    }
  }
}
