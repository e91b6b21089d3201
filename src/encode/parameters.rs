//! The tuning parameters of the encodings. Sizes count clauses and new variables.

crate::tuning::parameters! {
    /// Up to this many literals, pairwise clauses are no more than those with commanders.
    LARGEST_PAIRWISE: usize = 6;
    /// Groups of this size under one commander give the fewest clauses.
    COMMANDER_GROUP: usize = 3;
    /// A direct merge propagates in one step, and may take this many clauses for each input.
    DIRECT_CLAUSES: usize = 8, tiny 1;
    /// A draft is made in one piece, so its largest size bounds the time between two polls.
    LARGEST_WATCHDOG: usize = 2_000_000;
    /// The same for a totalizer or a diagram, which take longer for their size.
    LARGEST_ARC_CONSISTENT: usize = 300_000;
    /// A forced encoding gives way beyond this size plus this multiple of the adders', so that no row blows up.
    FORCED_SIZE: (usize, usize) = (10_000, 100);
    /// The same for a chosen one, since a formula may have thousands of rows.
    AFFORDABLE_SIZE: (usize, usize) = (1000, 8);
    /// On unequal weights a totalizer or a diagram propagates more than a watchdog, which is worth this factor in size.
    ARC_CONSISTENCY_FACTOR: usize = 3;
}
