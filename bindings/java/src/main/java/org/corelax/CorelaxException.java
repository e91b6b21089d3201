package org.corelax;

/** A rejected call, which has changed nothing. The message names the cause. */
public final class CorelaxException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The kind of cause. Later releases may add kinds. */
  public enum Kind {
    /** A literal is 0 or {@code Integer.MIN_VALUE}. */
    LITERAL,
    /** No constraint has this id: it was never added, or was removed, or its scope was popped. */
    ID,
    /** Another argument is out of range: a weight, a limit, a length or a name. */
    ARGUMENT,
    /** There is no such option, or it does not take this value. */
    OPTION,
    /** Costs would sum past 127 bits, or a result does not fit the type that was asked for. */
    OVERFLOW,
    /**
     * The call does not apply now: there is no such result, no scope to pop, or a streamed constraint is unfinished.
     */
    STATE,
    /** The call came from inside a listener, where it is not allowed. */
    BUSY,
    /** A file could not be read or written. */
    IO,
    /** A file is malformed, cut off, or past one of the readers' limits. */
    PARSE,
    /** A problem is well formed, but beyond what Corelax or the requested format can express. */
    UNSUPPORTED,
    /** A bug in Corelax. Unless it came from a solve, the solver can only be closed. */
    INTERNAL,
    /** The call needs more native memory than the process may still take. */
    MEMORY;

    /** The constants stand in the order of corelax.h, from code 2 on: Java never passes a null pointer. */
    static Kind of(int code) {
      return code >= 2 && code < values().length + 2 ? values()[code - 2] : INTERNAL;
    }
  }

  /** @serial */
  private final Kind kind;

  CorelaxException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  /** The kind of cause. */
  public Kind kind() {
    return kind;
  }
}
