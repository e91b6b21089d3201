//! Solves one program: presolves it, searches it, and starts again whenever the search has fixed much of it.

use super::search::{Exit, Role, Search};
use crate::meter::Meter;
use crate::model::Lit;
use crate::presolve::program::Program;
use crate::presolve::{Preserve, Presolver, Progress};
use crate::strategy::Task;

enum Stage {
    Presolve(Box<Presolver>),
    Search(Box<Search>),
    /// The solve was stopped while one stage was being turned into the next.
    Lost,
}

pub struct Job {
    stage: Stage,
    role: Role,
    restarts: u32,
    nested: Option<Box<Nested>>,
}

/// A sub-MIP that the search waits for.
struct Nested {
    job: Job,
    spent: u64,
    budget: u64,
}

impl Nested {
    /// Once it is over, returns whether it was searched to the end.
    fn run(&mut self, task: &Task, meter: &mut Meter) -> Option<bool> {
        let (start, ticks) = (meter.ticks(), (self.budget - self.spent).min(meter.ticks_left()));
        let is_finished = meter.with_budget(ticks, |meter| self.job.run(task, meter));
        self.spent += meter.ticks() - start;
        (is_finished || self.spent >= self.budget).then_some(is_finished)
    }
}

impl Job {
    pub fn new(program: Program, fixed: impl IntoIterator<Item = Lit>, role: Role) -> Self {
        let effort = if role == Role::Neighbourhood { 30 } else { 100 };
        let presolver = Presolver::new(program, fixed, Preserve::AnOptimum, effort);
        Self { stage: Stage::Presolve(Box::new(presolver)), role, restarts: 0, nested: None }
    }

    /// Returns whether the program is known to have no solution below the board's upper bound.
    pub fn run(&mut self, task: &Task, meter: &mut Meter) -> bool {
        loop {
            match &mut self.stage {
                Stage::Lost => meter.stop(),
                Stage::Presolve(presolver) => match presolver.run(task.board.upper(), meter) {
                    Progress::Paused => return false,
                    Progress::Infeasible => return true,
                    Progress::Lost => self.stage = Stage::Lost,
                    Progress::Done => {
                        let search =
                            Search::new(std::mem::take(&mut presolver.program), self.role, self.restarts, meter);
                        self.stage = search.map_or(Stage::Lost, |search| Stage::Search(Box::new(search)));
                    }
                },
                Stage::Search(search) if self.nested.is_some() => {
                    let outcome =
                        self.nested.as_mut().and_then(|nested| Some((nested.run(task, meter)?, nested.spent)));
                    if let Some((is_finished, ticks)) = outcome {
                        search.conclude_sub_mip(ticks, is_finished, task);
                        self.nested = None;
                    }
                }
                Stage::Search(search) => match search.run(task, meter) {
                    Exit::SubMip => {
                        self.nested = search.take_sub_mip().map(|sub_mip| {
                            let job = Self::new(sub_mip.program, sub_mip.fixed, Role::Neighbourhood);
                            Box::new(Nested { job, spent: 0, budget: sub_mip.ticks })
                        });
                    }
                    Exit::Paused => return false,
                    Exit::Finished => return true,
                    Exit::Restart => {
                        let next = Self::new(search.export(meter), search.fixed().iter().copied(), self.role);
                        *self = Self { restarts: self.restarts + 1, ..next };
                    }
                },
            }
            if !meter.has_budget() {
                return false;
            }
        }
    }

    pub fn search(&self) -> Option<&Search> {
        if let Stage::Search(search) = &self.stage { Some(search) } else { None }
    }

    pub fn search_mut(&mut self) -> Option<&mut Search> {
        if let Stage::Search(search) = &mut self.stage { Some(search) } else { None }
    }

    pub fn restarts(&self) -> u32 {
        self.restarts
    }

    /// Whether a stop has left it unusable.
    pub fn is_lost(&self) -> bool {
        matches!(self.stage, Stage::Lost) || self.nested.as_ref().is_some_and(|nested| nested.job.is_lost())
    }

    pub fn memory(&self) -> usize {
        match &self.stage {
            Stage::Presolve(presolver) => presolver.memory(),
            Stage::Search(search) => search.memory() + self.nested.as_ref().map_or(0, |nested| nested.job.memory()),
            Stage::Lost => 0,
        }
    }
}
