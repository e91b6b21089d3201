//! Branch and cut (Padberg and Rinaldi 1991), for problems whose LP relaxation sees more than cores do. Each bound is
//! confirmed in integers (see [`exact`]).
//!
//! The first call goes straight to a [`Job`], whose reductions use the assumptions, the upper bound and dominance, and
//! so serve that call only. From the second call on, the strategy also keeps a program that follows from the formula
//! alone. Each call solves that program's LP from the kept basis, adds to its cuts, and hands a copy to its job.

mod constraint;
mod cuts;
mod exact;
mod job;
mod knapsack;
mod parameters;
mod relaxation;
mod search;
#[cfg(test)]
mod tests;
mod tree;

use crate::presolve::program::loader::Loader;
use crate::presolve::program::{Program, constant};
use crate::presolve::{Preserve, Presolver, Progress};
use job::Job;
use parameters::*;
use search::{Exit, Role, Search};

use crate::meter::Meter;
use crate::model::Var;
use crate::options::{Algorithm, Techniques};
use crate::strategy::{Descriptor, Features, Needs, Outlook, Strategy, Task};

pub const STRATEGY: Descriptor = Descriptor {
    is_chosen: |options| options.algorithm == Algorithm::BranchAndCut,
    needs: Needs::RELOAD.union(Needs::PINS),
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
    Resting(Program),
    Presolving(Box<Presolver>),
    Solving(Box<Search>),
}

impl Default for Kept {
    fn default() -> Self {
        Self::Resting(Program::default())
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
    /// Whether `kept` and `job` still belong to an earlier call.
    is_stale: bool,
    job: Option<Job>,
}

impl BranchAndCut {
    fn forget(&mut self) {
        (self.kept, self.loader, self.presolved_size) = (Kept::default(), Loader::default(), None);
    }

    /// Brings the kept program one stage nearer to this call's job.
    fn prepare(&mut self, task: &Task, meter: &mut Meter) {
        let assumed =
            |program: &Program| task.assumptions.iter().map(|&lit| program.mapping.of(lit)).collect::<Vec<_>>();
        match &mut self.kept {
            Kept::Resting(program) => {
                if !self.loader.catch_up(program, task.formula, meter) {
                    return;
                }
                let (assumptions, program) = (assumed(program), std::mem::take(program));
                if !std::mem::replace(&mut self.is_repeated, true) {
                    self.job = Some(Job::new(program, assumptions, Role::Main));
                    self.forget();
                } else if self.presolved_size.is_none_or(|size| task.formula.size() > size + size / 2) {
                    self.presolved_size = Some(task.formula.size());
                    self.kept = Kept::Presolving(Box::new(Presolver::new(program, [], Preserve::AllSolutions, 100)));
                } else if let Some(mut search) = Search::new(program, Role::Kept, 0, meter) {
                    search.assume(assumptions);
                    self.kept = Kept::Solving(Box::new(search));
                } else {
                    self.forget();
                }
            }
            Kept::Presolving(presolver) => match presolver.run(0, meter) {
                Progress::Paused => {}
                Progress::Infeasible => task.board.refute(Vec::new()),
                Progress::Lost => self.forget(),
                Progress::Done => {
                    for (index, &image) in (0..).zip(&presolver.program.mapping.0) {
                        constant(image).into_iter().for_each(|value| task.board.share(&[Var(index).lit(value)]));
                    }
                    self.kept = Kept::Resting(std::mem::take(&mut presolver.program));
                }
            },
            Kept::Solving(search) => match search.run(task, meter) {
                Exit::Paused => {}
                Exit::Finished => task.board.close(),
                Exit::Restart | Exit::SubMip => {
                    self.job = Some(Job::new(search.export(meter), search.fixed().iter().copied(), Role::Main))
                }
            },
        }
    }
}

impl Strategy for BranchAndCut {
    fn begin(&mut self, _: &Task, _: &mut Meter) {
        self.is_stale = true;
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if std::mem::take(&mut self.is_stale) {
            self.job = None;
            if let Kept::Solving(search) = &self.kept {
                self.kept = Kept::Resting(search.export(meter));
            }
        }
        while !task.board.is_closed() {
            match &mut self.job {
                Some(job) => {
                    if job.run(task, meter) {
                        task.board.close();
                    }
                }
                None => self.prepare(task, meter),
            }
            if !meter.has_budget() {
                break;
            }
        }
        match (&self.job, &self.kept) {
            (Some(job), _) => job.search().map_or(Outlook::Open, |search| search.outlook(task)),
            (None, Kept::Solving(search)) => search.outlook(task),
            (None, _) => Outlook::Open,
        }
    }

    fn memory(&self) -> usize {
        let kept = match &self.kept {
            Kept::Resting(program) => program.memory(),
            Kept::Presolving(presolver) => presolver.memory(),
            Kept::Solving(search) => search.memory(),
        };
        kept + self.job.as_ref().map_or(0, Job::memory)
    }
}
