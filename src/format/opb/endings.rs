//! Where statements end. The constraints of a file all end in `;`, or all with their lines, so that a missing `;` still
//! shows a file to be cut off.

use crate::error::Result;
use crate::format::scanner::{Scanner, is_blank};
use crate::format::sum::{COMMENT, CONSTRAINT_END, end};
use crate::format::terms::Comparison;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Endings {
    #[default]
    Unknown,
    Semicolons,
    /// Since this line, which is the first without a `;`.
    Lines(u64),
}

const MIXED: &str = "expected ';' at the end of this statement, since other constraints have one";

impl Endings {
    /// Passes the end of a constraint that began on `first_line`.
    #[inline]
    pub fn end_constraint(&mut self, scanner: &mut Scanner, first_line: u64) -> Result<()> {
        if *self == Self::Semicolons {
            return end(scanner, CONSTRAINT_END);
        }
        let line = scanner.line();
        let ends_line = match scanner.skip_blanks() {
            Some(b'\n' | COMMENT) => true,
            None => *self != Self::Unknown,
            Some(_) => false,
        };
        match (scanner.skip_space(COMMENT), *self) {
            (Some(b';'), Self::Lines(since)) => return Err(scanner.error(MIXED).at_line(since)),
            (Some(b';'), _) => {
                scanner.advance(1);
                *self = Self::Semicolons;
            }
            _ if !ends_line || line != first_line => return Err(scanner.expected(CONSTRAINT_END).at_line(line)),
            _ => self.use_lines(line),
        }
        Ok(())
    }

    pub fn use_lines(&mut self, line: u64) {
        if *self == Self::Unknown {
            *self = Self::Lines(line);
        }
    }

    /// Whether the statement ahead, which is not a constraint, ends with its line. It does if it has no `;` there, and
    /// the next line cannot be its continuation.
    pub fn is_one_line(self, scanner: &mut Scanner) -> bool {
        if self == Self::Semicolons {
            return false;
        }
        let (mut end, Some(b'\n') | None) = find_mark(scanner, 0, |_| false) else { return false };
        loop {
            let start = scanner.find(end, |byte| byte != b'\n' && !is_blank(byte));
            match scanner.ahead(start + 1).get(start) {
                Some(&COMMENT) => end = scanner.find(start, |byte| byte == b'\n'),
                None => return self != Self::Unknown,
                Some(_) => {
                    let mark = find_mark(scanner, start, |byte| byte == b':' || Comparison::starts_with(byte)).1;
                    return !matches!(mark, None | Some(b';' | b'\n'));
                }
            }
        }
    }
}

/// The place and the value of the first `;`, line break or other mark that is not within a name.
fn find_mark(scanner: &mut Scanner, start: usize, is_mark: impl Fn(u8) -> bool) -> (usize, Option<u8>) {
    let (mut in_quotes, mut in_name, mut depth) = (false, false, 0_usize);
    let place = scanner.find(start, |byte| {
        match byte {
            // Within a bare name a quote is a letter.
            b'"' => in_quotes = !in_quotes && !in_name,
            b'[' | b'(' | b'{' if !in_quotes => depth += 1,
            b']' | b')' | b'}' if !in_quotes => depth = depth.saturating_sub(1),
            _ => {}
        }
        in_name = match byte {
            b'0'..=b'9' | b'.' | b'#' | b'$' | b'@' | b'\'' | b'\\' | b'^' | b'"' => in_name && !in_quotes,
            _ => !in_quotes && (byte.is_ascii_alphabetic() || !byte.is_ascii() || b"_[({])}".contains(&byte)),
        };
        byte == b'\n' || !in_quotes && (byte == b';' || depth == 0 && is_mark(byte))
    });
    (place, scanner.ahead(place + 1).get(place).copied())
}
