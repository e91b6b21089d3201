//! Negations, implications and parities, stated as plain constraints.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::model::{Constraint, General, Literal, Relation, Shape};

fn general(constraint: &Constraint) -> General {
    match &constraint.0 {
        Shape::Clause(literals) => {
            let terms = literals.iter().map(|&literal| (1.into(), [literal].into())).collect();
            General { terms, relation: Relation::AtLeast, bound: 1.into() }
        }
        Shape::Linear { terms, relation, bound } => {
            let terms = terms.iter().map(|&(coefficient, literal)| (coefficient.into(), [literal].into())).collect();
            General { terms, relation: *relation, bound: (*bound).into() }
        }
        Shape::General(general) => (**general).clone(),
        Shape::All(_) | Shape::Any(_) => unreachable!("no problem file has these"),
    }
}

fn narrowest(general: General) -> Constraint {
    let linear = |(number, product): &(BigInt, Box<[Literal]>)| match **product {
        [literal] => Some((number.to_i64()?, literal)),
        _ => None,
    };
    match (general.terms.iter().map(linear).collect(), general.bound.to_i64()) {
        (Some(terms), Some(bound)) => simplest(Constraint(Shape::Linear { terms, relation: general.relation, bound })),
        _ => Constraint(Shape::General(Box::new(general))),
    }
}

/// Most constraints of most files are clauses, which take less time and memory as such.
pub fn simplest(constraint: Constraint) -> Constraint {
    if let Shape::Linear { terms, relation: Relation::AtLeast, bound } = &constraint.0
        && terms.iter().all(|term| matches!(term.0, 1 | -1))
        && *bound == 1 - terms.iter().filter(|term| term.0 < 0).count() as i64
    {
        return Constraint::clause(terms.iter().map(|&(sign, literal)| if sign > 0 { literal } else { !literal }));
    }
    constraint
}

/// The constraint that holds exactly when this one does not.
pub fn negation(constraint: &Constraint) -> Constraint {
    if let Shape::Clause(literals) = &constraint.0 {
        let terms = literals.iter().map(|&literal| (1, !literal));
        return simplest(Constraint::linear(terms, Relation::AtLeast, literals.len() as i64));
    }
    let General { terms, relation, bound } = general(constraint);
    let (relation, bound) = match relation {
        Relation::AtLeast => (Relation::AtMost, bound - 1),
        Relation::AtMost => (Relation::AtLeast, bound + 1),
        Relation::Equal => (Relation::NotEqual, bound),
        Relation::NotEqual => (Relation::Equal, bound),
    };
    narrowest(General { terms, relation, bound })
}

/// One or two constraints that require this one only if all conditions are true. A false condition adds so much to the
/// sum that the relation holds.
pub fn implication(conditions: &[Literal], constraint: &Constraint) -> Vec<Constraint> {
    let escapes = || conditions.iter().map(|&condition| !condition);
    if let Shape::Clause(literals) = &constraint.0 {
        return vec![Constraint::clause(literals.iter().copied().chain(escapes()))];
    }
    let General { terms, relation, bound } = general(constraint);
    let numbers = || terms.iter().map(|term| &term.0);
    let (least, most): (BigInt, BigInt) =
        (numbers().filter(|number| number.is_negative()).sum(), numbers().filter(|number| number.is_positive()).sum());
    let side = |relation, shift: BigInt| {
        let terms = terms.iter().cloned().chain(escapes().map(|escape| (shift.clone(), [escape].into())));
        narrowest(General { terms: terms.collect(), relation, bound: bound.clone() })
    };
    let (up, down) = ((&bound - least).max(BigInt::ZERO), (&bound - most).min(BigInt::ZERO));
    match relation {
        Relation::AtLeast => vec![side(relation, up)],
        Relation::AtMost => vec![side(relation, down)],
        Relation::Equal => vec![side(Relation::AtLeast, up), side(Relation::AtMost, down)],
        Relation::NotEqual => vec![side(relation, up + 1)],
    }
}

/// The most variables of a parity that is stated by its clauses alone, of which there are then 16.
const DIRECT_PARITY: usize = 5;
/// The literals that one link of a chain replaces by a new variable.
const LINK: usize = 3;

/// How many new variables [`parity`] takes for so many literals.
pub fn parity_links(literals: usize) -> usize {
    literals.saturating_sub(DIRECT_PARITY).div_ceil(LINK - 1)
}

/// Emits clauses that hold exactly when an odd number of the literals is true. A long parity is cut into a chain of
/// short ones, each of which defines a new variable. Only the last gets the `escape`, which makes it hold.
pub fn parity(
    mut literals: &[Literal],
    escape: Option<Literal>,
    new_variables: &mut impl Iterator<Item = Literal>,
    emit: &mut impl FnMut(&[Literal]),
) {
    let mut link = Vec::new();
    while link.len() + literals.len() > DIRECT_PARITY
        && let Some(sum) = new_variables.next()
    {
        let (taken, rest) = literals.split_at(LINK - link.len());
        link.extend(taken.iter().copied().chain([!sum]));
        short_parity(&link, None, emit);
        (link, literals) = (vec![sum], rest);
    }
    link.extend(literals);
    short_parity(&link, escape, emit);
}

/// One clause against each assignment with an even number of true literals.
fn short_parity(literals: &[Literal], escape: Option<Literal>, emit: &mut impl FnMut(&[Literal])) {
    let mut clause = Vec::new();
    for even in (0_u32..1 << literals.len()).filter(|bits| bits.count_ones() % 2 == 0) {
        clause.clear();
        clause.extend((0..).zip(literals).map(|(bit, &literal)| if even >> bit & 1 == 1 { !literal } else { literal }));
        clause.extend(escape);
        emit(&clause);
    }
}
