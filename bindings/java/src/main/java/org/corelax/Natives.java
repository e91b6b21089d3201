package org.corelax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;

/** The functions of corelax.h, by way of JNI. Each throws where its function returns an error. */
final class Natives {
  private Natives() {}

  /** Called by the native side. */
  static void fail(int code, byte[] message) {
    throw new CorelaxException(CorelaxException.Kind.of(code), decode(message));
  }

  static byte[] encode(String text) {
    require(text.indexOf(0) < 0, "a string holds a zero character");
    return (text + '\0').getBytes(UTF_8);
  }

  static String decode(byte[] text) {
    return new String(text, UTF_8);
  }

  static BigInteger decodeNumber(byte[] digits) {
    return new BigInteger(decode(digits));
  }

  /** Checks what C's types cannot get wrong but Java's can. */
  static void require(boolean condition, String complaint) {
    if (!condition) throw new CorelaxException(CorelaxException.Kind.ARGUMENT, complaint);
  }

  static native byte[] version();
  static native int optionCount();
  static native int statisticCount();
  static native long create();
  static native void free(long handle);
  static native void addClause(long handle, int[] literals, int count);
  static native void addClauses(long handle, int[] literals, int count);
  static native void addLinear(long handle, long[] coefficients, int[] literals, int count, int relation, long bound);
  static native long addSoftClause(long handle, int[] literals, int count, long weight);
  static native long addSoftClauses(long handle, int[] literals, int count, long[] weights, int clauses);
  static native long addSoftLinear(
      long handle, long[] coefficients, int[] literals, int count, int relation, long bound, long weight);
  static native void streamLiteral(long handle, int literal);
  static native void streamTerm(long handle, long coefficient, int literal);
  static native void streamDiscard(long handle);
  static native void endClause(long handle);
  static native void endLinear(long handle, int relation, long bound);
  static native long endSoftClause(long handle, long weight);
  static native long endSoftLinear(long handle, int relation, long bound, long weight);
  static native void setWeight(long handle, long id, long weight);
  static native long getWeight(long handle, long id);
  static native void setObjective(long handle, long[] coefficients, int[] literals, int count, long offset);
  static native void setLiteralCost(long handle, int literal, long cost);
  static native void push(long handle);
  static native void pop(long handle);
  static native int scopeDepth(long handle);
  static native void assume(long handle, int literal);
  static native void assumeSoft(long handle, long id);
  static native void hint(long handle, int literal);
  static native void setCostLimit(long handle, long limit);
  static native void setCostLimit128(long handle, long high, long low);
  static native void clearCostLimit(long handle);
  static native int solve(long handle, Listeners listeners, int wanted);
  static native void interrupt(long handle);
  static native void clearInterrupt(long handle);
  static native boolean value(long handle, int literal);
  static native void values(long handle, int[] literals, int count, boolean[] values);
  /** The values of the 32 variables from {@code first}, a multiple of 32, on. */
  static native int valueBits(long handle, int first);
  static native void model(long handle, int[] literals, int count);
  static native int maxVariable(long handle);
  static native long cost(long handle);
  static native long lowerBound(long handle);
  static native byte[] cost128(long handle);
  static native byte[] lowerBound128(long handle);
  static native long[] violated(long handle);
  static native long[] failedSofts(long handle);
  static native boolean failed(long handle, int literal);
  static native int[] failedAssumptions(long handle);
  static native void setOption(long handle, byte[] name, byte[] value);
  static native byte[] getOption(long handle, byte[] name);
  /** Part 0 is the name, 1 the help and 2 the values. */
  static native byte[] optionInfo(long handle, int index, int part);
  static native void setTimeLimit(long handle, double seconds);
  static native void setConflictLimit(long handle, long conflicts);
  static native void enableTechniques(long handle, long flags);
  static native void disableTechniques(long handle, long flags);
  static native long enabledTechniques(long handle);
  static native long statistic(long handle, byte[] name);
  static native byte[] statisticName(long handle, int index);
  static native int strategyCount(long handle);
  static native byte[] strategyName(long handle, int index);
  static native void load(long handle, byte[] path);
  static native void loadAs(long handle, byte[] path, int format, int flags);
  static native void loadBuffer(long handle, byte[] bytes, int size, int format, int flags);
  static native long[] loadedNumbers(long handle);
  static native long[] loadedNegatedSofts(long handle);
  static native byte[] loadedText(long handle, int part);
  static native byte[] fileValue(long handle, long high, long low, boolean original);
  static native byte[] columnName(long handle, int index);
  static native byte[] columnValue(long handle, int index);
  static native boolean advance(long handle);
  static native boolean isAuxiliary(long handle, int literal);
  static native int findVariable(long handle, byte[] name);
  static native byte[] variableName(long handle, int literal);
  static native byte[] write(long handle, byte[] path, int format);
  static native void startRecording(long handle, byte[] path);
  static native void stopRecording(long handle);
  /** The name may be null. */
  static native int newVariable(long handle, byte[] name);
  /** Removable unless the name is null, else soft unless the weight is negative, else hard. */
  static native long add(long handle, long[] coefficients, int[] literals, int count, int relation, long bound,
      long upperBound, int equivalentTo, int enforcedBy, byte[] name, long weight);
  static native void remove(long handle, long id);
  static native byte[] constraintName(long handle, long id);
  static native void maximize(long handle, long[] coefficients, int[] literals, int count, long offset);
  static native long[] failedHards(long handle);
  static native int[] changedLiterals(long handle);
  static native int[] trueVariables(long handle);
  static native byte[] objectiveValue(long handle);
  static native int solveAssuming(long handle, Listeners listeners, int wanted, int[] literals, int count);
  static native int stopReason(long handle);
  static native void addGoal(
      long handle, int sense, long[] coefficients, int[] literals, int count, long offset, long[] softs, int softCount);
  static native void addCostGoal(long handle);
  static native void clearGoals(long handle);
  static native int lexicographic(long handle, Listeners listeners, int wanted);
  static native int paretoFront(long handle, Listeners listeners, int wanted);
  static native int solutionCount(long handle);
  static native void selectSolution(long handle, int index);
  static native byte[] goalValue(long handle, int goal);
  static native void enumerate(long handle);
  static native void enumerateProjected(long handle, int[] literals, int count);
  static native int nextSolution(long handle, Listeners listeners, int wanted);
  static native void endEnumeration(long handle);
  static native boolean explain(long handle, Listeners listeners, int wanted);
  static native byte[] explainCost(long handle, Listeners listeners, int wanted, int[] statusAndCount);
  static native int[] conflictLiterals(long handle, int index);
  static native long[] conflictIds(long handle, int index, boolean hard);
  static native long[] writeProof(
      long handle, Listeners listeners, int wanted, byte[] problem, boolean exists, byte[] proof);
  static native long copy(long handle);
  static native void save(long handle, byte[] path);
  static native byte[] saveBuffer(long handle);
  static native void restore(long handle, byte[] path);
  static native void restoreBuffer(long handle, byte[] bytes, int size);
}
