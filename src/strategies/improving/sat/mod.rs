//! Looks for any model, or a refutation. Without costs that is the whole search. On several threads it is a portfolio
//! of differently tuned oracles that exchange short clauses (Hamadi, Jabbour and Sais 2009).

mod parameters;
#[cfg(test)]
mod tests;

use std::sync::{Mutex, PoisonError};

use parameters::*;

use crate::meter::Meter;
use crate::model::Lit;
use crate::options::{Options, OracleKind};
use crate::oracle::{Answer, Cadical, Engine, Learning, Oracle, Workload};
use crate::strategy::{Descriptor, Mirror, Outlook, Strategy, Task, in_parallel};

pub const STRATEGY: Descriptor = Descriptor {
    parameters: PARAMETERS,
    ..Descriptor::new(
        "sat",
        |call| (!call.has_costs && call.allows_cadical).then_some(SHARE),
        |_| Box::new(Sat::default()),
    )
};

#[derive(Default)]
pub struct Sat {
    workers: Vec<Worker>,
    /// The ticks of this call on one thread.
    spent: u64,
}

struct Worker {
    mirror: Mirror,
    has_hints: bool,
}

impl Worker {
    /// CaDiCaL alternates between two modes. Two threads take one each, and further ones vary the engine and the seed.
    fn new(index: usize, task: &Task) -> Self {
        let options = &Options { seed: task.options.seed.wrapping_add(index as u64), ..task.options.clone() };
        let oracle: Box<dyn Oracle> = match index % 4 {
            0 if task.threads > 1 => Box::new(Cadical::new(Workload::Refutation, options)),
            1 => Box::new(Cadical::new(Workload::Satisfaction, options)),
            2 if options.oracle == OracleKind::Auto => Box::new(Engine::new(Learning::Adaptive, options)),
            _ => Box::new(Cadical::new(Workload::Decision, options)),
        };
        Self { mirror: Mirror::new(oracle), has_hints: false }
    }

    fn work(&mut self, task: &Task, meter: &mut Meter) {
        if !self.mirror.update(task, meter) {
            return;
        }
        if !std::mem::replace(&mut self.has_hints, true) {
            self.mirror.prefer(task.hints.iter().copied());
        }
        let assumptions: Vec<Lit> = task.assumptions.iter().map(|&lit| self.mirror.inward(lit)).collect();
        match self.mirror.solve(&assumptions, task, meter) {
            Answer::Unknown => {}
            Answer::Unsatisfiable => self.mirror.refute(task),
            Answer::Satisfiable => _ = self.mirror.offer(task, meter),
        }
    }
}

impl Sat {
    fn add_workers(&mut self, count: usize, task: &Task) {
        self.workers.extend((self.workers.len()..count).map(|index| Worker::new(index, task)));
    }

    fn run_portfolio(&mut self, task: &Task, meter: &mut Meter) {
        self.add_workers(task.threads, task);
        let idle = Mutex::new(self.workers.iter_mut());
        let work = |meter: &mut Meter| {
            let Some(worker) = idle.lock().unwrap_or_else(PoisonError::into_inner).next() else { return };
            while !is_answered(task) && meter.has_budget() {
                let ticks = EXCHANGE_INTERVAL.get(meter.tuning).min(meter.ticks_left());
                meter.with_budget(ticks, |meter| worker.work(task, meter));
            }
        };
        in_parallel(task.threads, meter, || is_answered(task), work);
    }
}

fn is_answered(task: &Task) -> bool {
    task.board.is_closed() || task.board.best().is_some()
}

impl Strategy for Sat {
    fn begin(&mut self, _: &Task, _: &mut Meter) {
        self.spent = 0;
        self.workers.iter_mut().for_each(|worker| worker.has_hints = false);
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        let effort = SOLO_EFFORT.get(meter.tuning);
        let solo = if task.threads > 1 { effort.0 + effort.1 * task.formula.size() as u64 } else { u64::MAX };
        if self.spent < solo && !is_answered(task) {
            self.add_workers(1, task);
            let (start, ticks) = (meter.ticks(), meter.ticks_left().min(solo - self.spent));
            meter.with_budget(ticks, |meter| self.workers[0].work(task, meter));
            self.spent += meter.ticks() - start;
        }
        if self.spent >= solo && !is_answered(task) && meter.has_budget() {
            self.run_portfolio(task, meter);
        }
        if is_answered(task) { Outlook::Exhausted } else { Outlook::Open }
    }

    fn memory(&self) -> usize {
        self.workers.iter().map(|worker| worker.mirror.memory()).sum()
    }
}
