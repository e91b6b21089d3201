//! Columns with the same coefficients in every row act as one integer: how many of them are true (Achterberg and
//! others 2020). Some optimum takes the cheapest first, so a bound on that integer fixes columns. This discards
//! solutions.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Objective;
use super::domain::Domain;
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Lit};

/// The sets of two or more parallel literals, each with the cheapest first.
fn classes(objective: &Objective, domain: &Domain, meter: &mut Meter) -> FlatLists<Lit> {
    let entries = |lit: Lit| [domain.occurrences(lit), domain.occurrences(!lit)];
    let mut hashed = Vec::new();
    for var in domain.free_columns() {
        let [positive, negative] = entries(var.positive());
        let first_rows = [positive, negative].map(|side| side.first().map_or(u32::MAX, |entry| entry.row));
        let lit = var.lit(first_rows[0] < first_rows[1]);
        hashed.push((FxBuildHasher.hash_one(entries(lit)), objective.difference(lit), lit));
        if !proceed(8 + (positive.len() + negative.len()) / 2, meter) {
            break;
        }
    }
    hashed.sort_unstable();
    let mut classes = FlatLists::default();
    for class in hashed.chunk_by(|a, b| a.0 == b.0 && entries(a.2) == entries(b.2)).filter(|class| class.len() > 1) {
        classes.push(&class.iter().map(|entry| entry.2).collect::<Vec<_>>());
    }
    classes
}

/// Fixes the members that the rows need true, from the cheap end, and those that they need false, from the other.
fn tighten(class: &[Lit], domain: &mut Domain) {
    let free: Vec<Lit> = class.iter().copied().filter(|lit| domain.is_free(lit.var())).collect();
    let needed = |lit: Lit| {
        let spared = domain.occurrences(lit).iter().map(|entry| domain.slack(entry.row as usize) / entry.coefficient);
        spared.min().map_or(0, |spared| free.len().saturating_sub(spared as usize))
    };
    let (ones, zeros) = (needed(class[0]), needed(!class[0]));
    // If the two ends overlap, propagation finds the conflict.
    free.iter().take(ones).for_each(|&lit| _ = domain.assign(lit));
    free.iter().rev().take(zeros).for_each(|&lit| _ = domain.assign(!lit));
}

/// Narrows a domain that has no decision, and keeps one cheapest solution in it. Each pass over the classes goes the
/// other way, so that chains of any direction take few.
pub fn propagate(objective: &Objective, domain: &mut Domain, most_passes: usize, meter: &mut Meter) {
    let classes = classes(objective, domain, meter);
    let mut order: Vec<&[Lit]> = classes.iter().collect();
    order.sort_by_key(|class| class[0]);
    for _ in 0..most_passes {
        let known = domain.trail().len();
        for class in &order {
            let ticks = 5 + class.len() + domain.occurrences(class[0]).len() + domain.occurrences(!class[0]).len();
            if !(domain.propagate() && proceed(ticks, meter)) {
                return;
            }
            tighten(class, domain);
        }
        if domain.trail().len() == known {
            return;
        }
        order.reverse();
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples::{assignments, price, random_rows};
    use super::super::{Objective, rows};
    use super::{Domain, propagate};
    use crate::meter::unmetered;
    use crate::model::{Assignment, Row, Term, Var};

    #[test]
    fn an_optimum_is_kept() {
        let mut gained = 0;
        for seed in 0..500 {
            let mut random = fastrand::Rng::with_seed(seed);
            // Five columns become ten, some of them negated.
            let images: Vec<_> = (0..10).map(|index| (random.u32(..5), Var(index).lit(random.bool()))).collect();
            let expand = |row: Row| {
                let copies = |&Term { coefficient, lit }: &Term| {
                    let images = images.iter().filter(move |image| image.0 == lit.var().0);
                    images.map(move |image| Term { coefficient, lit: image.1.signed(lit.is_positive()) })
                };
                rows::tidy(row.terms.iter().flat_map(copies).collect(), 2 * row.degree)
            };
            let rows: Vec<Row> = (0..2).flat_map(|_| random_rows(5, &mut random)).filter_map(expand).collect();
            let objective = Objective::new(10, 0, images.iter().map(|image| (image.1, random.i128(0..5))));
            let holds = |point: &Assignment| {
                let sum = |row: &Row| -> i64 {
                    row.terms.iter().filter(|term| point.holds(term.lit)).map(|term| term.coefficient).sum()
                };
                rows.iter().all(|row| sum(row) >= row.degree)
            };
            let optimum = |domain: &mut Domain| {
                let is_consistent = domain.propagate();
                let is_inside =
                    |point: &Assignment| is_consistent && domain.trail().iter().all(|&lit| point.holds(lit));
                assignments(10).filter(is_inside).filter(holds).map(|point| price(&objective, &point)).min()
            };
            let mut domain = unmetered(|meter| Domain::new(10, rows.iter(), meter)).unwrap();
            let (expected, known) = (optimum(&mut domain), domain.trail().len());
            unmetered(|meter| propagate(&objective, &mut domain, 10, meter));
            assert_eq!(optimum(&mut domain), expected, "seed {seed}");
            gained += domain.trail().len() - known;
        }
        assert!(gained > 100, "{gained}");
    }
}
