//! What is left of the formula under the assumptions, as a weighted constraint network over a few *places*.
//!
//! A variable that only lets one constraint be violated, at a cost, becomes the weight of that constraint.

use super::parameters::{DENSE, INCOMPLETENESS};
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit, Row, Var};
use crate::presolve::program::domain::Domain;
use crate::strategy::Task;

/// The values of all places fit a machine word.
pub const MOST_PLACES: usize = u64::BITS as usize;
/// The weights of all constraints must sum within 63 bits, though each hard one outweighs all costs.
pub const LARGEST_TOTAL: Cost = 1 << 46;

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

/// How the variables get their places, from the last place on.
#[derive(Clone, Copy)]
pub enum Order {
    /// By their numbers, which often follow the problem's own structure.
    Given,
    /// Each is the one that does most to complete constraints, so that small dolls bound much.
    Completing,
}

/// The constraints that the domain leaves open, over its free variables.
fn open_rows(formula: &Formula, domain: &Domain) -> Vec<Row> {
    let clauses = formula.clauses().iter().map(|clause| Row::at_least(1, clause.iter().copied()));
    let reduce = |mut row: Row| {
        row.degree -=
            row.terms.iter().filter(|term| domain.is_true(term.lit)).map(|term| term.coefficient).sum::<i64>();
        row.terms.retain(|term| domain.is_free(term.lit.var()));
        row.terms.iter_mut().for_each(|term| term.coefficient = term.coefficient.min(row.degree));
        (row.degree > 0).then_some(row)
    };
    clauses.chain(formula.rows().iter().cloned()).filter_map(reduce).collect()
}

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

impl Network {
    /// `None` if too many variables are left or too few clauses, if propagation fails, or if the solve was stopped.
    pub fn new(task: &Task, order: Order, meter: &mut Meter) -> Option<Self> {
        let (formula, costs) = (task.formula, task.formula.costs());
        let mut domain = Domain::of_formula(formula, meter)?;
        let holds = task.assumptions.iter().all(|&lit| domain.assign(lit)) && domain.propagate();
        domain.charge(meter);
        (holds && !meter.is_stopped()).then_some(())?;
        let mut start = Assignment::new(formula.var_count());
        costs.terms().for_each(|(lit, _)| start.set(!lit));
        domain.trail().iter().for_each(|&lit| start.set(lit));

        let rows = open_rows(formula, &domain);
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

        vars.reverse();
        if let Order::Completing = order {
            order_by_completion(&mut vars, &constraints, counts.len());
        }
        let lits: Vec<Lit> = vars.into_iter().map(|var| !start.lit(var)).collect();
        meter.spend((lits.len() * formula.size() / 8) as u64);
        let mut images = vec![Lit::default(); counts.len()];
        (0..).map(Var).zip(&lits).for_each(|(place, lit)| images[lit.var().index()] = place.lit(lit.is_positive()));
        for constraint in &mut constraints {
            constraint.row = constraint.row.map(|lit| images[lit.var().index()].signed(lit.is_positive()));
        }
        let weights = lits.iter().map(|&lit| costs.weight(lit) as i64).collect();
        let hopeless = constraints.extract_if(.., |own| own.row.sum() < own.row.degree);
        hopeless.filter_map(|own| own.penalty).for_each(|lit| start.set(lit));
        Some(Self { lits, weights, constraints, constant: costs.price(&start) as i64, start })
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
