//! The tokens of an LP file.

use std::collections::VecDeque;

use crate::error::{Error, Result};
use crate::format::Decimal;
use crate::format::scanner::{Scanner, quote};
use crate::format::terms::Comparison;
use crate::model::Relation;

const COMMENT: u8 = b'\\';

#[derive(Clone, PartialEq)]
pub enum Kind {
    Word(Box<[u8]>),
    /// A word and the colon after it.
    Label(Box<[u8]>),
    Number(Decimal),
    /// `<` and `>` are not strict here.
    Relation(Relation),
    /// The `->` of an indicator constraint.
    Arrow,
    Mark(u8),
    End,
}

pub struct Token {
    pub kind: Kind,
    pub line: u64,
    pub starts_line: bool,
    pub is_indented: bool,
}

pub struct Lexer<'a, 'b> {
    pub scanner: &'a mut Scanner<'b>,
    ahead: VecDeque<Token>,
    /// Whether no token has been read yet.
    is_fresh: bool,
}

impl<'a, 'b> Lexer<'a, 'b> {
    pub fn new(scanner: &'a mut Scanner<'b>) -> Self {
        Self { scanner, ahead: VecDeque::new(), is_fresh: true }
    }

    /// The token after so many others.
    pub fn token(&mut self, index: usize) -> Result<&Token> {
        while self.ahead.len() <= index {
            let token = self.read()?;
            self.ahead.push_back(token);
        }
        Ok(&self.ahead[index])
    }

    pub fn kind(&mut self, index: usize) -> Result<&Kind> {
        self.token(index).map(|token| &token.kind)
    }

    pub fn next(&mut self) -> Result<Kind> {
        self.ahead.pop_front().map_or_else(|| self.read(), Ok).map(|token| token.kind)
    }

    pub fn eat(&mut self, kind: &Kind) -> Result<bool> {
        Ok(self.kind(0)? == kind && self.ahead.pop_front().is_some())
    }

    pub fn is_word(&mut self, index: usize, word: &str) -> Result<bool> {
        Ok(matches!(self.kind(index)?, Kind::Word(found) if found.eq_ignore_ascii_case(word.as_bytes())))
    }

    /// An error at the next token.
    pub fn error(&mut self, cause: impl std::fmt::Display) -> Error {
        let line = self.ahead.front().map_or(self.scanner.line(), |token| token.line);
        self.scanner.error(cause).at_line(line)
    }

    pub fn expected(&mut self, what: &str) -> Error {
        let found = match self.kind(0) {
            Err(error) => return error,
            Ok(Kind::End) => "the end of the file: it may be cut off".into(),
            Ok(Kind::Word(word)) => quote(&String::from_utf8_lossy(word)),
            Ok(Kind::Label(word)) => quote(&format!("{}:", String::from_utf8_lossy(word))),
            Ok(Kind::Number(number)) => quote(&number.to_string()),
            Ok(Kind::Relation(_)) => "a relation".into(),
            Ok(Kind::Arrow) => "'->'".into(),
            Ok(Kind::Mark(mark)) => quote(&char::from(*mark).to_string()),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    fn read(&mut self) -> Result<Token> {
        let (mut starts_line, mut is_indented) = (std::mem::take(&mut self.is_fresh), false);
        let scanner = &mut *self.scanner;
        let first = loop {
            let offset = scanner.offset();
            let first = scanner.skip_blanks();
            is_indented |= scanner.offset() > offset;
            match first {
                Some(COMMENT) => skip_comment(scanner),
                Some(b'\n') => {
                    scanner.skip_line_break();
                    (starts_line, is_indented) = (true, false);
                }
                _ => break first,
            }
        };
        let line = scanner.line();
        let kind = match first {
            None => Kind::End,
            Some(b'/') if scanner.eat("/*") => {
                return Err(scanner.error("'/*' starts a comment of lp_solve, whose format is not read: write MPS"));
            }
            Some(b'-') if scanner.eat("->") => Kind::Arrow,
            Some(b'0'..=b'9' | b'.') if scanner.at_number() => number(scanner)?,
            Some(b'<' | b'>' | b'=') => match Comparison::read(scanner).map(Comparison::relation) {
                Some(relation) if relation != Relation::NotEqual => Kind::Relation(relation),
                _ => return Err(scanner.error("LP files have no '<>'")),
            },
            Some(mark) if !is_in_word(mark) || matches!(mark, b'/' | b';') => {
                scanner.advance(1);
                Kind::Mark(mark)
            }
            Some(_) => word(scanner),
        };
        Ok(Token { kind, line, starts_line: starts_line || first.is_none(), is_indented })
    }
}

/// A comment runs to the end of its line. PuLP and GLPK close theirs, as in `\* name *\`, and may go on after it.
fn skip_comment(scanner: &mut Scanner) {
    let (is_closed, mut previous) = (scanner.eat("\\*"), 0);
    let length = scanner.find(0, |byte| {
        byte == b'\n' || std::mem::replace(&mut previous, byte) == b'*' && byte == COMMENT && is_closed
    });
    scanner.advance(length);
    scanner.eat("\\");
}

fn is_in_word(byte: u8) -> bool {
    byte > b' ' && !b"+-*^<>=:[]\\".contains(&byte)
}

/// A name may follow at once, as in `3x`, and a row's name may be a number.
fn number(scanner: &mut Scanner) -> Result<Kind> {
    let end = scanner.find(0, |byte| !is_in_word(byte));
    if scanner.ahead(end + 1).get(end) == Some(&b':') {
        return Ok(word(scanner));
    }
    let (number, length) = scanner.decimal_ahead("a number")?;
    match scanner.ahead(length + 2)[length..] {
        [b',' | b'/' | b'_' | b'\'', b'0'..=b'9', ..] => scanner.end_number(length, "a number", "one")?,
        _ => scanner.advance(length),
    }
    Ok(Kind::Number(number))
}

/// Brackets within a word are part of it, with all that they hold, as in `x[2,-1]`.
fn word(scanner: &mut Scanner) -> Kind {
    let mut depth = 0_usize;
    let length = scanner.find(0, |byte| match byte {
        b'[' | b'(' => {
            depth += 1;
            false
        }
        b']' | b')' if depth > 0 => {
            depth -= 1;
            false
        }
        _ => !is_in_word(byte) && (depth == 0 || !b"+-".contains(&byte)),
    });
    let word = scanner.ahead(length)[..length].into();
    let next = scanner.find(length, |byte| !matches!(byte, b' ' | b'\t'));
    let is_label = scanner.ahead(next + 1).get(next) == Some(&b':');
    scanner.advance(if is_label { next + 1 } else { length });
    if is_label { Kind::Label(word) } else { Kind::Word(word) }
}
