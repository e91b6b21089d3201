package org.corelax;

/** A format that can be read. Those of {@link Format} can be written too. */
public enum InputFormat {
  // The constants stand in the order of their codes in corelax.h.
  /** Whichever the content and the name tell. */
  AUTO,
  /** Weighted clauses. */
  WCNF,
  /** Pseudo-Boolean constraints, with or without an objective. */
  OPB,
  /** Hard and soft pseudo-Boolean constraints. */
  WBO,
  /** DIMACS CNF. */
  CNF,
  /** Clauses and at-least-k constraints. */
  KNF,
  /** Clauses in groups. */
  GCNF,
  /** Clauses, and solves under assumptions. */
  ICNF,
  /** An integer program in the LP format of CPLEX. */
  LP,
  /** An integer program in free or fixed MPS. */
  MPS
}
