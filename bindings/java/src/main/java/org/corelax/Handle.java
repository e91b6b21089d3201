package org.corelax;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Owns a native solver: lets one thread at a time at it, and frees it once, when no call is using it.
 *
 * <p>A native call costs several times what the library needs to take a clause or tell a value. So clauses are passed
 * on in batches, and values are fetched 32 at a time.
 */
final class Handle implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final int MAX_BATCH = 1 << 14;
  private static final int MAX_BLOCKS = 1 << 17;
  private static final long[] NO_BLOCKS = {};

  /** To be used only between {@link #open} and {@link #close}. */
  final long pointer;

  private final Release release;
  private final Cleaner.Cleanable cleanable;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile boolean isDisposed;

  /** Clauses that the library is sure to accept, and that it gets before any other call. */
  private int[] batch = new int[64];
  private int batchSize;

  /** For each 32 variables: 0 until they are fetched, and then their values with bit 32 set. */
  private volatile long[] blocks = NO_BLOCKS;

  static Handle create() {
    NativeLibrary.load();
    return new Handle(Natives.create());
  }

  Handle(long pointer) {
    this.pointer = pointer;
    release = new Release(pointer);
    cleanable = CLEANER.register(this, release);
  }

  /** Must not refer to the handle, which would then never become unreachable. */
  private static final class Release implements Runnable {
    private final long pointer;
    /** The file of the running recording. */
    private volatile LocalFile recording;

    Release(long pointer) {
      this.pointer = pointer;
    }

    @Override
    public void run() {
      Natives.free(pointer);
      try (LocalFile file = recording) {
        if (file != null) file.deliver();
      }
    }
  }

  void startRecording(Path path) {
    if (release.recording != null) {
      throw new CorelaxException(CorelaxException.Kind.STATE, "cannot start recording: a recording is already running");
    }
    LocalFile file = new LocalFile(path);
    try {
      file.pass(name -> {
        Natives.startRecording(pointer, name);
        return null;
      });
    } catch (CorelaxException rejection) {
      file.close();
      throw rejection;
    }
    try {
      file.deliver();
      release.recording = file;
    } catch (CorelaxException unwritable) {
      try (file) {
        Natives.stopRecording(pointer);
      }
      throw unwritable;
    }
  }

  void stopRecording() {
    // The library refuses this inside a listener, and the recording then goes on.
    try (LocalFile file = isInListener() ? null : release.recording) {
      if (file != null) release.recording = null;
      Natives.stopRecording(pointer);
      if (file != null) file.deliver();
    }
  }

  /** Begins a call, which {@link #close} ends. */
  Handle open() {
    lock.lock();
    try {
      if (isDisposed) throw new IllegalStateException("the solver is closed");
      if (batchSize > 0) Natives.addClauses(pointer, batch, batchSize);
      batchSize = 0;
      return this;
    } catch (RuntimeException | Error failure) {
      close();
      throw failure;
    }
  }

  @Override
  public void close() {
    lock.unlock();
    if (isDisposed) freeIfIdle();
    Reference.reachabilityFence(this);
  }

  /** Waits for nothing, so that it cannot deadlock with a listener. Whichever call ends last frees the solver. */
  void dispose() {
    synchronized (this) {
      if (isDisposed) return;
      isDisposed = true;
      Natives.interrupt(pointer);
    }
    freeIfIdle();
  }

  private void freeIfIdle() {
    if (lock.isHeldByCurrentThread() || !lock.tryLock()) return;
    try {
      synchronized (this) {
        cleanable.clean();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Under the monitor rather than the lock, which a running solve holds. */
  synchronized void setInterrupt(boolean isSet) {
    if (isDisposed) return;
    if (isSet) {
      Natives.interrupt(pointer);
    } else {
      Natives.clearInterrupt(pointer);
    }
    Reference.reachabilityFence(this);
  }

  boolean isOpen() {
    return !isDisposed;
  }

  private boolean isInListener() {
    return lock.getHoldCount() > 1;
  }

  void addClause(int[] literals) {
    lock.lock();
    try {
      if (!isDisposed && !isInListener() && addToBatch(literals)) return;
      try (Handle open = open()) {
        Natives.addClause(open.pointer, literals, literals.length);
      }
    } finally {
      close();
    }
  }

  private boolean addToBatch(int[] literals) {
    if (literals.length >= batch.length - batchSize) {
      if (batch.length >= MAX_BATCH || literals.length >= batch.length) return false;
      batch = Arrays.copyOf(batch, 2 * batch.length);
    }
    int end = batchSize;
    for (int literal : literals) {
      if (literal == 0 || literal == Integer.MIN_VALUE) return false;
      batch[end++] = literal;
    }
    batch[end] = 0;
    batchSize = end + 1;
    return true;
  }

  void forgetValues() {
    blocks = NO_BLOCKS;
  }

  boolean value(int literal) {
    long[] known = blocks;
    int variable = Math.abs(literal);
    long block = variable > 0 && variable >>> 5 < known.length ? known[variable >>> 5] : 0;
    return block == 0 || isDisposed ? fetchValue(literal) : ((block >>> (variable & 31) & 1) != 0) == literal > 0;
  }

  private boolean fetchValue(int literal) {
    try (Handle open = open()) {
      boolean value = Natives.value(open.pointer, literal);
      if (isInListener()) return value;
      if (blocks == NO_BLOCKS) blocks = new long[Math.min((Natives.maxVariable(pointer) >>> 5) + 1, MAX_BLOCKS)];
      int index = Math.abs(literal) >>> 5;
      if (index < blocks.length)
        blocks[index] = 1L << 32 | Integer.toUnsignedLong(Natives.valueBits(pointer, index << 5));
      return value;
    }
  }
}
