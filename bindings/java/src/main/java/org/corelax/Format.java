package org.corelax;

/** A file format. */
public enum Format {
  /** Weighted clauses, as in the MaxSAT Evaluations since 2022. */
  WCNF(1),
  /** Hard pseudo-Boolean constraints and a linear objective. */
  OPB(2),
  /** Hard and soft pseudo-Boolean constraints. */
  WBO(3),
  /** DIMACS CNF, for a problem without costs. */
  CNF(4);

  final int code;

  Format(int code) {
    this.code = code;
  }
}
