package org.corelax;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/** A model that a question found. It owns its values, so later calls do not change it. */
public final class Solution {
  private final int[] trueVariables;
  private final BigInteger exactCost;
  private final BigInteger objectiveValue;
  private final List<BigInteger> goalValues;

  Solution(long solver, int goalCount) {
    trueVariables = Natives.trueVariables(solver);
    exactCost = Natives.decodeNumber(Natives.cost128(solver));
    objectiveValue = Natives.decodeNumber(Natives.objectiveValue(solver));
    BigInteger[] values = new BigInteger[goalCount];
    Arrays.setAll(values, goal -> Natives.decodeNumber(Natives.goalValue(solver, goal)));
    goalValues = List.of(values);
  }

  /** The variables that are true, in ascending order. */
  public int[] trueVariables() {
    return trueVariables.clone();
  }

  /** The solver's objective plus the weights of the violated soft constraints. */
  public BigInteger exactCost() {
    return exactCost;
  }

  /** The cost, or after {@link Solver#maximize} its negation. */
  public BigInteger objectiveValue() {
    return objectiveValue;
  }

  /** One for each of the question's goals. That of a maximised one is not negated. */
  public List<BigInteger> goalValues() {
    return goalValues;
  }

  /** The cost. Throws if that does not fit a {@code long}. */
  public long cost() {
    if (exactCost.bitLength() > 63)
      throw new CorelaxException(CorelaxException.Kind.OVERFLOW, "the cost exceeds a long");
    return exactCost.longValue();
  }

  /** Whether the literal is true. */
  public boolean value(int literal) {
    if (Math.abs(literal) <= 0)
      throw new CorelaxException(CorelaxException.Kind.LITERAL, literal + " is not a literal");
    return Arrays.binarySearch(trueVariables, Math.abs(literal)) >= 0 == literal > 0;
  }
}
