//! Shapes a counter so that cost literals which stand in the same clauses share a subtree.
//!
//! Such literals can stand in for each other. The subtree's outputs say how many of them are paid, so one learned clause
//! covers all the ways to choose them, as with abstract cores (Berg, Bacchus and Poole 2020). Under another shape the
//! same proof can take many times longer.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::clustering::agglomerate;
use super::parameters::*;
use crate::encode::Totalizer;
use crate::model::{Formula, Lit};
use crate::strategy::{Mirror, Task};

#[derive(Default)]
pub struct Kinship {
    /// By cost literal: the clauses in which it is not the only one, oldest first.
    clauses: FxHashMap<Lit, Vec<u32>>,
    entries: usize,
    /// How many of the formula's clauses have been read, and how many cost literals it had when the first was.
    read: usize,
    cost_count: usize,
}

impl Kinship {
    /// The inputs are the oracle's. Those without kin keep their order.
    pub fn counter(&mut self, inputs: &[Lit], task: &Task, mirror: &Mirror, ticks: &mut u64) -> Totalizer {
        let (fewest, most) = SHAPED_INPUTS.get(task.options.tuning);
        if inputs.len() < fewest {
            return Totalizer::new(inputs);
        }
        if inputs.len() > most {
            let (left, right) = inputs.split_at(inputs.len() / 2);
            let [left, right] = [left, right].map(|half| self.counter(half, task, mirror, ticks));
            return Totalizer::join(left, right);
        }
        self.catch_up(task.formula, ticks);
        let shaped = self.similarity(inputs, mirror, ticks).and_then(|similarity| {
            *ticks += similarity.len() as u64;
            agglomerate(inputs.chunks(1).map(Totalizer::new).collect(), similarity, Totalizer::join)
        });
        shaped.unwrap_or_else(|| Totalizer::new(inputs))
    }

    fn catch_up(&mut self, formula: &Formula, ticks: &mut u64) {
        let (clauses, costs) = (formula.clauses(), formula.costs());
        if costs.len() > self.cost_count + self.cost_count / 2 {
            *self = Self { cost_count: costs.len(), ..Self::default() };
        }
        let unread = std::mem::replace(&mut self.read, clauses.len())..clauses.len();
        *ticks += clauses.items(unread.clone()).len() as u64 / 2;
        for (index, clause) in unread.clone().zip(clauses.range(unread)) {
            let paid = clause.iter().filter(|&&lit| costs.weight(lit) > 0);
            if paid.clone().nth(1).is_some() {
                for &lit in paid {
                    self.clauses.entry(lit).or_default().push(index as u32);
                    (self.entries, *ticks) = (self.entries + 1, *ticks + 1);
                }
            }
        }
    }

    /// The cosines between the inputs' sets of clauses, in which a short clause counts for more. The newest clauses
    /// are read first. `None` if no clause tells the inputs apart.
    fn similarity(&self, inputs: &[Lit], mirror: &Mirror, ticks: &mut u64) -> Option<Vec<f32>> {
        let (count, mut memberships) = (inputs.len(), Vec::new());
        for (place, &input) in (0_u32..).zip(inputs) {
            let clauses = mirror.outward(input).and_then(|lit| self.clauses.get(&lit)).into_iter().flatten();
            memberships.extend(clauses.rev().take(KINSHIP_SAMPLE).map(|&clause| (Reverse(clause), place)));
        }
        memberships.sort_unstable();
        *ticks += (count + 3 * memberships.len()) as u64;
        let mut groups =
            memberships.chunk_by(|a, b| a.0 == b.0).filter(|group| (2..count).contains(&group.len())).peekable();
        groups.peek()?;
        let (mut matrix, mut work) = (vec![0.0_f32; count * count], 0);
        for group in groups {
            let weight = 1.0 / group.len() as f32;
            for &(_, own) in group {
                let row = &mut matrix[own as usize * count..][..count];
                group.iter().for_each(|&(_, other)| row[other as usize] += weight);
            }
            work += group.len().pow(2);
            if work > KINSHIP_EFFORT * matrix.len() {
                break;
            }
        }
        *ticks += work as u64 / 10;
        let scales: Vec<f32> = matrix.iter().step_by(count + 1).map(|own| own.max(1e-6).sqrt().recip()).collect();
        for (row, own) in matrix.chunks_mut(count).zip(&scales) {
            row.iter_mut().zip(&scales).for_each(|(entry, other)| *entry *= own * other);
        }
        Some(matrix)
    }

    pub fn memory(&self) -> usize {
        48 * self.clauses.len() + 6 * self.entries
    }
}

#[cfg(test)]
mod tests {
    use super::Kinship;
    use crate::meter::unmetered;
    use crate::model::{Formula, Lit};
    use crate::options::Options;
    use crate::strategy::{Board, Mirror, Task, new_oracle};

    /// Between the first four of five variables, which are those that cost.
    fn similarity(clauses: &[&[usize]]) -> Option<Vec<f32>> {
        let (mut formula, options, board) = (Formula::default(), Options::default(), Board::default());
        let lits: Vec<Lit> = (0..5).map(|_| formula.new_var().positive()).collect();
        lits[..4].iter().for_each(|&lit| formula.add_cost(lit, 1));
        for clause in clauses {
            formula.add_clause(&clause.iter().map(|&index| lits[index]).collect::<Vec<_>>());
        }
        let (mut mirror, mut kinship) = (Mirror::new(new_oracle(&options)), Kinship::default());
        assert!(unmetered(|meter| mirror.update(&Task::new(&formula, &options, &board), meter)));
        kinship.catch_up(&formula, &mut 0);
        kinship.similarity(&lits[..4].iter().map(|&lit| mirror.inward(lit)).collect::<Vec<_>>(), &mirror, &mut 0)
    }

    #[test]
    fn literals_are_as_akin_as_their_clauses_are_alike() {
        let matrix = similarity(&[&[0, 2], &[0, 1, 2], &[1, 3, 4]]).unwrap();
        let [_, partly, wholly, never] = matrix[..4].try_into().unwrap();
        assert!(never == 0.0 && 0.0 < partly && partly < 0.9 && wholly > 0.99, "{matrix:?}");
    }

    #[test]
    fn clauses_with_one_or_all_of_them_tell_nothing() {
        assert_eq!(similarity(&[&[0, 4], &[0, 1, 2, 3]]), None);
    }
}
