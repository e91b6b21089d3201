//! The tuning parameters of the LP solvers.

crate::tuning::parameters! {
    /// Work is counted in multiply-adds on sparse data, of which this many take a tick.
    WORK_PER_TICK: u64 = 4;
    /// A smaller violation of a bound is rounding noise.
    PRIMAL_TOLERANCE: f64 = 1e-7;
    /// How far Harris's ratio test may overstep a breakpoint for a larger pivot.
    DUAL_TOLERANCE: f64 = 1e-8;
    /// A reduced cost that has the wrong sign by less is taken as zero, which spares a bound flip.
    COST_SHIFT: f64 = 2e-7;
    /// Cancellation in the update must not make a steepest-edge weight vanish.
    LEAST_EDGE_WEIGHT: f64 = 1e-4;
    /// After this many unstable pivots on fresh factors the basis is beyond repair.
    MOST_UNSTABLE_PIVOTS: usize = 8;
    /// A smaller entry of the tableau row would make the basis nearly singular.
    SMALLEST_ENTERING_PIVOT: f64 = 1e-8;
    /// The basis is factorised again after this many updates at the latest, before errors pile up.
    MOST_UPDATES: usize = 250, tiny 12;
    /// A pivot is at least this share of the largest entry of its column, which keeps the factors stable.
    PIVOT_THRESHOLD: f64 = 0.1;
    /// A longer search for a pivot seldom finds one with less fill-in.
    LINES_SEARCHED: usize = 4;
    /// The first-order method streams through single-precision data, so more of its multiply-adds take a tick.
    FIRST_ORDER_WORK_PER_TICK: u64 = 8;
    /// Its diagonal steps converge up to a length of one.
    STEP_LENGTH: f64 = 0.998;
    /// A look at its residual costs about half an iteration.
    RESTART_CHECK_INTERVAL: u32 = 16;
    /// It restarts when the residual has shrunk to the first share, or to the second and grows again, or when the third
    /// share of all iterations has passed. These are PDLP's.
    RESTART_THRESHOLDS: [f64; 3] = [0.2, 0.8, 0.36];
    /// The pivots between two choices of the priced columns. A choice costs a few unsifted pivots.
    SIFTING_INTERVAL: u32 = 40, tiny 2;
    /// Sifting keeps this many columns at least. It begins once an interval has priced so many times the matrix.
    SIFTING_FROM: (usize, usize) = (300, 5), tiny (1, 0);
    /// And once the solve has made this many pivots for each row, as a root does and a node seldom.
    SIFTING_DELAY: usize = 1, tiny 0;
    /// It also keeps this many columns for each row, or more while that is too few.
    SIFTED_PER_ROW: f64 = 1.0;
    /// What a miss, and a look without one, do to that number.
    SIFTING_STEPS: (f64, f64) = (1.2, 0.97);
}
