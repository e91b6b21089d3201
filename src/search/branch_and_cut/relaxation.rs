//! The LP relaxation of a program: which constraints are in the simplex, and what its answers prove.

use super::constraint::Constraint;
use super::domain::Domain;
use super::exact::{Proof, ScaledCosts};
use super::program::Inequality;
use crate::lp::{self, Entry, Simplex, Status};
use crate::meter::{EAGER, Meter};
use crate::model::{Cost, Lit, Row};

/// The largest cost that the simplex is given.
const LARGEST_COST: f64 = (1 << 22) as f64;
/// Cuts outside the LP are forgotten after this many looks in vain.
const POOL_AGE: u32 = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Confirmed: the domain has no solution within the limit.
    Pruned,
    Solved,
    /// The iterations ran out, or the LP's answer could not be confirmed.
    Unsolved,
    Paused,
}

pub struct Relaxation {
    pub lp: Simplex,
    /// The rows of the LP.
    pub active: Vec<Constraint>,
    /// Rows of the program that join the LP once they are violated.
    pub dormant: Vec<Constraint>,
    /// Likewise for cuts, which may be overlooked.
    pool: Vec<Constraint>,
    pub costs: ScaledCosts,
    /// What the latest duals prove.
    pub proof: Proof,
    is_lazy: bool,
    /// What the simplex's costs are multiplied by, and what its objective lacks.
    cost_scale: f64,
    cost_offset: f64,
    /// The trail that the bounds of the columns reflect, and its length at the checkpoint.
    fixed: Vec<Lit>,
    saved: usize,
    entries: Vec<Entry>,
}

impl Relaxation {
    /// Returns nothing if the solve was stopped.
    pub fn new(coefficients: &[Cost], rows: Vec<Inequality>, cuts: Vec<Inequality>, meter: &mut Meter) -> Option<Self> {
        let largest = coefficients.iter().map(|coefficient| coefficient.abs()).max().unwrap_or(0);
        let cost_scale = (LARGEST_COST / largest as f64).min(1.0);
        let rows = Constraint::from_rows(rows);
        let mut relaxation = Self {
            lp: Simplex::new(coefficients.iter().map(|&coefficient| coefficient as f64 * cost_scale)),
            active: Vec::new(),
            dormant: Vec::new(),
            pool: Vec::new(),
            costs: ScaledCosts::new(coefficients),
            proof: Proof::default(),
            is_lazy: rows.len() > 2 * coefficients.len() + if EAGER { 0 } else { 100 },
            cost_scale,
            cost_offset: coefficients.iter().map(|&coefficient| (-coefficient).max(0)).sum::<Cost>() as f64,
            fixed: Vec::new(),
            saved: 0,
            entries: Vec::new(),
        };
        meter.spend(10 * coefficients.len() as u64);
        let cuts = cuts.into_iter().map(|cut| (Constraint::new(cut.row, true), cut.is_tight));
        for (constraint, is_tight) in rows.into_iter().chain(cuts) {
            meter.spend(15 + 3 * constraint.row.terms.len() as u64);
            if meter.is_stopped() {
                return None;
            }
            if is_tight || !relaxation.may_rest(&constraint) {
                relaxation.activate(constraint);
                relaxation.lp.set_basic(coefficients.len() + relaxation.active.len() - 1, !is_tight);
            } else {
                relaxation.put_to_rest(constraint);
            }
        }
        Some(relaxation)
    }

    fn may_rest(&self, constraint: &Constraint) -> bool {
        constraint.is_cut || (self.is_lazy && !constraint.is_equality())
    }

    fn put_to_rest(&mut self, constraint: Constraint) {
        if constraint.is_cut { &mut self.pool } else { &mut self.dormant }.push(Constraint { age: 0, ..constraint });
    }

    fn activate(&mut self, constraint: Constraint) {
        constraint.add_to(&mut self.lp, &mut self.entries);
        self.active.push(Constraint { age: 0, ..constraint });
    }

    pub fn add_cut(&mut self, row: Row) {
        self.activate(Constraint::new(row, true));
    }

    pub fn offer_cut(&mut self, row: Row) {
        self.pool.push(Constraint::new(row, true));
    }

    /// The values of the columns.
    pub fn point(&self) -> &[f64] {
        &self.lp.values()[..self.lp.column_count()]
    }

    /// Unconfirmed, in the program's units.
    pub fn objective(&self) -> f64 {
        self.lp.objective() / self.cost_scale + self.cost_offset
    }

    fn follow(&mut self, domain: &Domain, meter: &mut Meter) {
        let trail = domain.trail();
        let shared = self.fixed.iter().zip(trail).take_while(|(a, b)| a == b).count();
        self.fixed.drain(shared..).for_each(|lit| self.lp.fix(lit.var().index(), None));
        trail[shared..].iter().for_each(|lit| self.lp.fix(lit.var().index(), Some(lit.is_positive())));
        self.fixed.extend(&trail[shared..]);
        meter.spend(shared as u64 / 16);
    }

    /// Solves the rows that are in the LP. Only solutions that cost at most `limit` are wanted.
    pub fn solve(&mut self, domain: &Domain, limit: Cost, iterations: &mut u64, meter: &mut Meter) -> Verdict {
        self.follow(domain, meter);
        let noise = (lp::PERTURBATION * (10 + self.lp.column_count()) as f64).min(0.5);
        let mut margin = noise + 1e-12 * self.cost_offset * self.cost_scale;
        let mut cutoff = (limit as f64 - self.cost_offset) * self.cost_scale + margin;
        loop {
            match self.lp.solve(cutoff, iterations, meter) {
                Status::Optimal => return Verdict::Solved,
                Status::Paused => return Verdict::Paused,
                Status::IterationLimit | Status::Failed => return Verdict::Unsolved,
                Status::Cutoff if self.confirm_bound(domain, meter) > limit => return Verdict::Pruned,
                Status::Cutoff => {
                    margin *= 100.0;
                    cutoff = self.lp.objective() + margin + 1e-9 * self.lp.objective().abs();
                }
                Status::Infeasible => {
                    let ray = self.lp.ray().iter().map(|entry| (&self.active[entry.at()], entry.value));
                    let ray = ray.map(|(constraint, factor)| (constraint, factor * constraint.scale));
                    return if self.proof.refutes(ray, domain, meter) { Verdict::Pruned } else { Verdict::Unsolved };
                }
            }
        }
    }

    /// The lower bound that the current duals prove in the domain.
    pub fn confirm_bound(&mut self, domain: &Domain, meter: &mut Meter) -> Cost {
        let duals = self.active.iter().zip(self.lp.duals()).filter(|pair| *pair.1 != 0.0);
        let duals = duals.map(|(constraint, dual)| (constraint, dual * constraint.scale / self.cost_scale));
        self.proof.bound_objective(&self.costs, duals, meter);
        self.proof.weigh(domain, meter);
        self.proof.lower_bound(&self.costs)
    }

    pub fn save(&mut self, domain: &Domain, keep_factors: bool, meter: &mut Meter) {
        self.follow(domain, meter);
        self.lp.save(keep_factors);
        self.saved = self.fixed.len();
    }

    /// The trail must have only grown beyond what it was at [`save`](Self::save).
    pub fn restore(&mut self) {
        self.lp.restore();
        self.fixed.truncate(self.saved);
    }

    /// Moves the most violated dormant rows, or else cuts, into the LP. Returns how many.
    pub fn wake(&mut self, cuts: bool, meter: &mut Meter) -> usize {
        let mut resting = std::mem::take(if cuts { &mut self.pool } else { &mut self.dormant });
        let mut violated = Vec::new();
        for (index, constraint) in resting.iter_mut().enumerate() {
            meter.spend(1 + constraint.row.terms.len() as u64 / 5);
            let violation = constraint.violation(self.point());
            constraint.age = constraint.age.saturating_add(1);
            if violation > if cuts { 0.02 } else { 1e-6 } {
                violated.push((violation / (constraint.row.terms.len() as f64).sqrt(), index));
            }
        }
        let most = if cuts { 50 } else { 100 + self.lp.column_count() / 2 };
        if violated.len() > most {
            // Rows that are next to each other are often alike, so ties are broken by a scrambled index.
            let scrambled = |index: usize| (index as u32).wrapping_mul(0x9e37_79b9);
            violated.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0).then(scrambled(a.1).cmp(&scrambled(b.1))));
            violated.truncate(most);
            violated.sort_unstable_by_key(|entry| entry.1);
        }
        violated.iter().rev().for_each(|entry| self.activate(resting.swap_remove(entry.1)));
        if cuts {
            resting.retain(|cut| cut.age < POOL_AGE);
        }
        *if cuts { &mut self.pool } else { &mut self.dormant } = resting;
        violated.len()
    }

    /// Counts one more solve against the rows that have no dual value.
    pub fn age(&mut self, meter: &mut Meter) {
        for (index, constraint) in (self.lp.column_count()..).zip(&mut self.active) {
            constraint.age = if self.lp.is_basic(index) { constraint.age.saturating_add(1) } else { 0 };
        }
        meter.spend(self.active.len() as u64 / 5);
    }

    /// Takes rows of at least this age out of the LP, if they are enough to pay for a new factorisation.
    pub fn purge(&mut self, age: u32, meter: &mut Meter) {
        let is_old = |(constraint, index): (&Constraint, usize)| {
            constraint.age >= age && self.may_rest(constraint) && self.lp.is_basic(index)
        };
        let keep: Vec<bool> = self.active.iter().zip(self.lp.column_count()..).map(|row| !is_old(row)).collect();
        let old = self.active.iter().zip(&keep).filter(|pair| !pair.1).map(|pair| pair.0.row.terms.len());
        meter.spend(keep.len() as u64 / 3);
        if old.sum::<usize>() <= self.lp.cell_count() / 16 {
            return;
        }
        meter.spend(self.lp.cell_count() as u64);
        self.lp.retain_rows(&keep);
        for (constraint, keep) in std::mem::take(&mut self.active).into_iter().zip(keep) {
            if keep { self.active.push(constraint) } else { self.put_to_rest(constraint) }
        }
    }

    /// The rows of the program, or the cuts that are in the LP, marked as the basis has them.
    pub fn export(&self, cuts: bool) -> Vec<Inequality> {
        let dual = |row: usize| (!self.lp.is_basic(self.lp.column_count() + row)).then(|| self.lp.duals()[row]);
        let active = self.active.iter().enumerate().map(|(row, constraint)| (constraint, dual(row)));
        let all = active.chain(self.dormant.iter().map(|constraint| (constraint, None)));
        all.filter(|pair| pair.0.is_cut == cuts).flat_map(|(constraint, dual)| constraint.to_rows(dual)).collect()
    }

    pub fn memory(&self) -> usize {
        let constraints = self.active.iter().chain(&self.dormant).chain(&self.pool);
        let terms: usize = constraints.map(|constraint| 5 + constraint.row.terms.len()).sum();
        self.lp.memory() + 16 * terms + 48 * self.lp.column_count()
    }
}
