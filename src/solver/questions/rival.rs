//! Lets a decision diagram race the solves of a front. It gets what those have taken, or look set to take.

use super::inquiry::Inquiry;
use super::workspace::{Sum, Workspace};
use crate::diagram::Diagram;
use crate::diagram::parameters::{SETUP_RARITY, SOLVE_OVERHEAD, SOLVES_AHEAD};
use crate::error::{Error, Result};
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Lowering};
use crate::options::Algorithm;
use crate::solver::{Model, Solver};

enum State {
    Waiting,
    /// With a lowering of its own, since the solver's has the bounds of its gaps and may be renumbered.
    Sweeping(Box<(Diagram, Lowering)>),
    Unfit,
}

pub struct Rival {
    state: State,
    /// The most that a point costs in each goal.
    limits: [i64; 2],
    /// The most points that the front can have.
    most_points: u64,
    setup_ticks: u64,
    solve_overhead: u64,
    ticks: u64,
}

impl Rival {
    /// The solver has found the two ends of the front, whose costs fit a machine word. A chosen algorithm has no rival.
    pub fn new(solver: &Solver, left: [Cost; 2], right: [Cost; 2]) -> Option<Self> {
        let (formula, options) = (solver.lowering.formula(), &solver.options);
        (options.algorithm == Algorithm::Auto).then(|| Self {
            state: State::Waiting,
            limits: [right[0] as i64, left[1] as i64],
            most_points: (right[0] - left[0]).min(left[1] - right[1]) as u64 + 1,
            setup_ticks: Diagram::setup_ticks(formula, options.tuning),
            solve_overhead: SOLVE_OVERHEAD.0 + SOLVE_OVERHEAD.1 * formula.size() as u64,
            ticks: 0,
        })
    }

    /// Takes a turn between two solves, while the solver has no scope. If that completes the front, returns what `read`
    /// makes of a model for each point. It is for `read` to check the user's constraints.
    pub fn run<T>(
        &mut self,
        Workspace { solver, copied, .. }: &Workspace,
        sums: &[Sum; 2],
        points_found: usize,
        inquiry: &mut Inquiry,
        read: impl Fn(Model) -> Result<T>,
    ) -> Result<Option<Vec<T>>> {
        let solves = inquiry.solves().max(1);
        let searched = inquiry.ticks() - self.ticks + solves * self.solve_overhead;
        let ahead = self.most_points.saturating_sub(points_found as u64).min(SOLVES_AHEAD);
        let horizon = searched + searched / solves * ahead;
        if matches!(self.state, State::Unfit) || horizon / SETUP_RARITY < self.setup_ticks {
            return Ok(None);
        }
        let start = inquiry.ticks();
        let front = inquiry.metered("diagram", |meter| self.sweep(solver, sums, horizon, meter));
        self.ticks += inquiry.ticks() - start;
        let (Some(front), State::Sweeping(parts)) = (front, &self.state) else { return Ok(None) };
        let check = |assignment| {
            let model = Model { variables: parts.1.variables(), assignment };
            let is_model = solver.problem.holds_since(*copied, |literal| model.value(literal));
            if is_model { read(model) } else { Err(Error::Internal("a point violates a hard constraint".into())) }
        };
        front.iter().map(check).collect::<Result<_>>().map(Some)
    }

    fn sweep(&mut self, solver: &Solver, sums: &[Sum; 2], horizon: u64, meter: &mut Meter) -> Option<Vec<Assignment>> {
        if let State::Waiting = self.state {
            self.state = self.set_up(solver, sums, meter).map_or(State::Unfit, |parts| State::Sweeping(parts.into()));
        }
        let State::Sweeping(parts) = &mut self.state else { return None };
        let (options, held) = (&solver.options, solver.problem.memory() + solver.lowering.memory());
        let limit = options.memory_limit.map_or(u64::MAX, |limit| limit.saturating_mul(1 << 20));
        let room = usize::try_from(limit).unwrap_or(usize::MAX).saturating_sub(3 * held);
        meter.with_budget(horizon.saturating_sub(self.ticks), |meter| parts.0.run(horizon, room, meter))
    }

    fn set_up(&self, solver: &Solver, sums: &[Sum; 2], meter: &mut Meter) -> Option<(Diagram, Lowering)> {
        solver.problem.admits_copy().ok()?;
        let mut problem = solver.problem.hard_part();
        let mut lowering = Lowering::new(&mut problem);
        lowering.update(&mut problem, meter).then_some(())?;
        let lower = |sum: &Sum| sum.terms.iter().map(|&(cost, literal)| (lowering.lit(literal), cost as i64)).collect();
        let objectives = sums.each_ref().map(lower);
        Some((Diagram::new(lowering.formula(), &objectives, self.limits, meter)?, lowering))
    }
}
