package org.corelax;

/** How a sum compares with its bound. */
public enum Relation {
  /** The sum is at least the bound. */
  AT_LEAST(1),
  /** The sum is at most the bound. */
  AT_MOST(2),
  /** The sum equals the bound. */
  EQUAL(3),
  /** The sum differs from the bound. */
  NOT_EQUAL(4);

  final int code;

  Relation(int code) {
    this.code = code;
  }
}
