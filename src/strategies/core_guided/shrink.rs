//! Makes a core smaller, by leaving out one assumption at a time under a budget.

use rustc_hash::FxHashSet;

use crate::meter::Meter;
use crate::model::Lit;
use crate::oracle::Answer;
use crate::strategy::{Mirror, Task};

/// How hard to try.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The ticks for each query; with none, only propagation is used.
    pub query: Option<u64>,
    pub total: u64,
}

/// Shrinks `candidates`, which with `fixed` are a core, and returns the new core, with what it needs of `fixed`. The
/// last candidates are the first to go. `fixed` must include the task's assumptions, so that models can be offered.
pub fn shrink(
    mut core: Vec<Lit>,
    fixed: &[Lit],
    mut candidates: Vec<Lit>,
    effort: Effort,
    mirror: &mut Mirror,
    task: &Task,
    meter: &mut Meter,
) -> Vec<Lit> {
    let end = meter.ticks() + effort.total;
    let mut needed: Vec<Lit> = Vec::new();
    while let Some(lit) = candidates.pop() {
        if meter.ticks() >= end || meter.is_stopped() || task.board.is_closed() || candidates.len() + needed.len() == 0
        {
            break;
        }
        let assumptions = [fixed, &candidates, &needed].concat();
        meter.spend(10 + assumptions.len() as u64 / 4);
        match refute(&assumptions, effort.query, mirror, task, meter) {
            Some(smaller) => {
                let members: FxHashSet<Lit> = smaller.iter().copied().collect();
                candidates.retain(|lit| members.contains(lit));
                needed.retain(|lit| members.contains(lit));
                core = smaller;
            }
            None => needed.push(lit),
        }
    }
    core
}

/// A core among the assumptions, if one is found within the ticks, or without any by propagation alone.
pub fn refute(
    assumptions: &[Lit],
    ticks: Option<u64>,
    mirror: &mut Mirror,
    task: &Task,
    meter: &mut Meter,
) -> Option<Vec<Lit>> {
    let Some(ticks) = ticks else {
        return mirror.oracle.sweep(assumptions, &|_| 1, meter).into_iter().min_by_key(Vec::len);
    };
    let answer = meter.with_budget(ticks, |meter| mirror.solve(assumptions, task, meter));
    match answer {
        Answer::Unsatisfiable => return Some(mirror.oracle.core().to_vec()),
        Answer::Satisfiable => _ = mirror.offer(task, meter),
        Answer::Unknown => {}
    }
    None
}
