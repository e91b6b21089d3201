//! What the scheduler asks of a strategy, and what it gives one.

use super::board::{Board, Signed};
use super::cores::CountedCore;
use crate::invariant::invariant;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit};
use crate::options::Options;

/// One call, as a strategy sees it.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    /// Since the strategy last ran it may have grown, and any weight may have changed.
    pub formula: &'a Formula,
    /// They hold for this call only, and may repeat or contradict each other.
    pub assumptions: &'a [Lit],
    /// The user's hints for the first model.
    pub hints: &'a [Lit],
    /// The best model of the latest call that had one. It may lack the newest variables and need not be feasible.
    pub previous: Option<&'a Assignment>,
    /// The last optimum's price, if most calls of late have left it as it was.
    pub expected: Option<Cost>,
    /// The cores of an earlier search, of which this one is a copy.
    pub inherited: &'a [CountedCore],
    /// The longest learned clause that the caller wants to hear of.
    pub learn_limit: usize,
    /// It is one of several solves within one call of the user, and so no sign of a sequence.
    pub is_follow_up: bool,
    /// No call is expected after this one, so nothing is worth keeping. One that comes is still answered rightly.
    pub is_last: bool,
    /// How many threads the turn may use. Only an [`Outlook::Exclusive`] strategy, or a sole one, gets more than one.
    pub threads: usize,
    pub options: &'a Options,
    pub board: Signed<'a>,
}

impl<'a> Task<'a> {
    /// A first call with no assumptions or hints, on one thread.
    pub fn new(formula: &'a Formula, options: &'a Options, board: &'a Board) -> Self {
        let board = board.signed("kept");
        let (assumptions, hints, previous, expected, inherited, learn_limit, is_follow_up, is_last) =
            Default::default();
        Self {
            formula,
            assumptions,
            hints,
            previous,
            expected,
            inherited,
            learn_limit,
            is_follow_up,
            is_last,
            threads: 1,
            options,
            board,
        }
    }

    /// Offers a model of the formula and the assumptions. Returns whether it is the new best.
    pub fn offer(&self, model: &Assignment, meter: &mut Meter) -> bool {
        invariant!(cheap, model.len() == self.formula.var_count());
        invariant!(moderate, self.assumptions.iter().all(|&lit| model.holds(lit)));
        invariant!(costly(self.options.tuning), self.formula.is_satisfied_by(model));
        let mut model = model.clone();
        let price = self.formula.settle(&mut model);
        let improved = self.board.record(model, price);
        meter.spend(20 + self.formula.var_count() as u64 / 64);
        if improved {
            meter.stats.models += 1;
            meter.poll();
        }
        improved
    }
}

/// A way to close the gap on the board. It lives as long as its formula, and keeps what it can between calls.
pub trait Strategy: Send {
    /// Called once in each call that the strategy takes part in, before `run`. It may have missed earlier calls, and
    /// its last one may have ended at any point. Heavy work belongs in `run`.
    fn begin(&mut self, task: &Task, meter: &mut Meter);

    /// Works until the board closes or the meter runs out. The next `run` of the same call resumes that work.
    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook;

    /// What a copy of the solver should inherit.
    fn cores(&self) -> Vec<CountedCore> {
        Vec::new()
    }

    /// Estimated bytes in use.
    fn memory(&self) -> usize;
}

/// What a strategy expects from more time in this call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// It does all that the others would. They wait while it says so, and it gets every thread.
    Exclusive,
    /// It sees itself converging, and asks for a larger share.
    Promising,
    Open,
    /// It is not worth its cost here, and asks for a smaller share.
    Poor,
    /// It can do no more in this call. A complete strategy never says so.
    Exhausted,
}
