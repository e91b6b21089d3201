//! Weights above the top of a `p wcnf` header. They make a clause hard, with one exception. PySAT's top is 1 plus the
//! signed sum of the soft weights, so with negative weights it may lie below some of them. Such a file shows at its end.

use crate::error::Result;
use crate::format::scanner::Scanner;
use crate::format::statement::Parts;
use crate::format::{Decimal, Instance};
use crate::model::{Constraint, Cost};

/// PySAT sums its top in doubles, which may be off by this share of the weights.
const ROUNDING: f64 = 1e-12;

struct Entry {
    weight: Decimal,
    /// Its index among the clauses, or else among the other hard constraints.
    place: (bool, usize),
    softs_before: usize,
}

/// The statements that have been taken for hard although their weight is not the top.
#[derive(Default)]
pub struct AboveTop(Vec<Entry>);

impl AboveTop {
    /// To be called before the statement is added.
    pub fn note(&mut self, weight: Decimal, is_clause: bool, instance: &Instance) {
        let index = if is_clause { instance.clauses.len() } else { instance.constraints.len() };
        self.0.push(Entry { weight, place: (is_clause, index), softs_before: instance.softs.len() });
    }

    pub fn settle(self, top: &Decimal, instance: &mut Instance, scanner: &Scanner) -> Result<()> {
        if self.0.is_empty() || instance.negated_softs.is_empty() && !top.is_negative() {
            return Ok(());
        }
        let paid = |index: usize| instance.softs[index].1;
        let (all, negated): (Cost, Cost) =
            ((0..instance.softs.len()).map(paid).sum(), instance.negated_softs.iter().copied().map(paid).sum());
        let scale = instance.units.scale() as f64;
        let weights = self.0.iter().map(|entry| entry.weight.to_f64());
        let sum = (all - negated - negated) as f64 / scale + weights.clone().sum::<f64>();
        let size = all as f64 / scale + weights.map(f64::abs).sum::<f64>();
        if (1.0 + sum - top.to_f64()).abs() > ROUNDING * size {
            if top.is_negative() {
                let cause = "the top is negative, so it does not tell hard clauses from soft ones";
                return Err(scanner.error(format!("{cause}: leave it out, and start hard clauses with 'h'")));
            }
            instance.warn(scanner, "weights above the top count as hard, though negative ones may have lowered it");
            return Ok(());
        }
        instance.notes.push("the top is 1 plus the signed sum of the other weights, so those above it are soft".into());
        self.soften(instance, scanner)
    }

    fn soften(self, instance: &mut Instance, scanner: &Scanner) -> Result<()> {
        crate::memory::require(2 * instance.clauses.memory() + 256 * (instance.softs.len() + self.0.len()))?;
        let (clauses, constraints) = (std::mem::take(&mut instance.clauses), std::mem::take(&mut instance.constraints));
        let mut order: Vec<_> = (0..instance.softs.len()).map(|index| (index, true, index)).collect();
        for Entry { weight, place: (is_clause, index), softs_before } in &self.0 {
            let constraint = if *is_clause {
                Constraint::clause(clauses[*index].iter().copied())
            } else {
                constraints[*index].clone()
            };
            order.push((*softs_before, false, order.len()));
            instance.add_soft(constraint, weight, scanner)?;
        }
        // Ids follow the file's order.
        order.sort_unstable();
        instance.softs = order.iter().map(|key| instance.softs[key.2].clone()).collect();
        let was_negated = |&index: &usize| instance.negated_softs.binary_search(&order[index].2).is_ok();
        instance.negated_softs = (0..order.len()).filter(was_negated).collect();

        let mut places: Vec<_> = self.0.iter().map(|entry| entry.place).collect();
        places.sort_unstable();
        let hard_before = |is_clause, index| {
            index
                - (places.partition_point(|&place| place < (is_clause, index))
                    - places.partition_point(|&place| place < (is_clause, 0)))
        };
        let is_hard = |is_clause, index| places.binary_search(&(is_clause, index)).is_err();
        (0..clauses.len())
            .filter(|&index| is_hard(true, index))
            .for_each(|index| instance.clauses.push(&clauses[index]));
        let numbered = constraints.into_iter().enumerate();
        instance.constraints = numbered.filter(|pair| is_hard(false, pair.0)).map(|pair| pair.1).collect();
        for Parts { clauses, constraints, .. } in instance.statements.iter_mut().flatten().map(|kept| &mut kept.parts) {
            *clauses = hard_before(true, clauses.start)..hard_before(true, clauses.end);
            *constraints = hard_before(false, constraints.start)..hard_before(false, constraints.end);
        }
        Ok(())
    }
}
