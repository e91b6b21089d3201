//! Shrinks a program by fixing and merging columns, by dropping and tightening rows, and by recovering the rows that
//! clauses encode. The search runs it on a whole formula, and branch and cut again on what its root has left.

pub mod aggregation;
mod cardinality;
mod cliques;
mod dominance;
mod formula;
mod locks;
mod merges;
pub mod parameters;
mod parity;
mod probing;
pub mod program;
mod subsumption;
#[cfg(test)]
mod tests;

pub use formula::{Reduction, reduce};
use merges::Merges;
use parameters::{IMPLIED_CLIQUE_EFFORT, LARGE_PROGRAM, NOTICEABLE, PASS_EFFORT, PATIENCE};

use crate::meter::Meter;
use crate::model::{Cost, Lit};
use program::Program;
use program::domain::Domain;

/// What the reductions must preserve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preserve {
    /// The result serves any later call.
    AllSolutions,
    /// One cheapest solution, if there is one below the upper bound. The result serves this call only.
    AnOptimum,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    Aggregation,
    Locks,
    Subsumption,
    Dominance,
    Probing,
    Parity,
    Subsets,
    Cliques,
    ImpliedCliques,
}

/// Each pass with how often it may run. Cheap passes come first, and run again whenever a later one has paid.
const PASSES: [(Pass, u32); 9] = [
    (Pass::Aggregation, 1),
    (Pass::Locks, 30),
    (Pass::Subsumption, 12),
    (Pass::Dominance, 12),
    (Pass::Probing, 3),
    (Pass::Parity, 2),
    (Pass::Subsets, 1),
    (Pass::Cliques, 1),
    (Pass::ImpliedCliques, 1),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Paused,
    Done,
    Infeasible,
    /// The solve was stopped halfway through a rewrite, and the program is unusable.
    Lost,
}

pub struct Presolver {
    pub program: Program,
    preserve: Preserve,
    /// How much the costly passes may spend, in percent of the usual.
    effort: u64,
    /// Whether clauses may become cardinality constraints, and whether any have.
    counts: bool,
    has_recovered: bool,
    merges: Merges,
    /// Over the current rows, unless they have changed.
    domain: Option<Domain>,
    /// By pass: how often it ran, and the size of the program when it last began.
    runs: [(u32, usize); PASSES.len()],
}

impl Presolver {
    pub fn new(program: Program, fixed: impl IntoIterator<Item = Lit>, preserve: Preserve, effort: u64) -> Self {
        let mut merges = Merges::new(program.columns.len());
        fixed.into_iter().for_each(|lit| merges.fix(lit));
        let runs = [(0, usize::MAX); PASSES.len()];
        Self { program, preserve, effort, counts: true, has_recovered: false, merges, domain: None, runs }
    }

    fn counting(self, counts: bool) -> Self {
        Self { counts, ..self }
    }

    /// Only solutions that cost less than `upper` are wanted.
    pub fn run(&mut self, upper: Cost, meter: &mut Meter) -> Progress {
        loop {
            if let Some(progress) = self.step(upper, meter) {
                return progress;
            }
            if !meter.has_budget() {
                return Progress::Paused;
            }
        }
    }

    fn step(&mut self, upper: Cost, meter: &mut Meter) -> Option<Progress> {
        let Self { program, merges, .. } = self;
        if self.preserve == Preserve::AnOptimum {
            let room = upper - program.objective.floor;
            if room <= 0 {
                return Some(Progress::Infeasible);
            }
            program.objective.terms().filter(|term| term.1 >= room).for_each(|term| merges.fix(!term.0));
        }
        if merges.is_contradictory() {
            return Some(Progress::Infeasible);
        }
        if merges.count() > 0 {
            let (images, columns) = merges.renumbering();
            (*merges, self.domain) = (Merges::new(columns), None);
            return (!program.substitute(&images, columns, meter)).then_some(Progress::Lost);
        }
        let Some(domain) = &mut self.domain else {
            let mut domain = Domain::new(program.columns.len(), program.rows(), meter)?;
            if !domain.propagate() {
                return Some(Progress::Infeasible);
            }
            domain.charge(meter);
            domain.trail().iter().for_each(|&lit| merges.fix(lit));
            self.domain = Some(domain);
            return None;
        };

        let size = program.size();
        meter.spend(program.rows.len() as u64 / 2);
        let noticeable = size / if size > LARGE_PROGRAM { NOTICEABLE.1 } else { NOTICEABLE.0 };
        let is_due = |index: &usize| {
            let ((pass, most), (runs, size_before)) = (PASSES[*index], self.runs[*index]);
            let is_allowed = match pass {
                Pass::Locks | Pass::Dominance => self.preserve == Preserve::AnOptimum,
                Pass::Subsets | Pass::Cliques => self.counts,
                // With costs, the LP's clique cuts find those that matter.
                Pass::ImpliedCliques => self.counts && program.objective.terms().next().is_none(),
                _ => true,
            };
            is_allowed && runs < most && size + noticeable < size_before
        };
        let Some(index) = (0..PASSES.len()).find(is_due) else { return Some(Progress::Done) };
        self.runs[index] = (self.runs[index].0 + 1, size);
        let [small, large] = PASS_EFFORT.map(|(fixed, each)| fixed + each * size as u64);
        let (pass, ticks) = (PASSES[index].0, small.min(large) * self.effort / 100);
        let rows_changed = meter.with_budget(ticks, |meter| match pass {
            Pass::Aggregation => aggregation::reduce(program, domain, merges, meter),
            Pass::Locks => locks::reduce(program, domain, merges, meter),
            Pass::Subsumption => subsumption::reduce(program, domain, meter),
            Pass::Dominance => dominance::reduce(program, domain, merges, meter),
            Pass::Probing => probing::reduce(program, domain, merges, meter),
            Pass::Parity => parity::reduce(program, merges, meter),
            Pass::Subsets => cardinality::reduce_subsets(program, domain, meter),
            Pass::Cliques => cliques::reduce(program, meter),
            Pass::ImpliedCliques => meter.with_budget(ticks + IMPLIED_CLIQUE_EFFORT, |meter| {
                cardinality::reduce_implied(program, domain, meter)
            }),
        });
        self.has_recovered |= rows_changed && matches!(pass, Pass::Subsets | Pass::Cliques | Pass::ImpliedCliques);
        if rows_changed {
            self.domain = None;
        }
        None
    }

    pub fn memory(&self) -> usize {
        self.program.memory() + self.domain.as_ref().map_or(0, Domain::memory)
    }
}

/// Ends a costly pass once it has gone on for a while with no reduction.
struct Patience {
    ticks: u64,
    reductions: usize,
    end: u64,
}

impl Patience {
    fn new(program: &Program, meter: &Meter) -> Self {
        let ticks = PATIENCE.0 + PATIENCE.1 * (program.columns.len() + program.rows.len()) as u64;
        Self { ticks, reductions: 0, end: meter.ticks() + ticks }
    }

    fn lasts(&mut self, reductions: usize, meter: &Meter) -> bool {
        if std::mem::replace(&mut self.reductions, reductions) < reductions {
            self.end = meter.ticks() + self.ticks;
        }
        meter.has_budget() && meter.ticks() < self.end
    }
}

/// Drops the rows whose mark is not set. Returns whether there were any.
fn retain_rows(program: &mut Program, keep: &[bool]) -> bool {
    crate::lp::retain_marked(&mut program.rows, keep);
    keep.contains(&false)
}
