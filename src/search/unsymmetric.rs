//! Solves one call through a copy of the formula whose symmetries are broken.
//!
//! The copy has the same optimum and fewer models. So its bounds and models hold for the formula, but what it learns
//! does not, and heuristics do better on the formula itself.

use super::parameters::SYMMETRY_RIVAL_SHARES;
use super::request::{Calls, Delegate, Request};
use super::subproblem::{Question, Subproblem};
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Draft, Lit};
use crate::strategies::premises::Snapshot;
use crate::strategy::Signed;
use crate::symmetry::Breaking;

const NAME: &str = "symmetry";

pub struct Unsymmetric {
    subproblem: Subproblem,
    draft: Draft,
    /// What the symmetries rest on.
    snapshot: Snapshot,
    /// The copy looks for models below this, once it has been asked in this call.
    upper: Option<Cost>,
    /// The lower bound after its last turn, and who was the first to prove that.
    lower: Cost,
    prover: Prover,
}

#[derive(Clone, Copy)]
enum Prover {
    /// The bound is older than the copy.
    Neither,
    Copy,
    Formula,
}

impl Unsymmetric {
    /// `None` without notable symmetries.
    pub fn new(
        request: &Request,
        board: Signed,
        search: impl FnOnce() -> Box<dyn Calls>,
        meter: &mut Meter,
    ) -> Option<Self> {
        let breaking = Breaking::find(request.formula, request.assumptions, meter)?;
        board.note(|| format!("symmetry: {breaking}"));
        let (mut subproblem, mut draft) = (Subproblem::new(search()), Draft::default());
        let copy = subproblem.edit(request);
        *copy = request.formula.clone();
        (0..breaking.new_vars).for_each(|_| _ = copy.new_var());
        breaking.clauses.iter().for_each(|clause| copy.add_clause(clause));
        meter.spend(copy.size() as u64);
        draft.grow(request.formula.var_count());
        let (lower, prover) = (board.lower(), Prover::Neither);
        Some(Self {
            subproblem,
            draft,
            snapshot: Snapshot::of(request.formula, request.assumptions),
            upper: None,
            lower,
            prover,
        })
    }

    fn ask(&mut self, request: &Request, board: Signed, meter: &mut Meter) {
        let (costs, upper) = (self.subproblem.formula().costs(), board.upper());
        let (assumptions, lower) = (request.assumptions.to_vec(), board.lower() + costs.floor());
        let limit = (upper <= costs.total()).then(|| upper + costs.floor());
        self.subproblem.ask(Question { assumptions, hints: Vec::new(), lower, limit }, request, meter);
        self.upper = Some(upper);
    }
}

impl Delegate for Unsymmetric {
    fn name(&self) -> &'static str {
        NAME
    }

    fn begin(&mut self, request: &Request, _: &mut Meter) -> bool {
        self.upper = None;
        self.snapshot.shows(request.formula, request.assumptions)
    }

    fn run(&mut self, request: &Request, board: Signed, meter: &mut Meter) {
        if self.upper.is_none_or(|upper| board.upper() < upper) {
            self.ask(request, board, meter);
        }
        let memory_in_use = request.memory_in_use + self.subproblem.formula().memory();
        self.subproblem.run(&Request { memory_in_use, is_follow_up: true, ..*request }, meter);

        // The formula's own floor may have moved since it was copied.
        let (floor, vars) = (self.subproblem.formula().costs().floor(), request.formula.var_count());
        let sources = |lit: Lit| Some(lit).filter(|lit| lit.var().index() < vars);
        let (price, prover) = self.subproblem.relay(board, &mut self.draft, sources, -floor, meter);
        self.upper = price.or(self.upper);
        // The breaking clauses rest on all assumptions.
        if self.subproblem.refutation().is_some() {
            board.refute(request.assumptions.to_vec());
        }
        let lower = self.subproblem.lower() - floor;
        if lower > board.lower() {
            self.prover = Prover::Copy;
        } else if board.lower() > self.lower {
            self.prover = Prover::Formula;
        }
        prover.raise_lower(lower);
        self.lower = board.lower();
        meter.poll();
    }

    fn rival_share(&self) -> f64 {
        SYMMETRY_RIVAL_SHARES[self.prover as usize]
    }

    fn model(&self) -> Option<&Assignment> {
        None
    }

    fn memory(&self) -> usize {
        self.subproblem.memory()
    }
}
