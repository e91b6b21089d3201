package org.corelax;

import java.util.Optional;

/** Why a solve or a question ended before it had its whole answer. Later releases may add reasons. */
public enum StopReason {
  /** {@link Solver#interrupt}. */
  INTERRUPT,
  /** The terminate listener. */
  LISTENER,
  /** The time limit. */
  TIME_LIMIT,
  /** The conflict limit. */
  CONFLICT_LIMIT,
  /** The option {@code memory-limit}, or the memory that the process may use. */
  MEMORY,
  /** The target. */
  TARGET,
  /** The absolute or the relative gap. */
  GAP;

  /** The constants stand in the order of corelax.h, from code 1 on. */
  static Optional<StopReason> of(int code) {
    return code == 0 ? Optional.empty() : Optional.of(values()[code - 1]);
  }
}
