//! Weights and the objective.

use super::{Problem, SoftId, Undo, room};
use crate::error::{Error, Result};
use crate::model::{Cost, Goal, Literal, Objective};

impl Problem {
    pub fn set_weight(&mut self, id: SoftId, weight: Cost) -> Result<()> {
        let index = self.stated_soft_index(id)?;
        self.check_weight(self.softs[index].weight, weight)?;
        let old = self.replace_weight(index, weight);
        self.remember(Undo::Weight(index, old));
        Ok(())
    }

    /// Replaces the objective's coefficient of this literal.
    pub fn set_literal_cost(&mut self, literal: Literal, cost: Cost) -> Result<()> {
        let rest = self.objective_magnitude - self.literal_cost(literal).unsigned_abs();
        check_magnitude(self.weight_sum + rest, cost.unsigned_abs())?;
        self.change_literal_cost(literal, cost);
        Ok(())
    }

    pub fn set_objective(&mut self, mut objective: Objective) -> Result<()> {
        check_magnitude(self.weight_sum, objective.magnitude())?;
        while let Some((&literal, _)) = self.literal_costs.last() {
            self.change_literal_cost(literal, 0);
        }
        objective.products.iter().flat_map(|term| &term.1).for_each(|&literal| self.mention(literal));
        let terms = std::mem::take(&mut objective.terms);
        let old = self.replace_products(objective);
        self.remember(Undo::Products(Box::new(old)));
        for (cost, literal) in terms {
            self.change_literal_cost(literal, self.literal_cost(literal) + cost);
        }
        Ok(())
    }

    pub fn literal_cost(&self, literal: Literal) -> Cost {
        self.literal_costs.get(&literal).copied().unwrap_or(0)
    }

    /// The literal at this index of the journal, with its cost. A new objective has it at the same index, which spares a
    /// cache miss.
    pub fn journalled_cost(&self, index: usize) -> (Cost, Literal) {
        let literal = self.journal.literals[index];
        let aligned = self.literal_costs.get_index(index).filter(|entry| *entry.0 == literal);
        (aligned.map_or_else(|| self.literal_cost(literal), |entry| *entry.1), literal)
    }

    pub fn literal_costs(&self) -> impl ExactSizeIterator<Item = (Cost, Literal)> {
        self.literal_costs.iter().map(|(&literal, &cost)| (cost, literal))
    }

    pub fn product_costs(&self) -> &[(Cost, Box<[Literal]>)] {
        &self.product_costs
    }

    pub fn offset(&self) -> Cost {
        self.offset
    }

    pub fn objective(&self) -> Objective {
        let (terms, products) = (self.literal_costs().collect(), self.product_costs.clone());
        Objective { terms, products, offset: self.offset, maximizes: self.maximizes }
    }

    /// Its value is the cost, whatever the user maximises.
    pub fn cost_goal(&self) -> Goal {
        let weighted = self.softs.iter().filter(|soft| soft.weight > 0).map(|soft| soft.id);
        Goal::minimize(Objective { maximizes: false, ..self.objective() }).with_softs(weighted)
    }

    /// Whether the costs are the negations of what the user maximises.
    pub fn maximizes(&self) -> bool {
        self.maximizes
    }

    /// The sum of the absolute values of all weights and of the objective's numbers.
    pub fn magnitude(&self) -> u128 {
        self.weight_sum + self.objective_magnitude
    }

    /// What the offset and the objective's products charge.
    pub fn nonlinear_cost(&self, is_true: impl Fn(Literal) -> bool) -> Cost {
        let paid = self.product_costs.iter().filter(|term| term.1.iter().all(|&literal| is_true(literal)));
        self.offset + paid.map(|term| term.0).sum::<Cost>()
    }

    /// A lower bound that needs no search.
    pub fn least_cost(&self) -> Cost {
        let coefficients = self.literal_costs.values().chain(self.product_costs.iter().map(|term| &term.0));
        self.offset + coefficients.map(|&cost| cost.min(0)).sum::<Cost>()
    }

    pub fn check_weight(&self, old: Cost, new: Cost) -> Result<()> {
        if new < 0 {
            return Err(Error::NegativeWeight(new));
        }
        check_magnitude(self.weight_sum - old.unsigned_abs() + self.objective_magnitude, new.unsigned_abs())
    }

    pub(super) fn replace_weight(&mut self, index: usize, weight: Cost) -> Cost {
        let old = std::mem::replace(&mut self.softs[index].weight, weight);
        self.weight_sum = self.weight_sum - old.unsigned_abs() + weight.unsigned_abs();
        self.journal.softs.insert(index);
        old
    }

    fn change_literal_cost(&mut self, literal: Literal, cost: Cost) {
        self.mention(literal);
        let old = self.replace_literal_cost(literal, cost);
        self.remember(Undo::LiteralCost(literal, old));
    }

    pub(super) fn replace_literal_cost(&mut self, literal: Literal, cost: Cost) -> Cost {
        let costs = &mut self.literal_costs;
        let old = if cost == 0 { costs.swap_remove(&literal) } else { costs.insert(literal, cost) }.unwrap_or(0);
        self.objective_magnitude = self.objective_magnitude - old.unsigned_abs() + cost.unsigned_abs();
        if self.journal.literals.insert(literal) && old == 0 {
            self.allowance.spend(room::NEW_COST_SIZE);
        }
        old
    }

    pub(super) fn replace_products(&mut self, mut other: Objective) -> Objective {
        let added = other.magnitude();
        std::mem::swap(&mut self.product_costs, &mut other.products);
        std::mem::swap(&mut self.offset, &mut other.offset);
        std::mem::swap(&mut self.maximizes, &mut other.maximizes);
        self.objective_magnitude = self.objective_magnitude - other.magnitude() + added;
        self.journal.products = true;
        other
    }
}

/// Keeping the sum of absolute values in range keeps every cost, bound and gap in range.
fn check_magnitude(present: u128, added: u128) -> Result<()> {
    if present.saturating_add(added) < Cost::MAX.unsigned_abs() { Ok(()) } else { Err(Error::CostOverflow) }
}
