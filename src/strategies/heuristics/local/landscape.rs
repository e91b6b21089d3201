//! An assignment with the score of every flip, kept up to date.
//!
//! A relaxation variable is never flipped. It counts as false inside its constraints, and is true in the model
//! exactly when one of them is violated.

use super::set::SampleSet;
use crate::model::{Assignment, Cost, Formula, Lit, Row, Var};
use crate::strategy::constraints::Id;

/// The score of violating a hard clause of weight 1.
pub const UNIT: i64 = 1 << 12;

/// Which of a variable's two scores a constraint counts towards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Class {
    #[default]
    Hard,
    Soft,
}

#[derive(Clone, Copy, Default)]
pub struct Variable {
    /// By class: what a flip would gain.
    pub scores: [i64; 2],
    pub flipped_at: u64,
    /// For a relaxation variable: how many of its constraints are violated.
    pub violations: u32,
    pub value: bool,
    /// It keeps its value for good.
    pub is_fixed: bool,
    pub is_assumed: bool,
    /// It is among the candidates, or must stay out of them.
    pub is_listed: bool,
}

/// What a variable costs when true, less what it costs when false.
#[derive(Clone, Copy, Default)]
pub struct Price {
    pub exact: Cost,
    /// On the scale of the soft scores, without and with penalties.
    pub base: i64,
    pub score: i64,
}

#[derive(Clone, Copy, Default)]
pub struct Weight {
    pub weight: i64,
    /// The relaxation variable, for a soft constraint.
    pub owner: Var,
    pub class: Class,
}

#[derive(Clone, Copy, Default)]
pub struct ClauseState {
    pub standing: Weight,
    pub true_count: u32,
    /// The exclusive or of the variables of the true literals.
    pub true_vars: u32,
}

#[derive(Clone, Copy, Default)]
pub struct RowState {
    pub standing: Weight,
    /// The sum of the true terms, less the degree.
    pub slack: i64,
    pub largest: i64,
    /// A violated row is penalised by the step, and by the slope for each unit that it falls short.
    pub step: i64,
    pub slope: f64,
}

impl RowState {
    /// What flipping a term would gain, before weighting.
    #[inline]
    fn gain(&self, slack: i64, coefficient: i64, is_true: bool) -> i64 {
        let ramp = |amount: i64| 1 + ((amount as f64 * self.slope) as i64).min(64 * UNIT);
        match (is_true, slack < 0) {
            (true, true) => -ramp(coefficient),
            (true, false) if coefficient > slack => -self.step - ramp(coefficient - slack),
            (false, true) if coefficient < -slack => ramp(coefficient),
            (false, true) => self.step + ramp(-slack),
            _ => 0,
        }
    }
}

/// The variables, with a list of those whose flip may gain something.
#[derive(Default)]
pub struct Scores {
    pub vars: Vec<Variable>,
    pub candidates: Vec<Var>,
    /// What a unit of soft score is worth in units of hard score.
    pub exchange_rate: f64,
}

impl Scores {
    #[inline]
    pub fn of(&self, var: Var) -> f64 {
        let [hard, soft] = self.vars[var.index()].scores;
        hard as f64 + self.exchange_rate * soft as f64
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.vars[lit.var().index()].value == lit.is_positive()
    }

    #[inline]
    pub fn is_free(&self, var: Var) -> bool {
        !self.vars[var.index()].is_fixed && !self.vars[var.index()].is_assumed
    }

    #[inline]
    pub fn add(&mut self, var: Var, class: Class, amount: i64) {
        self.vars[var.index()].scores[class as usize] += amount;
        if amount > 0 {
            self.consider(var);
        }
    }

    #[inline]
    pub fn consider(&mut self, var: Var) {
        if !self.vars[var.index()].is_listed && self.of(var) > 0.0 {
            self.vars[var.index()].is_listed = true;
            self.candidates.push(var);
        }
    }
}

#[derive(Default)]
pub struct Landscape {
    pub scores: Scores,
    pub clauses: Vec<ClauseState>,
    pub rows: Vec<RowState>,
    /// By literal. These lists grow with the formula, and are split so that a flip reads only what it changes.
    pub in_clauses: Vec<Vec<u32>>,
    /// By variable: its rows, each with what the variable adds when it turns true.
    pub in_rows: Vec<Vec<(u32, i64)>>,
    pub prices: Vec<Price>,
    pub model: Assignment,
    pub cost: Cost,
    /// The violated hard constraints, packed.
    pub violated: SampleSet,
    /// The variables whose costly literal is true in the model.
    pub paid: SampleSet,
    pub clock: u64,
    /// Counted in array accesses, and not yet passed to the meter.
    pub work: u64,
}

impl Landscape {
    pub fn flip(&mut self, var: Var, formula: &Formula) {
        self.clock += 1;
        let variable = &mut self.scores.vars[var.index()];
        let before = *variable;
        // Staying off the list keeps the next step from flipping it straight back.
        (variable.value, variable.is_listed) = (!before.value, true);
        let lit = var.lit(!before.value);
        self.set_in_model(lit);
        self.update_clauses(lit, formula);
        self.update_rows(lit, formula);
        let variable = &mut self.scores.vars[var.index()];
        (variable.is_listed, variable.flipped_at) = (before.is_listed, self.clock);
        variable.scores[Class::Soft as usize] +=
            2 * self.prices[var.index()].score * if variable.value { 1 } else { -1 };
    }

    fn update_clauses(&mut self, lit: Lit, formula: &Formula) {
        let var = lit.var();
        for (side, change) in [(lit, 1), (!lit, -1)] {
            let occurrences = std::mem::take(&mut self.in_clauses[side.index()]);
            self.work += 2 * occurrences.len() as u64 + 10;
            for &index in &occurrences {
                let clause = &mut self.clauses[index as usize];
                let others = clause.true_count - u32::from(change < 0);
                let other = Var(if change < 0 { clause.true_vars ^ var.0 } else { clause.true_vars });
                clause.true_count = clause.true_count.wrapping_add_signed(change);
                clause.true_vars ^= var.0;
                let (standing, amount) = (clause.standing, clause.standing.weight * i64::from(change));
                if others == 1 {
                    self.scores.add(other, standing.class, amount);
                } else if others == 0 {
                    let lits = &formula.clauses()[index as usize];
                    self.work += 8 + 2 * lits.len() as u64;
                    lits.iter().for_each(|lit| self.scores.add(lit.var(), standing.class, -amount));
                    self.scores.add(var, standing.class, -amount);
                    self.mark(Id::Clause(index as usize), standing, change < 0);
                }
            }
            self.in_clauses[side.index()] = occurrences;
        }
    }

    fn update_rows(&mut self, lit: Lit, formula: &Formula) {
        if self.rows.is_empty() {
            return;
        }
        let occurrences = std::mem::take(&mut self.in_rows[lit.var().index()]);
        self.work += 3 * occurrences.len() as u64;
        for &(index, coefficient) in &occurrences {
            let (index, change) = (index as usize, if lit.is_positive() { coefficient } else { -coefficient });
            let row = &mut self.rows[index];
            let (old, new) = (row.slack, row.slack + change);
            row.slack = new;
            if old.min(new) >= row.largest {
                continue;
            }
            let row = *row;
            let Weight { class, weight, .. } = row.standing;
            // A smaller term neither repairs nor breaks the row, before or after.
            let smallest = if old.max(new) < 0 { -old.max(new) } else { old.min(new) + 1 };
            for term in formula.rows()[index].terms.iter().take_while(|term| term.coefficient >= smallest) {
                let is_true = self.scores.holds(term.lit);
                let gain = row.gain(new, term.coefficient, is_true) - row.gain(old, term.coefficient, is_true);
                self.scores.add(term.lit.var(), class, weight * gain);
                self.work += 4;
            }
            // So far the flipped term has been treated as if it had always had its new value.
            let own = row.gain(old, change.abs(), change > 0) - row.gain(old, change.abs(), change < 0);
            self.scores.add(lit.var(), class, weight * own);
            if (old < 0) != (new < 0) {
                self.mark(Id::Row(index), row.standing, new < 0);
            }
        }
        self.in_rows[lit.var().index()] = occurrences;
    }

    /// Notes that a constraint has become violated, or is no longer.
    #[inline]
    pub fn mark(&mut self, id: Id, standing: Weight, is_violated: bool) {
        match standing.class {
            Class::Hard => self.violated.toggle(id.pack()),
            Class::Soft => self.count_violation(standing.owner, is_violated),
        }
    }

    #[inline]
    pub fn count_violation(&mut self, owner: Var, is_violated: bool) {
        let violations = &mut self.scores.vars[owner.index()].violations;
        *violations = if is_violated { *violations + 1 } else { *violations - 1 };
        if *violations == u32::from(is_violated) {
            self.set_in_model(owner.lit(is_violated));
        }
    }

    /// The literal must be false so far.
    #[inline]
    fn set_in_model(&mut self, lit: Lit) {
        self.model.set(lit);
        let price = self.prices[lit.var().index()].exact;
        if price != 0 {
            self.cost += if lit.is_positive() { price } else { -price };
            self.paid.toggle(lit.var().0);
        }
    }

    pub fn standing(&mut self, id: Id) -> &mut Weight {
        match id {
            Id::Clause(index) => &mut self.clauses[index].standing,
            Id::Row(index) => &mut self.rows[index].standing,
        }
    }

    pub fn is_violated(&self, id: Id) -> bool {
        match id {
            Id::Clause(index) => self.clauses[index].true_count == 0,
            Id::Row(index) => self.rows[index].slack < 0,
        }
    }

    pub fn add_weight(&mut self, id: Id, amount: i64, formula: &Formula) {
        self.standing(id).weight += amount;
        let class = self.standing(id).class;
        match id {
            Id::Clause(index) => match self.clauses[index] {
                ClauseState { true_count: 0, .. } => {
                    formula.clauses()[index].iter().for_each(|lit| self.scores.add(lit.var(), class, amount));
                    self.work += 2 * formula.clauses()[index].len() as u64;
                }
                ClauseState { true_count: 1, true_vars, .. } => self.scores.add(Var(true_vars), class, -amount),
                _ => {}
            },
            Id::Row(index) => {
                let (row, Row { terms, .. }) = (self.rows[index], &formula.rows()[index]);
                for term in terms.iter().take_while(|term| term.coefficient > row.slack) {
                    let gain = row.gain(row.slack, term.coefficient, self.scores.holds(term.lit));
                    self.scores.add(term.lit.var(), class, amount * gain);
                    self.work += 3;
                }
            }
        }
        self.work += 6;
    }

    /// The ticks since this was last called.
    pub fn take_ticks(&mut self) -> u64 {
        1 + std::mem::take(&mut self.work) / 3
    }
}
