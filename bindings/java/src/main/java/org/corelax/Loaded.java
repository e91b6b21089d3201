package org.corelax;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** What a file added to a solver. */
public final class Loaded {
  // The places in Natives.loadedNumbers and Natives.loadedText.
  private static final int FORMAT = 0, HAS_COSTS = 1, MAXIMIZES = 2, FIRST_SOFT = 3, SOFTS = 4, SOLVES = 5, COLUMNS = 6;
  private static final int SCALE = 0, OFFSET = 1, WARNINGS = 2, NOTES = 3;

  private final long[] numbers;
  private final long[] negatedSofts;
  private final String[] texts = new String[4];

  Loaded(long solver) {
    numbers = Natives.loadedNumbers(solver);
    negatedSofts = Natives.loadedNegatedSofts(solver);
    for (int part = 0; part < texts.length; part++) texts[part] = Natives.decode(Natives.loadedText(solver, part));
  }

  /** The format that the content was in. */
  public InputFormat format() {
    return InputFormat.values()[(int) numbers[FORMAT]];
  }

  /** False for a file that only asks whether there is a model. */
  public boolean hasCosts() {
    return numbers[HAS_COSTS] != 0;
  }

  /** Whether the file maximises. The solver's costs are then negated. */
  public boolean maximizes() {
    return numbers[MAXIMIZES] != 0;
  }

  /** The power of ten by which decimal weights and objective coefficients were multiplied. It is 1 for whole ones. */
  public BigInteger scale() {
    return new BigInteger(texts[SCALE]);
  }

  /** The constant that was added to the objective. The solver's costs include it. */
  public BigInteger offset() {
    return new BigInteger(texts[OFFSET]);
  }

  /** The ids of the file's soft constraints, in the file's order. */
  public long[] softs() {
    return LongStream.range(numbers[FIRST_SOFT], numbers[FIRST_SOFT] + numbers[SOFTS]).toArray();
  }

  /**
   * The soft constraints whose weight is negative in the file. The solver has the negation of each, with a positive
   * weight, and the offset makes up the difference.
   */
  public long[] negatedSofts() {
    return negatedSofts.clone();
  }

  /** How many solves an iCNF file asks for. */
  public long solveCount() {
    return numbers[SOLVES];
  }

  /** What is legal in the file but looks like a mistake. */
  public List<String> warnings() {
    return texts[WARNINGS].lines().collect(Collectors.toList());
  }

  /** What is worth knowing about how the file was read. */
  public List<String> notes() {
    return texts[NOTES].lines().collect(Collectors.toList());
  }

  long columnCount() {
    return numbers[COLUMNS];
  }
}
