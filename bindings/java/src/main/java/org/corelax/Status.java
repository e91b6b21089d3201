package org.corelax;

/** How a solve ended. */
public enum Status {
  /** The solve was stopped without a model. */
  UNKNOWN,
  /** The solve was stopped with a model. */
  FEASIBLE,
  /** No model satisfies the hard constraints, the assumptions and the cost limit. */
  UNSATISFIABLE,
  /** There is a model, and none is cheaper. */
  OPTIMAL;

  /** The codes are 0, 10, 20 and 30, in the order above. */
  static Status of(int code) {
    return values()[code / 10];
  }
}
