//! One call of a search, on the whole formula or on a subproblem.

use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit};
use crate::options::Options;
use crate::strategy::{Board, Signed};

/// Costs count from the floor of the formula's costs.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub formula: &'a Formula,
    pub assumptions: &'a [Lit],
    pub hints: &'a [Lit],
    /// Only cheaper models count.
    pub cost_limit: Cost,
    /// No model is known to cost less.
    pub lower: Cost,
    /// The most by which any price has fallen since the last call.
    pub cost_decrease: Cost,
    pub learn_limit: usize,
    pub takes_notes: bool,
    /// Whether it is one of several solves within one call of the user, and so no sign of a sequence.
    pub is_follow_up: bool,
    /// Whether no later call is expected to build on it.
    pub is_last: bool,
    /// Bytes that count towards the memory limit before the search adds its own.
    pub memory_in_use: usize,
    pub threads: usize,
    pub options: &'a Options,
}

impl Request<'_> {
    /// The bytes that the memory limit leaves to the search, if there is one.
    pub fn room(&self) -> Option<usize> {
        // Valgrind takes arithmetic inside `map` for a use of uninitialised memory when there is no limit.
        let bytes = self.options.memory_limit.unwrap_or(0).saturating_mul(1 << 20);
        let room = usize::try_from(bytes).unwrap_or(usize::MAX).saturating_sub(self.memory_in_use);
        self.options.memory_limit.and(Some(room))
    }
}

/// A search on one formula, call after call. The request stays the same from `begin` to `end`, but for its memory and
/// its threads.
pub trait Calls: Send {
    fn begin(&mut self, request: &Request, board: &Board, meter: &mut Meter);

    /// Works until the board closes or the meter runs out. The next `run` resumes.
    fn run(&mut self, request: &Request, board: &Board, meter: &mut Meter);

    fn end(&mut self, request: &Request, board: &Board);

    /// Another search like this one, which has had no call yet.
    fn sibling(&self) -> Box<dyn Calls>;

    /// Estimated bytes in use.
    fn memory(&self) -> usize;
}

/// Solves the formula through subproblems, in place of the strategies or beside them.
pub trait Delegate: Send {
    /// Its name in the log and the statistics.
    fn name(&self) -> &'static str;

    /// The assumptions come sorted, and free of repeats and contradictions. Returns false if edits have left it useless.
    fn begin(&mut self, request: &Request, meter: &mut Meter) -> bool;

    /// Works until the board closes or the meter runs out. The next `run` resumes.
    fn run(&mut self, request: &Request, board: Signed, meter: &mut Meter);

    /// The ticks that strategies on the whole formula should get for each of its own, as things stand in this call.
    fn rival_share(&self) -> f64;

    /// Its latest assignment to the formula's variables, which need not be a model. `None` if it does not follow edits,
    /// so that the strategies must keep their state for later calls.
    fn model(&self) -> Option<&Assignment>;

    /// Estimated bytes in use.
    fn memory(&self) -> usize;
}
