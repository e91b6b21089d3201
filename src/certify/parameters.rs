//! The tuning parameters of the certifying search.

crate::tuning::parameters! {
    /// The shortest and the longest turn of a prover, in ticks. A write error is noticed between turns.
    TURNS: (u64, u64) = (100_000, 20_000_000), tiny (40, 4000);
    /// A prover joins once the first has spent this many ticks for each term, which is about what loading costs.
    JOINING_DELAY: u64 = 20, tiny 0;
    /// The prover whose counterpart did best in the solve gets this many times the ticks of each of the others.
    FAVOURITE_SHARE: u64 = 8, tiny 1;
    /// A row proves this many facts in one step, which balances reading the row against reading that step.
    UNITS_PER_STEP: usize = 128;
    /// Longer rows cost more to explain than a shorter clause saves.
    LONGEST_MINIMISING_ROW: usize = 200;
    /// How fast activity decays under clauses and under rows.
    ACTIVITY_DECAY: (f64, f64) = (0.93, 0.95);
    /// The conflicts that the recent and the usual glue average over.
    GLUE_WINDOWS: [u64; 2] = [32, 8192];
    /// Recent glue this far above the usual shows that the decisions have gone stale.
    RESTART_MARGIN: f64 = 1.1;
    /// The fewest conflicts between restarts under clauses, and the unit of the Luby sequence under rows.
    RESTART_GAPS: (u64, u64) = (20, 100), tiny (2, 2);
    /// Reductions are this many conflicts apart, times the root of their number, so the database grows slowly.
    REDUCE_UNIT: u64 = 400, tiny 3;
    /// The percentage of unused learned constraints that a reduction deletes; the best of them may yet be needed.
    REDUCE_PERCENT: usize = 75;
    /// Up to each glue, an unused constraint survives so many reductions: low glue is rare and strong.
    GLUE_TIERS: [(u32, u32); 2] = [(3, 20), (7, 2)];
    /// The search for cliques may take so many ticks for each term of the part, and this many more.
    CLIQUE_EFFORT: (u64, u64) = (100, 1_000_000);
    /// A query that might have a model is given up after so many ticks for each term, and this many more: the model
    /// would prove nothing.
    PATIENCE: (u64, u64) = (20, 2_000_000), tiny (0, 100);
    /// One attempt to drop a literal from a core, or to raise a counter, may take this many ticks.
    TRIAL_TICKS: u64 = 100_000, tiny 200;
    /// Shrinking a core may take so many times what finding it did, and so many trials more.
    SHRINKING_EFFORT: (u64, u64) = (2, 10);
    /// The LP starts with all rows if there are at most so many for each column. Otherwise they come when violated.
    EAGER_ROWS_PER_COLUMN: usize = 2, tiny 1;
    /// The LP is built anew when facts have fixed one column in so many, since each costs a hint in every lemma.
    REBUILD_RATIO: usize = 10;
    /// A row leaves the LP when it has been slack in so many solves in a row, at the root and in the tree.
    ROW_AGES: (u32, u32) = (3, 100), tiny (1, 2);
    /// The most rounds of cuts at first, and after each rebuild.
    CUT_ROUNDS: (u32, u32) = (60, 10), tiny (3, 1);
    /// Cutting ends after so many rounds in a row that close less than this share of the gap.
    CUT_STALL: (u32, f64) = (4, 0.01);
    /// The most rows of the tableau that a round tries, and the most cuts that it adds.
    CUTS_PER_ROUND: (usize, usize) = (100, 100);
    /// A cut must be this far from the point, or it only slows the LP.
    LEAST_EFFICACY: f64 = 1e-3;
    /// Of two cuts with a larger cosine, one is enough.
    MOST_PARALLEL: f64 = 0.8;
    /// A cut's coefficients are rounded to this size, which keeps the LP and later cuts accurate.
    LARGEST_CUT_COEFFICIENT: i128 = 1 << 14, tiny 8;
    /// A column's pseudocosts are trusted after so many measurements.
    RELIABILITY: f64 = 4.0;
    /// Strong branching ends after so many candidates without a better one, and gives each side so many iterations.
    STRONG_BRANCHING: (usize, u64) = (8, 40);
}

// The log of a solve has no use for the table.
const _: &[crate::tuning::ParameterInfo] = PARAMETERS;
