//! MSU3 (Marques-Silva and Planes 2007) for weights: a costly literal is assumed false until it has been in a core,
//! and one bound covers all that have.
//!
//! The bound takes in newly relaxed literals only when no further core is left without them, which keeps its encodings
//! few. With equal weights it rises one weight at a time. Otherwise it rises in doubling strides, up to half the gap,
//! so that the number of queries follows the length of the weights and not their size.

mod bound;
mod parameters;

use bound::Bound;
use indexmap::IndexMap;
use num_integer::Integer;
use parameters::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::Algorithm;
use crate::options::Options;
use crate::oracle::Answer;
use crate::strategy::{Descriptor, Mirror, Outlook, Strategy, Task, new_oracle};

/// `auto` leaves it out, as OLL does all that it does.
pub const STRATEGY: Descriptor = Descriptor {
    is_chosen: |options| options.algorithm == Algorithm::Msu3,
    parameters: PARAMETERS,
    ..Descriptor::new("msu3", |_| None, |options| Box::new(Msu3::new(options)))
};

struct Core {
    members: Vec<Lit>,
    premises: Vec<Lit>,
}

/// The literals that have been in a core, and what is known of them.
#[derive(Default)]
struct Relaxed {
    weights: IndexMap<Lit, Cost, FxBuildHasher>,
    /// Every model pays at least this much for them.
    lower_bound: Cost,
    /// The assumptions that the lower bound rests on.
    premises: FxHashSet<Lit>,
    common_factor: Cost,
    heaviest: Cost,
    cores: u64,
    /// The cores that did not need the bound. No two of them share a member.
    plain_cores: Vec<Core>,
}

impl Relaxed {
    /// Takes in that every model under the premises pays for a member, or else pays `alternative` for the literals
    /// that were relaxed before.
    fn absorb(&mut self, core: Core, alternative: Option<Cost>, task: &Task) {
        let weights = core.members.iter().map(|&lit| task.formula.costs().weight(lit));
        let with_member = weights.clone().min().map(|least| self.lower_bound + least);
        weights.clone().for_each(|weight| self.note(weight));
        self.weights.extend(core.members.iter().copied().zip(weights));
        let proved = with_member.into_iter().chain(alternative).min().unwrap_or(0);
        let shortfall = if self.common_factor > 0 { (-proved).rem_euclid(self.common_factor) } else { 0 };
        self.lower_bound = self.lower_bound.max(proved.saturating_add(shortfall));
        self.premises.extend(&core.premises);
        self.cores += 1;
        if alternative.is_none() {
            self.plain_cores.push(core);
        }
    }

    fn note(&mut self, weight: Cost) {
        (self.common_factor, self.heaviest) = (self.common_factor.gcd(&weight), self.heaviest.max(weight));
    }
}

pub struct Msu3 {
    mirror: Mirror,
    relaxed: Relaxed,
    bound: Option<Bound>,
    /// How many of the relaxed literals the bound covers.
    covered: usize,
    /// How far above the lower bound the next query aims.
    stride: Cost,
    /// Whether the next query asks for any better model, which saves halving a gap that holds none.
    is_probing: bool,
    /// The oracle's bytes that went into the current bound, and into earlier ones.
    bound_size: usize,
    garbage: usize,
    assumed: FxHashSet<Lit>,
    is_new_call: bool,
}

impl Msu3 {
    pub fn new(options: &Options) -> Self {
        Self {
            mirror: Mirror::new(new_oracle(options)),
            relaxed: Relaxed::default(),
            bound: None,
            covered: 0,
            stride: 0,
            is_probing: false,
            bound_size: 0,
            garbage: 0,
            assumed: FxHashSet::default(),
            is_new_call: true,
        }
    }

    /// Keeps everything unless a relaxed weight fell or a premise is gone, and the plain cores even then.
    fn follow_changes(&mut self, task: &Task, meter: &mut Meter) {
        let costs = task.formula.costs();
        (self.assumed, self.stride, self.is_probing) = (task.assumptions.iter().copied().collect(), 0, false);
        meter.spend(4 * self.relaxed.weights.len() as u64);
        let changed = self.relaxed.weights.iter().filter(|&(&lit, &weight)| costs.weight(lit) != weight);
        let changed: Vec<(Lit, Cost)> = changed.map(|(&lit, _)| (lit, costs.weight(lit))).collect();
        let has_fallen = changed.iter().any(|&(lit, weight)| weight < self.relaxed.weights[&lit]);
        if !has_fallen && self.relaxed.premises.is_subset(&self.assumed) {
            meter.stats.cores_kept += self.relaxed.cores;
            if !changed.is_empty() {
                changed.iter().for_each(|term| self.relaxed.note(term.1));
                self.relaxed.weights.extend(changed);
                self.drop_bound();
            }
            return;
        }
        self.drop_bound();
        let old = std::mem::take(&mut self.relaxed);
        for core in old.plain_cores {
            let has_weight = core.members.iter().all(|&lit| costs.weight(lit) > 0);
            if has_weight && core.premises.iter().all(|lit| self.assumed.contains(lit)) {
                self.relaxed.absorb(core, None, task);
            }
        }
        meter.stats.cores_undone += old.cores;
        meter.stats.cores_replayed += self.relaxed.cores;
    }

    fn drop_bound(&mut self) {
        self.bound.take().iter_mut().for_each(|bound| bound.retire(&mut *self.mirror.oracle));
        self.garbage += std::mem::take(&mut self.bound_size);
        self.covered = 0;
    }

    /// The assumptions that keep the covered literals within `target`. `None` if the meter ran out first.
    fn bound_assumptions(&mut self, target: Cost, task: &Task, meter: &mut Meter) -> Option<Vec<Lit>> {
        let terms =
            self.relaxed.weights[..self.covered].iter().map(|(&lit, &weight)| (self.mirror.inward(lit), weight));
        let bound = self.bound.get_or_insert_with(|| Bound::new(terms.collect(), task.options));
        let before = self.mirror.memory();
        let assumptions = bound.at_most(target, &mut *self.mirror.oracle, meter);
        self.bound_size += self.mirror.memory().saturating_sub(before);
        assumptions
    }

    /// Has the next bound cover every relaxed literal.
    fn widen_bound(&mut self, task: &Task, meter: &mut Meter) {
        self.drop_bound();
        self.covered = self.relaxed.weights.len();
        if self.garbage
            > GARBAGE_RATIO * self.mirror.memory().saturating_sub(self.garbage) + GARBAGE_TOLERATED.get(meter.tuning)
        {
            (self.mirror, self.garbage) = (Mirror::new(new_oracle(task.options)), 0);
            meter.stats.rebuilds += 1;
        }
    }

    fn take_core(&mut self, target: Cost, task: &Task, meter: &mut Meter) {
        let (mut core, mut alternative) = (Core { members: Vec::new(), premises: Vec::new() }, None);
        for &lit in self.mirror.oracle.core() {
            match self.mirror.outward(lit) {
                Some(lit) if self.assumed.contains(&lit) => core.premises.push(lit),
                Some(lit) if !self.relaxed.weights.contains_key(&!lit) => core.members.push(!lit),
                _ => alternative = Some(target + 1),
            }
        }
        if core.members.is_empty() && alternative.is_none() {
            return task.board.refute(core.premises);
        }
        if core.members.is_empty() && self.relaxed.heaviest > self.relaxed.common_factor {
            self.stride = self
                .stride
                .saturating_mul(2)
                .max(self.relaxed.common_factor)
                .max(self.relaxed.heaviest / FIRST_STRIDE_DIVISOR);
            self.is_probing = self.stride >= task.board.upper() - target;
        }
        meter.stats.cores_found += 1;
        self.relaxed.absorb(core, alternative, task);
    }
}

impl Strategy for Msu3 {
    fn begin(&mut self, _: &Task, _: &mut Meter) {
        self.is_new_call = true;
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if std::mem::take(&mut self.is_new_call) {
            self.follow_changes(task, meter);
        }
        loop {
            task.board.raise_lower(self.relaxed.lower_bound);
            if task.board.is_closed() || !meter.has_budget() || !self.mirror.update(task, meter) {
                return Outlook::Open;
            }
            let lower = task.board.lower();
            let gap = task.board.upper() - lower - 1;
            let target = lower + if self.is_probing { gap } else { self.stride.min(gap / 2) };
            let Some(bound) = self.bound_assumptions(target, task, meter) else { return Outlook::Open };
            let unrelaxed = task.formula.costs().terms().filter(|term| !self.relaxed.weights.contains_key(&term.0));
            let given = task.assumptions.iter().copied().chain(unrelaxed.map(|term| !term.0));
            let assumptions: Vec<Lit> = given.map(|lit| self.mirror.inward(lit)).chain(bound).collect();
            let answer = self.mirror.solve(&assumptions, task, meter);
            meter.spend(2 * task.formula.costs().len() as u64);
            match answer {
                Answer::Unknown => return Outlook::Open,
                Answer::Unsatisfiable => self.take_core(target, task, meter),
                Answer::Satisfiable => {
                    self.is_probing &= !self.mirror.offer(task, meter);
                    if self.covered < self.relaxed.weights.len() {
                        self.widen_bound(task, meter);
                    }
                }
            }
        }
    }

    fn memory(&self) -> usize {
        self.mirror.memory() + 128 * self.relaxed.weights.len()
    }
}

#[cfg(test)]
mod tests {
    use super::Msu3;
    use crate::strategy::harness::{self, Completeness};

    #[test]
    fn call_sequences_agree_with_enumeration() {
        let stats = harness::run(300, Completeness::Complete, |options| Box::new(Msu3::new(options)));
        assert!(stats.cores_kept > 0 && stats.cores_replayed > 0);
    }
}
