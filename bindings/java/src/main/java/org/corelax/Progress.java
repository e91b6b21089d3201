package org.corelax;

/** The state of a solve that has just improved. Read it inside the listener, and on the listener's thread. */
public final class Progress extends Results {
  private final boolean isNewModel;

  Progress(Handle handle, boolean isNewModel) {
    super(handle);
    this.isNewModel = isNewModel;
  }

  /** Whether there is a cheaper model, rather than just a higher bound. */
  public boolean isNewModel() {
    return isNewModel;
  }
}
