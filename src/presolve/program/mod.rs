//! A 0-1 program that stands for the formula, or for part of it, and the way back to the formula's variables.

pub mod clique_cover;
pub mod conflicts;
pub mod domain;
pub mod groups;
pub mod history;
pub mod loader;
pub mod occurrences;
pub mod parallel_columns;
pub mod prober;
pub mod rows;
#[cfg(test)]
pub mod samples;

use history::History;

use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Lit, Row, Term, Var};

/// The image of a fixed variable is this or its negation.
pub const TRUE: Lit = Lit(u32::MAX - 1);

#[inline]
pub fn constant(lit: Lit) -> Option<bool> {
    (lit.var() == TRUE.var()).then(|| lit.is_positive())
}

/// For each variable, a literal over other variables, or a constant.
#[derive(Clone, Default)]
pub struct Mapping(pub Vec<Lit>);

impl Mapping {
    #[inline]
    pub fn of(&self, lit: Lit) -> Lit {
        if constant(lit).is_some() { lit } else { self.0[lit.var().index()].signed(lit.is_positive()) }
    }

    /// The assignment to the variables that one to their images stands for.
    pub fn expand(&self, solution: &Assignment) -> Assignment {
        let mut expanded = Assignment::new(self.0.len());
        for (index, &image) in (0..).zip(&self.0) {
            expanded.set(Var(index).lit(constant(image).unwrap_or_else(|| solution.holds(image))));
        }
        expanded
    }

    /// Nothing if the image always holds.
    pub fn row(&self, Row { mut terms, mut degree }: Row) -> Option<Row> {
        let (len, mut is_ordered, mut last) = (terms.len(), true, None::<Term>);
        terms.retain_mut(|term| {
            term.lit = self.of(term.lit);
            if let Some(value) = constant(term.lit) {
                degree -= i64::from(value) * term.coefficient;
                return false;
            }
            is_ordered &= last.replace(*term).is_none_or(|last| last.lit.var() < term.lit.var());
            true
        });
        match terms.first() {
            Some(first) if is_ordered && terms.len() == len && first.coefficient == 1 => Some(Row { terms, degree }),
            _ if is_ordered => rows::tidy(terms, degree),
            _ if degree <= 0 => None,
            _ => rows::merge(terms, degree),
        }
    }
}

/// An assignment costs `floor` and the weights of its true literals.
#[derive(Clone, Default)]
pub struct Objective {
    /// By column: the weight of its positive literal, or minus that of its negative one.
    pub coefficients: Vec<Cost>,
    pub floor: Cost,
}

impl Objective {
    /// The weights must sum to less than `Cost::MAX`, together with the floor.
    pub fn new(columns: usize, floor: Cost, terms: impl Iterator<Item = (Lit, Cost)>) -> Self {
        let mut objective = Self { coefficients: vec![0; columns], floor };
        for (lit, weight) in terms {
            if let Some(value) = constant(lit) {
                objective.floor += Cost::from(value) * weight;
            } else {
                objective.floor += objective.weight(!lit).min(weight);
                objective.coefficients[lit.var().index()] += if lit.is_positive() { weight } else { -weight };
            }
        }
        objective
    }

    /// What the literal costs more than its negation.
    #[inline]
    pub fn difference(&self, lit: Lit) -> Cost {
        let coefficient = self.coefficients[lit.var().index()];
        if lit.is_positive() { coefficient } else { -coefficient }
    }

    #[inline]
    pub fn weight(&self, lit: Lit) -> Cost {
        self.difference(lit).max(0)
    }

    pub fn terms(&self) -> impl Iterator<Item = (Lit, Cost)> {
        let terms = (0..).zip(&self.coefficients).filter(|term| *term.1 != 0);
        terms.map(|(index, &coefficient)| (Var(index).lit(coefficient > 0), coefficient.abs()))
    }
}

#[derive(Clone)]
pub struct Inequality {
    pub row: Row,
    /// Whether the last basis held it with equality.
    pub is_tight: bool,
    /// Its dual value in that basis.
    pub dual: f64,
}

impl From<Row> for Inequality {
    fn from(row: Row) -> Self {
        Self { row, is_tight: false, dual: 0.0 }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Column {
    pub is_basic: bool,
    /// What the LP adds to its cost; zero until one has. A basis stays optimal only if this stays too.
    pub perturbation: f64,
    pub history: History,
}

/// Every solution maps back to a model of the formula, at the same cost.
#[derive(Clone, Default)]
pub struct Program {
    pub columns: Vec<Column>,
    /// In the form that [`rows::tidy`] gives.
    pub rows: Vec<Inequality>,
    /// They follow from the rows.
    pub cuts: Vec<Inequality>,
    pub objective: Objective,
    /// By variable of the formula.
    pub mapping: Mapping,
}

impl Program {
    pub fn rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().map(|inequality| &inequality.row)
    }

    /// Columns, rows and terms together.
    pub fn size(&self) -> usize {
        self.columns.len() + self.rows().map(|row| 1 + row.terms.len()).sum::<usize>()
    }

    pub fn memory(&self) -> usize {
        16 * self.size() + 64 * (self.rows.len() + self.columns.len())
    }

    /// Replaces each column by its image among `columns` new ones. If the solve is stopped, the program is left
    /// unusable and false is returned.
    pub fn substitute(&mut self, images: &Mapping, columns: usize, meter: &mut Meter) -> bool {
        for inequalities in [&mut self.rows, &mut self.cuts] {
            for Inequality { row, is_tight, dual } in
                std::mem::replace(inequalities, Vec::with_capacity(inequalities.len()))
            {
                if !proceed(8 + 3 * row.terms.len() / 2, meter) {
                    return false;
                }
                inequalities.extend(images.row(row).map(|row| Inequality { row, is_tight, dual }));
            }
        }
        let mut merged = vec![Column::default(); columns];
        for (column, image) in self.columns.iter().zip(&images.0).filter(|pair| constant(*pair.1).is_none()) {
            let target = &mut merged[image.var().index()];
            target.is_basic |= column.is_basic;
            target.perturbation += if image.is_positive() { column.perturbation } else { -column.perturbation };
            target.history.absorb(&column.history, image.is_positive());
        }
        self.columns = merged;
        let terms = self.objective.terms().map(|(lit, weight)| (images.of(lit), weight));
        self.objective = Objective::new(columns, self.objective.floor, terms);
        self.mapping.0.iter_mut().for_each(|lit| *lit = images.of(*lit));
        meter.spend((2 * images.0.len() + self.mapping.0.len() / 4) as u64);
        true
    }
}
