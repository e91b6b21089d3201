//! The numbers, variables and sums of an LP file.

use super::Reader;
use super::lexer::Kind;
use crate::error::Result;
use crate::format::Decimal;
use crate::format::mip::{Bound, Term};

impl Reader<'_, '_> {
    pub(super) fn bound(&mut self) -> Result<Bound> {
        let is_negative = self.signs()? == Some(true);
        if matches!(self.lexer.kind(0)?, Kind::Word(word) if Bound::is_infinity(word)) {
            return self.lexer.next().map(|_| Bound::infinite(is_negative));
        }
        let number = self.number()?.ok_or_else(|| self.lexer.expected("a number"))?;
        Ok(Bound::Finite(if is_negative { -number } else { number }))
    }

    /// Passes signs, if there are any, and tells whether they make a minus.
    fn signs(&mut self) -> Result<Option<bool>> {
        let mut is_negative = None;
        while let Kind::Mark(sign @ (b'+' | b'-')) = *self.lexer.kind(0)? {
            is_negative = Some((is_negative == Some(true)) != (sign == b'-'));
            self.lexer.next()?;
        }
        Ok(is_negative)
    }

    fn number(&mut self) -> Result<Option<Decimal>> {
        let Kind::Number(number) = self.lexer.kind(0)? else { return Ok(None) };
        let number = number.clone();
        self.lexer.next().map(|_| Some(number))
    }

    pub(super) fn variable(&mut self) -> Result<u32> {
        let line = self.lexer.token(0)?.line;
        if !matches!(self.lexer.kind(0)?, Kind::Word(_)) {
            return Err(self.lexer.expected("a variable"));
        }
        let Kind::Word(name) = self.lexer.next()? else { return Err(self.lexer.expected("a variable")) };
        let index = self.program.variable(&name, self.lexer.scanner).map_err(|error| error.at_line(line))?;
        let variable = &mut self.program.variables[index as usize];
        variable.line = variable.line.min(line);
        Ok(index)
    }

    /// Reads terms, constants and quadratic parts such as `[ x * y + z ^ 2 ] / 2`.
    pub(super) fn sum(&mut self) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        // Where the open bracket's terms start, and whether a minus stands before it.
        let mut bracket: Option<(usize, bool)> = None;
        loop {
            let sign = self.signs()?;
            if bracket.is_none() && self.lexer.eat(&Kind::Mark(b'['))? {
                bracket = Some((terms.len(), sign == Some(true)));
            } else if let Some((start, _)) = bracket.filter(|_| sign.is_none())
                && self.lexer.eat(&Kind::Mark(b']'))?
            {
                self.halve(&mut terms[start..])?;
                bracket = None;
            } else if sign.is_some() || terms.len() == bracket.map_or(0, |open| open.0) && self.at_term()? {
                terms.push(self.term((sign == Some(true)) != bracket.is_some_and(|open| open.1))?);
            } else {
                return bracket.map_or(Ok(terms), |_| Err(self.lexer.expected("a sign or ']'")));
            }
        }
    }

    fn at_term(&mut self) -> Result<bool> {
        Ok(matches!(self.lexer.kind(0)?, Kind::Number(_) | Kind::Word(_)) && self.heading()?.is_none())
    }

    fn term(&mut self, is_negative: bool) -> Result<Term> {
        let number = self.number()?;
        let is_constant = number.is_some()
            && !self.lexer.eat(&Kind::Mark(b'*'))?
            && (!matches!(self.lexer.kind(0)?, Kind::Word(_))
                || self.lexer.token(0)?.starts_line && self.heading()?.is_some()
                || self.heading()?.is_some_and(|heading| heading.1 > 1));
        let coefficient = number.unwrap_or(Decimal::ONE);
        let mut term = Term::constant(if is_negative { -coefficient } else { coefficient });
        if is_constant {
            return Ok(term);
        }
        term.factors[0] = Some(self.variable()?);
        if self.lexer.eat(&Kind::Mark(b'*'))? {
            term.factors[1] = Some(self.variable()?);
        } else if self.lexer.eat(&Kind::Mark(b'^'))? {
            self.two("2 after '^'")?;
            term.factors[1] = term.factors[0];
        }
        Ok(term)
    }

    /// Applies a `/ 2`, if one comes next.
    fn halve(&mut self, terms: &mut [Term]) -> Result<()> {
        if self.lexer.eat(&Kind::Mark(b'/'))? {
            self.two("2 after '/'")?;
            terms.iter_mut().for_each(|term| term.coefficient = term.coefficient.half());
        }
        Ok(())
    }

    fn two(&mut self, what: &str) -> Result<()> {
        if self.lexer.eat(&Kind::Number(Decimal::whole(2)))? { Ok(()) } else { Err(self.lexer.expected(what)) }
    }
}
