package org.corelax;

import static org.corelax.Natives.decode;
import static org.corelax.Natives.encode;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The part of {@link Solver} that reads and writes files. */
abstract class Loader extends Settings {
  Loader(Handle handle) {
    super(handle);
  }

  /** Adds the problem in a file, which may be compressed, all or nothing. {@link #loaded} tells what it held. */
  public void load(Path path) {
    try (Handle open = handle.open()) {
      LocalFile.read(path, name -> {
        Natives.load(open.pointer, name);
        return null;
      });
    }
  }

  /** Like {@link #load(Path)}, with a say in how the file is read. */
  public Loaded load(Path path, InputFormat format, LoadOption... options) {
    try (Handle open = handle.open()) {
      return LocalFile.read(path, name -> {
        Natives.loadAs(open.pointer, name, format.ordinal(), LoadOption.flags(options));
        return new Loaded(open.pointer);
      });
    }
  }

  /** Adds the problem in the bytes of a file. */
  public Loaded load(byte[] bytes, InputFormat format, LoadOption... options) {
    try (Handle open = handle.open()) {
      Natives.loadBuffer(open.pointer, bytes, bytes.length, format.ordinal(), LoadOption.flags(options));
      return new Loaded(open.pointer);
    }
  }

  /** What the last file added. */
  public Loaded loaded() {
    try (Handle open = handle.open()) {
      return new Loaded(open.pointer);
    }
  }

  /** A cost or a bound in the units and the sign of the last file. */
  public BigDecimal fileValue(BigInteger cost) {
    return fileValue(cost, false);
  }

  /** The same in the units of the model that SCIP wrote the file from, where its comments state them. */
  public BigDecimal originalValue(BigInteger cost) {
    return fileValue(cost, true);
  }

  private BigDecimal fileValue(BigInteger cost, boolean original) {
    try (Handle open = handle.open()) {
      Natives.require(cost.bitLength() <= 127, "the cost exceeds 127 bits");
      long high = cost.shiftRight(64).longValue();
      return new BigDecimal(decode(Natives.fileValue(open.pointer, high, cost.longValue(), original)));
    }
  }

  /** The value of each variable of the last LP or MPS file in the best model, by name and in the file's order. */
  public Map<String, BigInteger> columnValues() {
    try (Handle open = handle.open()) {
      Map<String, BigInteger> all = new LinkedHashMap<>();
      long count = new Loaded(open.pointer).columnCount();
      for (int index = 0; index < count; index++) {
        BigInteger value = Natives.decodeNumber(Natives.columnValue(open.pointer, index));
        all.put(decode(Natives.columnName(open.pointer, index)), value);
      }
      return all;
    }
  }

  /**
   * For an iCNF file that was loaded stepwise: adds the clauses before its next solve, and assumes that solve's
   * literals. When no solve is left, this adds the clauses after the last one and returns false.
   */
  public boolean advance() {
    try (Handle open = handle.open()) {
      return Natives.advance(open.pointer);
    }
  }

  /** Whether a load made the literal's variable, as a link of an XOR clause or a bit of an integer. */
  public boolean isAuxiliary(int literal) {
    try (Handle open = handle.open()) {
      return Natives.isAuxiliary(open.pointer, literal);
    }
  }

  /** The variable that a name stands for. */
  public int findVariable(String name) {
    try (Handle open = handle.open()) {
      return Natives.findVariable(open.pointer, encode(name));
    }
  }

  /** The name of the literal's variable: the one that it was given, or else {@code x7} for variable 7. */
  public String variableName(int literal) {
    try (Handle open = handle.open()) {
      return decode(Natives.variableName(open.pointer, literal));
    }
  }

  /** Writes the problem, and returns the offset: the problem's optimum is the file's plus this. */
  public BigInteger write(Path path, Format format) {
    try (Handle open = handle.open()) {
      return Natives.decodeNumber(LocalFile.write(path, name -> Natives.write(open.pointer, name, format.code)));
    }
  }

  /**
   * Starts to record the solver's calls as a trace, which the {@code corelax} program replays. On another file system
   * than the default one, the calls arrive when the recording stops or the solver is closed.
   */
  public void startRecording(Path path) {
    try (Handle open = handle.open()) {
      open.startRecording(path);
    }
  }

  /** Ends the recording, if there is one. Throws if not all of it could be written. */
  public void stopRecording() {
    try (Handle open = handle.open()) {
      open.stopRecording();
    }
  }
}
