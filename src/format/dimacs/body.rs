//! The lines after a DIMACS header.

use super::above_top::AboveTop;
use super::{COMMENT, at_line_end, clause, clause_or_sum, count};
use crate::error::Result;
use crate::format::logic::simplest;
use crate::format::scanner::Scanner;
use crate::format::terms::{Comparison, Terms};
use crate::format::{Decimal, InputFormat, Instance};
use crate::model::{Constraint, Literal, Relation, Shape};

/// What makes a clause soft.
pub enum Weights {
    None,
    One,
    /// Each clause starts with `h` or with its weight, and a weight of at least the top makes it hard.
    Stated(Option<Decimal>),
}

pub struct Body {
    pub instance: Instance,
    pub weights: Weights,
    /// Whether some line started with `h`.
    pub has_hard_mark: bool,
    above_top: AboveTop,
    literals: Vec<Literal>,
    terms: Terms,
}

impl Body {
    pub fn new(instance: Instance, weights: Weights) -> Self {
        let (has_hard_mark, above_top, literals, terms) = Default::default();
        Self { instance, weights, has_hard_mark, above_top, literals, terms }
    }

    /// Reads to the end, or to a line that `goes_on` declines when it is given the first byte.
    #[inline]
    pub fn read_while(&mut self, scanner: &mut Scanner, goes_on: impl Fn(&mut Scanner, u8) -> bool) -> Result<()> {
        while let Some(first) = scanner.skip_space(COMMENT).filter(|&first| goes_on(scanner, first)) {
            if first == b'%' {
                return end_mark(scanner);
            }
            if first > b'9' && self.instance.format == InputFormat::Icnf && self.solve(scanner)? {
                continue;
            }
            let start = self.instance.start_statement(scanner);
            self.statement(scanner, first)?;
            self.instance.end_statement(start, scanner);
        }
        Ok(())
    }

    pub fn finish(self, scanner: &Scanner) -> Result<Instance> {
        let mut instance = self.instance;
        if let Weights::Stated(Some(top)) = &self.weights {
            self.above_top.settle(top, &mut instance, scanner)?;
        }
        if !instance.parities.is_empty() {
            let mut highest = 0;
            instance.for_each_literal(|literal| highest = highest.max(literal.variable()));
            instance.highest_numbered = highest;
        }
        if !instance.solves.clauses.is_empty() && !instance.solves.are_wanted {
            instance.warn(scanner, "the file's solves and their assumptions are left out, and all its clauses count");
        }
        Ok(instance)
    }

    #[inline]
    fn statement(&mut self, scanner: &mut Scanner, first: u8) -> Result<()> {
        if first | 0x20 == b'x' {
            return self.parity(scanner);
        }
        let weight = match &self.weights {
            Weights::None if first == b'{' => group(scanner).map(|()| None)?,
            Weights::None if self.instance.format == InputFormat::Gcnf => {
                return Err(scanner.expected("a group such as '{1}' before the clause"));
            }
            Weights::None => None,
            Weights::One => Some(Decimal::ONE),
            Weights::Stated(_) if first > b'9' && scanner.eat_word("h") => {
                self.has_hard_mark = true;
                None
            }
            Weights::Stated(_) => Some(scanner.decimal("a weight or 'h'")?),
        };
        let constraint = self.constraint(scanner)?;
        let weight = match (weight, &self.weights) {
            (Some(weight), Weights::Stated(Some(top))) if weight >= *top => {
                if weight != *top {
                    let is_clause = constraint.as_ref().is_none_or(|stated| matches!(stated.0, Shape::Clause(_)));
                    self.above_top.note(weight, is_clause, &self.instance);
                }
                None
            }
            (weight, _) => weight,
        };
        match (constraint, weight) {
            (None, None) => self.instance.clauses.push(&self.literals),
            (Some(constraint), None) => self.instance.add(constraint),
            (constraint, Some(weight)) => {
                let constraint = constraint.unwrap_or_else(|| Constraint(Shape::Clause(self.literals[..].into())));
                self.instance.add_soft(constraint, &weight, scanner)?;
            }
        }
        Ok(())
    }

    /// Reads what follows a weight. A clause stays in `literals`, and gives `None`.
    #[inline]
    fn constraint(&mut self, scanner: &mut Scanner) -> Result<Option<Constraint>> {
        let is_plain = matches!(scanner.ahead(2), [b'-' | b'0'..=b'9', ..] | [b' ', b'-' | b'0'..=b'9', ..]);
        if (is_plain || !matches!(scanner.skip_blanks(), Some(b'k' | b'K' | b'w' | b'W')))
            && clause_or_sum(scanner, &mut self.literals)?
        {
            return Ok(None);
        }
        if self.instance.format == InputFormat::Icnf {
            return Err(scanner.error("iCNF has no cardinality constraints"));
        }
        self.terms.clear();
        let (comparison, bound) = if scanner.eat("k") {
            scanner.skip_blanks();
            let bound = scanner.decimal("the bound after 'k'")?;
            clause(scanner, &mut self.literals)?;
            (Relation::AtLeast.into(), bound)
        } else {
            if scanner.eat("w") {
                self.weighted_terms(scanner)?;
            }
            self.right_side(scanner)?
        };
        self.literals.iter().for_each(|&literal| self.terms.push(Decimal::ONE, &[literal]));
        Ok(Some(simplest(self.terms.constraint(comparison, &bound))))
    }

    /// Reads PySAT's `3*1 2*-4`.
    fn weighted_terms(&mut self, scanner: &mut Scanner) -> Result<()> {
        self.literals.clear();
        while !scanner.skip_blanks().is_some_and(Comparison::starts_with) {
            let coefficient = scanner.decimal("a term such as '3*-1', or a relation such as '<='")?;
            scanner.skip_blanks();
            if !scanner.eat("*") {
                return Err(scanner.expected("'*' after the coefficient"));
            }
            scanner.skip_blanks();
            let literal = scanner.literal("a literal")?.ok_or_else(|| scanner.error("0 is not a literal"))?;
            self.terms.push(coefficient, &[literal]);
        }
        Ok(())
    }

    /// Reads the `<= 2` of CNF+, which ends with its line.
    fn right_side(&mut self, scanner: &mut Scanner) -> Result<(Comparison, Decimal)> {
        let comparison = Comparison::read(scanner).ok_or_else(|| scanner.expected("a relation such as '<='"))?;
        scanner.skip_blanks();
        let bound = scanner.decimal("the constraint's bound")?;
        self.instance.warn_of_open_end(scanner);
        scanner.skip_blanks();
        scanner.eat_word("0");
        if !at_line_end(scanner) {
            return Err(scanner.expected("the end of the line after the bound"));
        }
        Ok((comparison, bound))
    }

    fn parity(&mut self, scanner: &mut Scanner) -> Result<()> {
        if !matches!(self.weights, Weights::None) || self.instance.format == InputFormat::Icnf {
            return Err(scanner.error("XOR clauses ('x' lines) are read in CNF, but not in MaxSAT or iCNF"));
        }
        scanner.advance(1);
        clause(scanner, &mut self.literals).map(|()| self.instance.parities.push(&self.literals))
    }

    /// Reads a line of iCNF that is not a clause, if one comes next. Under `p icnf` a clause starts with `i` and a solve
    /// with `q`, and what a solver answered may follow.
    fn solve(&mut self, scanner: &mut Scanner) -> Result<bool> {
        if ["s", "m", "v", "u", "f"].iter().any(|answer| scanner.eat_word(answer)) {
            scanner.skip_line();
        } else if scanner.eat_word("a") || scanner.eat_word("q") {
            clause(scanner, &mut self.literals)?;
            self.instance.solves.clauses.push(self.instance.clauses.len());
            self.instance.solves.assumptions.push(&self.literals);
        } else {
            scanner.eat_word("i");
            return Ok(false);
        }
        Ok(true)
    }
}

/// Passes the `{3}` of GCNF. The clauses of all groups are hard.
fn group(scanner: &mut Scanner) -> Result<()> {
    scanner.advance(1);
    count(scanner, "a group's number")?;
    scanner.skip_blanks();
    if scanner.eat("}") { Ok(()) } else { Err(scanner.expected("'}' after the group's number")) }
}

/// SATLIB's files end in a line with `%` and one with `0`.
fn end_mark(scanner: &mut Scanner) -> Result<()> {
    scanner.advance(1);
    scanner.skip_space(COMMENT);
    scanner.eat_word("0");
    scanner.skip_space(COMMENT).map_or(Ok(()), |_| Err(scanner.expected("the end of the file after '%'")))
}
