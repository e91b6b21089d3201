package org.corelax;

/** A constraint, to be added as hard, soft or removable. It does not change. {@link Expression} makes linear ones. */
public final class Constraint {
  /** The code of a range in corelax.h. */
  static final int BETWEEN = 5;

  private final long[] coefficients;
  private final int[] literals;
  private final int relation;
  private final long bound;
  private final long upperBound;
  private final int equivalentTo;
  private final int enforcedBy;

  Constraint(Expression sum, int relation, long bound, long upperBound) {
    coefficients = sum.coefficients();
    literals = sum.literals();
    Editor.termCount(coefficients, literals);
    this.relation = relation;
    this.bound = Math.subtractExact(bound, sum.constant());
    this.upperBound = Math.subtractExact(upperBound, sum.constant());
    equivalentTo = enforcedBy = 0;
  }

  private Constraint(Constraint plain, int equivalentTo, int enforcedBy) {
    coefficients = plain.coefficients;
    literals = plain.literals;
    relation = plain.relation;
    bound = plain.bound;
    upperBound = plain.upperBound;
    this.equivalentTo = equivalentTo;
    this.enforcedBy = enforcedBy;
  }

  /** At least one of the literals is true. */
  public static Constraint clause(int... literals) {
    return Expression.sum(literals).atLeast(1);
  }

  /** At least one of the literals is true. */
  public static Constraint clause(Iterable<Integer> literals) {
    return Expression.sum(literals).atLeast(1);
  }

  /** At least so many of the literals are true. */
  public static Constraint atLeast(int count, int... literals) {
    return Expression.sum(literals).atLeast(count);
  }

  /** At least so many of the literals are true. */
  public static Constraint atLeast(int count, Iterable<Integer> literals) {
    return Expression.sum(literals).atLeast(count);
  }

  /** At most so many of the literals are true. */
  public static Constraint atMost(int count, int... literals) {
    return Expression.sum(literals).atMost(count);
  }

  /** At most so many of the literals are true. */
  public static Constraint atMost(int count, Iterable<Integer> literals) {
    return Expression.sum(literals).atMost(count);
  }

  /** Exactly so many of the literals are true. */
  public static Constraint exactly(int count, int... literals) {
    return Expression.sum(literals).equalTo(count);
  }

  /** Exactly so many of the literals are true. */
  public static Constraint exactly(int count, Iterable<Integer> literals) {
    return Expression.sum(literals).equalTo(count);
  }

  /** This constraint holds if the literal is true. A constraint takes one such literal. */
  public Constraint enforcedBy(int literal) {
    return new Constraint(this, equivalentTo, condition(literal, enforcedBy == 0));
  }

  /** This constraint holds if the literal is true, and is violated if it is false. The result may still be enforced. */
  public Constraint equivalentTo(int literal) {
    return new Constraint(this, condition(literal, enforcedBy == 0 && equivalentTo == 0), 0);
  }

  private static int condition(int literal, boolean isFree) {
    if (literal == 0) throw new CorelaxException(CorelaxException.Kind.LITERAL, "0 is not a literal");
    Natives.require(isFree, "the constraint already depends on a literal");
    return literal;
  }

  long addTo(long solver, byte[] name, long weight) {
    return Natives.add(solver, coefficients, literals, literals.length, relation, bound, upperBound, equivalentTo,
        enforcedBy, name, weight);
  }
}
