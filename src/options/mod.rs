//! The solver's settings, and the one table that gives them names.

mod setting;

use std::fmt;
use std::time::Duration;

pub use setting::Ratio;
use setting::Setting;

use crate::error::{Error, Result};
use crate::model::Cost;

macro_rules! choice {
    (#[doc = $doc:literal] $name:ident { $($(#[$meta:meta])* $variant:ident = $text:literal,)* }) => {
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$meta])* $variant,)*
        }

        impl $name {
            /// Every choice.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $text,)* })
            }
        }

        impl Setting for $name {
            fn parse(text: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|choice| choice.show() == text)
            }

            fn show(&self) -> String {
                self.to_string()
            }

            fn expected() -> String {
                format!("one of {}", [$($text),*].join(", "))
            }
        }
    };
}

choice! {
    /// The search strategy.
    Algorithm {
        /// Interleaves the strategies that suit the problem, and remembers which one won.
        #[default]
        Auto = "auto",
        /// Core-guided search that relaxes each core with a counter.
        Oll = "oll",
        /// Fu and Malik's algorithm with weight splitting.
        Wmsu1 = "wmsu1",
        /// Core-guided search with one bound over everything that has been in a core.
        Msu3 = "msu3",
        /// Improving search: each model must be cheaper than the last.
        Linear = "linear",
        /// Branch and bound with clause learning and lower bounds from propagation. Native oracle only.
        BranchAndBound = "branch-and-bound",
        /// Branch and cut with exactly confirmed LP bounds. Native oracle only.
        BranchAndCut = "branch-and-cut",
    }
}

choice! {
    /// The engine that answers satisfiability queries.
    OracleKind {
        /// Whichever suits the problem and the query.
        #[default]
        Auto = "auto",
        /// CaDiCaL, with pseudo-Boolean constraints encoded as clauses.
        Cadical = "cadical",
        /// Corelax's own engine, with native pseudo-Boolean constraints.
        Native = "native",
    }
}

choice! {
    /// How pseudo-Boolean constraints become clauses. A choice that would blow up gives way to a smaller encoding.
    Encoding {
        /// By estimated size.
        #[default]
        Auto = "auto",
        /// A totalizer, generalised where coefficients differ.
        Totalizer = "totalizer",
        /// A reduced binary decision diagram.
        Bdd = "bdd",
        /// A network of binary adders, which is small for any coefficients.
        Adder = "adder",
    }
}

choice! {
    /// How `wmsu1` lets two constraints of a core share one relaxation variable.
    Sharing {
        /// Each constraint has its own.
        None = "none",
        /// Pairs from a greedy matching.
        #[default]
        Greedy = "greedy",
        /// Pairs from a maximum matching.
        Maximum = "maximum",
    }
}

choice! {
    /// Which values the budgets, intervals and thresholds of the search have.
    Tuning {
        /// Those that solve fastest.
        #[default]
        Default = "default",
        /// Very small ones, so that a test on a tiny problem reaches restarts, rebuilds and stops. It is slow.
        Tiny = "tiny",
    }
}

bitflags::bitflags! {
    /// Techniques that can be switched off. None of them changes the optimum.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Techniques: u64 {
        /// Core-guided search takes heavy weights first.
        const STRATIFICATION = 1 << 0;
        /// Literals that are too heavy for any better model stay out of relaxations.
        const HARDENING = 1 << 1;
        /// Cores are trimmed and minimised.
        const CORE_MINIMIZATION = 1 << 2;
        /// A new core's bound is raised as far as a small budget allows.
        const CORE_EXHAUSTION = 1 << 3;
        /// Cores are collected before any of them is relaxed.
        const DELAYED_RELAXATION = 1 << 4;
        /// At-most-one constraints are recovered from binary clauses.
        const AT_MOST_ONE = 1 << 5;
        /// The native engine may learn pseudo-Boolean constraints.
        const CUTTING_PLANES = 1 << 6;
        /// The `auto` algorithm may use LP bounds.
        const LP = 1 << 7;
        /// The `auto` algorithm may use local search and neighbourhood search.
        const LOCAL_SEARCH = 1 << 8;
        /// The native engine probes, merges equivalent literals and shortens clauses.
        const SIMPLIFICATION = 1 << 9;
        /// The `auto` algorithm may split a problem into parts, of which those that no change touched keep their optimum.
        const COMPONENTS = 1 << 10;
        /// Recent models are priced before any search.
        const MODEL_REUSE = 1 << 11;
        /// The `auto` algorithm may compile the constraints into a tree that answers calls with any weights.
        const COMPILATION = 1 << 12;
        /// The `auto` algorithm may simplify the problem before any strategy sees it.
        const PRESOLVE = 1 << 13;
        /// The `auto` algorithm may repair the last optimum from an edit outwards.
        const REPAIR = 1 << 14;
    }
}

fn technique_names(techniques: Techniques) -> Vec<String> {
    techniques.iter_names().map(|(name, _)| name.to_lowercase().replace('_', "-")).collect()
}

impl Setting for Techniques {
    fn parse(text: &str) -> Option<Self> {
        let names = text.split(',').map(str::trim).filter(|&name| name != "none");
        names.map(|name| Self::from_name(&name.to_uppercase().replace('-', "_"))).collect()
    }

    fn show(&self) -> String {
        Some(technique_names(*self).join(",")).filter(|names| !names.is_empty()).unwrap_or_else(|| "none".into())
    }

    fn expected() -> String {
        format!("none, or a comma-separated list from {}", technique_names(Self::all()).join(", "))
    }
}

/// An option's name and meaning.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OptionInfo {
    /// The name that [`Options::set`] and the command line take.
    pub name: &'static str,
    /// What the option does, in one sentence.
    pub help: &'static str,
    expected: fn() -> String,
}

impl OptionInfo {
    /// The values that the option takes, in words.
    pub fn values(&self) -> String {
        (self.expected)()
    }
}

macro_rules! options {
    ($(#[doc = $help:literal] $name:literal $field:ident: $type:ty = $default:expr,)*) => {
        /// A solver's settings. Start from the default, or from [`Solver::options`](crate::Solver::options).
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Options {
            $(#[doc = $help] pub $field: $type,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl Options {
            /// Every option that can be set by name.
            pub const ALL: &'static [OptionInfo] =
                &[$(OptionInfo { name: $name, help: $help.trim_ascii(), expected: <$type>::expected }),*];

            /// An option's value, as [`set`](Self::set) takes it.
            pub fn get(&self, name: &str) -> Result<String> {
                match name {
                    $($name => Ok(self.$field.show()),)*
                    _ => Err(Error::UnknownOption(name.into())),
                }
            }

            /// Sets an option from text.
            pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
                match name {
                    $($name => {
                        let parsed = <$type as Setting>::parse(value);
                        self.$field = parsed.ok_or_else(|| invalid($name, value, &<$type>::expected()))?;
                    })*
                    _ => return Err(Error::UnknownOption(name.into())),
                }
                Ok(())
            }
        }
    };
}

options! {
    /// The search strategy.
    "algorithm" algorithm: Algorithm = Algorithm::Auto,
    /// The engine that answers satisfiability queries.
    "oracle" oracle: OracleKind = OracleKind::Auto,
    /// How pseudo-Boolean constraints become clauses for CaDiCaL.
    "encoding" encoding: Encoding = Encoding::Auto,
    /// How wmsu1 shares relaxation variables.
    "sharing" sharing: Sharing = Sharing::Greedy,
    /// Techniques that are switched off.
    "disable" disabled: Techniques = Techniques::empty(),
    /// The longest that each solve may take.
    "time-limit" time_limit: Option<Duration> = None,
    /// The most conflicts that each solve may have, on each thread.
    "conflict-limit" conflict_limit: Option<u64> = None,
    /// The memory, in MiB, at which a solve ends with its best model.
    "memory-limit" memory_limit: Option<u64> = None,
    /// How many threads a solve may use, from 1 to 64.
    "threads" threads: usize = 1,
    /// The seed of every random choice.
    "seed" seed: u64 = 0,
    /// Strategies that are switched off.
    "skip" skipped: Vec<String> = Vec::new(),
    /// The size of the search's budgets and intervals; tiny is for tests.
    "tuning" tuning: Tuning = Tuning::Default,
    /// A solve ends at a model whose objective value is this or better.
    "target" target: Option<Cost> = None,
    /// A solve ends once its cost is no further than this from its lower bound.
    "absolute-gap" absolute_gap: Option<Cost> = None,
    /// A solve ends once its cost is no further from its lower bound than this share of the cost.
    "relative-gap" relative_gap: Option<Ratio> = None,
}

fn invalid(name: &'static str, value: &str, expected: &str) -> Error {
    Error::InvalidOption { name, value: value.into(), expected: expected.into() }
}

impl Options {
    #[cfg(test)]
    pub(crate) fn tiny() -> Self {
        Self { tuning: Tuning::Tiny, ..Self::default() }
    }

    /// For a solve that is a means to something else, which the time limit, the target and the gaps are not meant for.
    pub(crate) fn without_early_stops(&self) -> Self {
        Self { time_limit: None, target: None, absolute_gap: None, relative_gap: None, ..self.clone() }
    }

    pub(crate) fn uses(&self, technique: Techniques) -> bool {
        !self.disabled.contains(technique)
    }

    pub(crate) fn validate(&self, strategies: impl Iterator<Item = &'static str> + Clone) -> Result<()> {
        if let Some(unknown) = self.skipped.iter().find(|&name| strategies.clone().all(|known| known != name)) {
            let names = strategies.collect::<Vec<_>>().join(", ");
            return Err(invalid("skip", unknown, &format!("none, or a comma-separated list from {names}")));
        }
        if !(1..=64).contains(&self.threads) {
            return Err(invalid("threads", &self.threads.show(), "a whole number from 1 to 64"));
        }
        if let Some(gap) = self.absolute_gap.filter(|&gap| gap < 0) {
            return Err(invalid("absolute-gap", &gap.show(), "a whole number that is not negative, or none"));
        }
        let native_only = matches!(self.algorithm, Algorithm::BranchAndBound | Algorithm::BranchAndCut);
        if native_only && self.oracle == OracleKind::Cadical {
            return Err(invalid("oracle", "cadical", &format!("native or auto with algorithm {}", self.algorithm)));
        }
        Ok(())
    }

    /// Whether strategies that were set up under `other` also suit these options.
    pub(crate) fn searches_like(&self, other: &Self) -> bool {
        let shape = |o: &Self| (o.algorithm, o.oracle, o.encoding, o.sharing, o.disabled, o.seed, o.tuning);
        shape(self) == shape(other)
    }
}
