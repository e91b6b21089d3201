//! Branch and cut (Padberg and Rinaldi 1991), for problems whose LP relaxation sees more than cores do. Each bound is
//! confirmed in integers (see [`exact`]).
//!
//! The first call goes straight to a [`Job`], whose reductions use the assumptions, the upper bound and dominance, and
//! so serve that call only. From the second call on, the strategy also keeps a search whose program follows from the
//! formula alone. Each call starts there, and hands a copy to a job if it turns out hard.

mod constraint;
mod cuts;
mod exact;
mod job;
mod knapsack;
mod parameters;
mod relaxation;
mod search;
mod team;
#[cfg(test)]
mod tests;
mod tree;

use job::Job;
use parameters::*;
use search::{Exit, Role, Search};
use team::Team;

use super::premises::Premises;
use crate::meter::Meter;
use crate::model::Var;
use crate::options::{Algorithm, Techniques};
use crate::presolve::program::loader::Loader;
use crate::presolve::program::{Program, clique_cover, constant};
use crate::presolve::{Preserve, Presolver, Progress};
use crate::strategy::{Descriptor, Features, Outlook, Strategy, Task};

pub const STRATEGY: Descriptor = Descriptor {
    is_chosen: |options| options.algorithm == Algorithm::BranchAndCut,
    parameters: PARAMETERS,
    ..Descriptor::new("branch-and-cut", share, |_| Box::new(BranchAndCut::default()))
};

fn share(call: &Features) -> Option<f64> {
    let share = match (call.has_rows, call.is_structural) {
        (true, _) => SHARES[0],
        (false, true) => SHARES[2],
        (false, false) => SHARES[1],
    };
    let fits = call.formula.size() <= LARGEST_SHARED_FORMULA;
    (call.allows_native && fits && call.options.uses(Techniques::LP)).then_some(share)
}

/// What follows from the formula alone, in whatever form the last work on it left it.
enum Kept {
    Loading(Program),
    Presolving(Box<Presolver>),
    /// A search between two calls.
    Waiting(Box<Search>),
    Solving(Box<Search>),
}

impl Default for Kept {
    fn default() -> Self {
        Self::Loading(Program::default())
    }
}

#[derive(Default)]
pub struct BranchAndCut {
    kept: Kept,
    loader: Loader,
    /// The size of the formula when the kept program was last presolved.
    presolved_size: Option<usize>,
    /// Whether an earlier call got as far as a job.
    is_repeated: bool,
    /// Calls in a row in which the kept search handed over to a job.
    handovers: u32,
    /// What the searches rest on, and whether the current call has other ones.
    premises: Option<Premises>,
    is_stale: bool,
    team: Option<Team>,
}

impl BranchAndCut {
    fn forget(&mut self) -> Kept {
        (self.loader, self.presolved_size) = (Loader::default(), None);
        Kept::default()
    }

    fn needs_presolve(&self, task: &Task) -> bool {
        self.presolved_size.is_none_or(|size| task.formula.size() > size + size / 2)
    }

    /// Goes on with a program that has all of the formula.
    fn after_loading(&mut self, mut program: Program, task: &Task, meter: &mut Meter) -> Kept {
        if self.presolved_size.is_none() && program.rows.len() > DENSE_ROWS.get(meter.tuning) * program.columns.len() {
            clique_cover::reduce(&mut program, meter);
        }
        if !std::mem::replace(&mut self.is_repeated, true) {
            let assumptions: Vec<_> = task.assumptions.iter().map(|&lit| program.mapping.of(lit)).collect();
            self.team = Some(Team::new(Job::new(program, assumptions, Role::Main)));
            self.forget()
        } else if self.needs_presolve(task) {
            self.presolved_size = Some(task.formula.size());
            Kept::Presolving(Box::new(Presolver::new(program, [], Preserve::AllSolutions, 100)))
        } else {
            Search::new(program, Role::Kept, 0, meter)
                .map_or_else(|| self.forget(), |search| Kept::Waiting(Box::new(search)))
        }
    }

    /// Brings the kept program one stage further.
    fn advance(&mut self, kept: Kept, task: &Task, meter: &mut Meter) -> Kept {
        match kept {
            Kept::Loading(mut program) => match self.loader.catch_up(&mut program, task.formula, meter) {
                true => self.after_loading(program, task, meter),
                false => Kept::Loading(program),
            },
            Kept::Presolving(mut presolver) => match presolver.run(0, meter) {
                Progress::Paused => Kept::Presolving(presolver),
                Progress::Infeasible => {
                    task.board.refute(Vec::new());
                    Kept::Presolving(presolver)
                }
                Progress::Lost => self.forget(),
                Progress::Done => {
                    for (index, &image) in (0..).zip(&presolver.program.mapping.0) {
                        constant(image).into_iter().for_each(|value| task.board.share(&[Var(index).lit(value)]));
                    }
                    Kept::Loading(presolver.program)
                }
            },
            Kept::Waiting(search) if self.needs_presolve(task) => Kept::Loading(search.export(meter)),
            Kept::Waiting(mut search) => {
                if !search.catch_up(&mut self.loader, task.formula, meter) {
                    return Kept::Waiting(search);
                }
                search.begin_call(task.assumptions, self.handovers.is_multiple_of(KEPT_RETRY));
                Kept::Solving(search)
            }
            Kept::Solving(mut search) => {
                match search.run(task, meter) {
                    Exit::Paused => {}
                    Exit::Finished => {
                        self.handovers = 0;
                        task.board.close();
                    }
                    Exit::Restart | Exit::SubMip => {
                        let job = Job::new(search.export(meter), search.fixed().iter().copied(), Role::Main);
                        (self.team, self.handovers) = (Some(Team::new(job)), self.handovers.wrapping_add(1));
                    }
                }
                Kept::Solving(search)
            }
        }
    }

    fn end_last_call(&mut self, meter: &mut Meter) {
        let team = self.team.take();
        self.kept = match std::mem::take(&mut self.kept) {
            Kept::Solving(mut search) => {
                team.iter().flat_map(|team| team.job.search()).for_each(|other| search.learn_from(other));
                Kept::Waiting(Box::new(search.end_call(meter)))
            }
            kept => kept,
        };
    }
}

impl Strategy for BranchAndCut {
    fn begin(&mut self, task: &Task, _: &mut Meter) {
        let is_lost = self.team.as_ref().is_some_and(|team| team.job.is_lost());
        if is_lost || !self.premises.as_ref().is_some_and(|premises| premises.hold_in(task)) {
            (self.premises, self.is_stale) = (Some(Premises::of(task)), true);
        }
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if std::mem::take(&mut self.is_stale) {
            self.end_last_call(meter);
        }
        while !task.board.is_closed() {
            match self.team.as_mut().map(|team| team.run(task, meter)) {
                Some(true) => task.board.close(),
                Some(false) => {}
                None => {
                    let kept = std::mem::take(&mut self.kept);
                    self.kept = self.advance(kept, task, meter);
                }
            }
            if !meter.has_budget() {
                break;
            }
        }
        self.premises.iter_mut().for_each(|premises| premises.follow(task));
        match (&self.team, &self.kept) {
            (Some(team), _) => team.job.search().map_or(Outlook::Open, |search| search.outlook(task)),
            (None, Kept::Solving(search)) => search.outlook(task),
            (None, _) => Outlook::Open,
        }
    }

    fn memory(&self) -> usize {
        let kept = match &self.kept {
            Kept::Loading(program) => program.memory(),
            Kept::Presolving(presolver) => presolver.memory(),
            Kept::Waiting(search) | Kept::Solving(search) => search.memory(),
        };
        kept + self.team.as_ref().map_or(0, Team::memory)
    }
}
