//! Named counters of the work that a solver has done.

macro_rules! counters {
    ($(#[doc = $help:literal] $field:ident,)*) => {
        /// Counters of the work done since the solver was created. Later releases may add counters.
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Statistics {
            $(#[doc = $help] pub $field: u64,)*
            /// The counters of each strategy that has run, in the order of their first turns.
            pub strategies: Vec<StrategyStatistics>,
        }

        impl Statistics {
            /// The name of every counter, which is the name of its field.
            pub const NAMES: &'static [&'static str] = &[$(stringify!($field)),*];

            /// Every counter with its name.
            pub fn iter(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
                Self::NAMES.iter().copied().zip([$(self.$field),*])
            }

            pub(crate) fn absorb(&mut self, other: &Self) {
                $(self.$field += other.$field;)*
                other.strategies.iter().for_each(|theirs| self.of_strategy(theirs.name).absorb(theirs));
            }
        }
    };
}

counters! {
    /// Calls of `solve`.
    solves,
    /// Solves that a kept model and a kept bound answered with no search.
    solves_without_search,
    /// Satisfiability queries put to an oracle.
    oracle_calls,
    /// Conflicts in all oracles, and pruned nodes in branch and bound.
    conflicts,
    /// Counted work, in ticks of about one memory access. With one thread the same calls give the same count.
    ticks,
    /// Models that improved on the best one of their solve.
    models,
    /// Cores that an oracle had to find.
    cores_found,
    /// Cores that were still applied when a later solve began, summed over the solves.
    cores_kept,
    /// Cores that were undone because a weight fell or an assumption was dropped.
    cores_undone,
    /// Undone cores that were applied again with no oracle call.
    cores_replayed,
    /// Literals that an upper bound hardened.
    hardened,
    /// Relaxation variables that `wmsu1` introduced.
    relaxation_variables,
    /// Nodes of LP-based branch and bound.
    lp_nodes,
    /// Simplex iterations.
    lp_iterations,
    /// Cuts added to the LP.
    lp_cuts,
    /// Flips in local search.
    flips,
    /// Parts that no change touched, summed over the solves.
    components_kept,
    /// Times that an oracle was rebuilt to shed dead constraints.
    rebuilds,
    /// Solves that the compiled tree of the constraints answered.
    solves_from_tree,
    /// Solves that stopped because the process was near the memory that it may use.
    memory_stops,
    /// Times that a part was solved for one case of its separator.
    part_solves,
    /// Times that a new constraint joined parts.
    part_merges,
    /// Times that the search went on with a presolved formula.
    presolves,
}

impl Statistics {
    /// The counter with this name. A strategy's counters are named like `oll.ticks`, once it has run.
    pub fn get(&self, name: &str) -> Option<u64> {
        let Some((strategy, counter)) = name.split_once('.') else {
            return self.iter().find(|&(other, _)| other == name).map(|(_, value)| value);
        };
        let own = self.strategies.iter().find(|own| own.name == strategy)?;
        let counters = [("ticks", own.ticks), ("turns", own.turns), ("models", own.models), ("bounds", own.bounds)];
        counters.into_iter().find(|&(other, _)| other == counter).map(|(_, value)| value)
    }

    pub(crate) fn of_strategy(&mut self, name: &'static str) -> &mut StrategyStatistics {
        let index = self.strategies.iter().position(|own| own.name == name).unwrap_or_else(|| {
            self.strategies.push(StrategyStatistics { name, ..StrategyStatistics::default() });
            self.strategies.len() - 1
        });
        &mut self.strategies[index]
    }

    /// The ticks that some strategy has counted as its own.
    pub(crate) fn credited_ticks(&self) -> u64 {
        self.strategies.iter().map(|own| own.ticks).sum()
    }
}

/// What one strategy has done, on the whole problem and on its parts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StrategyStatistics {
    /// Its name in the log and in the `skip` option.
    pub name: &'static str,
    /// Its counted work, without that of the strategies that it ran.
    pub ticks: u64,
    /// The time slices that it got.
    pub turns: u64,
    /// How often it found a better model.
    pub models: u64,
    /// How often it raised the lower bound.
    pub bounds: u64,
}

impl StrategyStatistics {
    fn absorb(&mut self, other: &Self) {
        self.ticks += other.ticks;
        self.turns += other.turns;
        self.models += other.models;
        self.bounds += other.bounds;
    }
}
