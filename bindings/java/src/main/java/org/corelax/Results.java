package org.corelax;

import java.math.BigInteger;

/**
 * The best model and bound: of the last solve in a {@link Solver}, and of the running one in a {@link Progress}.
 * Asking for one that does not exist throws a {@link CorelaxException} of kind {@code STATE}.
 */
public abstract class Results {
  final Handle handle;

  Results(Handle handle) {
    this.handle = handle;
  }

  /** Whether the literal is true in the best model. A variable that the problem does not mention is false. */
  public boolean value(int literal) {
    return handle.value(literal);
  }

  /** Whether each literal is true in the best model. */
  public boolean[] values(int... literals) {
    try (Handle open = handle.open()) {
      boolean[] values = new boolean[literals.length];
      Natives.values(open.pointer, literals, literals.length, values);
      return values;
    }
  }

  /** The best model: element {@code v - 1} is {@code v} or {@code -v}, up to {@link #maxVariable}. */
  public int[] model() {
    try (Handle open = handle.open()) {
      int[] literals = new int[Natives.maxVariable(open.pointer)];
      Natives.model(open.pointer, literals, literals.length);
      return literals;
    }
  }

  /** The highest variable that any call has mentioned, or 0. */
  public int maxVariable() {
    try (Handle open = handle.open()) {
      return Natives.maxVariable(open.pointer);
    }
  }

  /** The best model's cost. Throws if that does not fit a {@code long}: see {@link #exactCost}. */
  public long cost() {
    try (Handle open = handle.open()) {
      return Natives.cost(open.pointer);
    }
  }

  /** The best model's cost, whatever its size. */
  public BigInteger exactCost() {
    try (Handle open = handle.open()) {
      return Natives.decodeNumber(Natives.cost128(open.pointer));
    }
  }

  /** What every model costs at least, under the assumptions. Throws if that does not fit a {@code long}. */
  public long lowerBound() {
    try (Handle open = handle.open()) {
      return Natives.lowerBound(open.pointer);
    }
  }

  /** The lower bound, whatever its size. */
  public BigInteger exactLowerBound() {
    try (Handle open = handle.open()) {
      return Natives.decodeNumber(Natives.lowerBound128(open.pointer));
    }
  }
}
