//! What is left of the formula under the assumptions, as a weighted constraint network over a few *places*.
//!
//! A variable that only lets one constraint be violated, at a cost, becomes the weight of that constraint.

use super::parameters::{DENSE, INCOMPLETENESS};
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Lit, Row, Var};
use crate::presolve::program::domain::Domain;
use crate::strategy::Task;

/// The values of all places fit a machine word.
pub const MOST_PLACES: usize = u64::BITS as usize;
/// The weights of all constraints must sum within 63 bits, though each hard one outweighs all costs.
pub const LARGEST_TOTAL: Cost = 1 << 46;

#[derive(Clone)]
pub struct Constraint {
    /// Over the places, as variables.
    pub row: Row,
    pub weight: i64,
    /// What the formula pays when it is violated. A hard constraint has none.
    penalty: Option<Lit>,
}

pub struct Network {
    /// By place: the formula's literal for its being true, which is the side that costs, and that cost.
    lits: Vec<Lit>,
    pub weights: Vec<i64>,
    pub constraints: Vec<Constraint>,
    /// What the fixed variables cost.
    pub constant: i64,
    /// The fixed variables have their values, and the others the cheaper one.
    start: Assignment,
}

/// From the last place on, each variable is the one that does most to complete constraints.
fn order_by_completion(vars: &mut [Var], constraints: &[Constraint], var_count: usize) {
    let mut occurrences = vec![Vec::new(); var_count];
    for (index, constraint) in constraints.iter().enumerate() {
        constraint.row.lits().for_each(|lit| occurrences[lit.var().index()].push(index));
    }
    let mut pulls: Vec<f64> =
        constraints.iter().map(|own| INCOMPLETENESS.powi(-(own.row.terms.len() as i32))).collect();
    for last in (0..vars.len()).rev() {
        let pull = |place: &usize| occurrences[vars[*place].index()].iter().map(|&index| pulls[index]).sum::<f64>();
        let strongest = (0..=last).map(|place| (pull(&place), place)).max_by(|a, b| a.0.total_cmp(&b.0));
        vars[strongest.map_or(last, |entry| entry.1)..=last].rotate_left(1);
        occurrences[vars[last].index()].iter().for_each(|&index| pulls[index] *= INCOMPLETENESS);
    }
}

/// Makes each of the literals the true side of the place at which it stands.
fn renumber(constraints: &mut [Constraint], lits: &[Lit], var_count: usize) {
    let mut images = vec![Lit::default(); var_count];
    (0..).map(Var).zip(lits).for_each(|(place, lit)| images[lit.var().index()] = place.lit(lit.is_positive()));
    for constraint in constraints {
        constraint.row = constraint.row.map(|lit| images[lit.var().index()].signed(lit.is_positive()));
    }
}

impl Network {
    /// The places go by the variables' numbers, which often follow the problem's own structure. `None` if too many
    /// variables are left or too few clauses, if propagation fails, or if the solve was stopped.
    pub fn new(task: &Task, meter: &mut Meter) -> Option<Self> {
        let (formula, costs) = (task.formula, task.formula.costs());
        let mut domain = Domain::of_formula(formula, meter)?;
        let holds = task.assumptions.iter().all(|&lit| domain.assign(lit)) && domain.propagate();
        domain.charge(meter);
        (holds && !meter.is_stopped()).then_some(())?;
        let mut start = Assignment::new(formula.var_count());
        costs.terms().for_each(|(lit, _)| start.set(!lit));
        domain.trail().iter().for_each(|&lit| start.set(lit));

        let rows = domain.open_rows(formula);
        let mut counts = vec![0_u32; formula.var_count()];
        rows.iter().flat_map(Row::lits).for_each(|lit| counts[lit.var().index()] += 1);
        let weigh = |mut row: Row| {
            let degree = row.degree;
            let escapes = row.terms.extract_if(.., |term| {
                counts[term.lit.var().index()] == 1 && term.coefficient == degree && costs.weight(!term.lit) == 0
            });
            let penalty = escapes.map(|term| term.lit).min_by_key(|&lit| costs.weight(lit));
            Constraint { row, weight: penalty.map_or(costs.total() + 1, |lit| costs.weight(lit)) as i64, penalty }
        };
        let mut constraints: Vec<Constraint> = rows.into_iter().map(weigh).collect();
        let mut vars: Vec<Var> = constraints.iter().flat_map(|own| own.row.lits().map(Lit::var)).collect();
        vars.sort_unstable();
        vars.dedup();
        meter.spend(10 * formula.size() as u64);
        let clause_count = constraints.iter().filter(|own| own.row.degree == 1).count();
        (vars.len() <= MOST_PLACES && clause_count >= DENSE.get(meter.tuning) * vars.len()).then_some(())?;

        let lits: Vec<Lit> = vars.into_iter().rev().map(|var| !start.lit(var)).collect();
        renumber(&mut constraints, &lits, counts.len());
        let weights = lits.iter().map(|&lit| costs.weight(lit) as i64).collect();
        let hopeless = constraints.extract_if(.., |own| own.row.sum() < own.row.degree);
        hopeless.filter_map(|own| own.penalty).for_each(|lit| start.set(lit));
        Some(Self { lits, weights, constraints, constant: costs.price(&start) as i64, start })
    }

    /// The same network in an order that completes constraints early, so that small dolls bound much.
    pub fn reordered(&self, meter: &mut Meter) -> Self {
        let (mut places, mut constraints): (Vec<Var>, _) =
            ((0..).map(Var).take(self.lits.len()).collect(), self.constraints.clone());
        order_by_completion(&mut places, &constraints, self.lits.len());
        renumber(&mut constraints, &places.iter().map(|place| place.positive()).collect::<Vec<_>>(), places.len());
        meter.spend((places.len() * constraints.len()) as u64 / 2);
        let (lits, weights) =
            places.iter().map(|place| (self.lits[place.index()], self.weights[place.index()])).unzip();
        Self { lits, weights, constraints, constant: self.constant, start: self.start.clone() }
    }

    /// The values must satisfy the hard constraints.
    pub fn model(&self, values: u64) -> Assignment {
        let mut model = self.start.clone();
        self.lits.iter().enumerate().for_each(|(place, lit)| model.set(lit.signed(values >> place & 1 == 1)));
        let violated = self.constraints.iter().filter(|own| own.is_violated(values));
        violated.filter_map(|own| own.penalty).for_each(|lit| model.set(lit));
        model
    }

    pub fn memory(&self) -> usize {
        self.constraints.iter().map(|own| size_of::<Constraint>() + size_of_val(&own.row.terms[..])).sum()
    }
}

impl Constraint {
    pub fn is_violated(&self, values: u64) -> bool {
        !self.row.holds_for(|lit| (values >> lit.var().0 & 1 == 1) == lit.is_positive())
    }

    pub fn first_place(&self) -> Option<usize> {
        self.row.lits().map(|lit| lit.var().index()).min()
    }
}
