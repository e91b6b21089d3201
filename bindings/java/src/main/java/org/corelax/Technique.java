package org.corelax;

/** Techniques that can be switched off. None of them changes the optimum. */
public enum Technique {
  /** Core-guided search takes heavy weights first. */
  STRATIFICATION,
  /** Literals that are too heavy for any better model stay out of relaxations. */
  HARDENING,
  /** Cores are trimmed and minimised. */
  CORE_MINIMIZATION,
  /** A new core's bound is raised as far as a small budget allows. */
  CORE_EXHAUSTION,
  /** Cores are collected before any of them is relaxed. */
  DELAYED_RELAXATION,
  /** At-most-one constraints are recovered from binary clauses. */
  AT_MOST_ONE,
  /** The native engine may learn pseudo-Boolean constraints. */
  CUTTING_PLANES,
  /** The {@code auto} algorithm may use LP bounds. */
  LP,
  /** The {@code auto} algorithm may use local search and neighbourhood search. */
  LOCAL_SEARCH,
  /** The native engine probes, merges equivalent literals and shortens clauses. */
  SIMPLIFICATION,
  /** The default algorithm may split a problem into parts, of which the untouched ones keep their optimum. */
  COMPONENTS,
  /** Recent models are priced before any search. */
  MODEL_REUSE,
  /** The default algorithm may compile the constraints into a tree that answers calls with any weights. */
  COMPILATION,
  /** The default algorithm may simplify the problem before any strategy sees it. */
  PRESOLVE,
  /** The default algorithm may repair the last optimum from an edit outwards. */
  REPAIR;

  /** The constants stand in the order of their bits in corelax.h. */
  static long flags(Technique... techniques) {
    long flags = 0;
    for (Technique technique : techniques) flags |= 1L << technique.ordinal();
    return flags;
  }
}
