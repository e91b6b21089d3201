//! DIMACS without a `p` line. `3 -1 0` is a clause of CNF and a weighted one of WCNF, and the `h` line that decides may
//! come last. So such lines are read as clauses, and read anew if they turn out to start with weights.

use super::body::{Body, Weights};
use crate::error::{Error, Result};
use crate::format::integer::leading_digits;
use crate::format::scanner::Scanner;
use crate::format::statement::Parts;
use crate::format::{Content, Decimal, InputFormat, Instance, Settings, extension, trace};
use crate::model::{Constraint, Shape};

const BOTH_READINGS: &str =
    "with no 'p' line and no 'h' line, this could be CNF, or WCNF whose lines start with weights";
const ADVICE: &str = "give --format cnf or --format wcnf, or name the file so";

pub fn read_headless(scanner: &mut Scanner, settings: Settings) -> Result<Content> {
    let first_line = scanner.line();
    let mut body = Body::new(Instance::new(InputFormat::Wcnf, settings), Weights::Stated(None));
    let is_named_trace = extension(scanner.name()) == "trace";
    if settings.format.is_none() {
        // A trace may start with hard clauses too.
        body.read_while(scanner, |scanner, _| matches!(scanner.ahead(2), [b'h' | b'H'] | [b'h' | b'H', ..=b' ', ..]))?;
        let is_call = if scanner.peek().is_none() { is_named_trace } else { trace::at_call(scanner) };
        let is_solve = !body.has_hard_mark && settings.named == Some(InputFormat::Icnf);
        if is_call && !is_solve && body.instance.constraints.is_empty() {
            return trace::read(scanner, body.instance.clauses).map(Content::Trace);
        }
    }

    let expected = settings.expected().filter(|format| format.is_dimacs());
    match expected {
        _ if body.has_hard_mark => {}
        Some(InputFormat::Wcnf) => {}
        None if scanner.peek().is_none() => {}
        Some(format) if settings.format.is_some() => read_as(&mut body, format, settings, scanner)?,
        _ => decide(&mut body, expected, settings, scanner).map_err(|doubt| doubt.into_error(scanner, first_line))?,
    }
    body.read_while(scanner, |_, _| true)?;
    body.finish(scanner).map(Content::Instance)
}

enum Doubt {
    /// Read as WCNF, the file would have negative weights or end inside a clause.
    Undecided,
    /// Weights in a file whose name says CNF, from this line on.
    Misnamed(u64),
    Other(Error),
}

impl Doubt {
    fn into_error(self, scanner: &Scanner, first_line: u64) -> Error {
        match self {
            Self::Undecided => scanner.error(format!("{BOTH_READINGS}: {ADVICE}")).at_line(first_line),
            Self::Misnamed(line) => {
                let cause = "this line starts with no literal, but a file of this name without 'h' lines is CNF";
                scanner.error(format!("{cause}: give --format wcnf if lines start with weights")).at_line(line)
            }
            Self::Other(error) => error,
        }
    }
}

impl From<Error> for Doubt {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

/// Reads as far as it takes to tell the format.
fn decide(body: &mut Body, named: Option<InputFormat>, settings: Settings, scanner: &mut Scanner) -> Result<(), Doubt> {
    body.weights = Weights::None;
    body.read_while(scanner, |scanner, _| at_literal(scanner))?;
    let are_clauses = body.instance.constraints.is_empty();
    let format = match scanner.peek().map(|byte| byte.to_ascii_lowercase()) {
        Some(b'h' | b'0'..=b'9' | b'+' | b'-' | b'.') if are_clauses => {
            let line = scanner.line();
            weigh(body, scanner)?;
            body.read_while(scanner, |_, _| true)?;
            return if named.is_some() && !body.has_hard_mark { Err(Doubt::Misnamed(line)) } else { Ok(()) };
        }
        None | Some(b'%') if are_clauses && named.is_none() => {
            let has_negative = weigh(body, scanner).map_err(|_| Doubt::Undecided)?;
            if has_negative {
                return Err(Doubt::Undecided);
            }
            body.instance.warn(scanner, format!("{BOTH_READINGS}; it is read as WCNF: {ADVICE}"));
            return Ok(());
        }
        Some(b'k') => InputFormat::Knf,
        Some(b'{') => InputFormat::Gcnf,
        Some(b'a') if are_clauses => InputFormat::Icnf,
        _ => named.filter(|&named| are_clauses || named != InputFormat::Icnf).unwrap_or(InputFormat::Cnf),
    };
    Ok(read_as(body, format, settings, scanner)?)
}

/// Whether what comes next could be a literal.
#[inline]
fn at_literal(scanner: &mut Scanner) -> bool {
    let bytes = scanner.ahead(21);
    let digits = &bytes[usize::from(matches!(bytes, [b'+' | b'-', ..]))..];
    let (value, length) = leading_digits(digits);
    length > 0 && value <= i32::MAX.into() && !matches!(digits.get(length), Some(b'.' | b'e' | b'E' | b'0'..=b'9'))
}

/// Takes the first number of each clause so far for its weight, and tells whether one is negative.
fn weigh(body: &mut Body, scanner: &Scanner) -> Result<bool> {
    let instance = &mut body.instance;
    crate::memory::require(96 * instance.clauses.len() + instance.clauses.memory())?;
    let clauses = std::mem::take(&mut instance.clauses);
    let mut statements = instance.statements.as_mut().map(std::mem::take).unwrap_or_default().into_iter();
    let mut lists = clauses.iter();
    while let Some(list) = lists.next() {
        if let Some((kept, mut statement)) = instance.statements.as_mut().zip(statements.next()) {
            (statement.position, statement.parts) = (kept.len() + 1, Parts::default());
            kept.push(statement);
        }
        let (weight, literals) = match list {
            [weight, literals @ ..] => (weight.get(), literals),
            // A weight of 0 was taken for the end of a clause.
            [] => {
                statements.next();
                (0, lists.next().ok_or_else(|| scanner.error("a weight of 0 has no clause after it"))?)
            }
        };
        instance.add_soft(Constraint(Shape::Clause(literals.into())), &Decimal::whole(weight.into()), scanner)?;
    }
    instance.statement_count = instance.softs.len() as u64;
    body.weights = Weights::Stated(None);
    Ok(!instance.negated_softs.is_empty())
}

/// Goes on in a format without weights.
fn read_as(body: &mut Body, format: InputFormat, settings: Settings, scanner: &Scanner) -> Result<()> {
    let instance = &mut body.instance;
    instance.is_reinterpreted = true;
    if !settings.cnf_as_maxsat || !matches!(format, InputFormat::Cnf | InputFormat::Knf) {
        (instance.format, body.weights) = (format, Weights::None);
        return Ok(());
    }
    body.weights = Weights::One;
    crate::memory::require(96 * instance.clauses.len() + instance.clauses.memory())?;
    instance.statements.iter_mut().flatten().for_each(|statement| statement.parts = Parts::default());
    let (clauses, constraints) = (std::mem::take(&mut instance.clauses), std::mem::take(&mut instance.constraints));
    let mut softs = clauses.iter().map(|clause| Constraint(Shape::Clause(clause.into()))).chain(constraints);
    softs.try_for_each(|constraint| instance.add_soft(constraint, &Decimal::ONE, scanner))
}
