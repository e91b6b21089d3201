//! Chooses among equal optima for a client that rejects one after another.
//!
//! Such a client adds a clause that the last model falsifies. The cheapest way out is to stop paying for some literal
//! and pay for its twin, which the client rejects for the same reason. So the next optimum is first sought under
//! *wishes*: that the clause holds by its other literals, and that no literal is paid which a clause has objected to.

use rustc_hash::FxHashSet;

use super::Oll;
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::oracle::Answer;
use crate::strategy::{Mirror, Task};

/// What a client is taken to spend on a round.
const ROUND_TICKS: u64 = 30_000;
/// A loop that keeps raising the bound is after a proof, and wishes only help to find a model.
const MOST_RISES: u32 = 1;
const MOST_WISHES: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Wish {
    /// In the oracle.
    lit: Lit,
    /// It switches on a clause, and is made false when the wish is given up.
    is_selector: bool,
}

impl Wish {
    fn give_up(self, mirror: &mut Mirror) {
        if self.is_selector {
            mirror.oracle.add_clause(&[!self.lit]);
        }
    }
}

#[derive(Default)]
pub struct Wishes {
    /// Oldest first.
    list: Vec<Wish>,
    /// How many of the formula's clauses have been read.
    read: usize,
    /// The ticks that wishes may waste.
    credit: u64,
    /// The last lower bound, and how often rejections have raised it.
    lower: Cost,
    rises: u32,
}

impl Wishes {
    /// Takes note of work that would have been done without wishes too.
    pub fn earn(&mut self, ticks: u64) {
        self.credit += ticks;
    }

    /// The newest clause, if it rejects the last model and can hold in other ways than by paying less.
    fn objection<'a>(&mut self, task: &Task<'a>) -> Option<&'a [Lit]> {
        let (clauses, previous) = (task.formula.clauses(), task.previous?);
        let clause = clauses.range(std::mem::replace(&mut self.read, clauses.len())..clauses.len()).last()?;
        let is_false = |&lit: &Lit| lit.var().index() < previous.len() && !previous.holds(lit);
        (clause.iter().all(is_false) && clause.iter().any(|&lit| task.formula.costs().weight(!lit) == 0))
            .then_some(clause)
    }

    fn add(&mut self, objection: &[Lit], task: &Task, mirror: &mut Mirror) {
        let (unpaid, others): (Vec<Lit>, Vec<Lit>) =
            objection.iter().partition(|&&lit| task.formula.costs().weight(!lit) > 0);
        if unpaid.is_empty() {
            return;
        }
        let unpaid: Vec<Lit> = unpaid.into_iter().map(|lit| mirror.inward(lit)).collect();
        let repeated: FxHashSet<&Lit> = unpaid.iter().collect();
        self.list.retain(|wish| !repeated.contains(&wish.lit));
        self.list.extend(unpaid.iter().map(|&lit| Wish { lit, is_selector: false }));
        let selector = mirror.oracle.new_lit();
        let clause: Vec<Lit> = others.into_iter().map(|lit| mirror.inward(lit)).chain([!selector]).collect();
        mirror.oracle.add_clause(&clause);
        self.list.push(Wish { lit: selector, is_selector: true });
        self.list.drain(..self.list.len().saturating_sub(MOST_WISHES)).for_each(|wish| wish.give_up(mirror));
    }
}

impl Oll {
    /// Closes the call if the kept relaxation has a model that grants enough wishes.
    pub(super) fn try_wishes(&mut self, task: &Task, meter: &mut Meter) {
        let Some(objection) = self.wishes.objection(task) else { return };
        let wishes = &mut self.wishes;
        let last_lower = std::mem::replace(&mut wishes.lower, self.ledger.lower());
        // A bound that has fallen means a new loop.
        wishes.rises = if wishes.lower < last_lower {
            0
        } else {
            wishes.rises + u32::from(0 < last_lower && last_lower < wishes.lower)
        };
        wishes.earn(ROUND_TICKS);
        if wishes.rises > MOST_RISES {
            return wishes.list.drain(..).for_each(|wish| wish.give_up(&mut self.encoding.mirror));
        }
        wishes.add(objection, task, &mut self.encoding.mirror);
        if !wishes.list.is_empty() {
            meter.spend(self.agenda.update(&mut self.ledger, &mut self.encoding, None, false));
            self.ask_with_wishes(task, meter);
        }
    }

    /// Gives up the oldest wishes of each core, more of them the longer it takes.
    fn ask_with_wishes(&mut self, task: &Task, meter: &mut Meter) {
        let (wishes, mirror) = (&mut self.wishes, &mut self.encoding.mirror);
        let (mut granted, mut given_up) = (wishes.list.clone(), Vec::new());
        for attempt in 0.. {
            let lits = self.agenda.assumptions().iter().copied().chain(granted.iter().map(|wish| wish.lit));
            let (assumptions, start) = (lits.collect::<Vec<_>>(), meter.ticks());
            let answer = meter.with_budget(wishes.credit, |meter| mirror.oracle.solve(&assumptions, meter));
            if answer == Answer::Satisfiable {
                mirror.offer(task, meter);
                given_up.into_iter().for_each(|wish: Wish| wish.give_up(mirror));
                wishes.list = granted;
                return;
            }
            wishes.credit = wishes.credit.saturating_sub(meter.ticks() - start);
            if answer == Answer::Unknown {
                return;
            }
            let core: FxHashSet<Lit> = mirror.oracle.core().iter().copied().collect();
            let blamed = granted.iter().filter(|wish| core.contains(&wish.lit));
            let blamed: Vec<Wish> = blamed.copied().take(1 << (attempt / 2).min(10)).collect();
            if blamed.is_empty() {
                return;
            }
            granted.retain(|wish| !blamed.contains(wish));
            given_up.extend(blamed);
        }
    }
}
