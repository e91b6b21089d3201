//! Reads a file the way the checker does: with its numbers for constraints and its names for variables, and only in the
//! strict spellings that it knows. The solver's own readers take far more, and keep neither order nor spelling.

use std::str::FromStr;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{Inequality, Number, Statement};
use crate::model::{Cost, Lit};

/// What the checker cannot read.
type Step<T = ()> = Result<T, &'static str>;
type Terms<N> = Vec<(N, Lit)>;

struct Reader<'a> {
    statement: Statement,
    value_of: &'a dyn Fn(&str) -> bool,
    named: FxHashMap<&'a str, Lit>,
    numbered: FxHashMap<u32, Lit>,
    line: u64,
}

/// `value_of` gives the model by the names of variables. An error has the line, and what the checker cannot read there.
pub fn read(text: &str, value_of: &dyn Fn(&str) -> bool) -> Result<Statement, (u64, &'static str)> {
    let (statement, named, numbered) = Default::default();
    let mut reader = Reader { statement, value_of, named, numbered, line: 0 };
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('c')).unwrap_or("");
    let is_opb = first.starts_with('*') || first.contains([';', '=', ':']);
    let outcome = if is_opb { reader.opb(text) } else { reader.dimacs(text) };
    outcome.map_err(|cause| (reader.line, cause)).map(|()| reader.statement)
}

impl<'a> Reader<'a> {
    fn declare(&mut self, name: &str, value: bool) -> Lit {
        self.statement.values.push(value);
        self.statement.names.add(name.as_bytes()).positive()
    }

    fn dimacs(&mut self, text: &str) -> Step {
        let (mut clause, mut costs, mut constant) = (Vec::new(), Vec::new(), 0);
        // The header of a CNF file bounds its variables. A clause of a WCNF file starts with a weight, or `None` for `h`.
        let (mut highest, mut weight, mut clauses) = (None::<u32>, None::<Option<Cost>>, 0);
        let mut total: Cost = 0;
        for line in text.lines() {
            self.line += 1;
            let mut words = line.split_ascii_whitespace().take_while(|word| !word.starts_with('c'));
            while let Some(word) = words.next() {
                if word == "p" {
                    let count = line.strip_prefix("p cnf ").ok_or("this header")?.split_ascii_whitespace().next();
                    highest = Some(number(count.unwrap_or(""))?);
                    words.for_each(drop);
                    break;
                }
                if highest.is_none() && weight.is_none() {
                    let stated: Option<Cost> = (word != "h").then(|| number(word)).transpose()?;
                    total = total.checked_add(stated.unwrap_or(0).saturating_abs()).ok_or("such large weights")?;
                    weight = Some(stated);
                    continue;
                }
                let literal: i32 = number(word)?;
                if literal != 0 {
                    if highest.is_some_and(|highest| literal.unsigned_abs() > highest) {
                        return Err("a variable that the header does not count");
                    }
                    if word.starts_with(['+', '0']) || word.starts_with("-0") {
                        return Err("a literal with a plus sign or a leading zero");
                    }
                    clause.push(self.numbered(literal.unsigned_abs()).signed(literal > 0));
                    continue;
                }
                clauses += 1;
                match (weight.take().flatten(), &clause[..]) {
                    (None, _) => self.statement.add_clause(&mut clause),
                    (Some(weight), []) => constant += weight,
                    (Some(weight), &[unit]) => costs.push((weight, !unit)),
                    (Some(weight), _) => {
                        let holds = clause.iter().any(|&lit| self.statement.is_true(lit));
                        let relaxation = !self.declare(&format!("_b{clauses}"), holds);
                        costs.push((weight, relaxation));
                        clause.push(relaxation);
                        self.statement.add_clause(&mut clause);
                    }
                }
                clause.clear();
            }
        }
        if highest.is_none() {
            self.statement.minimise(costs, constant);
        }
        if clause.is_empty() && weight.is_none() { Ok(()) } else { Err("a clause without its 0") }
    }

    fn numbered(&mut self, variable: u32) -> Lit {
        self.numbered.get(&variable).copied().unwrap_or_else(|| {
            let name = format!("x{variable}");
            let lit = self.declare(&name, (self.value_of)(&name));
            self.numbered.insert(variable, lit);
            lit
        })
    }

    fn opb(&mut self, text: &'a str) -> Step {
        for line in text.lines().map(str::trim_ascii) {
            self.line += 1;
            if line.is_empty() || line.starts_with('*') {
                continue;
            }
            let (line, rest) = line.split_once(';').ok_or("a statement that does not end on its line with ';'")?;
            if !rest.is_empty() && !rest.trim_ascii().starts_with('*') {
                return Err("two statements on one line");
            }
            match line.split_once(':') {
                Some((sense @ ("min" | "max"), sum)) => self.objective(sum, if sense == "min" { 1 } else { -1 })?,
                Some(_) => return Err("soft constraints, nor any keyword but 'min:' and 'max:'"),
                None if line.starts_with('[') => return Err("soft constraints"),
                // Fewer than 2^31 numbers of 27 digits cannot overflow.
                None if line.split_ascii_whitespace().all(|word| word.len() <= 27) => self.constraint::<i128>(line)?,
                None => self.constraint::<BigInt>(line)?,
            }
        }
        Ok(())
    }

    fn objective(&mut self, sum: &'a str, sign: Cost) -> Step {
        let (terms, constant) = self.sum::<Cost>(sum)?;
        let mut magnitudes = terms.iter().map(|term| term.0).chain(constant).map(Cost::checked_abs);
        magnitudes.try_fold(0, |sum: Cost, next| sum.checked_add(next?)).ok_or("such large costs")?;
        let terms = terms.into_iter().map(|term| (sign * term.0, term.1)).collect();
        self.statement.minimise(terms, sign * constant.unwrap_or(0));
        Ok(())
    }

    fn constraint<N: Number + FromStr + Into<BigInt>>(&mut self, line: &'a str) -> Step {
        let (left, bound) = line.split_once('=').ok_or("a relation other than '>=', '<=' and '='")?;
        let (terms, None) = self.sum::<N>(left.strip_suffix(['<', '>']).unwrap_or(left))? else {
            return Err("a constant among the terms");
        };
        let bound: N = number(bound.trim_ascii())?;
        if !left.ends_with('<') {
            self.statement.add(Inequality::merged(terms.clone(), bound.clone()));
        }
        if !left.ends_with('>') {
            self.statement.add(Inequality::merged(terms, bound + N::one()).negated());
        }
        Ok(())
    }

    /// The terms, and the constant that ends them, if any.
    fn sum<N: FromStr>(&mut self, text: &'a str) -> Step<(Terms<N>, Option<N>)> {
        let (mut terms, mut words) = (Vec::new(), text.split_ascii_whitespace());
        while let Some(word) = words.next() {
            let coefficient = number(word).or(Err("products, nor terms other than a number, a space and a literal"))?;
            let Some(literal) = words.next() else { return Ok((terms, Some(coefficient))) };
            let name = literal.strip_prefix('~').unwrap_or(literal);
            terms.push((coefficient, self.named(name)?.signed(name.len() == literal.len())));
        }
        Ok((terms, None))
    }

    fn named(&mut self, name: &'a str) -> Step<Lit> {
        if let Some(&lit) = self.named.get(name) {
            return Ok(lit);
        }
        let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_-^[]{}".contains(&byte);
        let starts_well = name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
        if name.len() < 2 || !starts_well || !name.bytes().all(is_allowed) {
            return Err("this name of a variable");
        }
        let lit = self.declare(name, (self.value_of)(name));
        self.named.insert(name, lit);
        Ok(lit)
    }
}

fn number<N: FromStr>(word: &str) -> Step<N> {
    word.parse().or(Err("anything but a number here"))
}
