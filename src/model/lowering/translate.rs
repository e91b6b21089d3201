//! Turns one of the user's constraints into clauses and rows.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::VariableMap;
use crate::model::normal::Number;
use crate::model::{Constraint, Formula, Lit, Literal, Part, Relation, Shape, normalise};

#[derive(Debug, Default)]
pub struct Translator {
    pub formula: Formula,
    pub variables: VariableMap,
    products: FxHashMap<Vec<Lit>, Lit>,
    /// By variable: the literal that the clause in hand has, if any.
    in_clause: Vec<Option<bool>>,
}

impl Translator {
    #[inline]
    pub fn lit(&mut self, literal: Literal) -> Lit {
        self.variables.get_or_add(literal, &mut self.formula)
    }

    /// Fills `clause` with the distinct literals. Returns false if a variable occurs with both signs.
    pub fn distinct(&mut self, literals: &[Literal], clause: &mut Vec<Lit>) -> bool {
        clause.clear();
        // In a large problem the table of marks misses the cache, which costs more than comparing a few literals.
        if literals.len() <= 6 {
            for &literal in literals {
                let lit = self.lit(literal);
                if !clause.contains(&lit) {
                    clause.push(lit);
                }
            }
            return !clause.iter().any(|&lit| clause.contains(&!lit));
        }
        let mut consistent = true;
        for &literal in literals {
            let lit = self.lit(literal);
            if lit.var().index() >= self.in_clause.len() {
                self.in_clause.resize(self.formula.var_count(), None);
            }
            match self.in_clause[lit.var().index()].replace(lit.is_positive()) {
                None => clause.push(lit),
                Some(sign) => consistent &= sign == lit.is_positive(),
            }
        }
        clause.iter().for_each(|lit| self.in_clause[lit.var().index()] = None);
        consistent
    }

    /// Adds a constraint that holds unless the `escape` is true. Most sums are clauses, and need no allocation.
    pub fn add(&mut self, constraint: &Constraint, escape: Option<Lit>, clause: &mut Vec<Lit>) {
        let Some(literals) = constraint.spelled_clause() else {
            return self.parts(constraint).into_iter().for_each(|part| self.formula.add_part(part, escape));
        };
        clause.clear();
        clause.extend(literals.map(|literal| self.lit(literal)));
        clause.sort_unstable();
        clause.dedup();
        if clause.windows(2).all(|pair| pair[0] != !pair[1]) {
            clause.extend(escape);
            self.formula.add_clause(clause);
        }
    }

    pub fn parts(&mut self, constraint: &Constraint) -> Vec<Part> {
        match &constraint.0 {
            Shape::Clause(literals) => {
                let mut clause = Vec::with_capacity(literals.len() + 1);
                if self.distinct(literals, &mut clause) { vec![Part::Clause(clause)] } else { Vec::new() }
            }
            Shape::Linear { terms, relation, bound } => {
                let terms = terms.iter().map(|&(number, literal)| (i128::from(number), self.lit(literal))).collect();
                self.compare(terms, *relation, i128::from(*bound))
            }
            Shape::General(general) => {
                let terms = general.terms.iter().map(|term| (term.0.clone(), self.product(&term.1))).collect();
                self.compare::<BigInt>(terms, general.relation, general.bound.clone())
            }
            Shape::All(all) => all.iter().flat_map(|constraint| self.parts(constraint)).collect(),
            Shape::Any(any) => {
                let choices: Vec<Lit> = any.iter().map(|_| self.formula.new_var().positive()).collect();
                for (constraint, &choice) in any.iter().zip(&choices) {
                    self.parts(constraint).into_iter().for_each(|part| self.formula.add_part(part, Some(!choice)));
                }
                vec![Part::Clause(choices)]
            }
        }
    }

    /// A literal that is true exactly when all of these are. Its definition constrains nothing, so no scope owns it.
    pub fn product(&mut self, literals: &[Literal]) -> Lit {
        let mut factors: Vec<Lit> = literals.iter().map(|&literal| self.lit(literal)).collect();
        factors.sort_unstable();
        factors.dedup();
        if let [single] = factors[..] {
            return single;
        }
        if let Some(&product) = self.products.get(&factors) {
            return product;
        }
        let product = self.formula.new_var().positive();
        factors.iter().for_each(|&factor| self.formula.add_clause(&[!product, factor]));
        if factors.windows(2).all(|pair| pair[0] != !pair[1]) {
            self.formula.add_part(Part::Clause(factors.iter().map(|&factor| !factor).collect()), Some(product));
        }
        self.products.insert(factors, product);
        product
    }

    fn compare<N: Number>(&mut self, terms: Vec<(N, Lit)>, relation: Relation, bound: N) -> Vec<Part> {
        let negated = |terms: &[(N, Lit)]| terms.iter().map(|(number, lit)| (-number.clone(), *lit)).collect();
        let (below, above) = match relation {
            Relation::AtLeast => (None, Some((terms, bound))),
            Relation::AtMost => (Some((negated(&terms), -bound)), None),
            Relation::Equal => (Some((negated(&terms), -bound.clone())), Some((terms, bound))),
            Relation::NotEqual => {
                // A new variable chooses the side; its coefficient is large enough to waive the other.
                let is_above = self.formula.new_var().positive();
                let waiver = terms.iter().fold(bound.abs() + N::one(), |sum, term| sum + term.0.abs());
                let (mut below, mut above): (Vec<_>, _) = (negated(&terms), terms);
                below.push((waiver.clone(), is_above));
                above.push((waiver, !is_above));
                (Some((below, N::one() - bound.clone())), Some((above, bound + N::one())))
            }
        };
        let mut new_lit = || self.formula.new_var().positive();
        above.into_iter().chain(below).flat_map(|(terms, degree)| normalise(terms, degree, &mut new_lit)).collect()
    }
}
