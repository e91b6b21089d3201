//! The cheap path: depth-first branch and bound on up to 128 variables, with sets of variables as machine words.
//!
//! Each node propagates, splits what is left into components (Dechter and Mateescu 2007), and bounds each by greedy
//! dual ascent. Variables are flipped so that true is the side that costs, and a variable left unassigned is false.

use std::ops::Range;

use crate::model::{Lit, Var};

pub const MOST_VARIABLES: usize = Bits::BITS as usize;

pub type Bits = u128;

/// A partial assignment.
#[derive(Clone, Copy, Default)]
pub struct Values {
    ones: Bits,
    zeros: Bits,
}

impl Values {
    #[inline]
    fn free(self) -> Bits {
        !(self.ones | self.zeros)
    }

    #[inline]
    fn with(self, ones: Bits, zeros: Bits) -> Self {
        Self { ones: self.ones | ones, zeros: self.zeros | zeros }
    }
}

struct Constraint {
    positive: Bits,
    negative: Bits,
    degree: i64,
    /// Empty for a clause.
    terms: Range<u32>,
}

#[derive(Clone)]
struct Component {
    constraints: Range<usize>,
    free: Bits,
    lower: i64,
    /// The variable to branch on. There is none if nothing need be true.
    branch: Bits,
}

pub enum Verdict {
    /// The least cost, and the variables that are true.
    Optimum(i64, Bits),
    Infeasible,
    OutOfTicks,
}

pub struct Tiny {
    weights: [i64; MOST_VARIABLES],
    flipped: Bits,
    costly: Bits,
    constraints: Vec<Constraint>,
    /// A coefficient and its variable.
    terms: Vec<(i64, u8)>,
    /// The open constraints and the components of each node on the path.
    open: Vec<u32>,
    components: Vec<Component>,
    /// What dual ascent has left of each weight, and how many constraints call for each variable.
    residuals: [i64; MOST_VARIABLES],
    demands: [u32; MOST_VARIABLES],
    candidates: Vec<(i64, u8)>,
    pub ticks: u64,
    deadline: u64,
}

impl Default for Tiny {
    fn default() -> Self {
        let (constraints, terms, open, components, candidates) = Default::default();
        let (weights, residuals, demands) = ([0; MOST_VARIABLES], [0; MOST_VARIABLES], [0; MOST_VARIABLES]);
        let (flipped, costly, ticks, deadline) = (0, 0, 0, 0);
        Self {
            weights,
            flipped,
            costly,
            constraints,
            terms,
            open,
            components,
            residuals,
            demands,
            candidates,
            ticks,
            deadline,
        }
    }
}

#[inline]
pub fn members(mut bits: Bits) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        index
    })
}

#[inline]
fn bit(var: Var) -> Bits {
    1 << var.0
}

impl Tiny {
    pub fn clear(&mut self) {
        members(self.costly).for_each(|index| self.weights[index] = 0);
        (self.flipped, self.costly) = (0, 0);
        self.constraints.clear();
        self.terms.clear();
    }

    /// Weights come before constraints, one for each variable at most, and sum to less than 2^62.
    pub fn set_weight(&mut self, lit: Lit, weight: i64) {
        self.weights[lit.var().index()] = weight;
        self.costly |= bit(lit.var());
        self.flipped |= if lit.is_positive() { 0 } else { bit(lit.var()) };
    }

    /// The variables that must be true, and those that must be false, for these literals to hold.
    #[inline]
    fn sides(&self, lits: impl Iterator<Item = Lit>) -> (Bits, Bits) {
        let (mut all, mut positive) = (0, 0);
        for lit in lits {
            all |= bit(lit.var());
            positive |= Bits::from(lit.is_positive()) << lit.var().0;
        }
        (all & (positive ^ self.flipped), all & !(positive ^ self.flipped))
    }

    pub fn add_clause(&mut self, lits: impl Iterator<Item = Lit>) {
        let (positive, negative) = self.sides(lits);
        self.constraints.push(Constraint { positive, negative, degree: 1, terms: 0..0 });
    }

    pub fn add_row(&mut self, terms: impl Iterator<Item = (i64, Lit)> + Clone, degree: i64) {
        let ((positive, negative), start) = (self.sides(terms.clone().map(|term| term.1)), self.terms.len() as u32);
        self.terms.extend(terms.map(|(coefficient, lit)| (coefficient, lit.var().0 as u8)));
        self.constraints.push(Constraint { positive, negative, degree, terms: start..self.terms.len() as u32 });
    }

    /// The literals in `fixed` must be of distinct variables.
    pub fn solve(&mut self, fixed: impl Iterator<Item = Lit>, ticks: u64) -> Verdict {
        let (ones, zeros) = self.sides(fixed);
        self.deadline = self.ticks + ticks;
        self.components.clear();
        self.open.clear();
        self.open.extend(0..self.constraints.len() as u32);
        match self.search(0..self.open.len(), Values { ones, zeros }, i64::MAX / 2) {
            _ if self.ticks > self.deadline => Verdict::OutOfTicks,
            Some((cost, more)) => Verdict::Optimum(cost + self.weight(ones), (ones | more) ^ self.flipped),
            None => Verdict::Infeasible,
        }
    }

    fn weight(&self, bits: Bits) -> i64 {
        members(bits & self.costly).map(|index| self.weights[index]).sum()
    }

    /// The cheapest further variables to make true, if they cost less than `upper`.
    fn search(&mut self, constraints: Range<usize>, values: Values, upper: i64) -> Option<(i64, Bits)> {
        let (start, first_component) = (self.open.len(), self.components.len());
        self.open.extend_from_within(constraints);
        let best = self.propagate(start, values).filter(|_| self.ticks <= self.deadline).and_then(|implied| {
            let mut ones = implied.ones & !values.ones;
            let mut cost = self.weight(ones);
            let mut rest = self.split(start, implied);
            for index in first_component..self.components.len() {
                let component = self.components[index].clone();
                rest -= component.lower;
                let (more, chosen) = self.branch(component, implied, upper - cost - rest)?;
                (cost, ones) = (cost + more, ones | chosen);
            }
            (cost < upper).then_some((cost, ones))
        });
        self.open.truncate(start);
        self.components.truncate(first_component);
        best
    }

    fn branch(&mut self, component: Component, values: Values, upper: i64) -> Option<(i64, Bits)> {
        let Component { constraints, free, lower, branch } = component;
        if lower >= upper || branch == 0 {
            return (lower < upper).then_some((0, 0));
        }
        let too_costly = members(free).filter(|&index| self.residuals[index] >= upper - lower);
        let values = values.with(0, too_costly.fold(0, |bits, index| bits | 1 << index) & !branch);
        let weight = self.weight(branch);
        let with = self.search(constraints.clone(), values.with(branch, 0), upper - weight);
        let with = with.map(|(cost, ones)| (cost + weight, ones | branch));
        let upper = with.map_or(upper, |with| with.0);
        (upper > lower).then(|| self.search(constraints, values.with(0, branch), upper)).flatten().or(with)
    }

    /// Drops the satisfied constraints from `start` on, and assigns forced and pure variables. `None` on a conflict.
    fn propagate(&mut self, start: usize, mut values: Values) -> Option<Values> {
        loop {
            let (before, mut kept, mut positive, mut negative) = (values.free(), start, 0, 0);
            self.ticks += (self.open.len() - start) as u64;
            for place in start..self.open.len() {
                let constraint = &self.constraints[self.open[place] as usize];
                let holding = constraint.positive & values.ones | constraint.negative & values.zeros;
                let free = (constraint.positive | constraint.negative) & values.free();
                let forced = if constraint.terms.is_empty() {
                    if holding != 0 {
                        continue;
                    }
                    (free != 0).then_some(())?;
                    if free & (free - 1) == 0 { free } else { 0 }
                } else {
                    self.ticks += constraint.terms.len() as u64 / 2;
                    let need = constraint.degree - self.sum(constraint, holding);
                    if need <= 0 {
                        continue;
                    }
                    let slack = Some(self.sum(constraint, free) - need).filter(|&slack| slack >= 0)?;
                    let large = self.terms_of(constraint).iter().take_while(|term| term.0 > slack);
                    large.fold(0, |bits, term| bits | 1 << term.1) & free
                };
                values = values.with(forced & constraint.positive, forced & constraint.negative);
                if forced != free {
                    (positive, negative) = (positive | constraint.positive, negative | constraint.negative);
                    self.open[kept] = self.open[place];
                    kept += 1;
                }
            }
            self.open.truncate(kept);
            let free = values.free();
            values = values.with(free & positive & !negative & !self.costly, free & negative & !positive);
            if values.free() == before {
                return Some(values);
            }
        }
    }

    fn terms_of(&self, constraint: &Constraint) -> &[(i64, u8)] {
        &self.terms[constraint.terms.start as usize..constraint.terms.end as usize]
    }

    fn sum(&self, constraint: &Constraint, bits: Bits) -> i64 {
        self.terms_of(constraint).iter().map(|term| term.0 * (bits >> term.1 & 1) as i64).sum()
    }

    /// Sorts the open constraints from `start` on into components. Returns the sum of their lower bounds.
    fn split(&mut self, mut start: usize, values: Values) -> i64 {
        let mut total = 0;
        while start < self.open.len() {
            let (mut end, mut free, mut has_grown) = (start, 0, true);
            while std::mem::take(&mut has_grown) {
                self.ticks += (self.open.len() - end) as u64 / 2;
                let rest = end..self.open.len();
                for place in rest {
                    let constraint = &self.constraints[self.open[place] as usize];
                    let own = (constraint.positive | constraint.negative) & values.free();
                    if end == start || own & free != 0 {
                        self.open.swap(place, end);
                        (end, free, has_grown) = (end + 1, free | own, true);
                    }
                }
            }
            let (lower, branch) = self.bound(start..end, free, values);
            self.components.push(Component { constraints: start..end, free, lower, branch });
            (total, start) = (total + lower, end);
        }
        total
    }

    /// Charges each constraint that calls for a true variable to the weights, short ones first. Returns the bound,
    /// and the variable with nothing left of its weight that most constraints call for.
    fn bound(&mut self, constraints: Range<usize>, free: Bits, values: Values) -> (i64, Bits) {
        members(free).for_each(|index| (self.residuals[index], self.demands[index]) = (self.weights[index], 0));
        self.ticks += 2 * constraints.len() as u64 + u64::from(free.count_ones());
        let (mut lower, mut wanted) = (0, 0);
        for takes_binary in [true, false] {
            for place in constraints.clone() {
                let index = self.open[place] as usize;
                let constraint = &self.constraints[index];
                let choices = constraint.positive & free;
                let but_two = choices & choices.wrapping_sub(1);
                if (but_two & but_two.wrapping_sub(1) == 0) != takes_binary {
                    continue;
                }
                if !constraint.terms.is_empty() {
                    let holding = constraint.positive & values.ones | constraint.negative & !values.ones;
                    let need = constraint.degree - self.sum(constraint, holding);
                    if need > 0 {
                        (lower, wanted) = (lower + self.charge_row(index, choices, need), wanted | choices);
                    }
                } else if constraint.negative & free == 0 {
                    let amount = members(choices).map(|index| self.residuals[index]).min().unwrap_or(0);
                    for index in members(choices) {
                        self.residuals[index] -= amount;
                        self.demands[index] += 1 + u32::from(takes_binary);
                    }
                    (lower, wanted) = (lower + amount, wanted | choices);
                }
            }
        }
        let branch = members(wanted).max_by_key(|&index| (self.residuals[index] == 0, self.demands[index]));
        (lower, branch.map_or(0, |index| 1 << index))
    }

    /// The fractional knapsack bound on covering `need` (Dantzig 1957), which is taken from the residuals.
    fn charge_row(&mut self, row: usize, choices: Bits, need: i64) -> i64 {
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        let terms = self.terms_of(&self.constraints[row]).iter().filter(|term| choices >> term.1 & 1 == 1);
        candidates.extend(terms.map(|&(coefficient, index)| (coefficient.min(need), index)));
        self.ticks += 4 * candidates.len() as u64;
        let cost = |term: &(i64, u8), coefficient: i64| self.residuals[term.1 as usize] as u128 * coefficient as u128;
        candidates.sort_unstable_by(|a, b| cost(a, b.0).cmp(&cost(b, a.0)));

        let (mut left, mut lower, mut critical) = (need, 0, (1, 0));
        for term in &candidates {
            critical = (term.0, self.residuals[term.1 as usize]);
            lower += cost(term, term.0.min(left)).div_ceil(term.0 as u128) as i64;
            left -= term.0;
            self.demands[term.1 as usize] += if left <= 0 { 3 } else { 1 };
            if left <= 0 {
                break;
            }
        }
        for &(coefficient, index) in &candidates {
            let share = (critical.1 as u128 * coefficient as u128).div_ceil(critical.0 as u128);
            let residual = &mut self.residuals[index as usize];
            *residual -= share.min(*residual as u128) as i64;
        }
        self.candidates = candidates;
        lower
    }
}

#[cfg(test)]
mod tests {
    use super::{Bits, Lit, Tiny, Var, Verdict};

    #[test]
    fn optima_agree_with_enumeration() {
        let mut tiny = Tiny::default();
        for seed in 0..3000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (count, first, scale) = (rng.u32(2..10), rng.u32(..119), [2, 9, 1 << 50][rng.usize(..3)]);
            let lits = |len: usize, rng: &mut fastrand::Rng| -> Vec<Lit> {
                let vars = rng.choose_multiple(first..first + count, len);
                vars.into_iter().map(|var| Var(var).lit(rng.u8(..4) > 0)).collect()
            };
            let weights: Vec<_> = lits(8, &mut rng).into_iter().map(|lit| (rng.i64(1..scale), lit)).collect();
            let mut rows: Vec<(Vec<(i64, Lit)>, i64)> = Vec::new();
            tiny.clear();
            weights.iter().for_each(|&(weight, lit)| tiny.set_weight(lit, weight));
            for _ in 0..rng.usize(..12) {
                let is_clause = rng.u8(..3) > 0;
                let members = lits(rng.usize(2..if is_clause { 4 } else { 8 }), &mut rng).into_iter();
                let mut terms: Vec<_> =
                    members.map(|lit| (if is_clause { 1 } else { rng.i64(1..scale) }, lit)).collect();
                terms.sort_unstable_by(|a, b| b.cmp(a));
                let degree = if is_clause { 1 } else { terms[0].0 + terms[1].0 * rng.i64(0..2) };
                match is_clause {
                    true => tiny.add_clause(terms.iter().map(|term| term.1)),
                    false => tiny.add_row(terms.iter().copied(), degree),
                }
                rows.push((terms, degree));
            }
            let fixed = lits(rng.usize(..3), &mut rng);
            let price = |bits: Bits| {
                let holds = |lit: Lit| (bits >> lit.var().0 & 1 == 1) == lit.is_positive();
                let sum =
                    |terms: &[(i64, Lit)]| terms.iter().filter(|term| holds(term.1)).map(|term| term.0).sum::<i64>();
                (fixed.iter().all(|&lit| holds(lit)) && rows.iter().all(|row| sum(&row.0) >= row.1))
                    .then(|| sum(&weights))
            };
            let optimum = (0..1 << count).filter_map(|bits: Bits| price(bits << first)).min();
            match tiny.solve(fixed.iter().copied(), 1 << 30) {
                Verdict::Optimum(cost, bits) => assert_eq!([price(bits), Some(cost)], [optimum; 2], "seed {seed}"),
                _ => assert_eq!(optimum, None, "seed {seed}"),
            }
        }
    }
}
