//! The iterations of the dual simplex, with steepest-edge pricing (Forrest and Goldfarb).

use super::parameters::*;
use super::sparse::{TINY, extend_if};
use super::{Entry, Point, Simplex, Status, larger};
use crate::meter::Meter;

enum Step {
    Pivoted,
    Infeasible,
    /// The row and the column disagree about the pivot.
    Unstable,
}

impl Simplex {
    /// Iterates until the objective passes `cutoff`, counting `iterations` down. Each call makes progress.
    pub fn solve(&mut self, cutoff: f64, iterations: &mut u64, meter: &mut Meter) -> Status {
        let status = self.iterate(cutoff, iterations, meter);
        self.charge(meter);
        if status != Status::Paused {
            self.sifting.streak = 0;
        }
        status
    }

    /// Passes the work done so far on to the meter. Returns whether more may be done.
    pub fn charge(&mut self, meter: &mut Meter) -> bool {
        meter.spend(5 + (std::mem::take(&mut self.work) + self.factor.take_work()) / WORK_PER_TICK)
    }

    fn iterate(&mut self, cutoff: f64, iterations: &mut u64, meter: &mut Meter) -> Status {
        if self.is_fresh {
            self.apply_bounds();
        }
        self.forget_sifting();
        let mut troubles = 0;
        loop {
            let is_due = self.factor.is_full() || (self.factor.is_worn() && !self.checkpoint.holds_factors());
            if (!self.is_fresh || is_due) && !self.refactor(meter) {
                return Status::Paused;
            }
            if !self.point.objective.is_finite() || troubles > MOST_UNSTABLE_PIVOTS {
                self.reset_basis();
                return Status::Failed;
            }
            self.sift(meter.tuning);
            let is_cut_off = self.point.objective > cutoff;
            let Some(leaving) = (!is_cut_off).then(|| self.choose_leaving()).flatten() else {
                if self.verify_sifted() {
                    return if is_cut_off { Status::Cutoff } else { Status::Optimal };
                }
                continue;
            };
            if *iterations == 0 {
                return Status::IterationLimit;
            }
            *iterations -= 1;
            meter.stats.lp_iterations += 1;
            self.sifting.pivots += 1;
            self.sifting.streak += 1;
            match self.step(leaving) {
                Step::Infeasible if self.end_sifting() => {}
                Step::Infeasible => return Status::Infeasible,
                Step::Pivoted if self.charge(meter) => {}
                Step::Pivoted => return Status::Paused,
                Step::Unstable if self.factor.updates() > 0 => self.is_fresh = false,
                Step::Unstable => {
                    // Other rows go first, and may repair this one.
                    self.point.weights[leaving] *= 1e6;
                    troubles += 1;
                }
            }
        }
    }

    /// Makes the logicals the basis.
    pub fn reset_basis(&mut self) {
        let columns = self.column_count();
        (0..self.point.values.len()).for_each(|variable| self.point.basic[variable] = variable >= columns);
        self.point.weights.fill(1.0);
        self.point.values.fill(0.0);
        (self.point.objective, self.is_fresh) = (f64::MIN, false);
    }

    fn choose_leaving(&mut self) -> Option<usize> {
        let Point { lower, upper, values, weights, suspects, is_suspect, basic, .. } = &mut self.point;
        let len = values.len();
        let (lower, upper, weights, is_suspect) =
            (&lower[..len], &upper[..len], &weights[..len], &mut is_suspect[..len]);
        let (mut best, mut best_score, mut kept, places) = (None, 0.0, 0, &mut suspects[..]);
        self.work += 3 * places.len() as u64;
        for place in 0..places.len() {
            let variable = places[place] as usize;
            let violation = larger(lower[variable] - values[variable], values[variable] - upper[variable]);
            let is_violated = violation > PRIMAL_TOLERANCE;
            is_suspect[variable] = is_violated;
            places[kept] = variable as u32;
            kept += usize::from(is_violated);
            if violation * violation.abs() > best_score * weights[variable] && is_violated {
                (best, best_score) = (Some(variable), violation * violation / weights[variable]);
            }
        }
        suspects.truncate(kept);
        best.filter(|&variable| basic[variable])
    }

    fn step(&mut self, leaving: usize) -> Step {
        self.factor.solve_transposed(std::iter::once(Entry::new(leaving, 1.0)), &mut self.inverse_row);
        self.price();
        let value = self.point.values[leaving];
        let bound =
            if value < self.point.lower[leaving] { self.point.lower[leaving] } else { self.point.upper[leaving] };
        self.work += 200 + 4 * self.tableau_row.len() as u64;
        let Some(entering) = self.ratio.choose(&self.tableau_row, value - bound, &self.point) else {
            self.inverse_row.iter_mut().for_each(|entry| entry.value *= (value - bound).signum());
            return Step::Infeasible;
        };

        let logical = entering.at().checked_sub(self.column_count()).map(|row| Entry::new(row, -1.0));
        let cells = if logical.is_some() { &[] } else { self.matrix.column(entering.at()) };
        let entries = cells.iter().map(|cell| Entry { index: cell.index, value: cell.value }).chain(logical);
        self.factor.solve_entering(entries, &self.inverse_row, &mut self.column);
        let pivot = self.column.iter().find(|entry| entry.at() == leaving).map_or(0.0, |entry| entry.value[0]);
        let allowed = if self.factor.updates() > 0 { 1e-7 } else { 1e-4 } * pivot.abs();
        if (pivot - entering.value).abs() > allowed || !pivot.is_finite() {
            return Step::Unstable;
        }

        let reduced_cost = self.point.reduced[entering.at()];
        self.update_duals(leaving, entering);
        while let Some(flip) = self.ratio.flips.pop() {
            let (point, variable) = (&mut self.point, flip.at());
            point.directions[variable] *= -1;
            let target = if point.directions[variable] > 0 { point.lower[variable] } else { point.upper[variable] };
            self.move_to(variable, target);
        }
        self.follow_moves();
        self.point.objective += reduced_cost * (self.point.values[leaving] - bound) / pivot;
        self.update_primals(leaving, entering.at(), pivot, bound);
        self.factor.update(leaving, entering.at(), pivot);
        Step::Pivoted
    }

    /// Computes the tableau row for the logicals and for the columns that can move.
    fn price(&mut self) {
        let columns = self.column_count();
        let cells: usize = self.inverse_row.iter().map(|entry| self.matrix.priced_part(entry.at()).len()).sum();
        let (sums, touched) = (&mut self.scratch[..columns], &mut self.touched[..]);
        self.sifting.priced_cells += cells;
        self.tableau_row.clear();
        if 3 * cells > columns {
            for entry in &self.inverse_row {
                for cell in self.matrix.priced_part(entry.at()) {
                    sums[cell.index as usize] += entry.value * cell.value;
                }
            }
            let taken = sums.iter_mut().map(std::mem::take).enumerate();
            extend_if(&mut self.tableau_row, taken.map(|(column, sum)| (Entry::new(column, sum), sum.abs() > TINY)));
            self.work += (cells + columns) as u64;
        } else {
            let mut count = 0;
            for entry in &self.inverse_row {
                for cell in self.matrix.priced_part(entry.at()) {
                    let sum = &mut sums[cell.index as usize];
                    touched[count] = cell.index;
                    count += usize::from(*sum == 0.0);
                    *sum += entry.value * cell.value;
                }
            }
            // A column that is listed twice finds its sum taken the second time, and a zero entry does no harm.
            let entry = |&index: &u32| Entry { index, value: std::mem::take(&mut sums[index as usize]) };
            self.tableau_row.extend(touched[..count].iter().map(entry));
            self.work += (2 * cells + count) as u64;
        }
        self.tableau_row.extend(self.inverse_row.iter().map(|entry| Entry::new(columns + entry.at(), -entry.value)));
        self.work += 12 * self.inverse_row.len() as u64;
    }

    fn update_duals(&mut self, leaving: usize, entering: Entry) {
        let point = &mut self.point;
        // A reduced cost that is wrong within the tolerance would make a step backwards.
        if f64::from(point.directions[entering.at()]) * point.reduced[entering.at()] > 0.0 {
            let step = point.reduced[entering.at()] / entering.value;
            let reduced = &mut point.reduced[..];
            self.tableau_row.iter().for_each(|entry| reduced[entry.at()] -= step * entry.value);
            reduced[leaving] = -step;
        }
        point.reduced[entering.at()] = 0.0;
    }

    fn update_primals(&mut self, leaving: usize, entering: usize, pivot: f64, bound: f64) {
        let weight: f64 = self.inverse_row.iter().map(|entry| entry.value * entry.value).sum();
        let point = &mut self.point;
        let (step, inverse) = ((point.values[leaving] - bound) / pivot, 1.0 / pivot);
        point.change(&self.column, |Entry { value: [entry, product], .. }, value, other_weight| {
            let ratio = entry * inverse;
            *other_weight = larger(*other_weight + ratio * (ratio * weight - 2.0 * product), LEAST_EDGE_WEIGHT);
            *value -= step * entry;
        });
        self.work += 5 * self.column.len() as u64;

        point.values[entering] += step;
        point.values[leaving] = bound;
        point.weights[entering] = larger(weight * inverse * inverse, LEAST_EDGE_WEIGHT);
        (point.basic[entering], point.basic[leaving]) = (true, false);
        point.check(entering);
        let is_free = point.upper[leaving] - point.lower[leaving] > TINY;
        point.directions[entering] = 0;
        point.directions[leaving] = i8::from(is_free) * if bound == point.lower[leaving] { 1 } else { -1 };
        self.set_priced(entering, false);
        self.set_priced(leaving, is_free);
    }
}
