//! An optimum is checked by duality: the point is feasible, and the duals prove that nothing is cheaper.

use fastrand::Rng;

use super::{Entry, FirstOrder, Lines, Simplex, Status};
use crate::meter::unmetered;

struct Reference {
    costs: Vec<f64>,
    rows: Vec<(Vec<Entry>, f64, f64)>,
    fixed: Vec<Option<bool>>,
}

impl Reference {
    /// The least that `weight` times the objective can be, by these multipliers.
    fn bound(&self, weight: f64, multipliers: impl Iterator<Item = Entry>) -> f64 {
        let mut reduced: Vec<f64> = self.costs.iter().map(|cost| weight * cost).collect();
        let mut bound = 0.0;
        for multiplier in multipliers {
            let (entries, lower, upper) = &self.rows[multiplier.at()];
            let most: f64 = entries.iter().map(|entry| entry.value.max(0.0)).sum();
            bound += multiplier.value * if multiplier.value > 0.0 { *lower } else { upper.min(most) };
            entries.iter().for_each(|entry| reduced[entry.at()] -= multiplier.value * entry.value);
        }
        let least = |(cost, fixed): (&f64, &Option<bool>)| fixed.map_or(cost.min(0.0), |value| cost * f64::from(value));
        bound + reduced.iter().zip(&self.fixed).map(least).sum::<f64>()
    }

    /// Returns whether the LP is feasible.
    fn check(&self, lp: &mut Simplex) -> bool {
        let status = solve(lp);
        if status == Status::Infeasible {
            assert!(self.bound(0.0, lp.ray().iter().copied()) > 0.0);
            return false;
        }
        assert_eq!(status, Status::Optimal);
        let point = lp.values();
        for (entries, lower, upper) in &self.rows {
            let activity: f64 = entries.iter().map(|entry| entry.value * point[entry.at()]).sum();
            assert!((lower - 1e-6..=upper + 1e-6).contains(&activity));
        }
        for (value, fixed) in point.iter().zip(&self.fixed) {
            assert!((f64::from(*fixed == Some(true)) - 1e-6..=f64::from(*fixed != Some(false)) + 1e-6).contains(value));
        }
        let cost: f64 = self.costs.iter().zip(point).map(|(cost, value)| cost * value).sum();
        let duals = lp.duals().iter().enumerate().map(|(row, &dual)| Entry::new(row, dual));
        assert!((cost - self.bound(1.0, duals)).abs() < 1e-5 && (cost - lp.objective()).abs() < 1e-5);
        true
    }

    fn add_row(&mut self, lp: &mut Simplex, random: &mut Rng) {
        let mut entries: Vec<Entry> = Vec::new();
        for column in 0..self.costs.len() {
            if random.usize(..self.costs.len()) < 4 {
                entries.push(Entry::new(column, [-1.0, -0.25, 0.125, 0.5, 1.0, 1.0][random.usize(..6)]));
            }
        }
        let middle = entries.iter().map(|entry| entry.value).sum::<f64>() / 2.0;
        let lower = middle - f64::from(random.u8(..4)) / 4.0;
        let upper = [middle, middle + 0.5, f64::INFINITY, f64::INFINITY][random.usize(..4)];
        lp.add_row(&entries, lower, upper);
        self.rows.push((entries, lower, upper));
    }

    fn fix_one(&mut self, lp: &mut Simplex, random: &mut Rng) {
        let column = random.usize(..self.costs.len());
        self.fixed[column] = (random.u8(..3) == 0).then(|| random.bool());
        lp.fix(column, self.fixed[column]);
    }
}

/// Pauses after every iteration.
fn solve(lp: &mut Simplex) -> Status {
    let mut iterations = 10_000;
    loop {
        let status = unmetered(|meter| meter.with_budget(1, |meter| lp.solve(f64::INFINITY, &mut iterations, meter)));
        if status != Status::Paused {
            return status;
        }
    }
}

#[test]
fn a_triangle_is_covered_by_halves() {
    let mut lp = Simplex::new(vec![1.0; 3]);
    (0..3).for_each(|edge| lp.add_row(&[Entry::new(edge, 1.0), Entry::new((edge + 1) % 3, 1.0)], 1.0, f64::INFINITY));
    assert_eq!(solve(&mut lp), Status::Optimal);
    assert_eq!(lp.values()[..3], [0.5; 3]);
    lp.fix(0, Some(false));
    assert_eq!(unmetered(|meter| lp.solve(1.75, &mut 10, meter)), Status::Cutoff);
}

#[test]
fn every_answer_has_a_certificate_after_any_edit() {
    let mut outcomes = [0; 2];
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let columns = random.usize(1..50);
        let costs: Vec<f64> = (0..columns).map(|_| f64::from(random.i8(-3..8))).collect();
        let mut lp = Simplex::new(costs.clone());
        let mut reference = Reference { costs, rows: Vec::new(), fixed: vec![None; columns] };
        for _ in 0..40 {
            match random.u8(..9) {
                0 | 1 => (0..1 + columns / 8).for_each(|_| reference.add_row(&mut lp, &mut random)),
                2 => {
                    let keep: Vec<bool> = reference.rows.iter().map(|_| random.u8(..5) > 0).collect();
                    lp.retain_rows(&keep);
                    super::retain_marked(&mut reference.rows, &keep);
                }
                3 => (0..lp.values().len()).for_each(|variable| lp.set_basic(variable, random.bool().then_some(1.0))),
                4 => {
                    let fixed = reference.fixed.clone();
                    lp.save(random.bool());
                    for _ in 0..3 {
                        (0..3).for_each(|_| reference.fix_one(&mut lp, &mut random));
                        reference.check(&mut lp);
                        lp.restore();
                        reference.fixed.clone_from(&fixed);
                    }
                    lp.release();
                }
                5 => {
                    reference.costs.rotate_left(1);
                    reference.costs.push(f64::from(random.i8(-3..8)));
                    reference.fixed.push(None);
                    lp.set_costs(reference.costs.clone());
                }
                _ => reference.fix_one(&mut lp, &mut random),
            }
            outcomes[usize::from(reference.check(&mut lp))] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

#[test]
fn the_first_order_method_nears_the_optimum_of_the_simplex() {
    let mut feasible = 0;
    for seed in 0..100 {
        let mut random = Rng::with_seed(seed);
        let columns = random.usize(4..40);
        let costs: Vec<f64> = (0..columns).map(|_| f64::from(random.i8(-3..8))).collect();
        let mut simplex = Simplex::new(costs.clone());
        let mut reference = Reference { costs, rows: Vec::new(), fixed: vec![None; columns] };
        (0..columns / 2).for_each(|_| reference.add_row(&mut simplex, &mut random));
        if !reference.check(&mut simplex) {
            continue;
        }
        let (mut lines, mut sides) = (Lines::default(), [Vec::new(), Vec::new()]);
        lines.clear();
        for (entries, lower, upper) in &reference.rows {
            lines.push(entries.iter().map(|entry| Entry { index: entry.index, value: entry.value as f32 }));
            sides[0].push(*lower as f32);
            sides[1].push(*upper as f32);
        }
        let costs = reference.costs.iter().map(|&cost| cost as f32).collect();
        let mut lp = FirstOrder::new(costs, lines, sides, vec![0.0; columns], vec![0.0; reference.rows.len()]);
        let quality = unmetered(|meter| {
            (0..3000).for_each(|_| _ = lp.iterate(meter));
            lp.quality(meter)
        });
        let duals = lp.duals().iter().enumerate().map(|(row, &dual)| Entry::new(row, dual.into()));
        for bound in [quality.bound, reference.bound(1.0, duals)] {
            assert!((bound - simplex.objective()).abs() < 0.02, "seed {seed}: {bound} for {}", simplex.objective());
        }
        assert!(quality.violation < 0.01, "seed {seed}");
        feasible += 1;
    }
    assert!(feasible > 50, "{feasible}");
}
