//! Reads DIMACS CNF and the formats that grew out of it: WCNF, CNF+, WCNF+, KNF, GCNF and iCNF.

mod above_top;
mod body;
mod headless;

use body::{Body, Weights};
pub use headless::read_headless;

use super::integer::short_digits;
use super::scanner::Scanner;
use super::terms::Comparison;
use super::{InputFormat, Instance, Settings};
use crate::error::Result;
use crate::model::{FlatLists, Literal};

pub const COMMENT: u8 = b'c';

const LITERAL: &str = "a literal, or the 0 that ends the clause";

/// Reads literals up to their 0.
#[inline]
pub fn clause(scanner: &mut Scanner, literals: &mut Vec<Literal>) -> Result<()> {
    if clause_or_sum(scanner, literals)? { Ok(()) } else { Err(scanner.expected(LITERAL)) }
}

/// Reads literals up to their 0 or to a relation, and tells whether it was the 0.
#[inline]
fn clause_or_sum(scanner: &mut Scanner, literals: &mut Vec<Literal>) -> Result<bool> {
    literals.clear();
    loop {
        let (length, is_complete) = plain_literals(scanner.ahead(1), literals);
        scanner.advance(length);
        if is_complete {
            return Ok(true);
        }
        if scanner.skip_space(COMMENT).is_some_and(Comparison::starts_with) {
            return Ok(false);
        }
        match scanner.literal(LITERAL)? {
            Some(literal) => literals.push(literal),
            None => return Ok(true),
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

/// Reads a run of `h` lines.
pub fn hard_clauses(scanner: &mut Scanner, clauses: &mut FlatLists<Literal>) -> Result<()> {
    let mut literals = Vec::new();
    while scanner.skip_space(COMMENT).is_some() && scanner.eat_word("h") {
        clause(scanner, &mut literals)?;
        clauses.push(&literals);
    }
    Ok(())
}

const HEADERS: [(&str, InputFormat); 10] = [
    ("cnf", InputFormat::Cnf),
    ("cnf+", InputFormat::Cnf),
    ("xnf", InputFormat::Cnf),
    ("wcnf", InputFormat::Wcnf),
    ("wcnf+", InputFormat::Wcnf),
    ("wknf", InputFormat::Wcnf),
    ("knf", InputFormat::Knf),
    ("gcnf", InputFormat::Gcnf),
    ("inccnf", InputFormat::Icnf),
    ("icnf", InputFormat::Icnf),
];

/// Reads from after the `p` of the header.
pub fn read(scanner: &mut Scanner, settings: Settings) -> Result<Instance> {
    let Some(&(word, format)) = HEADERS.iter().find(|header| scanner.eat_word(header.0)) else {
        return Err(scanner.expected("'cnf', 'wcnf', 'knf', 'gcnf', 'inccnf' or 'trace' after 'p'"));
    };
    let is_maxsat = settings.cnf_as_maxsat || settings.expected() == Some(InputFormat::Wcnf);
    let is_maxsat = is_maxsat && matches!(format, InputFormat::Cnf | InputFormat::Knf);
    let mut instance = Instance::new(if is_maxsat { InputFormat::Wcnf } else { format }, settings);
    instance.is_reinterpreted = is_maxsat;
    if let Some(asked) =
        settings.format.filter(|&asked| asked != format && asked.written() != instance.format.written())
    {
        return Err(scanner.error(format!("the header says '{word}', but the format was given as {asked}")));
    }

    let (mut promised, mut top) = (0, None);
    if !matches!(scanner.skip_blanks(), Some(b'\n' | b'c' | b'C')) {
        instance.declared_variables = count(scanner, "the number of variables")?.min(i32::MAX as u64) as u32;
        promised = count(scanner, "the number of clauses")?;
    }
    match format {
        _ if at_line_end(scanner) => {}
        InputFormat::Wcnf => top = Some(scanner.decimal("the weight of hard clauses")?),
        InputFormat::Gcnf => _ = count(scanner, "the number of groups")?,
        _ => {}
    }
    if !at_line_end(scanner) {
        return Err(scanner.expected("the end of the header"));
    }

    let weights = match format {
        InputFormat::Wcnf => Weights::Stated(top),
        _ if is_maxsat => Weights::One,
        _ => Weights::None,
    };
    let mut body = Body::new(instance, weights);
    body.read_while(scanner, |_, _| true)?;
    let mut instance = body.finish(scanner)?;
    instance.require_count(promised, "clauses", settings.ignores_counts, scanner).map(|()| instance)
}

fn at_line_end(scanner: &mut Scanner) -> bool {
    matches!(scanner.skip_blanks(), None | Some(b'\n' | b'c' | b'C'))
}

fn count(scanner: &mut Scanner, what: &str) -> Result<u64> {
    scanner.skip_blanks();
    Ok(scanner.digits(what)?.small().map_or(u64::MAX, i64::unsigned_abs))
}
