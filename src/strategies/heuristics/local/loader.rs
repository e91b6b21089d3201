//! Keeps a landscape in step with the formula, the costs and the assumptions, at the cost of what changed.

use super::landscape::{Class, ClauseState, Landscape, Price, RowState, UNIT, Variable, Weight};
use super::parameters::*;
use crate::meter::Meter;
use crate::model::{Assignment, Formula, Lit, Var};
use crate::strategy::Task;
use crate::strategy::constraints::{Id, is_relaxation, parts};

/// The soft score of a cost of average weight.
pub const MEAN_PRICE: f64 = (1 << 22) as f64;

#[derive(Default)]
pub struct Loader {
    /// The average weight that scores are relative to.
    mean_weight: f64,
    costs_version: u64,
    changed_costs: Vec<Var>,
    facts: usize,
    units: Vec<Lit>,
    assumed: Vec<Lit>,
    /// Literals to be made true, last first.
    moves: Vec<Lit>,
}

/// Rows apply `UNIT` term by term.
pub fn weight_unit(id: Id) -> i64 {
    if matches!(id, Id::Clause(_)) { UNIT } else { 1 }
}

/// The weight at which violating the constraint scores about this much.
pub fn soft_weight(id: Id, score: i64) -> i64 {
    if matches!(id, Id::Clause(_)) { score } else { (score + UNIT - 1) / UNIT }
}

fn mean_weight(formula: &Formula) -> f64 {
    formula.costs().total().max(1) as f64 / formula.costs().len().max(1) as f64
}

impl Loader {
    pub fn new(formula: &Formula) -> Self {
        Self { mean_weight: mean_weight(formula), costs_version: formula.costs().version(), ..Self::default() }
    }

    /// Whether the scale of the scores still suits the weights.
    pub fn suits(&self, formula: &Formula) -> bool {
        (self.mean_weight / 8.0..self.mean_weight * 8.0).contains(&mean_weight(formula))
    }

    /// Drops the last call's assumptions, and notes the weights that have changed.
    pub fn begin(&mut self, land: &mut Landscape, formula: &Formula) {
        self.moves.clear();
        while let Some(lit) = self.assumed.pop() {
            set_assumed(land, lit, false, formula);
        }
        let changes =
            formula.costs().changes_since(std::mem::replace(&mut self.costs_version, formula.costs().version()));
        self.changed_costs.extend(changes.filter(|var| var.index() < land.prices.len()));
    }

    /// Has the next update move to this assignment, and then to the hints.
    pub fn move_to(&mut self, land: &Landscape, target: Option<&Assignment>, hints: &[Lit]) {
        self.moves = hints.to_vec();
        self.moves.extend(target.iter().flat_map(|target| target.differences(&land.model).map(|var| target.lit(var))));
    }

    /// New variables take their values from `start`. Returns false if the meter ran out first.
    pub fn update(&mut self, land: &mut Landscape, start: Option<&Assignment>, task: &Task, meter: &mut Meter) -> bool {
        let formula = task.formula;
        land.model.grow(formula.var_count());
        land.paid.grow(formula.var_count());
        land.violated.grow(2 * formula.clauses().len().max(formula.rows().len()));
        task.board.read_facts(&mut self.facts, |fact| {
            self.units.extend(Some(fact).filter(|fact| fact.len() == 1).into_iter().flatten())
        });
        while meter.spend(land.take_ticks()) {
            if land.prices.len() < formula.var_count() {
                self.add_variable(land, start, formula);
            } else if let Some(var) = self.changed_costs.pop() {
                self.set_price(land, var, formula);
            } else if land.clauses.len() < formula.clauses().len() {
                self.add_clause(land, formula);
            } else if land.rows.len() < formula.rows().len() {
                add_row(land, formula);
            } else if let Some(lit) = self.units.pop() {
                make_true(land, lit, formula);
                land.scores.vars[lit.var().index()].is_fixed = true;
            } else if let Some(&lit) = task.assumptions.get(self.assumed.len()) {
                make_true(land, lit, formula);
                set_assumed(land, lit, true, formula);
                self.assumed.push(lit);
            } else if let Some(lit) = self.moves.pop() {
                make_true(land, lit, formula);
            } else {
                return true;
            }
        }
        false
    }

    fn add_variable(&self, land: &mut Landscape, start: Option<&Assignment>, formula: &Formula) {
        let var = Var::from_index(land.prices.len());
        let is_fixed = is_relaxation(var, formula);
        let cheap = formula.costs().term(var).map_or(var.lit(false), |term| !term.0);
        let lit = start.filter(|start| var.index() < start.len() && !is_fixed).map_or(cheap, |start| start.lit(var));
        land.scores.vars.push(Variable {
            value: lit.is_positive(),
            is_fixed,
            is_listed: is_fixed,
            ..Variable::default()
        });
        land.model.set(lit);
        land.in_clauses.extend([Vec::new(), Vec::new()]);
        land.in_rows.push(Vec::new());
        land.prices.push(Price::default());
        self.set_price(land, var, formula);
    }

    fn set_price(&self, land: &mut Landscape, var: Var, formula: &Formula) {
        let (lit, weight) = formula.costs().term(var).unwrap_or((var.positive(), 0));
        let score = (weight as f64 / self.mean_weight * MEAN_PRICE).ceil() as i64;
        let (exact, score) = if lit.is_positive() { (weight, score) } else { (-weight, -score) };
        let new = Price { exact, base: score, score };
        let old = std::mem::replace(&mut land.prices[var.index()], new);
        let sign: i64 = if land.model.holds(var.positive()) { 1 } else { -1 };
        let [was_paid, is_paid] = [old, new].map(|price| (price.exact * i128::from(sign)).max(0));
        // The sum is only in range again once all changes are in.
        land.cost = land.cost.wrapping_add(is_paid - was_paid);
        if (was_paid > 0) != (is_paid > 0) {
            land.paid.toggle(var.0);
        }
        land.scores.add(var, Class::Soft, sign * (new.score - old.score));
        reweigh(land, var, formula);
        land.work += 40;
    }

    fn add_clause(&mut self, land: &mut Landscape, formula: &Formula) {
        let (index, mut state) = (land.clauses.len(), ClauseState::default());
        let clause = &formula.clauses()[index];
        for &lit in clause {
            land.in_clauses[lit.index()].push(index as u32);
            if land.scores.holds(lit) {
                state.true_count += 1;
                state.true_vars ^= lit.var().0;
            }
        }
        land.clauses.push(state);
        land.work += 16 * clause.len() as u64;
        attach(
            land,
            Id::Clause(index),
            clause.iter().map(|lit| lit.var()).find(|&var| is_relaxation(var, formula)),
            formula,
        );
        self.units.extend(clause.first().filter(|_| clause.len() == 1));
    }
}

fn add_row(land: &mut Landscape, formula: &Formula) {
    let index = land.rows.len();
    let row = &formula.rows()[index];
    let owner = row.lits().map(Lit::var).find(|&var| is_relaxation(var, formula));
    let mut state = RowState { slack: -row.degree, ..RowState::default() };
    let (mut sum, mut count) = (0, 0);
    for term in &row.terms {
        let change = if term.lit.is_positive() { term.coefficient } else { -term.coefficient };
        land.in_rows[term.lit.var().index()].push((index as u32, change));
        state.slack += if land.scores.holds(term.lit) { term.coefficient } else { 0 };
        state.largest = state.largest.max(term.coefficient);
        if !formula.is_escape(term.lit) {
            (sum, count) = (sum + term.coefficient, count + 1);
        }
    }
    // A soft row costs the same however far it falls short. Its slope only shows the way.
    state.step = if owner.is_some() { UNIT * 3 / 4 } else { 0 };
    state.slope = (UNIT - state.step) as f64 * f64::from(count) / sum.max(1) as f64;
    land.rows.push(state);
    land.work += 24 * row.terms.len() as u64;
    attach(land, Id::Row(index), owner, formula);
}

/// Lets a constraint of weight zero count: as hard, unless it has an owner that may be true.
fn attach(land: &mut Landscape, id: Id, owner: Option<Var>, formula: &Formula) {
    let (class, weight) = match owner.filter(|owner| !land.scores.vars[owner.index()].is_assumed) {
        Some(owner) => (Class::Soft, soft_weight(id, land.prices[owner.index()].score)),
        None => (Class::Hard, FIRST_WEIGHT * weight_unit(id)),
    };
    let standing = Weight { weight: 0, owner: owner.unwrap_or_default(), class };
    *land.standing(id) = standing;
    land.add_weight(id, weight, formula);
    if land.is_violated(id) {
        land.mark(id, standing, true);
    }
}

/// Follows a change in the price of a relaxation variable, or in whether it is assumed.
fn reweigh(land: &mut Landscape, owner: Var, formula: &Formula) {
    for id in parts(owner, formula) {
        if matches!(id, Id::Clause(index) if index >= land.clauses.len())
            || matches!(id, Id::Row(index) if index >= land.rows.len())
        {
            continue;
        }
        let standing = *land.standing(id);
        land.add_weight(id, -standing.weight, formula);
        if land.is_violated(id) {
            land.mark(id, standing, false);
        }
        attach(land, id, Some(owner), formula);
    }
}

fn make_true(land: &mut Landscape, lit: Lit, formula: &Formula) {
    if land.scores.is_free(lit.var()) && !land.scores.holds(lit) {
        land.flip(lit.var(), formula);
    }
}

fn set_assumed(land: &mut Landscape, lit: Lit, is_assumed: bool, formula: &Formula) {
    if lit.is_positive() && is_relaxation(lit.var(), formula) {
        return land.count_violation(lit.var(), is_assumed);
    }
    land.scores.vars[lit.var().index()].is_assumed = is_assumed;
    land.scores.consider(lit.var());
    reweigh(land, lit.var(), formula);
}
