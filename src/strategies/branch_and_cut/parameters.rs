//! The tuning parameters of branch and cut.

use crate::model::Cost;

crate::tuning::parameters! {
    /// Beside other strategies, a larger formula is left to them: its root LP would not finish.
    LARGEST_SHARED_FORMULA: usize = 2_000_000;
    /// Its first share with rows, with clauses alone, and where few variables have a cost. The LP sees less from each
    /// to the next.
    SHARES: [f64; 3] = [1.0, 0.6, 0.2];
    /// The outlook is not poor before this many ticks, which most useful root LPs stay within.
    TRIAL_TICKS: u64 = 3_000_000;
    /// Larger costs are scaled down to this, or the tolerances of the simplex would be lost in rounding.
    LARGEST_COST: f64 = (1 << 22) as f64;
    /// With this many rows beyond twice the columns, most are slack, and join the LP only once they are violated.
    LAZY_ROWS: usize = 100, tiny 0;
    /// A cut that has held at this many points in a row is not worth checking again.
    POOL_AGE: u32 = 60;
    /// The most cuts that return from the pool at once, as the best few do most of the work.
    CUTS_FROM_POOL: usize = 50;
    /// A row leaves the LP after this many nodes without a dual value, to keep pivots cheap.
    PURGE_AGE: u32 = 30, tiny 2;
    /// After this many pivots elsewhere, a parent's basis is nearer than the current one and worth a factorisation.
    STALE_PIVOTS: u64 = 25, tiny 1;
    /// With a larger sum of weights, the LP may not tell a small one from none.
    PRECISE_WEIGHT: Cost = 1 << 24;
    /// A plunge goes on within this share of the gap from the best bound, since its LPs are the cheapest.
    PLUNGE_GAP: f64 = 0.5;
    /// Rounding, dives and sub-MIPs each get one tick in so many, and more while they find models.
    HEURISTIC_RARITY: [u64; 3] = [50, 12, 8];
    /// Once open nodes take this many bytes the search goes depth first, which needs no more. From half of it on they
    /// get no basis.
    TREE_CAPACITY: usize = 1 << 27, tiny 2000;
    /// A pseudocost is trusted after this many observations on each side. More cost more than they save.
    RELIABILITY: u32 = 2;
    /// Strong branching ends after this many columns in a row have not beaten the best.
    LOOKAHEAD: u32 = 4;
    /// The pivots for one side in strong branching. The first few show most of the gain.
    STRONG_ITERATIONS: u64 = 20;
    /// A dive that fails more often than this has gone wrong near its start.
    DIVE_BACKTRACKS: u32 = 8;
    /// With fewer columns the tree finds models as soon as a sub-MIP would.
    SMALLEST_SUB_MIP: usize = 50, tiny 0;
    /// The least that a sub-MIP may take: enough for its presolve and root.
    SUB_MIP_TICKS: u64 = 1_000_000, tiny 2000;
    /// The most rounds of cuts at the root, and the most in a row that gain little.
    CUT_ROUNDS: (u32, u32) = (100, 3), tiny (1, 1);
    /// Likewise for a root that gets no large tree to pay for its cuts.
    SHORT_CUT_ROUNDS: (u32, u32) = (5, 1), tiny (1, 1);
    /// A round gains little below this share of the gap.
    NOTABLE_CUT_GAIN: f64 = 0.03;
    /// Presolving again pays below this share of free columns: before the cuts, after them, and in the tree.
    RESTART_SHARES: [f64; 3] = [0.5, 0.85, 0.7];
    /// A cut that misses the point by a smaller distance hardly moves it.
    LEAST_EFFICACY: f64 = 2e-3;
    /// Two cuts of one round with a larger cosine between them do the work of one.
    MOST_PARALLEL: f64 = 0.8;
    /// The adjacency matrix of clique separation is quadratic in this.
    MOST_CLIQUE_LITERALS: usize = 2048;
    /// A lighter clique is violated too little to be worth extending.
    LEAST_CLIQUE_WEIGHT: f64 = 1.03;
    /// Lifting a cover costs this much for each term, at most.
    LONGEST_LIFTING_TABLE: usize = 1000;
    /// Larger coefficients in a cut would spoil the LP's numerics.
    LARGEST_CUT_COEFFICIENT: i64 = 1 << 14;
    /// Each divisor of a rounding cut costs a pass over the row, and the largest few do best.
    DIVISORS_TRIED: usize = 6;
    /// A sum of rows with this much slack gives no zero-half cut worth having.
    MOST_PARITY_SLACK: f64 = 0.9;
    /// A sum of more rows gives a dense zero-half cut.
    MOST_PARITY_ROWS: usize = 60;
    /// Each tableau row of a round costs a solve with the basis.
    MOST_GOMORY_ROWS: usize = 200;
    /// Beyond this, a fraction that matches a multiplier does so by chance.
    LARGEST_DENOMINATOR: f64 = 5000.0;
    /// Gomory cuts from columns that are nearer to an integer are weak and numerically poor.
    LEAST_FRACTION: f64 = 0.02;
    /// Dynamic programming without costs keeps two sets of this many bits.
    LARGEST_SUBSET_SUM: i64 = 1 << 27;
    /// With costs it keeps a cost for each unit of capacity, and a bit for each unit and item. These limit the two.
    LARGEST_KNAPSACK: (i64, u64) = (1 << 21, 1 << 29);
}
