//! Our own CDCL engine, with native pseudo-Boolean constraints, built for very many small queries.
//!
//! Level 0 holds facts, level 1 holds all assumptions with what they imply, and decisions start at level 2. No backjump
//! goes below level 1, and the trail outlives a query and an added constraint. So a query pays only for the assumptions
//! after the first one that differs.

mod add;
mod analyse;
mod arena;
mod assumptions;
mod bound;
mod cutting_planes;
mod eliminate;
mod inequality;
mod invariants;
mod minimise;
mod order;
mod pacing;
pub mod parameters;
mod propagate;
mod pruning;
mod reduce;
mod reference;
mod repair;
mod resolution;
mod rows;
mod search;
mod simplify;
mod stepping;
#[cfg(test)]
mod tests;
mod trail;
mod vivify;
mod wanted;

use analyse::Analysis;
use arena::{Arena, Tag, Watch};
use assumptions::{Assumptions, Capacities};
use bound::Bound;
use eliminate::Eliminated;
use inequality::Inequality;
pub use order::Order;
pub use pacing::Learning;
use pacing::Pacing;
pub use pruning::{Node, Pruner, Verdict};
use reference::Reference;
use repair::Repair;
use rows::Rows;
use trail::Trail;

use super::{Answer, Oracle};
use crate::encode::ClauseSink;
use crate::meter::Meter;
use crate::model::{Cost, FlatLists, Lit, Row, Var};
use crate::options::{Options, Techniques};

pub struct Engine {
    trail: Trail,
    arena: Arena,
    /// By literal: the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    rows: Rows,
    order: Order,
    assumptions: Assumptions,
    reference: Reference,
    repair: Repair,
    bound: Option<Bound>,
    spare_guard: Option<Lit>,
    eliminated: Eliminated,
    analysis: Analysis,
    inequality: Inequality,
    pacing: Pacing,
    simplifies: bool,
    /// The constraints alone have no model.
    refuted: bool,
    core: Vec<Lit>,
    /// Learned clauses that the caller of the query has yet to hear of, and the longest that it wants.
    exports: FlatLists<Lit>,
    longest_export: usize,
    binaries: usize,
    /// All work so far, and how much of it a meter has been told.
    ticks: u64,
    charged: u64,
}

impl Engine {
    pub fn new(learning: Learning, options: &Options) -> Self {
        let learning = if options.uses(Techniques::CUTTING_PLANES) { learning } else { Learning::Clauses };
        Self {
            trail: Trail::default(),
            arena: Arena::default(),
            watches: Vec::new(),
            rows: Rows::default(),
            order: Order::new(options.seed),
            assumptions: Assumptions::default(),
            reference: Reference::default(),
            repair: Repair::default(),
            bound: None,
            spare_guard: None,
            eliminated: Eliminated::default(),
            analysis: Analysis::default(),
            inequality: Inequality::default(),
            pacing: Pacing::new(learning, options.tuning),
            simplifies: options.uses(Techniques::SIMPLIFICATION),
            refuted: false,
            core: Vec::new(),
            exports: FlatLists::default(),
            longest_export: 0,
            binaries: 0,
            ticks: 0,
            charged: 0,
        }
    }

    /// Decides this literal's variable that way from now on, whatever its last value was.
    pub fn guide(&mut self, lit: Lit) {
        self.order.guide(lit);
    }

    /// Tells the meter of the work done. Returns whether more may be done.
    #[inline]
    pub fn charge(&mut self, meter: &mut Meter) -> bool {
        meter.spend(self.ticks - std::mem::replace(&mut self.charged, self.ticks))
    }

    /// About how many ticks one pass over all constraints takes.
    fn size(&self) -> u64 {
        (self.arena.words() + 2 * self.binaries + self.rows.term_count() + self.watches.len()) as u64
    }
}

impl ClauseSink for Engine {
    fn new_lit(&mut self) -> Lit {
        let var = Var::from_index(self.watches.len() / 2);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.trail.add_var();
        self.order.add_var();
        self.reference.add_var();
        self.analysis.add_var();
        self.eliminated.add_var();
        var.positive()
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.restore(clause);
        self.insert_clause(clause, None);
    }
}

impl Oracle for Engine {
    fn add_row(&mut self, row: &Row) {
        row.lits().for_each(|lit| self.freeze(lit));
        self.insert_row(row, false, None);
    }

    fn add_implied(&mut self, clause: &[Lit]) {
        // A mere consequence is not worth bringing a variable back for.
        if clause.len() == 1 {
            self.add_clause(clause);
        } else if !clause.iter().any(|lit| self.eliminated.contains(lit.var())) {
            self.insert_clause(clause, Some(Tag::learned(clause.len() as u32)));
        }
    }

    fn solve_and_report(
        &mut self,
        assumptions: &[Lit],
        longest: usize,
        on_learned: &mut dyn FnMut(&[Lit]),
        meter: &mut Meter,
    ) -> Answer {
        meter.stats.oracle_calls += 1;
        self.longest_export = longest;
        let answer = match self.guard() {
            Some(guard) => self.search(&[&[guard], assumptions].concat(), on_learned, meter),
            None => self
                .solve_by_repair(assumptions, on_learned, meter)
                .unwrap_or_else(|| self.search(assumptions, on_learned, meter)),
        };
        self.charge(meter);
        self.check_invariants();
        answer
    }

    fn core(&self) -> &[Lit] {
        &self.core
    }

    fn value(&self, lit: Lit) -> bool {
        self.eliminated.value(lit).unwrap_or_else(|| self.reference.holds(lit))
    }

    fn read_model(&mut self, visit: &mut dyn FnMut(Lit)) {
        self.reference.take_unread().chain(self.eliminated.true_lits()).for_each(visit);
    }

    fn take_units(&mut self, visit: &mut dyn FnMut(Lit)) {
        self.trail.take_new_facts().for_each(visit);
    }

    fn prefer(&mut self, lit: Lit) {
        if self.trail.is_false(lit) {
            self.backjump(self.trail.level_of(lit).saturating_sub(1));
        }
        self.order.save_phase(lit);
        self.repair.skip_next();
    }

    fn sweep(&mut self, assumptions: &[Lit], capacity: &dyn Fn(Lit) -> Cost, meter: &mut Meter) -> Vec<Vec<Lit>> {
        let cores = self
            .sweep_by_repair(assumptions, Capacities::new(capacity), meter)
            .unwrap_or_else(|| self.sweep_cores(assumptions, Capacities::new(capacity), meter));
        self.charge(meter);
        cores
    }

    fn implications(&mut self, lit: Lit, meter: &mut Meter) -> Vec<Lit> {
        self.freeze(lit);
        let implied = self.implied_by(lit);
        self.charge(meter);
        implied
    }

    fn memory(&self) -> usize {
        4 * self.arena.words()
            + 24 * (self.arena.clause_count() + self.binaries)
            + self.rows.memory()
            + self.reference.memory()
            + self.eliminated.memory()
            + 64 * self.watches.len()
    }
}
