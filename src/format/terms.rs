//! A sum with decimal coefficients, which becomes a constraint or an objective in integers.

use super::Decimal;
use super::integer::Integer;
use super::scanner::Scanner;
use crate::model::{Constraint, FlatLists, General, Literal, Objective, Relation, Shape};

/// A relation as a file may state it.
#[derive(Clone, Copy)]
pub struct Comparison {
    relation: Relation,
    /// What a strict relation adds to an integer bound.
    step: i8,
}

/// A prefix comes after what it starts.
const COMPARISONS: [(&str, Relation, i8); 10] = [
    (">=", Relation::AtLeast, 0),
    ("<=", Relation::AtMost, 0),
    ("==", Relation::Equal, 0),
    ("=>", Relation::AtLeast, 0),
    ("=<", Relation::AtMost, 0),
    ("=", Relation::Equal, 0),
    ("!=", Relation::NotEqual, 0),
    ("<>", Relation::NotEqual, 0),
    (">", Relation::AtLeast, 1),
    ("<", Relation::AtMost, -1),
];

impl Comparison {
    pub fn read(scanner: &mut Scanner) -> Option<Self> {
        COMPARISONS.iter().find(|spelling| scanner.eat(spelling.0)).map(|&(_, relation, step)| Self { relation, step })
    }

    pub fn starts_with(byte: u8) -> bool {
        matches!(byte, b'<' | b'>' | b'=' | b'!')
    }

    /// The relation, whether or not it is strict.
    pub fn relation(self) -> Relation {
        self.relation
    }
}

impl From<Relation> for Comparison {
    fn from(relation: Relation) -> Self {
        Self { relation, step: 0 }
    }
}

#[derive(Default)]
pub struct Terms {
    coefficients: Vec<Decimal>,
    products: FlatLists<Literal>,
    /// The most decimal places of a coefficient.
    places: u32,
}

impl Terms {
    pub fn clear(&mut self) {
        self.coefficients.clear();
        self.products.truncate(0);
        self.places = 0;
    }

    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// An empty product is a constant, which only an objective may have.
    #[inline]
    pub fn push(&mut self, coefficient: Decimal, product: &[Literal]) {
        self.places = self.places.max(coefficient.places());
        self.coefficients.push(coefficient);
        self.products.push(product);
    }

    /// The literals, if the sum is one product with coefficient 1.
    pub fn as_product(&self) -> Option<&[Literal]> {
        (self.coefficients == [Decimal::ONE]).then(|| &self.products[0])
    }

    /// Both sides are multiplied by the least power of ten that makes them whole.
    pub fn constraint(&self, comparison: Comparison, bound: &Decimal) -> Constraint {
        let (relation, places) = (comparison.relation, self.places.max(bound.places()));
        let bound = &bound.floor(places) + &Integer::Small(comparison.step.into());
        if let Some(bound) = bound.small().filter(|_| self.products.item_count() == self.coefficients.len()) {
            let pairs = self.coefficients.iter().zip(self.products.items(0..self.products.len()));
            let mut terms = Vec::with_capacity(self.coefficients.len());
            terms.extend(pairs.map_while(|(number, &literal)| Some((number.floor(places).small()?, literal))));
            if terms.len() == self.coefficients.len() {
                return Constraint(Shape::Linear { terms: terms.into(), relation, bound });
            }
        }
        let pairs = self.coefficients.iter().zip(self.products.iter());
        let terms = pairs.map(|(number, product)| (number.floor(places).big(), product.into())).collect();
        Constraint(Shape::General(Box::new(General { terms, relation, bound: bound.big() })))
    }

    /// The objective times ten to the power that comes with it, or `None` if a cost is out of range.
    pub fn objective(&self, negated: bool) -> Option<(Objective, u32)> {
        let mut objective = Objective::default();
        for (coefficient, product) in self.coefficients.iter().zip(self.products.iter()) {
            let scaled = coefficient.floor(self.places);
            let cost = if negated { -scaled } else { scaled }.cost()?;
            match *product {
                [] => objective.offset = objective.offset.checked_add(cost)?,
                [literal] => objective.terms.push((cost, literal)),
                _ => objective.products.push((cost, product.into())),
            }
        }
        Some((objective, self.places))
    }
}
