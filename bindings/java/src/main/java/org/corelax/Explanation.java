package org.corelax;

/** Why a solve was unsatisfiable. */
public final class Explanation {
  private final Conflict conflict;
  private final boolean isMinimal;

  Explanation(long solver, boolean isMinimal) {
    conflict = new Conflict(solver, 0);
    this.isMinimal = isMinimal;
  }

  /** Assumptions and removable constraints that have no model together. */
  public Conflict conflict() {
    return conflict;
  }

  /** Whether there is a model without any one of them. It is false only after a stop. */
  public boolean isMinimal() {
    return isMinimal;
  }
}
