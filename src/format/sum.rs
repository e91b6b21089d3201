//! Reads sums of terms, as constraints and objectives. OPB, WBO and traces share this syntax.

use indexmap::IndexSet;

use super::Decimal;
use super::integer::leading_digits;
use super::legend::numbered;
use super::limits::NAME_LENGTH;
use super::names::{checked, free_variable, numbered_name, require_numbers};
use super::scanner::Scanner;
use super::terms::{Comparison, Terms};
use crate::error::{Error, Result};
use crate::model::{Constraint, Literal, Objective};

pub const COMMENT: u8 = b'*';

pub const OBJECTIVE_END: &str = "a term such as '+2 x1', or the ';' that ends the objective";
pub const CONSTRAINT_END: &str = "';' after the constraint's bound";

#[derive(Default)]
pub struct SumReader {
    /// The variable with the name at index `i` is placeholder `i` for now.
    pub free_names: IndexSet<Box<str>>,
    pub highest_numbered: u32,
    pub(super) terms: Terms,
    /// Whether a sum ends with its line.
    pub(super) stays_in_line: bool,
    product: Vec<Literal>,
    name: Vec<u8>,
}

impl SumReader {
    /// Reads a constraint and its `;`.
    pub fn constraint(&mut self, scanner: &mut Scanner) -> Result<Constraint> {
        self.sum(scanner, false)?;
        let constraint = self.right_side(scanner)?;
        end(scanner, CONSTRAINT_END).map(|()| constraint)
    }

    /// Reads an objective in whole numbers, and its `;`.
    pub fn objective(&mut self, scanner: &mut Scanner, negated: bool) -> Result<Objective> {
        self.sum(scanner, true)?;
        end(scanner, OBJECTIVE_END)?;
        match self.terms.objective(negated) {
            Some((objective, 0)) => Ok(objective),
            Some(_) => Err(scanner.error("a coefficient of this objective is not a whole number")),
            None => Err(scanner.unsupported(Error::CostOverflow)),
        }
    }

    /// Reads the relation and the bound that make the last sum a constraint.
    pub(super) fn right_side(&mut self, scanner: &mut Scanner) -> Result<Constraint> {
        let Some(comparison) = Comparison::read(scanner) else {
            return Err(scanner.expected("a term such as '+2 x1', or a relation such as '>='"));
        };
        self.skip_space(scanner);
        Ok(self.terms.constraint(comparison, &scanner.decimal("the constraint's bound")?))
    }

    /// Reads `terms`. The first needs no sign, none needs a coefficient, and a constant has no variable.
    pub(super) fn sum(&mut self, scanner: &mut Scanner, with_constants: bool) -> Result<()> {
        self.terms.clear();
        loop {
            self.skip_space(scanner);
            self.plain_terms(scanner);
            self.skip_space(scanner);
            let sign = scanner.sign();
            self.skip_space(scanner);
            let coefficient = if scanner.at_number() {
                scanner.unsigned_decimal("a coefficient")?
            } else if at_literal(scanner) {
                Decimal::ONE
            } else {
                return sign.map_or(Ok(()), |_| Err(scanner.expected("a coefficient after the sign")));
            };
            self.product(scanner)?;
            // Digits after a lone number are more likely its thousands than a new term.
            if self.product.is_empty() && (!with_constants || scanner.at_number()) {
                return Err(scanner.expected("a variable after the coefficient"));
            }
            self.terms.push(if sign == Some(true) { -coefficient } else { coefficient }, &self.product);
        }
    }

    #[inline]
    fn skip_space(&self, scanner: &mut Scanner) {
        if self.stays_in_line {
            scanner.skip_blanks()
        } else {
            scanner.skip_space(COMMENT)
        };
    }

    /// The usual case, without the scanner's bookkeeping. With free names, each number must be checked against them.
    fn plain_terms(&mut self, scanner: &mut Scanner) {
        let (bytes, mut done) = (scanner.ahead(1), 0);
        while self.free_names.is_empty()
            && let Some((coefficient, literal, length)) = plain_term(&bytes[done..])
        {
            self.terms.push(Decimal::whole(coefficient), &[literal]);
            self.highest_numbered = self.highest_numbered.max(literal.variable());
            done += length;
        }
        scanner.advance(done);
    }

    fn product(&mut self, scanner: &mut Scanner) -> Result<()> {
        self.product.clear();
        // Within a term's line `*` multiplies, as in `+1*v7`.
        if scanner.skip_blanks() == Some(b'*') {
            scanner.advance(1);
        }
        self.skip_space(scanner);
        while at_literal(scanner) {
            let negated = scanner.eat("~");
            let variable = self.variable(scanner)?;
            self.product.push(if negated { !variable } else { variable });
            if scanner.skip_blanks() == Some(b'*') {
                scanner.advance(1);
                if !at_literal(scanner) {
                    return Err(scanner.error("'*' after a variable could be a product or a comment: remove it"));
                }
            }
            self.skip_space(scanner);
        }
        Ok(())
    }

    #[inline]
    fn variable(&mut self, scanner: &mut Scanner) -> Result<Literal> {
        let bytes = scanner.ahead(21);
        let variable = match numbered(bytes) {
            Some((variable, length)) if matches!(bytes.get(length), Some(b' ' | b'\n')) => {
                scanner.advance(length);
                self.highest_numbered = self.highest_numbered.max(variable.variable());
                variable
            }
            _ => self.named_variable(scanner)?,
        };
        require_numbers(self.highest_numbered as usize + self.free_names.len(), scanner).map(|()| variable)
    }

    fn named_variable(&mut self, scanner: &mut Scanner) -> Result<Literal> {
        let is_quoted = scanner.skip_blanks() == Some(b'"');
        if scanner.peek() == Some(b'~') || !at_literal(scanner) {
            return Err(scanner.expected("a variable after '~'"));
        }
        self.name.clear();
        if is_quoted { self.quoted_name(scanner) } else { self.bare_name(scanner) }?;
        // A Cyrillic letter that looks the same, as a changed keyboard layout types it.
        if let Some(digits) = self.name.strip_prefix("\u{445}".as_bytes())
            && matches!(digits, [b'1'..=b'9', ..])
            && digits.iter().all(u8::is_ascii_digit)
        {
            self.name.splice(..2, *b"x");
        }
        if let Some(variable) = numbered_name(&self.name) {
            self.highest_numbered = self.highest_numbered.max(variable.variable());
            return Ok(variable);
        }
        free_variable(&mut self.free_names, checked(&self.name, is_quoted, scanner)?, scanner)
    }

    fn quoted_name(&mut self, scanner: &mut Scanner) -> Result<()> {
        let end = scanner.find(1, |byte| matches!(byte, b'"' | b'\n'));
        let [_, name @ .., b'"'] = scanner.ahead(end + 1).get(..=end).unwrap_or_default() else {
            return Err(scanner.error("a quoted name has no closing '\"' in its line: the file may be cut off"));
        };
        self.name.extend(name.iter().take(NAME_LENGTH + 1));
        scanner.advance(end + 1);
        if self.name.is_empty() { Err(scanner.error("a quoted name is empty")) } else { Ok(()) }
    }

    fn bare_name(&mut self, scanner: &mut Scanner) -> Result<()> {
        let mut depth = 0_usize;
        while let Some(byte) = scanner.peek().filter(|_| self.name.len() <= NAME_LENGTH) {
            match byte {
                b'[' | b'(' | b'{' => depth += 1,
                b']' | b')' | b'}' if depth > 0 => depth -= 1,
                b',' | b'-' | b'+' | b':' if depth > 0 => {}
                b'0'..=b'9' | b'.' | b'#' | b'$' | b'@' | b'\'' | b'\\' | b'^' => {}
                // `x1-x2` is a difference, and `lib-a` could be one too.
                b'-' if numbered_name(&self.name).is_none() => {
                    let advice = "use '_', a space, or quotes around the name";
                    return Err(scanner.error(format!("'-' after a name could be part of it or a minus: {advice}")));
                }
                _ if byte != b'~' && at_literal(scanner) => {}
                _ => break,
            }
            self.name.push(byte);
            scanner.advance(1);
        }
        Ok(())
    }
}

/// A term such as `+3 ~x7 ` that is certainly not a product, and its length.
#[inline]
fn plain_term(bytes: &[u8]) -> Option<(i64, Literal, usize)> {
    let (sign @ (b'+' | b'-'), rest) = bytes.split_first()? else { return None };
    let (value, length @ 1..) = leading_digits(rest) else { return None };
    let rest = rest[length..].strip_prefix(b" ")?;
    let name = rest.strip_prefix(b"~").unwrap_or(rest);
    let (variable, length) = numbered(name)?;
    let [b' ', b'+' | b'-' | b'>' | b'=' | b'<' | b';', ..] = name[length..] else { return None };
    let literal = if name.len() < rest.len() { !variable } else { variable };
    Some((if *sign == b'-' { -value } else { value }, literal, bytes.len() - name.len() + length + 1))
}

#[inline]
fn at_literal(scanner: &mut Scanner) -> bool {
    matches!(scanner.peek(), Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'~' | b'"' | 0x80..))
}

/// Passes the `;` that ends a statement.
pub fn end(scanner: &mut Scanner, what: &str) -> Result<()> {
    let line = scanner.line();
    scanner.skip_space(COMMENT);
    if scanner.eat(";") { Ok(()) } else { Err(scanner.expected(what).at_line(line)) }
}
