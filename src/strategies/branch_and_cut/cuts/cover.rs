//! Lifted cover cuts (Gu, Nemhauser and Savelsbergh), with exact sequential lifting.
//!
//! A row is read as a knapsack: a false literal takes up its coefficient, and the capacity is the row's slack.

use crate::meter::Meter;
use crate::model::{Lit, Row, Term};
use crate::presolve::program::rows;
use crate::strategies::branch_and_cut::parameters::*;

#[derive(Clone, Copy)]
struct Item {
    weight: i64,
    /// True if the item is packed.
    lit: Lit,
    value: f64,
}

/// The inequality so far: the profits of the packed items sum to at most `bound`.
struct Lifting {
    profits: Vec<Term>,
    bound: i64,
    /// By profit: the least weight that earns at least as much. It ends where the whole capacity does.
    weights: Vec<i64>,
    capacity: i64,
    work: usize,
}

impl Lifting {
    fn best_profit(&self, room: i64) -> i64 {
        self.weights.partition_point(|&weight| weight <= room) as i64 - 1
    }

    fn add(&mut self, item: Item, profit: i64) -> Option<()> {
        if profit > 0 {
            self.profits.push(Term { coefficient: profit, lit: item.lit });
            let (old_len, profit) = (self.weights.len(), profit as usize);
            self.weights.resize(old_len + profit, i64::MAX);
            for total in (1..self.weights.len()).rev() {
                self.weights[total] = self.weights[total].min(self.weights[total.saturating_sub(profit)] + item.weight);
            }
            self.work += self.weights.len();
            self.weights.truncate(self.best_profit(self.capacity) as usize + 1);
        }
        (self.weights.len() < LONGEST_LIFTING_TABLE).then_some(())
    }

    /// Brings in an item that was taken as unpacked. It must fit into `room`.
    fn lift_up(&mut self, item: Item, room: i64) -> Option<()> {
        self.add(item, self.bound - self.best_profit(room - item.weight))
    }
}

pub fn separate(row: &Row, point: &[f64], meter: &mut Meter) -> Option<Row> {
    let capacity = row.sum() - row.degree;
    let (mut packed, mut fractional, mut unpacked) = (Vec::new(), Vec::new(), Vec::new());
    meter.spend(10 + row.terms.len() as u64);
    for term in row.terms.iter().filter(|term| term.coefficient <= capacity) {
        let item = Item { weight: term.coefficient, lit: !term.lit, value: rows::value_of(!term.lit, point) };
        match item.value {
            value if rows::is_fractional(value) => fractional.push(item),
            value if value > 0.5 => packed.push(item),
            _ => unpacked.push(item),
        }
    }
    let weight = |items: &[Item]| items.iter().map(|item| item.weight).sum::<i64>();
    let mut room = capacity - weight(&packed);
    if room < 0 || weight(&fractional) <= room {
        return None;
    }

    // A minimal cover of what the packed items leave, from the items that are most nearly packed.
    fractional.sort_by(|a, b| b.value.total_cmp(&a.value));
    let mut excess = -room;
    let size = 1 + fractional.iter().position(|item| {
        excess += item.weight;
        excess > 0
    })?;
    let mut cover = Vec::new();
    for index in (0..size).rev() {
        if fractional[index].weight < excess {
            excess -= fractional[index].weight;
        } else {
            cover.push(fractional.remove(index));
        }
    }
    // With one more item, a cover of one says something that lifting can build on.
    if cover.len() == 1 {
        let lightest = packed.pop()?;
        room += lightest.weight;
        cover.push(lightest);
    }

    let mut lifting =
        Lifting { profits: Vec::new(), bound: cover.len() as i64 - 1, weights: vec![0], capacity, work: 0 };
    let lifted = (|| {
        cover.iter().try_for_each(|&item| lifting.add(item, 1))?;
        let (fitting, deferred): (Vec<Item>, Vec<Item>) = fractional.iter().partition(|item| item.weight <= room);
        fitting.into_iter().try_for_each(|item| lifting.lift_up(item, room))?;
        for item in packed {
            room += item.weight;
            let profit = (lifting.best_profit(room) - lifting.bound).max(0);
            lifting.bound += profit;
            lifting.add(item, profit)?;
        }
        deferred.into_iter().chain(unpacked).try_for_each(|item| lifting.lift_up(item, room))
    })();
    meter.spend((30 + 3 * row.terms.len() + lifting.work / 4) as u64);
    lifted?;
    rows::at_most(&Row { terms: lifting.profits, degree: 0 }, lifting.bound)
}
