package org.corelax;

/** Things that cannot all hold, given the hard constraints that have no id. Each array is in ascending order. */
public final class Conflict {
  private final int[] literals;
  private final long[] softs;
  private final long[] hards;

  Conflict(long solver, int index) {
    literals = Natives.conflictLiterals(solver, index);
    softs = Natives.conflictIds(solver, index, false);
    hards = Natives.conflictIds(solver, index, true);
  }

  /** Literals, each of which would have to be true. */
  public int[] literals() {
    return literals.clone();
  }

  /** The ids of soft constraints. */
  public long[] softs() {
    return softs.clone();
  }

  /** The ids of removable constraints. */
  public long[] hards() {
    return hards.clone();
  }
}
