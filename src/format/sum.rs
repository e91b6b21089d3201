//! Reads sums of terms, as constraints and objectives. OPB, WBO and traces share this syntax.

use indexmap::IndexSet;

use super::integer::{Integer, leading_digits};
use super::legend::numbered;
use super::limits::NAME_LENGTH;
use super::scanner::{Scanner, quote};
use crate::error::{Error, Result};
use crate::model::{Constraint, FlatLists, General, Literal, Objective, Relation, Shape};

pub const COMMENT: u8 = b'*';

/// Each spelling with its relation, and what a strict one adds to the bound. A prefix comes after what it starts.
const RELATIONS: [(&str, Relation, i8); 13] = [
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
    ("≥", Relation::AtLeast, 0),
    ("≤", Relation::AtMost, 0),
    ("≠", Relation::NotEqual, 0),
];

#[derive(Default)]
pub struct SumReader {
    /// The variable with the name at index `i` is numbered `i32::MAX - i` for now.
    pub free_names: IndexSet<Box<str>>,
    pub highest_numbered: u32,
    coefficients: Vec<Integer>,
    products: FlatLists<Literal>,
    product: Vec<Literal>,
    name: Vec<u8>,
}

impl SumReader {
    /// Reads a constraint and its `;`.
    pub fn constraint(&mut self, scanner: &mut Scanner) -> Result<Constraint> {
        self.terms(scanner, false)?;
        let Some(&(_, relation, step)) = RELATIONS.iter().find(|relation| scanner.eat(relation.0)) else {
            return Err(scanner.expected("a term such as '+2 x1', or a relation such as '>='"));
        };
        scanner.skip_space(COMMENT);
        let negative = scanner.sign() == Some(true);
        scanner.skip_blanks();
        let bound = scanner.digits("the constraint's bound")?;
        let bound = if negative { -bound } else { bound };
        let bound = if step == 0 { bound } else { (bound.big() + step).into() };
        end(scanner, "';' after the constraint's bound")?;

        let is_linear = self.products.item_count() == self.coefficients.len()
            && self.coefficients.iter().all(|coefficient| coefficient.small().is_some());
        Ok(Constraint(match bound.small() {
            Some(bound) if is_linear => {
                let literals = self.products.items(0..self.products.len());
                let terms = self.coefficients.iter().zip(literals).map(|term| (term.0.small().unwrap_or(0), *term.1));
                Shape::Linear { terms: terms.collect(), relation, bound }
            }
            _ => {
                let terms =
                    self.coefficients.iter().zip(self.products.iter()).map(|term| (term.0.big(), term.1.into()));
                Shape::General(Box::new(General { terms: terms.collect(), relation, bound: bound.big() }))
            }
        }))
    }

    /// Reads an objective and its `;`. A term without a variable is a constant.
    pub fn objective(&mut self, scanner: &mut Scanner, negated: bool) -> Result<Objective> {
        self.terms(scanner, true)?;
        end(scanner, "a term such as '+2 x1', or the ';' that ends the objective")?;
        let mut objective = Objective::default();
        for (coefficient, product) in self.coefficients.drain(..).zip(self.products.iter()) {
            let cost = scanner.cost(&if negated { -coefficient } else { coefficient })?;
            match *product {
                [] => {
                    let offset = objective.offset.checked_add(cost);
                    objective.offset = offset.ok_or_else(|| scanner.unsupported(Error::CostOverflow))?;
                }
                [literal] => objective.terms.push((cost, literal)),
                _ => objective.products.push((cost, product.into())),
            }
        }
        Ok(objective)
    }

    fn terms(&mut self, scanner: &mut Scanner, with_constants: bool) -> Result<()> {
        self.coefficients.clear();
        self.products.truncate(0);
        loop {
            scanner.skip_space(COMMENT);
            self.plain_terms(scanner);
            scanner.skip_space(COMMENT);
            let sign = scanner.sign();
            let coefficient = match scanner.skip_space(COMMENT) {
                Some(b'0'..=b'9') => scanner.digits("a coefficient")?,
                _ if sign.is_none() => return Ok(()),
                _ if at_literal(scanner) => Integer::Small(1),
                _ => return Err(scanner.expected("a coefficient after the sign")),
            };
            self.coefficients.push(if sign == Some(true) { -coefficient } else { coefficient });
            self.product(scanner)?;
            // Digits after a lone number are more likely its thousands than a new term.
            if self.product.is_empty() && (!with_constants || matches!(scanner.peek(), Some(b'0'..=b'9'))) {
                return Err(scanner.expected("a variable after the coefficient"));
            }
            self.products.push(&self.product);
        }
    }

    /// The usual case, without the scanner's bookkeeping. With free names, each number must be checked against them.
    fn plain_terms(&mut self, scanner: &mut Scanner) {
        let (bytes, mut done) = (scanner.ahead(1), 0);
        while self.free_names.is_empty()
            && let Some((coefficient, literal, length)) = plain_term(&bytes[done..])
        {
            self.coefficients.push(Integer::Small(coefficient));
            self.products.push(&[literal]);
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
        scanner.skip_space(COMMENT);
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
            scanner.skip_space(COMMENT);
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
        if self.highest_numbered as usize + self.free_names.len() > i32::MAX as usize {
            return Err(scanner.error(format!("variable numbers run past {}, which is the limit", i32::MAX)));
        }
        Ok(variable)
    }

    fn named_variable(&mut self, scanner: &mut Scanner) -> Result<Literal> {
        scanner.skip_blanks();
        if scanner.peek() == Some(b'~') || !at_literal(scanner) {
            return Err(scanner.expected("a variable after '~'"));
        }
        self.name.clear();
        let mut depth = 0_usize;
        while let Some(byte) = scanner.peek() {
            match byte {
                b'[' | b'(' | b'{' => depth += 1,
                b']' | b')' | b'}' if depth > 0 => depth -= 1,
                b',' | b'-' | b'+' | b':' if depth > 0 => {}
                b'0'..=b'9' | b'.' | b'#' | b'$' | b'@' | b'\'' | b'"' | b'\\' | b'^' => {}
                // `x1-x2` is a difference, and `lib-a` could be one too.
                b'-' if !is_numbered(&self.name) => {
                    return Err(scanner.error("'-' after a name could be part of it or a minus: use '_' or a space"));
                }
                _ if byte != b'~' && at_literal(scanner) => {}
                _ => break,
            }
            if self.name.len() == NAME_LENGTH {
                return Err(scanner.error(format!("a name is longer than {NAME_LENGTH} bytes, which is the limit")));
            }
            self.name.push(byte);
            scanner.advance(1);
        }
        if let Some((variable, _)) = numbered(&self.name).filter(|found| found.1 == self.name.len()) {
            self.highest_numbered = self.highest_numbered.max(variable.variable());
            return Ok(variable);
        }
        let name = str::from_utf8(&self.name).ok().filter(|name| name.chars().all(is_name_character));
        let Some(name) = name else {
            let name = quote(&String::from_utf8_lossy(&self.name));
            return Err(scanner.error(format!("the name {name} has a stray symbol, or the file is not saved as UTF-8")));
        };
        let index = self.free_names.get_index_of(name).unwrap_or_else(|| self.free_names.insert_full(name.into()).0);
        Literal::new(i32::MAX - index as i32).map_err(|error| scanner.error(error))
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

fn is_numbered(name: &[u8]) -> bool {
    numbered(name).is_some_and(|found| found.1 == name.len())
}

/// Dashes, operators and invisible characters would silently turn what was meant as syntax into a new variable.
fn is_name_character(character: char) -> bool {
    let is_symbol = matches!(character, '¬' | '\u{ad}' | '·' | '×' | '\u{2000}'..='\u{206f}' | '\u{2200}'..='\u{22ff}');
    !(is_symbol || character.is_whitespace() || character.is_control() || character == char::REPLACEMENT_CHARACTER)
}

#[inline]
fn at_literal(scanner: &mut Scanner) -> bool {
    match scanner.peek() {
        Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'~') => true,
        // The minus sign and the relations are in the block of mathematical operators.
        Some(0x80..) => !matches!(scanner.ahead(2), [0xe2, 0x88 | 0x89, ..]) && !scanner.at_wide_blank(),
        _ => false,
    }
}

/// Passes the `;` that ends a statement.
pub fn end(scanner: &mut Scanner, what: &str) -> Result<()> {
    let line = scanner.line();
    scanner.skip_space(COMMENT);
    if scanner.eat(";") { Ok(()) } else { Err(scanner.expected(what).at_line(line)) }
}
