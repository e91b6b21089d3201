//! Assumptions and their cores (Eén and Sörensson 2003). All stand on level 1, in segments that outlive the query
//! (Hickey and Bacchus 2019).

use rustc_hash::FxHashMap;

use super::Engine;
use super::propagate::Conflict;
use super::rows::RowId;
use super::trail::Reason;
use super::wanted::common_prefix;
use crate::meter::Meter;
use crate::model::{Cost, Lit, Var};

const SEEN: u8 = 1;
/// During a sweep: the variable's value rests on a spent assumption.
const SPENT: u8 = 2;

#[derive(Default)]
pub struct Assumptions {
    lits: Vec<Lit>,
    /// Where each assumption's segment of the trail starts.
    starts: Vec<u32>,
    /// Constraints that propagated in a later segment than they might have, by trail position. Their watches will not
    /// wake them when that segment is retracted.
    pub late: Vec<(u32, Late)>,
    /// Rows that may propagate though no watch has told them.
    pub unexamined: Vec<RowId>,
}

#[derive(Clone, Copy, Debug)]
pub enum Late {
    Implied(Lit, Reason),
    Row(RowId),
}

impl Assumptions {
    #[inline]
    pub fn len(&self) -> usize {
        self.lits.len()
    }

    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }
}

/// What the assumptions of a sweep can still give to cores.
pub struct Capacities<'a> {
    initial: &'a dyn Fn(Lit) -> Cost,
    left: FxHashMap<Lit, Cost>,
}

impl<'a> Capacities<'a> {
    pub fn new(initial: &'a dyn Fn(Lit) -> Cost) -> Self {
        Self { initial, left: FxHashMap::default() }
    }

    /// Takes the least capacity among the members from all of them. Returns those that are spent.
    pub fn charge(&mut self, core: &[Lit]) -> Vec<Lit> {
        let least = core.iter().map(|&lit| *self.left.entry(lit).or_insert_with(|| (self.initial)(lit))).min();
        let is_spent = |lit: &Lit| {
            let left = self.left.entry(*lit).or_default();
            *left -= least.unwrap_or(0);
            *left == 0
        };
        core.iter().copied().filter(is_spent).collect()
    }
}

/// Why an assumption could not be made.
pub enum Failure {
    Conflict(Conflict),
    AlreadyFalse(Lit),
}

impl Engine {
    /// Retracts the assumptions from the first one that differs from `wanted`.
    pub(super) fn keep_common_prefix(&mut self, wanted: &[Lit]) {
        let shared = common_prefix(&self.assumptions.lits, wanted);
        self.ticks += shared as u64 / 128;
        self.retract(shared);
        if self.assumptions.len() < wanted.len() {
            self.backjump(1);
            wanted[self.assumptions.len()..].iter().for_each(|&lit| self.freeze(lit));
        }
    }

    /// Keeps only the first `count` assumptions.
    pub(super) fn retract(&mut self, count: usize) {
        let Some(&start) = self.assumptions.starts.get(count) else { return };
        self.backjump(1);
        let trail = &self.trail;
        let facts: Vec<Lit> =
            trail.lits[start as usize..].iter().copied().filter(|&lit| trail.level_of(lit) == 0).collect();
        self.unassign_from::<true>(start as usize);
        self.assumptions.lits.truncate(count);
        self.assumptions.starts.truncate(count);
        self.trail.level = u32::from(count > 0);
        facts.into_iter().for_each(|fact| self.trail.restore_fact(fact));
        let kept = self.assumptions.late.partition_point(|entry| entry.0 < start);
        for (_, late) in self.assumptions.late.split_off(kept) {
            match late {
                Late::Row(row) => self.examine_later(row),
                Late::Implied(lit, reason) if self.still_implies(reason, lit) => self.imply_late(lit, reason),
                Late::Implied(..) => {}
            }
        }
    }

    pub(super) fn return_to_facts(&mut self) {
        self.backjump(1);
        self.retract(0);
    }

    /// Retracts the segment in which this literal was assigned. Returns false if it precedes every assumption.
    pub(super) fn retract_through(&mut self, lit: Lit) -> bool {
        let position = self.trail.position_of(lit);
        let segment = self.assumptions.starts.partition_point(|&start| start <= position).checked_sub(1);
        segment.inspect(|&segment| self.retract(segment)).is_some()
    }

    fn still_implies(&self, reason: Reason, lit: Lit) -> bool {
        self.trail.is_open(lit)
            && match reason {
                Reason::Binary(other) => self.trail.is_false(other),
                Reason::Clause(clause) => self.arena.lits(clause).iter().all(|&l| l == lit || self.trail.is_false(l)),
                Reason::None | Reason::Row(_) => false,
            }
    }

    /// Assigns a literal whose reason may have been unit for some time.
    pub(super) fn imply_late(&mut self, lit: Lit, reason: Reason) {
        if self.trail.level == 1 {
            self.assumptions.late.push((self.trail.lits.len() as u32, Late::Implied(lit, reason)));
        }
        self.trail.assign(lit, reason);
    }

    /// Propagates, starting with the rows that wait to be examined.
    #[inline]
    pub(super) fn settle(&mut self) -> Result<(), Conflict> {
        while let Some(row) = self.assumptions.unexamined.pop() {
            let position = self.trail.lits.len();
            let result = self.rows.examine(row, &mut self.trail, &mut self.ticks);
            if self.trail.level == 1 && (result.is_err() || self.trail.lits.len() > position) {
                self.assumptions.late.push((position as u32, Late::Row(row)));
            }
            result?;
        }
        self.propagate()
    }

    /// Makes one more assumption on a settled trail.
    #[inline]
    pub(super) fn assume(&mut self, lit: Lit) -> Result<(), Failure> {
        if self.trail.is_false(lit) {
            return Err(Failure::AlreadyFalse(lit));
        }
        self.assumptions.lits.push(lit);
        self.assumptions.starts.push(self.trail.lits.len() as u32);
        self.trail.level = 1;
        self.ticks += 1;
        if self.trail.is_open(lit) {
            self.trail.assign(lit, Reason::None);
        }
        if self.guard() == Some(lit) {
            self.assumptions.unexamined.extend(self.rows.ids().filter(|&row| self.rows[row].guarded));
        }
        self.settle().map_err(Failure::Conflict)
    }

    /// Puts the assumptions behind a failure into `core`, and leaves the trail without conflict. Returns false if it
    /// gave up on meeting a variable marked as spent; more variables are then marked and appended to `spent`.
    pub(super) fn extract_core(&mut self, failure: Failure, spent: &mut Vec<Var>) -> bool {
        self.core.clear();
        let mut causes = Vec::new();
        match failure {
            Failure::Conflict(conflict) => self.explain_conflict(conflict, &mut causes),
            Failure::AlreadyFalse(lit) => {
                causes.push(lit);
                self.core.push(lit);
            }
        }
        // Each false literal, with the index of the one that it helped to falsify.
        let mut cone: Vec<(Lit, Option<usize>)> = Vec::new();
        let (mut parent, mut next) = (None, 0);
        let complete = 'walk: loop {
            self.ticks += 2 + causes.len() as u64;
            for lit in causes.drain(..).filter(|&lit| self.trail.level_of(lit) > 0) {
                let mark = &mut self.analysis.marks[lit.var().index()];
                match *mark {
                    0 => cone.push((lit, parent)),
                    SEEN => {}
                    _ => break 'walk false,
                }
                *mark = SEEN;
            }
            let Some(&(lit, _)) = cone.get(next) else { break true };
            (parent, next) = (Some(next), next + 1);
            match self.trail.reason_of(lit) {
                Reason::None => self.core.push(!lit),
                _ => self.explain(!lit, &mut causes),
            }
        };
        cone.iter().for_each(|entry| self.analysis.marks[entry.0.var().index()] = 0);
        while let Some(index) = parent.filter(|_| !complete) {
            self.mark_spent(cone[index].0.var(), spent);
            parent = cone[index].1;
        }
        self.refuted |= complete && self.core.is_empty();
        if matches!(failure, Failure::Conflict(_)) && self.assumptions.len() > 0 {
            self.retract(self.assumptions.len() - 1);
        }
        complete
    }

    fn mark_spent(&mut self, var: Var, spent: &mut Vec<Var>) {
        self.analysis.marks[var.index()] = SPENT;
        spent.push(var);
    }

    /// Skips each assumption that fails instead of starting over. Spent assumptions stay on the trail, and failures
    /// that rest on them wait for the next sweep.
    pub(super) fn sweep_cores(
        &mut self,
        wanted: &[Lit],
        mut capacities: Capacities,
        meter: &mut Meter,
    ) -> Vec<Vec<Lit>> {
        debug_assert!(self.bound.is_none());
        self.keep_common_prefix(wanted);
        let (mut cores, mut spent) = (Vec::new(), Vec::new());
        let mut next = self.assumptions.len();
        while next < wanted.len() && !self.refuted && (self.charge(meter) || !meter.is_stopped()) {
            let step = self.settle().map_err(Failure::Conflict).and_then(|()| {
                next += 1;
                self.assume(wanted[next - 1])
            });
            if let Err(failure) = step
                && self.extract_core(failure, &mut spent)
            {
                let core = self.core.clone();
                for lit in capacities.charge(&core) {
                    if self.trail.is_true(lit) {
                        self.mark_spent(lit.var(), &mut spent);
                    }
                }
                self.ticks += 20 + 4 * core.len() as u64;
                cores.push(core);
            }
        }
        spent.iter().for_each(|var| self.analysis.marks[var.index()] = 0);
        cores
    }

    /// What propagation derives from the literal and the facts alone. Empty if that is a conflict.
    pub(super) fn implied_by(&mut self, lit: Lit) -> Vec<Lit> {
        self.return_to_facts();
        self.refuted = self.refuted || self.settle().is_err();
        if self.refuted || !self.trail.is_open(lit) {
            return Vec::new();
        }
        self.try_literal(lit).unwrap_or_else(|| {
            self.add_fact(!lit);
            Vec::new()
        })
    }
}
