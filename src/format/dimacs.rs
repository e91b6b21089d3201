//! Reads DIMACS CNF, and WCNF with or without a header.

use super::integer::{Integer, short_digits};
use super::scanner::Scanner;
use super::{Format, Instance};
use crate::error::Result;
use crate::model::{Constraint, FlatLists, Literal, Shape};

pub const COMMENT: u8 = b'c';

/// What makes a clause soft.
enum Weights {
    None,
    One,
    /// Each clause starts with `h` or with its weight, and a weight of at least the top makes it hard.
    Stated(Option<Integer>),
}

/// Reads literals up to their 0.
#[inline]
pub fn clause(scanner: &mut Scanner, literals: &mut Vec<Literal>) -> Result<()> {
    literals.clear();
    loop {
        let (length, is_complete) = plain_literals(scanner.ahead(1), literals);
        scanner.advance(length);
        if is_complete {
            return Ok(());
        }
        scanner.skip_space(COMMENT);
        match scanner.literal("a literal, or the 0 that ends the clause")? {
            Some(literal) => literals.push(literal),
            None => return Ok(()),
        }
    }
}

/// The usual case, without the scanner's bookkeeping: short literals after single spaces. Returns how many bytes it
/// read, and whether they end the clause.
#[inline]
fn plain_literals(bytes: &[u8], literals: &mut Vec<Literal>) -> (usize, bool) {
    let mut done = 0;
    while let Some(next @ [b' ', ..]) = bytes[done..].first_chunk::<11>() {
        let start = 1 + usize::from(next[1] == b'-');
        let (value, length) = short_digits(std::array::from_fn(|index| next[start + index]));
        if length == 0 || !matches!(next[start + length], b' ' | b'\n') {
            break;
        }
        done += start + length;
        match Literal::new(if start == 2 { -(value as i32) } else { value as i32 }) {
            Ok(literal) => literals.push(literal),
            Err(_) => return (done, true),
        }
    }
    (done, false)
}

/// Reads a run of `h` lines, with which both WCNF and traces may start.
pub fn hard_clauses(scanner: &mut Scanner, clauses: &mut FlatLists<Literal>) -> Result<()> {
    let mut literals = Vec::new();
    while scanner.skip_space(COMMENT).is_some() && scanner.eat_word("h") {
        clause(scanner, &mut literals)?;
        clauses.push(&literals);
    }
    Ok(())
}

/// Reads the rest of a file in the spelling of 2022.
pub fn read_headless(scanner: &mut Scanner, clauses: FlatLists<Literal>) -> Result<Instance> {
    let mut instance = Instance { clauses, ..Instance::new(Format::Wcnf) };
    body(scanner, &mut instance, &Weights::Stated(None)).map(|()| instance)
}

/// Reads from after the `p` of the header.
pub fn read(scanner: &mut Scanner, cnf_as_maxsat: bool) -> Result<Instance> {
    let weighted = scanner.eat_word("wcnf");
    if !weighted && !scanner.eat_word("cnf") {
        return Err(scanner.expected("'cnf', 'wcnf' or 'trace' after 'p'"));
    }
    let variables = count(scanner, "the number of variables")?;
    let clauses = count(scanner, "the number of clauses")?;
    let weights = match scanner.skip_blanks() {
        _ if !weighted && cnf_as_maxsat => Weights::One,
        _ if !weighted => Weights::None,
        None | Some(b'\n' | COMMENT) => Weights::Stated(None),
        Some(_) => Weights::Stated(Some(scanner.digits("the weight of hard clauses")?)),
    };
    if !matches!(scanner.skip_blanks(), None | Some(b'\n' | COMMENT)) {
        return Err(scanner.expected("the end of the header"));
    }
    let mut instance = Instance::new(if matches!(weights, Weights::None) { Format::Cnf } else { Format::Wcnf });
    instance.declared_variables = variables.min(i32::MAX as u64) as u32;
    body(scanner, &mut instance, &weights)?;
    let found = instance.constraint_count();
    if found < clauses {
        let cause = "the file is cut off, or the header needs correcting";
        return Err(scanner.error(format!("the header promises {clauses} clauses but there are {found}: {cause}")));
    }
    Ok(instance)
}

fn count(scanner: &mut Scanner, what: &str) -> Result<u64> {
    scanner.skip_blanks();
    Ok(scanner.digits(what)?.small().map_or(u64::MAX, i64::unsigned_abs))
}

fn body(scanner: &mut Scanner, instance: &mut Instance, weights: &Weights) -> Result<()> {
    let mut literals = Vec::new();
    while let Some(first) = scanner.skip_space(COMMENT) {
        let weight = match weights {
            // SATLIB's files end in a line with `%` and one with `0`.
            _ if first == b'%' => return end_mark(scanner),
            Weights::None => None,
            Weights::One => Some(instance.weight(&Integer::Small(1), scanner)?),
            Weights::Stated(_) if first > b'9' && scanner.eat_word("h") => None,
            Weights::Stated(top) => match scanner.integer("a weight or 'h'")? {
                weight if top.as_ref().is_some_and(|top| weight.reaches(top)) => None,
                weight => Some(instance.weight(&weight, scanner)?),
            },
        };
        clause(scanner, &mut literals)?;
        match weight {
            Some(weight) => instance.softs.push((Constraint(Shape::Clause(literals[..].into())), weight)),
            None => instance.clauses.push(&literals),
        }
    }
    Ok(())
}

fn end_mark(scanner: &mut Scanner) -> Result<()> {
    scanner.advance(1);
    scanner.skip_space(COMMENT);
    scanner.eat_word("0");
    scanner.skip_space(COMMENT).map_or(Ok(()), |_| Err(scanner.expected("the end of the file after '%'")))
}
