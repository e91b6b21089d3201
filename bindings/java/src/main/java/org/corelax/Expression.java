package org.corelax;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.StreamSupport;

/**
 * Builds a linear sum of literals and a constant, as in {@code Expression.of(3, x).plus(2, -y).atLeast(4)}. Like a
 * {@code StringBuilder} it changes in place. Arithmetic past 64 bits throws an {@link ArithmeticException}.
 */
public final class Expression {
  private long[] coefficients = new long[4];
  private int[] literals = new int[4];
  private int size;
  private long constant;

  /** The empty sum. */
  public Expression() {}

  /** One term. */
  public static Expression of(long coefficient, int literal) {
    return new Expression().plus(coefficient, literal);
  }

  /** How many of the literals are true. */
  public static Expression sum(int... literals) {
    Expression total = new Expression();
    for (int literal : literals) total.plus(1, literal);
    return total;
  }

  /** How many of the literals are true. */
  public static Expression sum(Iterable<Integer> literals) {
    return sum(unbox(literals));
  }

  /** The sum of what the function makes of each item. */
  public static <T> Expression sum(Iterable<T> items, Function<? super T, Expression> term) {
    Expression total = new Expression();
    for (T item : items) total.plus(term.apply(item));
    return total;
  }

  /** Adds a term. */
  public Expression plus(long coefficient, int literal) {
    if (size == literals.length) {
      coefficients = Arrays.copyOf(coefficients, 2 * size);
      literals = Arrays.copyOf(literals, 2 * size);
    }
    coefficients[size] = coefficient;
    literals[size++] = literal;
    return this;
  }

  /** Adds another sum. */
  public Expression plus(Expression other) {
    plusConstant(other.constant);
    for (int index = 0, count = other.size; index < count; index++)
      plus(other.coefficients[index], other.literals[index]);
    return this;
  }

  /** Subtracts another sum. */
  public Expression minus(Expression other) {
    return plus(other.copy().times(-1));
  }

  /** Adds a number. */
  public Expression plusConstant(long number) {
    constant = Math.addExact(constant, number);
    return this;
  }

  /** Multiplies the whole sum. */
  public Expression times(long factor) {
    long[] products = Arrays.stream(coefficients).map(number -> Math.multiplyExact(number, factor)).toArray();
    constant = Math.multiplyExact(constant, factor);
    coefficients = products;
    return this;
  }

  /** The same sum, to be changed apart from this one. */
  public Expression copy() {
    return new Expression().plus(this);
  }

  /** The constraint that the sum is at least the bound. */
  public Constraint atLeast(long bound) {
    return new Constraint(this, Relation.AT_LEAST.code, bound, bound);
  }

  /** The constraint that the sum is at most the bound. */
  public Constraint atMost(long bound) {
    return new Constraint(this, Relation.AT_MOST.code, bound, bound);
  }

  /** The constraint that the sum equals the number. */
  public Constraint equalTo(long number) {
    return new Constraint(this, Relation.EQUAL.code, number, number);
  }

  /** The constraint that the sum differs from the number. */
  public Constraint notEqualTo(long number) {
    return new Constraint(this, Relation.NOT_EQUAL.code, number, number);
  }

  /** The constraint that the sum lies in a range, which includes both ends. */
  public Constraint between(long least, long most) {
    return new Constraint(this, Constraint.BETWEEN, least, most);
  }

  /** Such as {@code +3 x1 -1 ~x2 +4}. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (int index = 0; index < size; index++) {
      text.append(signed(coefficients[index]))
          .append(literals[index] < 0 ? " ~x" : " x")
          .append(Math.abs(literals[index]));
    }
    return text.append(constant != 0 || size == 0 ? signed(constant) : "").substring(1);
  }

  private static String signed(long number) {
    return (number < 0 ? " " : " +") + number;
  }

  long[] coefficients() {
    return Arrays.copyOf(coefficients, size);
  }

  int[] literals() {
    return Arrays.copyOf(literals, size);
  }

  long constant() {
    return constant;
  }

  static int[] unbox(Iterable<Integer> literals) {
    return StreamSupport.stream(literals.spliterator(), false).mapToInt(Integer::intValue).toArray();
  }
}
