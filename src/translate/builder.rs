//! Collects a translation's hard constraints and new variables.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::encode::{ClauseSink, encode_row};
use crate::error::{Error, Result};
use crate::format::{Document, Linear};
use crate::model::{Constraint, Lit, Literal, Part, Problem, Relation, Shape, Var, normalise};
use crate::options::Encoding;

pub struct Builder {
    pub document: Document,
    /// Set if the format has only clauses.
    encoding: Option<Encoding>,
    products: FxHashMap<Vec<Literal>, Literal>,
    /// Numbers are then reused, and `finish` refuses the result.
    out_of_numbers: bool,
}

/// Encodings work on variable `n - 1` for the user's `n`.
fn to_lit(literal: Literal) -> Lit {
    Var(literal.variable() - 1).lit(literal.is_positive())
}

fn to_literal(lit: Lit) -> Literal {
    let variable = Literal::new(lit.var().0 as i32 + 1).expect("every variable here came from a literal");
    if lit.is_positive() { variable } else { !variable }
}

impl Builder {
    /// Starts with the problem's hard clauses.
    pub fn new(problem: &Problem, encoding: Option<Encoding>) -> Self {
        let (variables, clauses) = (problem.max_variable(), problem.clauses().clone());
        let document = Document { variables, clauses, ..Document::default() };
        Self { document, encoding, products: FxHashMap::default(), out_of_numbers: false }
    }

    pub fn finish(self) -> Result<Document> {
        if self.out_of_numbers {
            let reason = format!("the translation needs new variables, and their numbers would pass {}", i32::MAX);
            return Err(Error::Unsupported(reason));
        }
        Ok(self.document)
    }

    pub fn new_variable(&mut self) -> Literal {
        to_literal(self.new_lit())
    }

    /// A literal that is true exactly when all the factors are.
    pub fn product(&mut self, factors: &[Literal]) -> Literal {
        let mut factors = factors.to_vec();
        factors.sort_unstable();
        factors.dedup();
        if let [literal] = factors[..] {
            return literal;
        }
        self.products.get(&factors).copied().unwrap_or_else(|| {
            let product = self.new_variable();
            let sufficient: Vec<Literal> = factors.iter().map(|&factor| !factor).chain([product]).collect();
            self.document.clauses.push(&sufficient);
            factors.iter().for_each(|&factor| self.document.clauses.push(&[!product, factor]));
            self.products.insert(factors, product);
            product
        })
    }

    /// Linear constraints that can all be satisfied exactly when this one holds.
    pub fn linearise(&mut self, constraint: &Constraint) -> Vec<Linear> {
        let (terms, relation, bound): (Vec<(BigInt, Literal)>, _, _) = match &constraint.0 {
            Shape::Clause(literals) => return vec![Linear::clause(literals)],
            Shape::All(parts) => return parts.iter().flat_map(|part| self.linearise(part)).collect(),
            Shape::Any(parts) => {
                let choices: Vec<Literal> = parts.iter().map(|_| self.new_variable()).collect();
                let chosen = parts.iter().zip(&choices).map(|(part, &choice)| part.clone().enforced_by(choice));
                return chosen.flat_map(|part| self.linearise(&part)).chain([Linear::clause(&choices)]).collect();
            }
            Shape::Linear { terms, relation, bound } => {
                (terms.iter().map(|term| (term.0.into(), term.1)).collect(), *relation, BigInt::from(*bound))
            }
            Shape::General(general) => {
                let terms = general.terms.iter().map(|term| (term.0.clone(), self.product(&term.1)));
                (terms.collect(), general.relation, general.bound.clone())
            }
        };
        let at_least = Linear::at_least(terms, bound);
        match relation {
            Relation::AtLeast => vec![at_least],
            Relation::AtMost => vec![at_least.reversed()],
            Relation::Equal => vec![Linear { is_equality: true, ..at_least }],
            Relation::NotEqual => {
                let is_above = self.new_variable();
                let strictly = |side: Linear| Linear { bound: side.bound + 1, ..side };
                vec![strictly(at_least.reversed()).unless(is_above), strictly(at_least).unless(!is_above)]
            }
        }
    }

    /// Adds a hard constraint, as clauses if the format has nothing else.
    pub fn require(&mut self, constraint: Linear) {
        let Some(encoding) = self.encoding else { return self.document.constraints.push(constraint) };
        for Linear { terms, bound, .. } in constraint.inequalities() {
            let terms = terms.into_iter().map(|(coefficient, variable)| (coefficient, to_lit(variable))).collect();
            for part in normalise(terms, bound, &mut || self.new_lit()) {
                match part {
                    _ if self.out_of_numbers => return,
                    Part::Clause(clause) => self.add_clause(&clause),
                    Part::Row(row) => encode_row(&row, encoding, self),
                }
            }
        }
    }
}

impl ClauseSink for Builder {
    fn new_lit(&mut self) -> Lit {
        self.out_of_numbers |= self.document.variables == i32::MAX as u32;
        self.document.variables += u32::from(!self.out_of_numbers);
        Var(self.document.variables - 1).positive()
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.document.clauses.push(&clause.iter().map(|&lit| to_literal(lit)).collect::<Vec<_>>());
    }
}
