//! One line of an MPS file. Free MPS parts its fields by blanks. Fixed MPS has them in columns, so names may hold spaces.

use crate::format::Decimal;
use crate::format::mip::Bound;
use crate::format::scanner::{Scanner, is_blank, quote};

pub type Fields<'a> = [&'a [u8]];

/// Why a line cannot be read in one way. Nothing has changed then, so that another way can be tried.
pub type Attempt<T = ()> = Result<T, String>;

/// Where the six fields of fixed MPS lie, counted from 0. Numbers often run over their ends.
const FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 39), (39, 47), (49, usize::MAX)];

/// Reads the next line that is neither empty nor a comment, up to its break.
pub fn next_line(scanner: &mut Scanner, line: &mut Vec<u8>) -> bool {
    loop {
        if scanner.peek() == Some(b'\n') {
            scanner.skip_line_break();
        }
        if scanner.peek().is_none() {
            return false;
        }
        let length = scanner.find(0, |byte| byte == b'\n');
        line.clear();
        line.extend(scanner.ahead(length)[..length].iter().map(|&byte| if is_blank(byte) { b' ' } else { byte }));
        scanner.advance(length);
        // An indented `*` may start a name, but not one that a blank or another star follows.
        let is_remark = matches!(line.trim_ascii(), [] | [b'*'] | [b'*', b' ' | b'*', ..]);
        if !is_remark && line[0] != b'*' {
            return true;
        }
    }
}

/// A `$` after the second field starts a comment, unless the line makes sense with it.
pub fn readings(line: &[u8]) -> impl Iterator<Item = Vec<&[u8]>> {
    let comment = line.windows(2).rposition(|pair| pair == b" $");
    let texts = std::iter::once(line).chain(comment.map(|start| &line[..start]));
    texts.flat_map(|text| [free, fixed].into_iter().map(move |split| split(text))).filter(|fields| !fields.is_empty())
}

pub fn free(line: &[u8]) -> Vec<&[u8]> {
    line.split(|&byte| byte == b' ').filter(|field| !field.is_empty()).take(8).collect()
}

/// The fields that are not blank, or none if anything stands between the columns.
fn fixed(line: &[u8]) -> Vec<&[u8]> {
    // Columns 73 to 80 of a punched card held its number.
    let line = if line.len() == 80 { &line[..72] } else { line };
    if [0, 3, 12, 13, 22, 23, 47, 48].iter().any(|&gap| line.get(gap).is_some_and(|&byte| byte != b' ')) {
        return Vec::new();
    }
    let field = |(start, end): (usize, usize)| line[start.min(line.len())..end.min(line.len())].trim_ascii();
    FIELDS.into_iter().map(field).filter(|field| !field.is_empty()).collect()
}

pub fn text(bytes: &[u8]) -> String {
    quote(&String::from_utf8_lossy(bytes))
}

pub fn unexpected(what: &str, found: &[u8]) -> String {
    format!("expected {what}, found {}", text(found))
}

pub fn is(field: &[u8], word: &str) -> bool {
    field.eq_ignore_ascii_case(word.as_bytes())
}

pub fn number(field: &[u8]) -> Attempt<Decimal> {
    Decimal::from_ascii(field).map_err(|fault| format!("expected a number, found {}, which {fault}", text(field)))
}

pub fn bound(field: &[u8]) -> Attempt<Bound> {
    match field {
        [sign @ (b'+' | b'-'), rest @ ..] if Bound::is_infinity(rest) => Ok(Bound::infinite(*sign == b'-')),
        _ if Bound::is_infinity(field) => Ok(Bound::Infinity),
        _ => number(field).map(Bound::Finite),
    }
}
