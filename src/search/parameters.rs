//! When a formula is analysed, and how a delegate shares the work. Sizes count variables and literals.
//!
//! An analysis that may find nothing waits until the strategies have spent about what it costs.

crate::tuning::parameters! {
    /// A smaller formula is solved at once however it is put together.
    SMALLEST_SPLIT: usize = 150, tiny 6;
    /// The ticks in all calls before each way to look for parts: so many, and so many for each unit of size.
    LOOK_DELAYS: [(u64, u64); 3] = [(0, 0), (2_000_000, 80), (10_000_000, 500)], tiny [(0, 0), (100, 2), (150, 3)];
    /// The same for the quick look where no sequence of calls is to come, whose edits the parts would keep local.
    FOLLOW_UP_LOOK_DELAY: (u64, u64) = (300_000, 100), tiny (0, 1);
    /// The ticks in one call before a split that leaves most of the formula in one part, likewise.
    UNEVEN_DELAY: (u64, u64) = (40_000_000, 100), tiny (120, 2);
    /// The ticks in one call before presolve, likewise.
    PRESOLVE_DELAY: (u64, u64) = (20_000_000, 250), tiny (200, 4);
    /// The ticks in one call before the search for symmetries, likewise. Each that finds none adds as many.
    SYMMETRY_DELAY: (u64, u64) = (4_000_000, 150), tiny (220, 4);
    /// Towards these delays, only one in so many ticks of a promising investment counts: it needs no analysis.
    INVESTED_TICK_RARITY: u64 = 8;
    /// What the formula itself gets for each tick of its copy without symmetries: at first, while the copy has proved
    /// the lower bound, and while the formula has.
    SYMMETRY_RIVAL_SHARES: [f64; 3] = [0.7, 0.25, 2.5];
    /// Presolve is repeated once the strategies have fixed one variable in so many more.
    NOTABLE_FIXING: usize = 5;
    /// Subproblems of subproblems go no deeper, which bounds the stack and the copies of the formula.
    DEEPEST: usize = 4;
    /// Below this depth a split must be even, or the largest part would be copied at each level for little gain.
    DEEPEST_UNEVEN: usize = 2;
    /// Each call moves the share of unchanged optima by the first fraction. Above the second, the next is expected too.
    STEADINESS: (f64, f64) = (0.1, 0.6), tiny (0.5, 0.2);
    /// So many recent models go with a copy of the solver.
    DIGESTED_MODELS: usize = 8;
    /// A delegate's turn, between which the bounds of its subproblems reach the caller.
    DELEGATE_SLICE: (u64, u64) = (300_000, 10_000_000), tiny (50, 5000);
}
