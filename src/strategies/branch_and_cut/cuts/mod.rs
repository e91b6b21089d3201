//! Cutting planes. The LP's point only chooses among derivations, which are carried out in integers, so every cut
//! follows from the constraints and from what is fixed at the root.

mod clique;
mod cover;
mod escape;
mod gomory;
mod odd_cycles;
mod parity;
mod rounding;
#[cfg(test)]
mod tests;
mod zero_half;

use rounding::Combiner;

use super::constraint::Constraint;
use super::parameters::*;
use super::relaxation::Relaxation;
use crate::meter::Meter;
use crate::model::{Row, Var};
use crate::presolve::program::conflicts::Conflicts;
use crate::presolve::program::domain::Domain;
use crate::presolve::program::rows;
use crate::presolve::program::{Mapping, TRUE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Clique,
    Cover,
    Escape,
    Rounding,
    ZeroHalf,
    /// Zero-half cuts that the whole optimal face violates.
    Parity,
    Gomory,
}

impl Family {
    /// Those that need no basis.
    pub const COMBINATORIAL: [Self; 3] = [Self::Clique, Self::Cover, Self::ZeroHalf];
    pub const ALL: [Self; 7] =
        [Self::Clique, Self::Cover, Self::Escape, Self::Rounding, Self::ZeroHalf, Self::Parity, Self::Gomory];
}

struct Candidate {
    row: Row,
    norm: f64,
    score: f64,
    family: Family,
}

/// Collects the cuts of one round.
struct Round {
    point: Vec<f64>,
    /// Replaces the columns that are fixed at the root by constants.
    root: Mapping,
    longest: usize,
    /// The one at work.
    family: Family,
    candidates: Vec<Candidate>,
}

impl Round {
    /// Returns whether the cut is worth keeping.
    fn offer(&mut self, row: Option<Row>, meter: &mut Meter) -> bool {
        let Some(row) = row.and_then(|row| self.root.row(row)) else { return false };
        meter.spend(20 + 5 * row.terms.len() as u64);
        let norm = rows::norm(&row).max(1.0);
        let efficacy = (row.degree as f64 - rows::activity(&row, &self.point)) / norm;
        let longest =
            self.longest + if matches!(self.family, Family::ZeroHalf | Family::Parity) { MOST_PARITY_ROWS } else { 0 };
        let is_good = efficacy > LEAST_EFFICACY && row.terms.len() <= longest;
        if is_good {
            let score = efficacy + f64::from(self.family == Family::Parity);
            self.candidates.push(Candidate { row, norm, score, family: self.family });
        }
        is_good
    }

    /// The best cuts that are not too much alike.
    fn select(mut self, most: usize, mut terms_left: usize, meter: &mut Meter) -> Vec<Candidate> {
        self.candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut chosen = Vec::new();
        // By column: the chosen cuts that have it, with their normalised coefficients.
        let mut uses: Vec<Vec<(usize, f64)>> = vec![Vec::new(); self.point.len()];
        let mut products = Vec::new();
        for candidate in self.candidates {
            let Candidate { row, norm, .. } = &candidate;
            let direction = || {
                row.terms.iter().map(|term| {
                    let length = term.coefficient as f64 / norm;
                    (term.lit.var().index(), if term.lit.is_positive() { length } else { -length })
                })
            };
            products.clear();
            products.resize(chosen.len(), 0.0);
            for (column, value) in direction() {
                uses[column].iter().for_each(|&(other, other_value)| products[other] += value * other_value);
                meter.spend(1 + uses[column].len() as u64 / 4);
            }
            if products.iter().all(|&product| product < MOST_PARALLEL) {
                direction().for_each(|(column, value)| uses[column].push((chosen.len(), value)));
                terms_left = terms_left.saturating_sub(row.terms.len());
                chosen.push(candidate);
            }
            if chosen.len() == most || terms_left == 0 || meter.is_stopped() {
                break;
            }
        }
        chosen
    }
}

#[derive(Default)]
pub struct Separator {
    conflicts: Option<Conflicts>,
    combiner: Combiner,
    rounds: u64,
    /// By family: how many rounds in a row it gave nothing, and the round in which it is tried again.
    delays: [(u64, u64); Family::ALL.len()],
}

impl Separator {
    /// To be called when the program has grown.
    pub fn forget_conflicts(&mut self) {
        self.conflicts = None;
    }

    /// Cuts that the solved LP's point violates. Each family may spend about `ticks`.
    pub fn separate(
        &mut self,
        relaxation: &mut Relaxation,
        domain: &Domain,
        families: &[Family],
        ticks: u64,
        meter: &mut Meter,
    ) -> Vec<Row> {
        let columns = domain.column_count();
        let mut root = Mapping((0..columns).map(|index| Var::from_index(index).positive()).collect());
        domain.root().iter().for_each(|lit| root.0[lit.var().index()] = TRUE.signed(lit.is_positive()));
        let point = relaxation.point().iter().map(|value| value.clamp(0.0, 1.0)).collect();
        let mut round =
            Round { point, root, longest: LONGEST_CUT + columns / 10, family: Family::Clique, candidates: Vec::new() };
        self.rounds += 1;
        meter.spend(2 * columns as u64);
        let due: Vec<Family> =
            families.iter().copied().filter(|&family| self.delays[family as usize].1 <= self.rounds).collect();
        for &family in &due {
            round.family = family;
            meter.with_budget(ticks, |meter| self.run(family, relaxation, domain, &mut round, meter));
        }
        // The first-order method takes many new rows as easily as a few.
        let (cuts, terms) = match relaxation.estimate {
            Some(_) => (100 + domain.row_count() / 2, 2000 + domain.term_count() / 2),
            None => (100 + relaxation.active.len() / 4, 2000 + relaxation.lp.cell_count() / 4),
        };
        let chosen = round.select(cuts, terms, meter);
        for family in due {
            let (failures, next_round) = &mut self.delays[family as usize];
            *failures = if chosen.iter().any(|cut| cut.family == family) { 0 } else { *failures + 1 };
            *next_round = self.rounds + *failures * *failures;
        }
        chosen.into_iter().map(|cut| cut.row).collect()
    }

    fn conflicts(&mut self, relaxation: &Relaxation, meter: &mut Meter) -> &mut Conflicts {
        self.conflicts.get_or_insert_with(|| {
            let all = || relaxation.originals().chain(&relaxation.lazy);
            let uppers: Vec<Row> = all().filter_map(upper_side).collect();
            Conflicts::new(relaxation.point().len(), all().map(|constraint| &constraint.row).chain(&uppers), meter)
        })
    }

    fn run(
        &mut self,
        family: Family,
        relaxation: &mut Relaxation,
        domain: &Domain,
        round: &mut Round,
        meter: &mut Meter,
    ) {
        // Cuts count too: once a big-M is tight, it is the tight row that needs rounding, and the other way round.
        let knapsacks = || relaxation.active.iter().filter(|constraint| is_knapsack(constraint));
        match family {
            _ if meter.is_stopped() => {}
            Family::Clique => {
                clique::separate(self.conflicts(relaxation, meter), relaxation.reduced_costs(), round, meter);
            }
            Family::Cover => {
                for constraint in relaxation.originals().filter(|constraint| is_knapsack(constraint)) {
                    for row in std::iter::once(&constraint.row).chain(&upper_side(constraint)) {
                        let cut = cover::separate(row, &round.point, meter);
                        round.offer(cut, meter);
                    }
                    if !meter.has_budget() {
                        break;
                    }
                }
            }
            Family::Escape => {
                for constraint in knapsacks() {
                    let cut = escape::separate(&constraint.row, self.conflicts(relaxation, meter), &round.point, meter);
                    round.offer(cut, meter);
                    if !meter.has_budget() {
                        break;
                    }
                }
            }
            Family::Rounding => rounding::separate(knapsacks(), &mut self.combiner, round, meter),
            Family::ZeroHalf => {
                let all: Vec<&Constraint> = relaxation.active.iter().chain(&relaxation.lazy).collect();
                zero_half::separate(&all, None, self.rounds, &mut self.combiner, round, meter);
            }
            Family::Parity => {
                let all: Vec<&Constraint> = relaxation.originals().chain(&relaxation.lazy).collect();
                let columns = (0..).map(Var).zip(relaxation.reduced_costs());
                let degenerate: Vec<bool> =
                    columns.map(|(var, cost)| domain.is_free(var) && cost.abs() < DEGENERATE_COST).collect();
                zero_half::separate(&all, Some(&degenerate), self.rounds, &mut self.combiner, round, meter);
            }
            Family::Gomory => gomory::separate(relaxation, &mut self.combiner, round, meter),
        }
    }
}

fn upper_side(constraint: &Constraint) -> Option<Row> {
    constraint.is_range().then(|| rows::at_most(&constraint.row, constraint.upper)).flatten()
}

/// A row with equal coefficients is its own convex hull.
fn is_knapsack(constraint: &Constraint) -> bool {
    constraint.row.terms.first().is_some_and(|term| term.coefficient > 1)
}
