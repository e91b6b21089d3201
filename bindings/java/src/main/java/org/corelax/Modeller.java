package org.corelax;

/** The part of {@link Solver} that takes {@link Constraint}s and {@link Expression}s. */
abstract class Modeller extends Editor {
  private static final long HARD = -1;

  Modeller(Handle handle) {
    super(handle);
  }

  /** A variable above all that the solver has met. */
  public int newVariable() {
    try (Handle open = handle.open()) {
      return Natives.newVariable(open.pointer, null);
    }
  }

  /** A new variable that {@link Solver#findVariable} finds by this name, as do the files that are loaded later. */
  public int newVariable(String name) {
    try (Handle open = handle.open()) {
      return Natives.newVariable(open.pointer, Natives.encode(name));
    }
  }

  /** Adds a hard constraint. */
  public void add(Constraint constraint) {
    add(constraint, null, HARD);
  }

  /** Adds a constraint that costs the weight, once, when it is violated, and returns its id. */
  public long addSoft(Constraint constraint, long weight) {
    return add(constraint, null, checked(weight));
  }

  /**
   * Adds a hard constraint that can be removed, and that an explanation can blame, and returns its id. These ids are
   * counted apart from those of soft constraints.
   */
  public long addRemovable(Constraint constraint) {
    return addNamed("", constraint);
  }

  /** Like {@link #addRemovable}, with a name for people. */
  public long addNamed(String name, Constraint constraint) {
    return add(constraint, Natives.encode(name), HARD);
  }

  /** Removes a removable constraint. If it is older than the newest scope, that scope's pop brings it back. */
  public void remove(long id) {
    try (Handle open = handle.open()) {
      Natives.remove(open.pointer, id);
    }
  }

  /** A removable constraint's name, or the empty string. */
  public String constraintName(long id) {
    try (Handle open = handle.open()) {
      return Natives.decode(Natives.constraintName(open.pointer, id));
    }
  }

  /** Replaces the objective. */
  public void minimize(Expression objective) {
    setObjective(objective.coefficients(), objective.literals(), objective.constant());
  }

  /**
   * Replaces the objective by one that should be large. Costs and bounds are then those of its negation, and {@link
   * Solver#objectiveValue} has your sign.
   */
  public void maximize(Expression objective) {
    try (Handle open = handle.open()) {
      long[] coefficients = objective.coefficients();
      int[] literals = objective.literals();
      Natives.maximize(open.pointer, coefficients, literals, termCount(coefficients, literals), objective.constant());
    }
  }

  private long add(Constraint constraint, byte[] name, long weight) {
    try (Handle open = handle.open()) {
      return constraint.addTo(open.pointer, name, weight);
    }
  }
}
