package org.corelax;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The listeners of one solve, which jni.c calls. Native code keeps no reference to them afterwards. */
final class Listeners {
  private final Handle handle;
  final BooleanSupplier terminate;
  final Consumer<? super Progress> progress;

  Listeners(Handle handle, BooleanSupplier terminate, Consumer<? super Progress> progress) {
    this.handle = handle;
    this.terminate = terminate;
    this.progress = progress;
  }

  boolean shouldStop() {
    return terminate.getAsBoolean();
  }

  void onProgress(boolean isNewModel) {
    progress.accept(new Progress(handle, isNewModel));
  }
}
