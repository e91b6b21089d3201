//! Solves a formula part by part, so that a solve costs what its hard parts cost and an edit what it reaches.
//!
//! The parts form a forest. Each passes its parent a *message*: what each case of their separator costs more than the
//! cheapest. That is dynamic programming on a tree decomposition (Bertelè and Brioschi 1972), with cases split and solved
//! on demand as in nested Benders decomposition (Birge 1985). After an edit, a part is solved again, then its parent if
//! its message changed, and so on, and the new values go down as far as they change a context. All else holds still.

mod cheap;
mod edits;
mod forest;
mod layout;
mod merge;
mod nested;
pub mod parameters;
mod part;
mod passes;
mod solve;
mod tiny;

use cheap::CheapPath;
use forest::Forest;
use indexmap::IndexSet;
pub use layout::Look;
use merge::Trees;
use nested::Nested;
use parameters::RIVAL_SHARE;
use part::PartId;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::request::{Calls, Delegate, Request};
use crate::invariant::invariant;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Draft, Formula, Lit, Role, Var};
use crate::options::Techniques;
use crate::strategy::Signed;
use crate::strategy::constraints::Id;

const NAME: &str = "parts";

/// Messages may count a weight once for each case, which must not overflow.
const LARGEST_TOTAL: Cost = 1 << 96;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// The call's edits have yet to reach the parts.
    Edits,
    Up,
    Down,
}

pub struct Parts {
    forest: Forest,
    trees: Trees,
    draft: Draft,
    pass: Pass,
    cheap: CheapPath,
    prototype: Box<dyn Calls>,
    nested: FxHashMap<PartId, Box<Nested>>,
    nested_memory: usize,
    /// The parts whose search is in the middle of a call.
    open: IndexSet<PartId, FxBuildHasher>,

    /// What the parts have taken in: so many clauses and rows, these costs and these assumptions.
    seen: (usize, usize),
    costs_version: u64,
    coefficients: Vec<Cost>,
    assumptions: Vec<Lit>,
    /// By selector: the parts that have its constraints.
    scoped: FxHashMap<Var, Vec<PartId>>,
    hints: FxHashMap<PartId, Vec<Lit>>,
    is_contradictory: bool,

    live_parts: usize,
    /// The literals in all parts, in the largest, and in the formula when it was split.
    size: usize,
    largest: usize,
    first_size: usize,
    calls: u64,

    /// Of this call: its threads, how often it touched and solved a part, how far linked parts look too hard, the
    /// ticks at its last model, and the strategies behind the newest model and bound of a part.
    threads: usize,
    touched: usize,
    solved: usize,
    doubt: f64,
    published_at: u64,
    authors: [Option<&'static str>; 2],
}

impl Parts {
    /// `None` if the formula does not fall apart, or the solve is stopped. Only with `is_strict` must it do so evenly.
    pub fn new(
        formula: &Formula,
        look: Look,
        is_strict: bool,
        prototype: Box<dyn Calls>,
        meter: &mut Meter,
    ) -> Option<Self> {
        (formula.costs().total() < LARGEST_TOTAL).then_some(())?;
        let (forest, trees, draft, cheap, nested, nested_memory, open) = Default::default();
        let (seen, costs_version, coefficients, assumptions, scoped, hints, is_contradictory) = Default::default();
        let (live_parts, size, largest, touched, solved, doubt, published_at, authors) = Default::default();
        #[rustfmt::skip]
        let mut parts = Self {
            forest, trees, draft, pass: Pass::Edits, cheap, prototype, nested, nested_memory, open,
            seen, costs_version, coefficients, assumptions, scoped, hints, is_contradictory,
            live_parts, size, largest, first_size: formula.size(), calls: 0,
            threads: 1, touched, solved, doubt, published_at, authors,
        };
        parts.grow(formula);
        let short = (0..formula.clauses().len()).filter(|&index| formula.clauses()[index].len() <= 1);
        short.for_each(|index| _ = parts.note_constant(Id::Clause(index), formula));
        let layout = layout::lay_out(formula, |id| parts.forest.is_live(id, formula), look, is_strict, meter)?;
        parts.plant(layout, formula, meter.tuning);
        meter.spend(2 * formula.size() as u64);
        Some(parts)
    }

    /// Whether the largest part is well short of the whole.
    pub fn is_even(&self) -> bool {
        layout::is_even(self.largest, self.size)
    }

    /// A line for the log.
    pub fn describe(&self) -> String {
        let linked = self.forest.parts.iter().filter(|part| part.parent.is_some());
        let (links, widest) = linked.fold((0, 0), |(links, widest), part| (links + 1, widest.max(part.width)));
        let (parts, largest, size) = (self.live_parts, self.largest, self.size);
        format!(
            "parts: {parts}, the largest with {largest} of {size} terms; {links} separators, of up to {widest} variables"
        )
    }

    fn selectors<'a>(&'a self, formula: &'a Formula) -> impl Iterator<Item = Lit> + 'a {
        self.assumptions.iter().copied().filter(|lit| formula.role(lit.var()) == Role::Selector)
    }

    /// Takes the edits in. Returns whether they leave anything to do.
    fn open_call(&mut self, request: &Request, board: Signed, meter: &mut Meter) -> bool {
        if !self.catch_up(request, meter) {
            return false;
        }
        meter.stats.components_kept += self.live_parts.saturating_sub(self.touched) as u64 * u64::from(self.calls > 1);
        let dead = self.selectors(request.formula).find(|lit| self.forest.slots[lit.var().index()].is_dead);
        if self.is_contradictory || dead.is_some() {
            board.refute(dead.into_iter().collect());
            return false;
        }
        (self.pass, self.solved) = (Pass::Up, 0);
        true
    }

    /// Offers the model of the whole, if there is one. Copying it would cost more than a few ticks are worth.
    fn publish(&mut self, is_last: bool, board: Signed, meter: &mut Meter) {
        let is_due = is_last || meter.ticks() >= self.published_at + self.draft.model().len() as u64 / 16;
        if let Some(price) = self.forest.price().filter(|&price| is_due && price < board.upper()) {
            let author = self.authors[0].take().unwrap_or(NAME);
            meter.stats.models += u64::from(board.by(author).publish(&mut self.draft, price));
            self.published_at = meter.ticks();
            meter.poll();
        }
    }
}

impl Delegate for Parts {
    fn name(&self) -> &'static str {
        NAME
    }

    fn begin(&mut self, request: &Request, meter: &mut Meter) -> bool {
        (self.pass, self.touched, self.doubt, self.published_at) = (Pass::Edits, 0, 0.0, meter.ticks());
        self.calls += 1;
        while let Some(&id) = self.open.last() {
            self.abandon_call(id);
            self.forest.queue_up(id);
        }
        // A part that has swallowed the others is the whole formula over again, and only its search is worth keeping.
        let is_swallowed = self.live_parts == 1 && self.nested.is_empty();
        let is_outgrown = request.formula.size() > 2 * self.first_size + 1000;
        let is_kept = self.calls == 1 || request.options.uses(Techniques::REPAIR);
        is_kept && !is_swallowed && !is_outgrown && request.formula.costs().total() < LARGEST_TOTAL
    }

    fn run(&mut self, request: &Request, board: Signed, meter: &mut Meter) {
        self.threads = request.threads;
        if self.pass == Pass::Edits && !self.open_call(request, board, meter) {
            return;
        }
        while !board.is_closed() && meter.has_budget() {
            if self.pass == Pass::Up {
                match self.forest.next_up() {
                    Some(id) if self.ascend(id, request, meter) => {}
                    Some(id) => board.refute(self.selectors(request.formula).chain(self.forest.culprits(id)).collect()),
                    None => {
                        board.by(self.authors[1].take().unwrap_or(NAME)).raise_lower(self.forest.lower);
                        self.pass = Pass::Down;
                    }
                }
            } else if let Some(id) = self.forest.next_down() {
                self.descend(id, request, meter);
            } else {
                self.pass = Pass::Up;
                let is_idle = self.forest.is_idle();
                self.publish(is_idle, board, meter);
                if is_idle && !self.open.is_empty() {
                    self.advance(request, meter);
                } else if is_idle {
                    invariant!(
                        cheap,
                        self.forest.price() == Some(self.forest.lower),
                        "the parts rest short of an optimum"
                    );
                    board.raise_lower(self.forest.lower);
                    meter.stats.solves_without_search += u64::from(self.solved == 0);
                }
            }
        }
    }

    fn rival_share(&self) -> f64 {
        RIVAL_SHARE * self.doubt
    }

    fn model(&self) -> Option<&Assignment> {
        Some(self.draft.model())
    }

    fn memory(&self) -> usize {
        self.nested_memory + 500 * self.forest.parts.len() + 2 * self.size + 36 * self.coefficients.len()
    }
}
