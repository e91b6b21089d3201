//! The constraints of a file as it states them, for explaining and checking.

use std::fmt;
use std::ops::Range;

use super::Instance;
use super::scanner::Scanner;

/// So much of a statement is kept, in bytes.
pub const SHOWN: usize = 240;

/// One clause or constraint of a file, hard or soft. It prints as the file has it, on one line and cut if it is long.
#[derive(Clone, Debug)]
pub struct Statement {
    pub(super) position: usize,
    line: u64,
    text: Box<str>,
    /// The hard constraints that say the same.
    pub(crate) parts: Parts,
}

/// Indices into the lists of an instance.
#[derive(Clone, Debug, Default)]
pub struct Parts {
    pub clauses: Range<usize>,
    pub constraints: Range<usize>,
    pub parities: Range<usize>,
}

impl Parts {
    pub fn is_empty(&self) -> bool {
        self.clauses.is_empty() && self.constraints.is_empty() && self.parities.is_empty()
    }
}

impl Statement {
    /// Its place among all clauses or constraints of the file, counted from 1.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The line where it starts, counted from 1.
    pub fn line(&self) -> u64 {
        self.line
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// Where a statement starts.
pub struct Start {
    line: u64,
    offset: u64,
    text: Vec<u8>,
}

impl Instance {
    /// The soft constraints in the file's order, which is that of their [ids](crate::Loaded::soft_ids). There are none
    /// unless the instance was read with [`Input::keep_statements`](crate::Input::keep_statements).
    pub fn soft_statements(&self) -> impl Iterator<Item = &Statement> {
        self.statements.iter().flatten().filter(|statement| statement.parts.is_empty()).take(self.softs.len())
    }

    /// To be called before a statement is read. `None` if statements are not kept.
    #[inline]
    pub(super) fn start_statement(&self, scanner: &mut Scanner) -> Option<Start> {
        self.statements.as_ref()?;
        let text = scanner.ahead(SHOWN + 1).iter().take(SHOWN + 1).copied().collect();
        Some(Start { line: scanner.line(), offset: scanner.offset(), text })
    }

    /// To be called once the statement's constraints have been added.
    #[inline]
    pub(super) fn end_statement(&mut self, start: Option<Start>, scanner: &Scanner) {
        match start {
            Some(Start { line, offset, mut text }) => {
                text.truncate((scanner.offset() - offset) as usize);
                self.keep_statement(line, &text);
            }
            None => self.statement_count += 1,
        }
    }

    /// Attributes the hard constraints since the last statement to a new one.
    pub(super) fn keep_statement(&mut self, line: u64, text: &[u8]) {
        self.statement_count += 1;
        let Some(statements) = &mut self.statements else { return };
        let before = statements.last().map(|last| last.parts.clone()).unwrap_or_default();
        let parts = Parts {
            clauses: before.clauses.end..self.clauses.len(),
            constraints: before.constraints.end..self.constraints.len(),
            parities: before.parities.end..self.parities.len(),
        };
        let shown = String::from_utf8_lossy(&text[..text.len().min(SHOWN)]).replace(char::is_control, " ");
        let words: Vec<&str> = shown.split_whitespace().chain((text.len() > SHOWN).then_some("...")).collect();
        statements.push(Statement { position: statements.len() + 1, line, text: words.join(" ").into(), parts });
    }
}
