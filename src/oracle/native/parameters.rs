//! The native engine's tuning parameters.

crate::tuning::parameters! {
    /// The conflicts of the first focused phase. Later phases grow by this much every second time.
    FIRST_PHASE_CONFLICTS: u64 = 2000, tiny 6;
    /// Hard queries without a bound are mostly refuted, which stable phases do badly, so those are this much shorter.
    UNBOUNDED_STABLE_DIVISOR: u64 = 5;
    /// The unit of the Luby sequence in stable phases, which look for a model and gain little from restarts.
    STABLE_RESTART_UNIT: u64 = 256, tiny 2;
    /// The same under cutting planes, whose conflicts cost several times more.
    ROW_RESTART_UNIT: u64 = 100, tiny 2;
    /// The fewest conflicts between restarts of a focused phase, so that the fast average has moved.
    FOCUSED_RESTART_GAP: u64 = 8, tiny 2;
    /// A focused phase restarts when recent glue is this far above the usual: the decisions have gone stale.
    RESTART_MARGIN: f64 = 1.1;
    /// The conflicts that the recent and the usual glue average over.
    GLUE_WINDOWS: (u64, u64) = (32, 8192);
    /// Activity decays fast in focused phases, which stay with one conflict's cause.
    FOCUSED_DECAY: f64 = 0.92;
    /// It decays slowly in stable phases, which keep one order for long.
    STABLE_DECAY: f64 = 0.95;
    /// A search that works through cases needs only its last few conflicts.
    ENUMERATION_DECAY: f64 = 0.6;
    /// Under a cost bound, an average glue above this shows a search that works through cases.
    ENUMERATION_GLUE: f64 = 12.0, tiny 3.0;
    /// One phase in so many searches as usual, in case that sign misleads.
    ENUMERATION_PAUSE: u64 = 8;
    /// Reductions are this many conflicts apart, times the root of their number, so the database grows slowly.
    REDUCE_UNIT: f64 = 330.0, tiny 4.0;
    /// The interval stops growing after so many reductions, which bounds the database.
    REDUCE_GROWTH_END: u64 = 400;
    /// Enumeration reduces this much less often, as it returns to old cases.
    ENUMERATION_REDUCE_FACTOR: f64 = 6.0;
    /// So many learned literals bring a reduction forward, which bounds the memory of very long constraints.
    REDUCE_VOLUME: usize = 1 << 22, tiny 200;
    /// A reduction passes over all constraints, so it waits for one learned literal in so many units of their size.
    SIZE_PER_LEARNED_LITERAL: u64 = 50;
    /// The percentage of unused learned constraints that a reduction deletes; the best of them may yet be needed.
    REDUCE_PERCENT: usize = 75;
    /// Up to this glue, an unused clause survives this many reductions: such clauses are few and strong.
    CORE_TIER: (u8, u8) = (2, 20);
    /// The same for the middle tier, which is also the one worth vivifying.
    MIDDLE_TIER: (u8, u8) = (6, 2);
    /// The ticks of the first turn of each kind of conflict analysis: enough conflicts to compare their glue.
    FIRST_ANALYSIS_TURN: u64 = 500_000, tiny 300;
    /// The better analysis gets this multiple of a turn, and the other one this fraction, to keep an eye on it.
    ANALYSIS_TURNS: (u64, u64) = (6, 4);
    /// Cutting planes cost more a conflict, so they are better only at this fraction of the clauses' glue.
    ROW_GLUE_RATIO: f64 = 0.5;
    /// If fewer than one conflict in so many yields a row, cutting planes are only slow resolution.
    ROW_RARITY: u64 = 10;
    /// Longer rows cost more to explain than a shorter clause saves.
    LONGEST_MINIMISING_ROW: usize = 400;
    /// Simplification gives up the trail, so it waits until search has cost this many passes over the constraints.
    SIMPLIFICATION_PASSES: u64 = 20, tiny 0;
    /// Vivification gets this fraction of the search's ticks, and no more than this many passes.
    VIVIFICATION_EFFORT: (u64, u64) = (10, 20);
    /// Probing seldom finds much twice. It gets this fraction of all ticks, each time they have grown by this factor.
    PROBING_EFFORT: (u64, u64) = (16, 3);
    /// Elimination waits for so many conflicts and passes over the constraints, because all queries may be easy.
    ELIMINATION_DELAY: (u64, u64) = (200, 30), tiny (1, 0);
    /// In a large formula few conflicts are no sign of a hard one, so it waits for one more in so many units of size.
    SIZE_PER_CONFLICT: u64 = 300;
    /// A cost bound means one long search, so it waits less.
    BOUNDED_ELIMINATION_DELAY: (u64, u64) = (30, 6), tiny (1, 0);
    /// Elimination makes each model cost a pass, so each model delays it by this many.
    PASSES_PER_MODEL: u64 = 1, tiny 0;
    /// A round of elimination may take these ticks and this many passes, which nearly always reach its fixed point.
    ELIMINATION_EFFORT: (u64, u64) = (100_000, 200);
    /// The next round waits until all work has grown by the first factor, and for the second times this round's work.
    ELIMINATION_BACKOFF: (u64, u64) = (3, 40);
    /// A variable in more clauses has too many resolvents to try.
    MOST_OCCURRENCES: usize = 400;
    /// Longer resolvents propagate too little to replace a variable.
    LONGEST_RESOLVENT: usize = 40;
    /// Subsumption does not search longer occurrence lists, which would make it quadratic.
    LONGEST_SUBSUMPTION_SEARCH: usize = 1000;
    /// A repair gets these ticks and so many for each variable: about what a full search needs to assign them all.
    REPAIR_EFFORT: (u64, u64) = (0, 12), tiny (150, 4);
    /// Each repair that fails doubles the queries that go without one, up to this many.
    LONGEST_REPAIR_PAUSE: u32 = 63, tiny 2;
    /// Each literal that a pruner implies gets its own copy of the reason. More literals are not worth copying.
    LARGEST_HARDENING: usize = 1 << 15;
}
