//! The tuning parameters of presolve. Sizes count columns, rows and terms.

crate::tuning::parameters! {
    /// The ticks of one pass: so many and so many for each unit of size, for small programs and for large ones.
    PASS_EFFORT: [(u64, u64); 2] = [(20_000, 25), (4_000_000, 2)];
    /// A costly pass ends after this long without a reduction: so many ticks, and so many for each column and row.
    PATIENCE: (u64, u64) = (100_000, 10);
    /// A pass runs again once the program has shrunk by one part in so many, if it is small and if it is large.
    NOTICEABLE: (usize, usize) = (32, 8);
    /// Beyond this size a program is large.
    LARGE_PROGRAM: usize = 200_000;
    /// How many inequalities equations are substituted into. Those with the largest degree are the long sums.
    ROWS_AGGREGATED: usize = 4;
    /// A parity constraint of more variables takes too many clauses for anyone to write it so.
    WIDEST_PARITY: usize = 6;
    /// Elimination may overrun a pass by so many ticks, since nothing else solves what it does.
    ELIMINATION_EFFORT: u64 = 30_000_000;
    /// So may the search for encoded at-most-one constraints, which is quadratic in their length.
    IMPLIED_CLIQUE_EFFORT: u64 = 2_000_000;
    /// Clauses up to this length are tried as subsets of a cardinality constraint.
    LONGEST_SUBSET: usize = 5;
    /// Fewer literals that exclude each other through auxiliary variables are not worth a row.
    SMALLEST_IMPLIED_CLIQUE: usize = 4, tiny 3;
    /// A presolved formula is worth starting the search again if it has lost one part in so many.
    NOTABLE_SHRINKING: usize = 2, tiny 20;
    /// A reformulation starts with most of the work, and has half of it after so many ticks.
    TRIAL_TICKS: u64 = 20_000_000;
}
