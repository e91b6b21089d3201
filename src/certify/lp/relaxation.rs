//! The LP over the variables that are no facts, and the lemmas that it suggests.

use rustc_hash::FxHashMap;

use super::combination::Combination;
use crate::certify::engine::Engine;
use crate::certify::parameters::*;
use crate::lp::{Entry, Simplex, Status};
use crate::meter::Meter;
use crate::model::{Lit, Var};
use crate::proof::{Id, Inequality, Proof};

/// The simplex wants costs below this.
const LARGEST_COST: f64 = (1 << 20) as f64;
/// A value or an activity this close to a bound is at it.
pub const TOLERANCE: f64 = 1e-6;

pub struct Constraint {
    pub row: Inequality,
    id: Id,
    /// The row that faces the other way, if the two are an equation.
    pub opposite: Option<Id>,
    pub is_cut: bool,
    pub sum: f64,
    /// What the LP's copy is multiplied by.
    pub scale: f64,
    /// In how many solves in a row it has been slack.
    age: u32,
}

impl Constraint {
    pub fn new(row: Inequality, id: Id, is_cut: bool) -> Self {
        let (sum, scale) = (row.sum().max(row.degree) as f64, 1.0 / row.largest().max(1) as f64);
        Self { row, id, opposite: None, is_cut, sum, scale, age: 0 }
    }

    /// A multiple, of either sign for an equation, as the proof takes it.
    pub fn times(&self, factor: i128) -> (Id, i128) {
        (self.opposite.filter(|_| factor < 0).unwrap_or(self.id), factor.abs())
    }
}

#[derive(Default)]
pub struct Relaxation {
    pub lp: Simplex,
    /// By column, and by variable.
    pub vars: Vec<Var>,
    columns: Vec<u32>,
    /// By column: its bounds in the LP.
    fixed: Vec<Option<bool>>,
    /// By row of the LP; and those that are not in it.
    pub active: Vec<Constraint>,
    pool: Vec<Constraint>,
    budget: Option<Constraint>,
    /// The LP's costs are the budget's times this. Above the cutoff it is exceeded.
    cost_scale: f64,
    cutoff: f64,
    /// By literal, as of the last optimum.
    pub point: Vec<f64>,
    pub combination: Combination,
}

impl Relaxation {
    pub fn unbuilt(rows: impl Iterator<Item = (Inequality, Id)>, budget: Option<(Inequality, Id)>) -> Self {
        let constraint = |(row, id)| Constraint::new(row, id, false);
        Self { pool: rows.map(constraint).collect(), budget: budget.map(constraint), ..Self::default() }
    }

    pub fn is_stale(&self, engine: &Engine) -> bool {
        let open = engine.var_count() - engine.facts().len();
        (self.vars.len() - open) * REBUILD_RATIO > self.vars.len()
    }

    /// Takes the facts out of all rows, and starts a new LP. The engine is settled at level 0.
    pub fn build(&mut self, engine: &mut Engine, proof: &mut Proof, meter: &mut Meter) {
        let was_active = self.active.len();
        let (mut rows, mut places) = (Vec::<(Constraint, bool)>::new(), FxHashMap::<Vec<(i64, Lit)>, usize>::default());
        for (index, old) in self.active.drain(..).chain(self.pool.drain(..)).enumerate() {
            let opposite =
                old.opposite.map(|id| (Inequality { degree: old.row.degree + 1, ..old.row.clone() }.negated(), id));
            for (mut row, id) in std::iter::once((old.row, old.id)).chain(opposite) {
                engine.ticks += 30 + 8 * row.terms.len() as u64;
                if row.weight_of(|lit| engine.trail.is_true(lit)) >= row.degree {
                    continue;
                }
                let id = proof.rewrite(id, |proof| {
                    engine.substitute(&mut row, proof);
                    proof.tighten(&mut row);
                });
                row.terms.sort_unstable_by_key(|term| term.1);
                let reversed = row.negated();
                match places.get(&reversed.terms).map(|&place| &mut rows[place]) {
                    Some((other, is_needed)) if other.row.degree + 1 == reversed.degree => {
                        (other.opposite, *is_needed) = (Some(id), true);
                    }
                    _ => {
                        places.insert(row.terms.clone(), rows.len());
                        rows.push((Constraint::new(row, id, old.is_cut), index < was_active));
                    }
                }
            }
        }
        self.vars =
            (0..engine.var_count()).map(Var::from_index).filter(|var| engine.trail.is_open(var.positive())).collect();
        self.columns.resize(engine.var_count(), 0);
        (0..).zip(&self.vars).for_each(|(column, var)| self.columns[var.index()] = column);
        (self.fixed, self.point) = (vec![None; self.vars.len()], vec![0.0; 2 * engine.var_count()]);
        self.combination = Combination::new(engine.var_count());
        self.lp = Simplex::new(self.costs(engine, proof));
        let is_eager = was_active == 0 && rows.len() <= EAGER_ROWS_PER_COLUMN.get(meter.tuning) * self.vars.len();
        for (constraint, is_needed) in rows {
            if is_needed || is_eager { self.activate(constraint) } else { self.pool.push(constraint) }
        }
    }

    /// They are perturbed, since ties stall the simplex.
    fn costs(&mut self, engine: &Engine, proof: &mut Proof) -> Vec<f64> {
        let mut random = fastrand::Rng::with_seed(self.vars.len() as u64);
        let mut costs: Vec<f64> = self.vars.iter().map(|_| 1e-6 * (1.0 + random.f64())).collect();
        let Some(Constraint { mut row, id, .. }) = self.budget.take() else {
            self.cutoff = f64::INFINITY;
            return costs.iter().map(|cost| cost / TOLERANCE).collect();
        };
        let id = proof.rewrite(id, |proof| engine.substitute(&mut row, proof));
        self.cost_scale = (LARGEST_COST / row.largest().max(1) as f64).min(1.0);
        for &(coefficient, lit) in &row.terms {
            let cost = coefficient as f64 * self.cost_scale;
            let column = &mut costs[self.columns[lit.var().index()] as usize];
            *column = (cost - *column * cost.min(1.0).max(cost * 1e-3)) * if lit.is_positive() { -1.0 } else { 1.0 };
        }
        self.cutoff = (row.weight_of(|lit| !lit.is_positive()) - row.degree) as f64 * self.cost_scale;
        self.budget = Some(Constraint::new(row, id, false));
        costs
    }

    pub fn activate(&mut self, mut constraint: Constraint) {
        let Constraint { row, scale, .. } = &constraint;
        let entry = |&(coefficient, lit): &(i64, Lit)| {
            let value = coefficient as f64 * scale;
            Entry::new(self.columns[lit.var().index()] as usize, if lit.is_positive() { value } else { -value })
        };
        let lower = (row.degree - row.weight_of(|lit| !lit.is_positive())) as f64 * scale;
        let upper = if constraint.opposite.is_some() { lower } else { f64::INFINITY };
        self.lp.add_row(&row.terms.iter().map(entry).collect::<Vec<_>>(), lower, upper);
        constraint.age = 0;
        self.active.push(constraint);
    }

    /// Makes the LP's bounds those of the trail.
    pub fn follow(&mut self, engine: &mut Engine) {
        engine.ticks += 10 + self.vars.len() as u64;
        for (column, (var, fixed)) in self.vars.iter().zip(&mut self.fixed).enumerate() {
            let value = engine.trail.value(var.positive());
            if std::mem::replace(fixed, value) != value {
                self.lp.fix(column, value);
            }
        }
    }

    pub fn solve(&mut self, stops_at_cutoff: bool, meter: &mut Meter) -> Status {
        let cutoff = if stops_at_cutoff { self.safe_cutoff() } else { f64::INFINITY };
        let status = self.lp.solve(cutoff, &mut { u64::MAX }, meter);
        for (var, &value) in self.vars.iter().zip(self.lp.values()).filter(|_| status == Status::Optimal) {
            (self.point[var.lit(true).index()], self.point[var.lit(false).index()]) = (value, 1.0 - value);
        }
        status
    }

    /// Beyond it, a lemma should survive rounding.
    pub fn safe_cutoff(&self) -> f64 {
        self.cutoff + 0.01 * self.cost_scale + 1e-9 * self.cutoff.abs()
    }

    /// How far the bound has to rise. Without a budget it is the negated objective, which moves the same way.
    pub fn gap(&self) -> f64 {
        (if self.budget.is_some() { self.cutoff } else { 2.0 * self.vars.len() as f64 }) - self.lp.objective()
    }

    pub fn may_fix(&self) -> bool {
        let room = self.safe_cutoff() - self.lp.objective();
        room < 0.0
            || self.lp.reduced_costs().iter().zip(&self.fixed).any(|(cost, fixed)| fixed.is_none() && cost.abs() > room)
    }

    pub fn activity<N: num_traits::AsPrimitive<f64>>(&self, row: &Inequality<N>) -> f64 {
        row.terms.iter().map(|term| term.0.as_() * self.point[term.1.index()]).sum::<f64>() - row.degree.as_()
    }

    /// Takes in the rows that the optimum violates most, and lets out those that are long slack. Returns whether the LP
    /// has changed.
    pub fn exchange_rows(&mut self, is_root: bool, engine: &mut Engine, meter: &Meter) -> bool {
        let violation = |constraint: &Constraint| -self.activity(&constraint.row) * constraint.scale;
        let mut violated: Vec<(f64, usize)> =
            self.pool.iter().map(violation).zip(0..).filter(|pair| pair.0 > 1e-5).collect();
        engine.ticks += self.pool.iter().map(|constraint| 2 + constraint.row.terms.len() as u64 / 2).sum::<u64>();
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        violated.truncate(100 + self.vars.len() / 2);
        violated.sort_by_key(|pair| std::cmp::Reverse(pair.1));

        let (ages, columns) = (ROW_AGES.get(meter.tuning), self.vars.len());
        for (row, constraint) in self.active.iter_mut().enumerate() {
            let is_slack = self.lp.is_basic(columns + row) && constraint.opposite.is_none();
            constraint.age = if is_slack { constraint.age + u32::from(violated.is_empty()) } else { 0 };
        }
        let keep: Vec<bool> =
            self.active.iter().map(|it| it.age < if is_root && it.is_cut { ages.0 } else { ages.1 }).collect();
        let sheds = 5 * keep.iter().filter(|&&kept| !kept).count() > keep.len();
        let entering: Vec<Constraint> = violated.iter().map(|pair| self.pool.swap_remove(pair.1)).collect();
        if sheds {
            self.lp.retain_rows(&keep);
            let mut keep = keep.into_iter();
            for constraint in self.active.extract_if(.., |_| keep.next() == Some(false)) {
                if is_root && constraint.is_cut { engine.discard(constraint.id) } else { self.pool.push(constraint) }
            }
        }
        entering.into_iter().for_each(|constraint| self.activate(constraint));
        sheds || !violated.is_empty()
    }

    /// Sums the rows as the LP's last answer suggests. Returns whether the sum fails or propagates, and so was given to
    /// the engine.
    pub fn give_lemma(&mut self, status: Status, engine: &mut Engine, proof: &mut Proof) -> bool {
        let mut multipliers: Vec<(&Constraint, f64)> = Vec::new();
        let of_row = |row: usize, value: f64| (&self.active[row], value * self.active[row].scale);
        if status == Status::Infeasible {
            multipliers.extend(self.lp.ray().iter().map(|entry| of_row(entry.at(), entry.value)));
        } else {
            multipliers.extend(self.lp.duals().iter().zip(0..).map(|(&dual, row)| of_row(row, dual / self.cost_scale)));
            multipliers.extend(self.budget.as_ref().map(|budget| (budget, 1.0)));
        }
        multipliers.retain(|(it, value)| {
            value.is_finite() && if it.opposite.is_some() { *value != 0.0 } else { *value > 0.0 }
        });
        // Rounding a multiplier costs at most half its row's sum, which must be little beside one unit of the result.
        let error: f64 = multipliers.iter().map(|pair| pair.0.sum).sum::<f64>() - self.budget_sum(status);
        let size: f64 = multipliers.iter().map(|pair| pair.0.sum * pair.1.abs()).sum();
        let precision = if status == Status::Infeasible { 1e9 / size } else { 100.0 };
        let scale = (precision * error.max(1.0)).min(2f64.powi(120) / size).log2().ceil().exp2();
        let mut parts = Vec::new();
        for (constraint, value) in multipliers {
            let factor = (value * scale).round() as i128;
            if factor != 0 {
                self.combination.add(&constraint.row, factor);
                parts.push(constraint.times(factor));
                engine.ticks += 10 + constraint.row.terms.len() as u64;
            }
        }
        let mut lemma = self.combination.take();
        let slack = lemma.weight_of(|lit| !engine.trail.is_false(lit)) - lemma.degree;
        if slack >= 0 && !lemma.terms.iter().any(|term| term.0 > slack && engine.trail.is_open(term.1)) {
            return false;
        }
        proof.push_sum(parts).cap(&mut lemma);
        proof.fit(&mut lemma);
        engine.add_lemma(lemma.narrow().expect("the lemma was made to fit"), proof.derive())
    }

    fn budget_sum(&self, status: Status) -> f64 {
        self.budget.as_ref().filter(|_| status != Status::Infeasible).map_or(0.0, |budget| budget.sum)
    }
}
