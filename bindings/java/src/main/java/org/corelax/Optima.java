package org.corelax;

import java.util.List;

/** The answer to a question about several goals. */
public final class Optima {
  private final Status status;
  private final List<Solution> solutions;

  Optima(long solver, Status status, int goalCount) {
    this.status = status;
    Solution[] found = new Solution[Natives.solutionCount(solver)];
    // From the last, so that the first stays chosen.
    for (int index = found.length - 1; index >= 0; index--) {
      Natives.selectSolution(solver, index);
      found[index] = new Solution(solver, goalCount);
    }
    solutions = List.of(found);
  }

  /** Optimal if the answer is whole. After a stop it is feasible with solutions, and unknown without. */
  public Status status() {
    return status;
  }

  /** For priorities, the best solution. For a front, one for each point, from the best in the first goal on. */
  public List<Solution> solutions() {
    return solutions;
  }
}
