package org.corelax;

import java.math.BigInteger;
import java.util.stream.LongStream;

/** The part of {@link Solver} that states a problem. */
abstract class Editor extends Results {
  Editor(Handle handle) {
    super(handle);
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

  static int termCount(long[] coefficients, int[] literals) {
    Natives.require(coefficients.length == literals.length, "coefficients and literals differ in number");
    return literals.length;
  }

  static long checked(long weight) {
    Natives.require(weight >= 0, "a weight cannot be negative");
    return weight;
  }
}
