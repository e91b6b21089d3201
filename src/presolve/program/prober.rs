//! Probing (Savelsbergh 1994): trying a variable both ways shows failed, forced and equivalent literals.

use crate::model::Lit;

/// Whatever can propagate a decision and take it back.
pub trait Propagator {
    /// The true literals, oldest first.
    fn assigned(&self) -> &[Lit];
    /// Decides a free literal and propagates. Returns false on a conflict.
    fn try_literal(&mut self, lit: Lit) -> bool;
    /// Undoes the last decision, after a conflict too.
    fn take_back(&mut self);
}

#[derive(Default)]
pub struct Prober {
    /// What the last literal implied, and what its negation did, each with itself first.
    pub implied: [Vec<Lit>; 2],
    /// By literal: whether it is among the latter.
    follows_negation: Vec<bool>,
}

impl Prober {
    pub fn new(vars: usize) -> Self {
        Self { follows_negation: vec![false; 2 * vars], ..Self::default() }
    }

    /// Shows `visit` the consequences of a free literal and of its negation. Returns the one that fails, if one does.
    pub fn probe<P: Propagator>(
        &mut self,
        lit: Lit,
        propagator: &mut P,
        mut visit: impl FnMut(Lit, &P),
    ) -> Result<(), Lit> {
        self.implied[1].iter().for_each(|other| self.follows_negation[other.index()] = false);
        self.implied.iter_mut().for_each(Vec::clear);
        let start = propagator.assigned().len();
        for (side, implied) in [lit, !lit].into_iter().zip(&mut self.implied) {
            let holds = propagator.try_literal(side);
            if holds {
                implied.extend(&propagator.assigned()[start..]);
                visit(side, propagator);
            }
            propagator.take_back();
            holds.then_some(()).ok_or(side)?;
        }
        self.implied[1].iter().for_each(|other| self.follows_negation[other.index()] = true);
        Ok(())
    }

    /// The literals that equal the last one, with itself first.
    pub fn equivalents(&self) -> impl Iterator<Item = Lit> {
        self.implied[0].iter().copied().filter(|&other| self.follows_negation[(!other).index()])
    }

    /// The literals that hold whatever its value.
    pub fn forced(&self) -> impl Iterator<Item = Lit> {
        self.implied[0].iter().copied().filter(|&other| self.follows_negation[other.index()])
    }
}
