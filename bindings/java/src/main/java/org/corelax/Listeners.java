package org.corelax;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The listeners of one search, which the native side calls. It keeps no reference to them afterwards. */
final class Listeners {
  private final Handle handle;
  private final BooleanSupplier terminate;
  private final Consumer<? super Progress> progress;
  private final Consumer<? super String> log;

  Listeners(
      Handle handle, BooleanSupplier terminate, Consumer<? super Progress> progress, Consumer<? super String> log) {
    this.handle = handle;
    this.terminate = terminate;
    this.progress = progress;
    this.log = log;
  }

  /** One bit for each listener that is set. */
  int wanted() {
    return (terminate == null ? 0 : 1) | (progress == null ? 0 : 2) | (log == null ? 0 : 4);
  }

  boolean shouldStop() {
    return terminate.getAsBoolean();
  }

  void onProgress(boolean isNewModel) {
    progress.accept(new Progress(handle, isNewModel));
  }

  void onLog(byte[] line) {
    log.accept(Natives.decode(line));
  }
}
