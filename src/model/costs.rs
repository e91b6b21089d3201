//! The formula's objective: a positive weight on some literals, above a constant floor.

use super::assignment::marked;
use super::{Assignment, Cost, Lit, Var};

/// At most one literal of a variable has a weight, which is paid when that literal is true. The search counts costs
/// and bounds from the [`floor`](Self::floor), so they are never negative.
#[derive(Clone, Debug, Default)]
pub struct Costs {
    /// What the variable costs when true, less what it costs when false.
    coefficients: Vec<Cost>,
    paid_if_true: Assignment,
    paid_if_false: Assignment,
    len: usize,
    total: Cost,
    floor: Cost,
    decrease: Cost,
    recent_changes: Vec<Var>,
    forgotten_changes: u64,
}

impl Costs {
    /// The literal of this variable that has a weight, and that weight.
    #[inline]
    pub fn term(&self, var: Var) -> Option<(Lit, Cost)> {
        let coefficient = *self.coefficients.get(var.index())?;
        (coefficient != 0).then(|| (var.lit(coefficient > 0), coefficient.abs()))
    }

    /// What the variable costs when true, less what it costs when false.
    #[inline]
    pub fn coefficient(&self, var: Var) -> Cost {
        self.coefficients.get(var.index()).copied().unwrap_or(0)
    }

    #[inline]
    pub fn weight(&self, lit: Lit) -> Cost {
        self.term(lit.var()).filter(|term| term.0 == lit).map_or(0, |term| term.1)
    }

    pub fn terms(&self) -> impl Iterator<Item = (Lit, Cost)> {
        let words = self.paid_if_true.words().iter().zip(self.paid_if_false.words());
        marked(words.map(|(a, b)| a | b)).filter_map(|var| self.term(var))
    }

    /// The terms that an assignment pays.
    pub fn paid(&self, assignment: &Assignment) -> impl Iterator<Item = (Lit, Cost)> {
        let words = self.paid_if_true.words().iter().zip(self.paid_if_false.words()).zip(assignment.words());
        marked(words.map(|((if_true, if_false), value)| if_true & value | if_false & !value))
            .filter_map(|var| self.term(var))
    }

    pub fn price(&self, assignment: &Assignment) -> Cost {
        self.paid(assignment).map(|term| term.1).sum()
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The sum of all weights, which is less than `Cost::MAX`.
    pub fn total(&self) -> Cost {
        self.total
    }

    pub fn floor(&self) -> Cost {
        self.floor
    }

    /// Rises with every change of a weight.
    pub fn version(&self) -> u64 {
        self.forgotten_changes + self.recent_changes.len() as u64
    }

    /// At least the variables whose term has changed since that version, possibly with repeats.
    pub fn changes_since(&self, version: u64) -> impl Iterator<Item = Var> {
        let (recent, all) = match version.checked_sub(self.forgotten_changes) {
            Some(seen) => (&self.recent_changes[seen as usize..], 0),
            None => (&[][..], self.coefficients.len()),
        };
        recent.iter().copied().chain((0..all).map(Var::from_index))
    }

    /// The most by which any price has fallen since this was last taken.
    pub(super) fn decrease(&self) -> Cost {
        self.decrease
    }

    pub(super) fn take_decrease(&mut self) -> Cost {
        std::mem::take(&mut self.decrease)
    }

    // Sums wrap because a batch of edits may pass through states that are out of range; its result never is.
    pub(super) fn add_constant(&mut self, amount: Cost) {
        self.floor = self.floor.wrapping_add(amount);
    }

    /// Charges `amount`, of either sign, on top of what the literal costs already.
    pub(super) fn add(&mut self, lit: Lit, amount: Cost) {
        if amount == 0 {
            return;
        }
        let var = lit.var();
        if var.index() >= self.coefficients.len() {
            self.coefficients.resize(var.index() + 1, 0);
            self.paid_if_true.grow(var.index() + 1);
            self.paid_if_false.grow(var.index() + 1);
        }
        let old = self.coefficients[var.index()];
        let new = if lit.is_positive() { old.wrapping_add(amount) } else { old.wrapping_sub(amount) };
        self.coefficients[var.index()] = new;
        self.paid_if_true.set(var.lit(new > 0));
        self.paid_if_false.set(var.lit(new < 0));
        self.len = self.len + usize::from(new != 0) - usize::from(old != 0);
        self.total = self.total.wrapping_sub(old.wrapping_abs()).wrapping_add(new.wrapping_abs());
        self.add_constant(new.min(0).wrapping_sub(old.min(0)).wrapping_add(if lit.is_positive() { 0 } else { amount }));
        let still_paid = if (old > 0) == (new > 0) { new.saturating_abs() } else { 0 };
        self.decrease = self.decrease.saturating_add((old.saturating_abs() - still_paid).max(0));
        if self.recent_changes.len() > 2 * self.coefficients.len() + 16 {
            let half = self.recent_changes.len() / 2;
            self.forgotten_changes += self.recent_changes.drain(..half).len() as u64;
        }
        self.recent_changes.push(var);
    }
}
