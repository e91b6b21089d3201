package org.corelax;

import java.math.BigInteger;
import java.util.Optional;

/** What a proof concludes. It is less than the solve's answer if the call that wrote it was stopped. */
public final class Certified {
  private final Status status;
  private final BigInteger lowerBound;
  private final BigInteger cost;

  /** From the status, and the upper and the lower word of each number. */
  Certified(long[] words) {
    status = Status.of((int) words[0]);
    lowerBound = number(words[1], words[2]);
    cost = number(words[3], words[4]);
  }

  private static BigInteger number(long high, long low) {
    return BigInteger.valueOf(high).shiftLeft(64).add(new BigInteger(Long.toUnsignedString(low)));
  }

  /** Optimal or unsatisfiable if the proof settles the problem. */
  public Status status() {
    return status;
  }

  /** What every model costs at least, unless there is none. */
  public Optional<BigInteger> lowerBound() {
    return status == Status.UNSATISFIABLE ? Optional.empty() : Optional.of(lowerBound);
  }

  /** The cost of the model that the proof shows, if it shows one. */
  public Optional<BigInteger> cost() {
    return status == Status.OPTIMAL || status == Status.FEASIBLE ? Optional.of(cost) : Optional.empty();
  }
}
