//! How a lowering relates to a problem that has been edited since.

use super::Lowering;
use crate::model::{Cost, Lit, Problem, SoftId};

impl Lowering {
    /// How many of its scopes are still open.
    pub(super) fn shared_scopes(&self, problem: &Problem) -> usize {
        self.scopes.iter().zip(problem.scopes()).take_while(|(own, open)| own.serial == open.serial).count()
    }

    /// How many of its soft constraints the problem still has.
    fn shared_softs(&self, problem: &Problem) -> usize {
        self.scopes.get(self.shared_scopes(problem)).map_or(self.penalties.len(), |popped| popped.start.softs)
    }

    /// The selectors of the scopes that are still open, each with its scope's index.
    pub fn live_selectors(&self, problem: &Problem) -> impl Iterator<Item = (usize, Lit)> {
        let scopes = self.scopes[..self.shared_scopes(problem)].iter().enumerate();
        scopes.filter_map(|(index, scope)| Some((index, scope.selector?)))
    }

    /// The soft constraints that are still there, each with a literal that is true only if it holds.
    pub fn live_softs(&self, problem: &Problem) -> impl Iterator<Item = (SoftId, Lit)> {
        let softs = problem.softs().iter().take(self.shared_softs(problem));
        softs.zip(&self.penalties).map(|(soft, &penalty)| (soft.id, !penalty))
    }

    /// The most by which a cost has fallen since the search last heard of the costs, if that can be told.
    pub fn pending_decrease(&self, problem: &Problem) -> Option<Cost> {
        (!problem.journal.products).then_some(())?;
        let (prices, shared) = (&self.checker.prices, self.shared_softs(problem));
        let popped = (shared..self.penalties.len()).map(|index| prices.weight(index));
        let reweighted = problem.journal.softs.iter().filter(|&&index| index < shared);
        let literals = problem.journal.literals.iter().map(|&literal| {
            let old = self.variables().get(literal).map_or(0, |lit| prices.literal_cost(lit));
            old.saturating_sub(problem.literal_cost(literal))
        });
        popped
            .chain(reweighted.map(|&index| prices.weight(index) - problem.softs()[index].weight))
            .chain(literals)
            .try_fold(self.formula().costs().decrease(), |sum, fall| sum.checked_add(fall.max(0)))
    }
}
