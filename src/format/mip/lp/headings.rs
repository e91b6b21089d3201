//! The headings of an LP file's sections.

use super::Reader;
use super::lexer::Kind;
use crate::error::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Objective {
        maximizes: bool,
    },
    Rows,
    /// Rows that the others imply.
    Cuts,
    Bounds,
    Binaries,
    Integers,
    /// Some tools write such a section even if it is empty.
    Refused(&'static str),
    End,
}

/// Each heading's spellings. One that starts another comes after it.
const HEADINGS: [(&[&str], Section); 12] = [
    (&["minimize", "minimise", "minimum", "min"], Section::Objective { maximizes: false }),
    (&["maximize", "maximise", "maximum", "max"], Section::Objective { maximizes: true }),
    (&["subject to", "such that", "st", "s.t.", "st.", "lazy constraints"], Section::Rows),
    (&["user cuts"], Section::Cuts),
    (&["bounds", "bound"], Section::Bounds),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (&["general constraints", "gencons"], Section::Refused("general constraints")),
    (&["generals", "general", "gen", "integers", "integer", "int"], Section::Integers),
    (&["semi - continuous", "semis", "semi"], Section::Refused("semi-continuous variables")),
    (&["sos"], Section::Refused("special ordered sets")),
    (&["pwlobj"], Section::Refused("piecewise linear objectives")),
    (&["end"], Section::End),
];

/// Whether an LP file may start with this word.
pub fn starts_lp(word: &[u8]) -> bool {
    let mut words = HEADINGS[..2].iter().flat_map(|heading| heading.0).chain(&["subject", "s.t."]);
    words.any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
}

impl Reader<'_, '_> {
    /// The heading that comes next, and its length in tokens. Variables may have names such as `bin` and `end`.
    pub(super) fn heading(&mut self) -> Result<Option<(Section, usize)>> {
        let Kind::Word(word) = self.lexer.kind(0)? else { return Ok(None) };
        let is_variable = self.program.find(word).is_some();
        let starts =
            |text: &&&str| text.split(' ').next().is_some_and(|first| word.eq_ignore_ascii_case(first.as_bytes()));
        let candidates =
            HEADINGS.iter().flat_map(|(texts, section)| texts.iter().filter(starts).map(|text| (*text, *section)));
        for (text, section) in candidates.collect::<Vec<_>>() {
            let mut length = 0;
            for part in text.split(' ') {
                let token = self.lexer.token(length)?;
                let matches = match &token.kind {
                    Kind::Word(word) | Kind::Label(word) => word.eq_ignore_ascii_case(part.as_bytes()),
                    kind => part == "-" && *kind == Kind::Mark(b'-'),
                };
                length += usize::from(matches);
                if !matches {
                    break;
                }
            }
            if length == text.split(' ').count() && (length > 1 || self.is_heading(section, is_variable)?) {
                return Ok(Some((section, length)));
            }
        }
        Ok(None)
    }

    /// Whether a word that could be a heading stands as one.
    fn is_heading(&mut self, section: Section, is_variable: bool) -> Result<bool> {
        let is_at_margin = self.lexer.token(0).map(|token| token.starts_line && !token.is_indented)?;
        let next = self.lexer.token(1)?;
        Ok(match next.kind {
            Kind::End => true,
            _ if is_variable => is_at_margin && next.starts_line,
            _ if next.starts_line => true,
            Kind::Relation(_) => false,
            Kind::Mark(_) => matches!(section, Section::Objective { .. } | Section::Rows | Section::Bounds),
            _ => true,
        })
    }
}
