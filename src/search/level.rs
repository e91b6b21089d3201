//! The search on one formula. It starts from what is kept, and works on the formula directly until that is found to fall
//! into parts, to shrink under presolve or to be symmetric. From then on a delegate solves it through subproblems, each
//! on a level below.

use super::Digest;
use super::analysis::{Analysis, Analyst};
use super::bounds::BoundCache;
use super::direct::Direct;
use super::parameters::{DELEGATE_SLICE, INVESTED_TICK_RARITY};
use super::request::{Calls, Delegate, Request};
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit};
use crate::strategy::cores::CountedCore;
use crate::strategy::{Board, Descriptor, alongside};

pub struct Level {
    bounds: BoundCache,
    direct: Direct,
    delegate: Option<Box<dyn Delegate>>,
    analyst: Analyst,
    /// Of this call: its assumptions, sorted; the ticks of the strategies and of the delegate; and whether the strategies
    /// had the last turn.
    assumptions: Vec<Lit>,
    direct_ticks: u64,
    delegate_ticks: u64,
    was_direct: bool,
}

impl Level {
    pub fn new(strategies: &'static [Descriptor], depth: usize) -> Self {
        Self::with(Analyst::new(strategies, |analyst, cores| Box::new(Self::with(analyst, cores)), depth), Vec::new())
    }

    /// The cores must hold for the formula.
    fn with(analyst: Analyst, cores: Vec<CountedCore>) -> Self {
        let (bounds, delegate, assumptions, direct_ticks, delegate_ticks, was_direct) = Default::default();
        let mut direct = Direct::new(analyst.strategies);
        direct.inherit(cores);
        Self { bounds, direct, delegate, analyst, assumptions, direct_ticks, delegate_ticks, was_direct }
    }

    pub fn strategies(&self) -> &'static [Descriptor] {
        self.analyst.strategies
    }

    /// Drops all that was set up for other options. Models, bounds and facts stay.
    pub fn reset(&mut self) {
        self.dismiss();
        self.direct.drop_strategies();
        self.analyst.forget();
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

    fn dismiss(&mut self) {
        self.delegated_model().cloned().into_iter().for_each(|model| self.direct.adopt(model.into()));
        self.delegate = None;
    }

    fn analyse(&mut self, analysis: Analysis, request: &Request, board: &Board, meter: &mut Meter) {
        let (analyst, direct, slice) = (&mut self.analyst, &mut self.direct, DELEGATE_SLICE.get(meter.tuning).0);
        let sorted = Request { assumptions: &self.assumptions, ..*request };
        let delegate = if request.threads > 1 && self.direct_ticks > slice {
            // An analysis takes one thread, so the strategies go on with the others, and may end the call meanwhile.
            let cores = if let Analysis::Symmetry = analysis { direct.cores() } else { Vec::new() };
            let others = Request { threads: request.threads - 1, ..*request };
            let delegate = alongside(
                meter,
                || board.is_closed(),
                |meter| analyst.find_delegate(analysis, &|| cores.clone(), &sorted, board, meter),
                |meter| _ = meter.with_budget(slice, |meter| direct.run(&others, board, meter)),
            );
            delegate.filter(|_| !board.is_closed())
        } else {
            analyst.find_delegate(analysis, &|| direct.cores(), &sorted, board, meter)
        };
        let Some(delegate) = delegate else { return };
        self.delegate = Some(delegate);
        self.begin_delegate(request, meter);
        if self.delegate.is_some() {
            (self.direct_ticks, self.delegate_ticks) = (0, 0);
            self.analyst.forget_uneven_split();
        }
    }

    fn begin_delegate(&mut self, request: &Request, meter: &mut Meter) {
        let (request, is_allowed) =
            (Request { assumptions: &self.assumptions, ..*request }, self.analyst.may_delegate(request));
        if self.delegate.as_mut().is_some_and(|delegate| !(is_allowed && delegate.begin(&request, meter))) {
            if self.has_lasting_delegate() {
                self.analyst.forget();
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
        let invested = meter.with_budget(ticks.min(meter.ticks_left()), |meter| self.direct.run(request, board, meter));
        meter.spend(1);
        let invested = invested.min(meter.ticks() - start);
        let ticks = meter.ticks() - start - invested + invested / INVESTED_TICK_RARITY;
        self.direct_ticks += ticks;
        self.analyst.count(ticks);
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
        board.open(request.cost_limit.clamp(0, formula.costs().total() + 1));
        board.set_takes_notes(request.takes_notes);
        self.bounds.discount(request.cost_decrease);
        self.bounds.recall(&self.assumptions, kept);
        kept.raise_lower(request.lower);
        board.mark_lower_as_kept();
        if let Some(opposites) = self.assumptions.windows(2).find(|pair| pair[0] == !pair[1]) {
            kept.refute(opposites.to_vec());
        }

        self.analyst.begin_call(formula);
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
                    && let Some((look, 0)) = self.analyst.next_look(request, self.delegate_ticks)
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
            match self.analyst.next(request, board, self.direct_ticks) {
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
        Box::new(Self::with(self.analyst.sibling(), Vec::new()))
    }

    fn memory(&self) -> usize {
        self.direct.memory() + self.analyst.memory() + self.delegate.as_ref().map_or(0, |delegate| delegate.memory())
    }
}
