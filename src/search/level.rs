//! The search on one formula. It starts from what is kept, and works on the formula directly until that is found to fall
//! into parts, to shrink under presolve or to be symmetric. From then on a delegate solves it through subproblems, each
//! on a level below.

use super::Digest;
use super::bounds::BoundCache;
use super::direct::Direct;
use super::parameters::*;
use super::parts::{Look, Parts};
use super::presolved::Presolved;
use super::request::{Calls, Delegate, Request};
use super::unsymmetric::Unsymmetric;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit};
use crate::options::{Algorithm, Techniques};
use crate::strategy::{Board, Descriptor, alongside};

#[derive(Clone, Copy)]
enum Analysis {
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

/// What is left of a wait of so many ticks, and so many for each unit of the formula's size.
fn ticks_until((fixed, each): (u64, u64), spent: u64, formula: &Formula) -> u64 {
    (fixed + each * formula.size() as u64).saturating_sub(spent)
}

pub struct Level {
    strategies: &'static [Descriptor],
    depth: usize,
    /// Whether the formula has clauses that break symmetries, and so none left to find.
    is_unsymmetric: bool,
    bounds: BoundCache,
    direct: Direct,
    delegate: Option<Box<dyn Delegate>>,
    analysed: Analysed,
    /// Of this call: its assumptions, sorted; the ticks of the strategies and of the delegate; whether the strategies
    /// had the last turn; and whether symmetries have been looked for.
    assumptions: Vec<Lit>,
    direct_ticks: u64,
    delegate_ticks: u64,
    was_direct: bool,
    has_sought_symmetry: bool,
}

impl Level {
    pub fn new(strategies: &'static [Descriptor], depth: usize) -> Self {
        let (bounds, delegate, analysed, assumptions, direct_ticks, delegate_ticks, was_direct) = Default::default();
        let direct = Direct::new(strategies);
        Self {
            strategies,
            depth,
            is_unsymmetric: false,
            has_sought_symmetry: false,
            bounds,
            direct,
            delegate,
            analysed,
            assumptions,
            direct_ticks,
            delegate_ticks,
            was_direct,
        }
    }

    pub fn strategies(&self) -> &'static [Descriptor] {
        self.strategies
    }

    /// Drops all that was set up for other options. Models, bounds and facts stay.
    pub fn reset(&mut self) {
        self.dismiss();
        self.direct.drop_strategies();
        self.analysed = Analysed::default();
    }

    /// All but the facts, which are on the board.
    pub fn digest(&self) -> Digest {
        Digest { bounds: self.bounds.iter().collect(), ..self.direct.digest(self.delegated_model()) }
    }

    /// Prices have fallen by at most `cost_decrease` since the last call.
    pub fn absorb(&mut self, mut digest: Digest, cost_decrease: Cost) {
        self.bounds.discount(cost_decrease);
        digest.bounds.drain(..).for_each(|(assumptions, lower)| self.bounds.add(assumptions, lower));
        self.direct.absorb(digest);
    }

    pub fn check_models(&mut self, formula: &Formula) {
        self.direct.check_models(formula);
    }

    pub fn investment(&self) -> Option<u64> {
        self.direct.investment()
    }

    /// A new level, for a formula on which so many ways to look for parts have been tried.
    fn at_depth(&self, depth: usize, looks: usize) -> Box<Self> {
        let (analysed, is_unsymmetric) = (Analysed { looks, ..Analysed::default() }, self.is_unsymmetric);
        Box::new(Self { analysed, is_unsymmetric, ..Self::new(self.strategies, depth) })
    }

    fn dismiss(&mut self) {
        self.delegated_model().cloned().into_iter().for_each(|model| self.direct.adopt(model.into()));
        self.delegate = None;
    }

    fn may_delegate(&self, request: &Request) -> bool {
        let has_costs = !request.formula.costs().is_empty();
        request.options.algorithm == Algorithm::Auto && self.depth < DEEPEST && (has_costs || request.learn_limit == 0)
    }

    /// The next way to look for parts, and the ticks that are still to be spent before it.
    fn next_look(&self, request: &Request, spent: u64) -> Option<(Analysis, u64)> {
        let Request { formula, options, .. } = *request;
        // An oracle takes clauses without costs part by part anyway.
        let may_split = options.uses(Techniques::COMPONENTS)
            && formula.size() >= SMALLEST_SPLIT.get(options.tuning)
            && !(formula.costs().is_empty() && formula.rows().is_empty());
        let looks = [Look::Quick, Look::Clustered, Look::Sampled].into_iter().zip(LOOK_DELAYS.get(options.tuning));
        let (look, wait) = looks.skip(self.analysed.looks).find(|_| may_split)?;
        Some((Analysis::Split(look), ticks_until(wait, spent, formula)))
    }

    /// The next analysis, and the ticks that the strategies get before it.
    fn next_analysis(&self, request: &Request, board: &Board) -> Option<(Analysis, u64)> {
        let Request { formula, options, .. } = *request;
        self.may_delegate(request).then_some(())?;
        let delay = |wait: (u64, u64), spent: u64| ticks_until(wait, spent, formula);
        let has_fixed_more = |fixed: usize| board.unit_count() > fixed + formula.var_count() / NOTABLE_FIXING;
        let look = self.next_look(request, self.analysed.ticks);
        let uneven = (self.analysed.uneven.as_ref())
            .map(|_| (Analysis::SplitUnevenly, delay(UNEVEN_DELAY.get(options.tuning), self.direct_ticks)));
        let presolve = options.uses(Techniques::PRESOLVE).then(|| {
            let wait = delay(PRESOLVE_DELAY.get(options.tuning), self.direct_ticks);
            let is_due = self.analysed.fixed.is_none_or(has_fixed_more);
            // Fixings are looked at whenever the call has doubled its work.
            (Analysis::Presolve, if is_due { wait } else { wait.max(self.direct_ticks) })
        });
        let symmetry =
            (options.uses(Techniques::PRESOLVE) && !self.is_unsymmetric && !self.has_sought_symmetry).then(|| {
                let wait = delay(SYMMETRY_DELAY.get(options.tuning), 0) * (1 + self.analysed.asymmetric_calls);
                (Analysis::Symmetry, wait.saturating_sub(self.direct_ticks))
            });
        [look, uneven, presolve, symmetry].into_iter().flatten().min_by_key(|next| next.1)
    }

    fn find_delegate(
        &mut self,
        analysis: Analysis,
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
                let below = self.at_depth(self.depth + 1, self.analysed.looks + 1);
                let parts = Parts::new(request.formula, look, self.depth >= DEEPEST_UNEVEN, below, meter);
                self.analysed.looks += usize::from(!meter.is_stopped());
                let mut parts = parts.map(Box::new);
                self.analysed.uneven = parts.take_if(|parts| !parts.is_even()).or(self.analysed.uneven.take());
                ("parts", parts.map(announce))
            }
            Analysis::SplitUnevenly => ("parts", self.analysed.uneven.take().map(announce)),
            Analysis::Presolve => {
                let presolved =
                    Presolved::new(request, board.signed("presolve"), self.at_depth(self.depth + 1, 0), meter);
                self.analysed.fixed = (!meter.is_stopped()).then(|| board.unit_count());
                ("presolve", presolved.map(|presolved| Box::new(presolved) as Box<dyn Delegate>))
            }
            Analysis::Symmetry => {
                let below = || -> Box<dyn Calls> {
                    let mut below = Self { is_unsymmetric: true, ..*self.at_depth(self.depth + 1, usize::MAX) };
                    below.direct.inherit(self.direct.cores());
                    Box::new(below)
                };
                let request = Request { assumptions: &self.assumptions, ..*request };
                let copy = Unsymmetric::new(&request, board.signed("symmetry"), below, meter);
                self.has_sought_symmetry = true;
                self.analysed.asymmetric_calls += u64::from(copy.is_none());
                ("symmetry", copy.map(|copy| Box::new(copy) as Box<dyn Delegate>))
            }
        };
        meter.stats.of_strategy(name).ticks += meter.ticks() - start;
        delegate
    }

    /// An analysis takes one thread, so the strategies go on with the others.
    fn find_delegate_alongside(
        &mut self,
        analysis: Analysis,
        request: &Request,
        board: &Board,
        meter: &mut Meter,
    ) -> Option<Box<dyn Delegate>> {
        let mut direct = std::mem::replace(&mut self.direct, Direct::new(self.strategies));
        if let Analysis::Symmetry = analysis {
            self.direct.inherit(direct.cores());
        }
        let (others, slice) =
            (Request { threads: request.threads - 1, ..*request }, DELEGATE_SLICE.get(meter.tuning).0);
        let delegate = alongside(
            meter,
            || board.is_closed(),
            |meter| self.find_delegate(analysis, request, board, meter),
            |meter| meter.with_budget(slice, |meter| direct.run(&others, board, meter)),
        );
        self.direct = direct;
        // The strategies may have ended the call meanwhile.
        delegate.filter(|_| !board.is_closed())
    }

    fn analyse(&mut self, analysis: Analysis, request: &Request, board: &Board, meter: &mut Meter) {
        let delegate = match request.threads > 1 && self.direct_ticks > DELEGATE_SLICE.get(meter.tuning).0 {
            true => self.find_delegate_alongside(analysis, request, board, meter),
            false => self.find_delegate(analysis, request, board, meter),
        };
        let Some(delegate) = delegate else { return };
        self.delegate = Some(delegate);
        self.begin_delegate(request, meter);
        if self.delegate.is_some() {
            (self.direct_ticks, self.delegate_ticks, self.analysed.uneven) = (0, 0, None);
        }
    }

    fn begin_delegate(&mut self, request: &Request, meter: &mut Meter) {
        let (request, is_allowed) =
            (Request { assumptions: &self.assumptions, ..*request }, self.may_delegate(request));
        if self.delegate.as_mut().is_some_and(|delegate| !(is_allowed && delegate.begin(&request, meter))) {
            if self.has_lasting_delegate() {
                self.analysed = Analysed::default();
            }
            self.dismiss();
        }
    }

    /// The latest assignment of a delegate that serves later calls, and so keeps it in place of the strategies.
    fn delegated_model(&self) -> Option<&Assignment> {
        self.delegate.as_ref()?.model()
    }

    fn has_lasting_delegate(&self) -> bool {
        self.delegated_model().is_some()
    }

    fn run_direct(&mut self, ticks: u64, request: &Request, board: &Board, meter: &mut Meter) {
        let start = meter.ticks();
        meter.with_budget(ticks.min(meter.ticks_left()), |meter| self.direct.run(request, board, meter));
        meter.spend(1);
        self.direct_ticks += meter.ticks() - start;
        self.analysed.ticks += meter.ticks() - start;
        self.was_direct = true;
    }

    fn run_delegate(&mut self, ticks: u64, request: &Request, board: &Board, meter: &mut Meter) {
        let Some(delegate) = &mut self.delegate else { return };
        if request.room().is_some_and(|room| delegate.memory() + self.direct.memory() >= room) {
            return meter.stop();
        }
        let (name, request) = (delegate.name(), Request { assumptions: &self.assumptions, ..*request });
        let start = meter.ticks();
        board.crediting(name, meter, |meter| {
            meter.with_budget(ticks.min(meter.ticks_left()), |meter| delegate.run(&request, board.signed(name), meter));
            meter.spend(1);
        });
        self.delegate_ticks += meter.ticks() - start;
        self.was_direct = false;
    }
}

impl Calls for Level {
    fn begin(&mut self, request: &Request, board: &Board, meter: &mut Meter) {
        let (formula, kept) = (request.formula, board.signed("kept"));
        request.assumptions.clone_into(&mut self.assumptions);
        self.assumptions.sort_unstable();
        self.assumptions.dedup();
        (self.direct_ticks, self.delegate_ticks, self.was_direct) = (0, 0, false);
        self.has_sought_symmetry = false;
        board.open(request.cost_limit.clamp(0, formula.costs().total() + 1));
        board.set_takes_notes(request.takes_notes);
        self.bounds.discount(request.cost_decrease);
        self.bounds.recall(&self.assumptions, kept);
        kept.raise_lower(request.lower);
        board.mark_lower_as_kept();
        if let Some(opposites) = self.assumptions.windows(2).find(|pair| pair[0] == !pair[1]) {
            kept.refute(opposites.to_vec());
        }
        if self.analysed.size == 0 {
            self.analysed.size = formula.size();
        } else if formula.size() > 2 * self.analysed.size {
            self.analysed = Analysed { size: formula.size(), ..Analysed::default() };
        }

        self.begin_delegate(request, meter);
        self.direct.offer_recent(request, board, meter);
        self.direct.offer_hints(request, self.delegated_model(), board, meter);
        meter.stats.solves_without_search += u64::from(board.is_closed());
    }

    fn run(&mut self, request: &Request, board: &Board, meter: &mut Meter) {
        while !board.is_closed() && meter.has_budget() {
            if let Some(delegate) = &self.delegate {
                // Equal parts are symmetric, but splitting them gains far more than ordering them.
                if delegate.model().is_none()
                    && let Some((look, 0)) = self.next_look(request, self.analysed.ticks + self.delegate_ticks)
                {
                    self.analyse(look, request, board, meter);
                    continue;
                }
                let (shortest, longest) = DELEGATE_SLICE.get(meter.tuning);
                let (slice, share) = ((self.delegate_ticks / 6).clamp(shortest, longest), delegate.rival_share());
                match (share * self.delegate_ticks as f64) as u64 > self.direct_ticks + shortest {
                    true => self.run_direct(slice, request, board, meter),
                    false => self.run_delegate(slice, request, board, meter),
                }
                continue;
            }
            match self.next_analysis(request, board) {
                Some((analysis, 0)) => self.analyse(analysis, request, board, meter),
                next => self.run_direct(next.map_or(u64::MAX, |next| next.1), request, board, meter),
            }
        }
    }

    fn end(&mut self, request: &Request, board: &Board) {
        // Whichever of the two ends a call takes the later ones.
        if board.is_closed() && self.was_direct {
            self.delegate = None;
        }
        self.direct.end(request, board, !self.has_lasting_delegate());
        if self.has_lasting_delegate() {
            self.direct.drop_models();
            if board.is_closed() {
                self.direct.drop_strategies();
            }
        }
        self.bounds.record(self.assumptions.clone(), board);
    }

    fn sibling(&self) -> Box<dyn Calls> {
        self.at_depth(self.depth, self.analysed.looks)
    }

    fn memory(&self) -> usize {
        let uneven = self.analysed.uneven.as_ref().map_or(0, |parts| parts.memory());
        self.direct.memory() + uneven + self.delegate.as_ref().map_or(0, |delegate| delegate.memory())
    }
}
