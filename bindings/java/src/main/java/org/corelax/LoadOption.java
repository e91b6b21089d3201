package org.corelax;

/** A way to read a file otherwise than by default. */
public enum LoadOption {
  /** A file with fewer constraints than its header promises is read with a warning, and not refused as cut off. */
  IGNORE_COUNTS,
  /** Every clause of a CNF file is soft, with weight 1. */
  CNF_AS_MAXSAT,
  /** The clauses of an iCNF file are left to {@link Solver#advance}. */
  STEPWISE;

  /** The constants stand in the order of their bits in corelax.h. */
  static int flags(LoadOption... options) {
    int flags = 0;
    for (LoadOption option : options) flags |= 1 << option.ordinal();
    return flags;
  }
}
