//! Looks for parts, reductions and symmetries, each once the strategies have spent about what the look costs.

use super::parameters::*;
use super::parts::{Look, Parts};
use super::presolved::Presolved;
use super::request::{Calls, Delegate, Request};
use super::unsymmetric::Unsymmetric;
use crate::meter::Meter;
use crate::model::Formula;
use crate::options::{Algorithm, Techniques};
use crate::strategy::cores::CountedCore;
use crate::strategy::{Board, Descriptor};

#[derive(Clone, Copy)]
pub enum Analysis {
    Split(Look),
    /// Takes up the uneven split that an earlier look found.
    SplitUnevenly,
    Presolve,
    Symmetry,
}

/// What the analyses that found nothing have seen.
#[derive(Default)]
struct Analysed {
    /// The size of the formula when they were last let start again.
    size: usize,
    /// How many of the ways to look for parts have been tried.
    looks: usize,
    /// Leaving the strategies for a split that takes little off loses more than it gains, unless the call is hard.
    uneven: Option<Box<Parts>>,
    /// How many variables were known to be fixed at the last presolve.
    fixed: Option<usize>,
    /// How many searches for symmetries have found none.
    asymmetric_calls: u64,
    /// The strategies' ticks in all calls since.
    ticks: u64,
}

/// Makes the search on a subproblem, for which the cores hold.
pub type NewLevel = fn(Analyst, Vec<CountedCore>) -> Box<dyn Calls>;

/// The analyses of one level.
pub struct Analyst {
    pub strategies: &'static [Descriptor],
    new_level: NewLevel,
    depth: usize,
    /// Whether the formula has clauses that break symmetries, and so none left to find.
    is_unsymmetric: bool,
    /// In this call.
    has_sought_symmetry: bool,
    analysed: Analysed,
}

/// What is left of a wait of so many ticks, and so many for each unit of the formula's size.
fn ticks_until((fixed, each): (u64, u64), spent: u64, formula: &Formula) -> u64 {
    (fixed + each * formula.size() as u64).saturating_sub(spent)
}

impl Analyst {
    pub fn new(strategies: &'static [Descriptor], new_level: NewLevel, depth: usize) -> Self {
        let analysed = Analysed::default();
        Self { strategies, new_level, depth, is_unsymmetric: false, has_sought_symmetry: false, analysed }
    }

    /// For a formula on which so many ways to look for parts have been tried.
    fn at_depth(&self, depth: usize, looks: usize) -> Self {
        let (analysed, is_unsymmetric) = (Analysed { looks, ..Analysed::default() }, self.is_unsymmetric);
        Self { analysed, is_unsymmetric, ..Self::new(self.strategies, self.new_level, depth) }
    }

    fn level_below(&self, looks: usize) -> Box<dyn Calls> {
        (self.new_level)(self.at_depth(self.depth + 1, looks), Vec::new())
    }

    pub fn sibling(&self) -> Self {
        self.at_depth(self.depth, self.analysed.looks)
    }

    /// Lets every analysis start again.
    pub fn forget(&mut self) {
        self.analysed = Analysed::default();
    }

    pub fn forget_uneven_split(&mut self) {
        self.analysed.uneven = None;
    }

    pub fn begin_call(&mut self, formula: &Formula) {
        self.has_sought_symmetry = false;
        if self.analysed.size == 0 {
            self.analysed.size = formula.size();
        } else if formula.size() > 2 * self.analysed.size {
            self.analysed = Analysed { size: formula.size(), ..Analysed::default() };
        }
    }

    /// Takes note of the strategies' work.
    pub fn count(&mut self, ticks: u64) {
        self.analysed.ticks += ticks;
    }

    pub fn memory(&self) -> usize {
        self.analysed.uneven.as_ref().map_or(0, |parts| parts.memory())
    }

    pub fn may_delegate(&self, request: &Request) -> bool {
        let has_costs = !request.formula.costs().is_empty();
        request.options.algorithm == Algorithm::Auto && self.depth < DEEPEST && (has_costs || request.learn_limit == 0)
    }

    /// The next way to look for parts, and the ticks that are still to be spent before it. Those of a delegate count too.
    pub fn next_look(&self, request: &Request, delegate_ticks: u64) -> Option<(Analysis, u64)> {
        let Request { formula, options, .. } = *request;
        // An oracle takes clauses without costs part by part anyway.
        let may_split = options.uses(Techniques::COMPONENTS)
            && formula.size() >= SMALLEST_SPLIT.get(options.tuning)
            && !(formula.costs().is_empty() && formula.rows().is_empty());
        let looks = [Look::Quick, Look::Clustered, Look::Sampled].into_iter().zip(LOOK_DELAYS.get(options.tuning));
        let (look, wait) = looks.skip(self.analysed.looks).find(|_| may_split)?;
        let is_put_off = request.is_follow_up && matches!(look, Look::Quick);
        let wait = if is_put_off { FOLLOW_UP_LOOK_DELAY.get(options.tuning) } else { wait };
        Some((Analysis::Split(look), ticks_until(wait, self.analysed.ticks + delegate_ticks, formula)))
    }

    /// The next analysis, and the ticks that the strategies get before it, beyond those that they had in this call.
    pub fn next(&self, request: &Request, board: &Board, direct_ticks: u64) -> Option<(Analysis, u64)> {
        let Request { formula, options, .. } = *request;
        self.may_delegate(request).then_some(())?;
        let delay = |wait: (u64, u64), spent: u64| ticks_until(wait, spent, formula);
        let has_fixed_more = |fixed: usize| board.unit_count() > fixed + formula.var_count() / NOTABLE_FIXING;
        let look = self.next_look(request, 0);
        let uneven = (self.analysed.uneven.as_ref())
            .map(|_| (Analysis::SplitUnevenly, delay(UNEVEN_DELAY.get(options.tuning), direct_ticks)));
        let presolve = options.uses(Techniques::PRESOLVE).then(|| {
            let wait = delay(PRESOLVE_DELAY.get(options.tuning), direct_ticks);
            let is_due = self.analysed.fixed.is_none_or(has_fixed_more);
            // Fixings are looked at whenever the call has doubled its work.
            (Analysis::Presolve, if is_due { wait } else { wait.max(direct_ticks) })
        });
        let symmetry =
            (options.uses(Techniques::PRESOLVE) && !self.is_unsymmetric && !self.has_sought_symmetry).then(|| {
                let wait = delay(SYMMETRY_DELAY.get(options.tuning), 0) * (1 + self.analysed.asymmetric_calls);
                (Analysis::Symmetry, wait.saturating_sub(direct_ticks))
            });
        [look, uneven, presolve, symmetry].into_iter().flatten().min_by_key(|next| next.1)
    }

    /// The request's assumptions are sorted. A copy without symmetries inherits the `cores`.
    pub fn find_delegate(
        &mut self,
        analysis: Analysis,
        cores: &dyn Fn() -> Vec<CountedCore>,
        request: &Request,
        board: &Board,
        meter: &mut Meter,
    ) -> Option<Box<dyn Delegate>> {
        let start = meter.ticks();
        let announce = |parts: Box<Parts>| -> Box<dyn Delegate> {
            board.note(|| parts.describe());
            parts
        };
        let (name, delegate) = match analysis {
            Analysis::Split(look) => {
                let below = self.level_below(self.analysed.looks + 1);
                let parts = Parts::new(request.formula, look, self.depth >= DEEPEST_UNEVEN, below, meter);
                self.analysed.looks += usize::from(!meter.is_stopped());
                let mut parts = parts.map(Box::new);
                self.analysed.uneven = parts.take_if(|parts| !parts.is_even()).or(self.analysed.uneven.take());
                ("parts", parts.map(announce))
            }
            Analysis::SplitUnevenly => ("parts", self.analysed.uneven.take().map(announce)),
            Analysis::Presolve => {
                let presolved = Presolved::new(request, board.signed("presolve"), self.level_below(0), meter);
                self.analysed.fixed = (!meter.is_stopped()).then(|| board.unit_count());
                ("presolve", presolved.map(|presolved| Box::new(presolved) as Box<dyn Delegate>))
            }
            Analysis::Symmetry => {
                let below = || {
                    let analyst = Self { is_unsymmetric: true, ..self.at_depth(self.depth + 1, usize::MAX) };
                    (self.new_level)(analyst, cores())
                };
                let copy = Unsymmetric::new(request, board.signed("symmetry"), below, meter);
                self.has_sought_symmetry = true;
                self.analysed.asymmetric_calls += u64::from(copy.is_none());
                ("symmetry", copy.map(|copy| Box::new(copy) as Box<dyn Delegate>))
            }
        };
        meter.stats.of_strategy(name).ticks += meter.ticks() - start;
        delegate
    }
}
