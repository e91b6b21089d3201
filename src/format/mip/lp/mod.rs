//! Reads the LP format of CPLEX, as SCIP, HiGHS, Gurobi, GLPK and PuLP write it.

mod headings;
mod lexer;
mod sums;

use headings::Section;
pub use headings::starts_lp;
use lexer::{Kind, Lexer};

use super::{Bound, Program, Row};
use crate::error::Result;
use crate::format::scanner::{Scanner, quote};
use crate::format::{Decimal, InputFormat, Instance, Settings};
use crate::model::Relation;

pub fn read_lp(scanner: &mut Scanner, settings: Settings) -> Result<Instance> {
    let mut reader = Reader { lexer: Lexer::new(scanner), program: Program::default() };
    reader.sections()?;
    reader.program.encode(InputFormat::Lp, settings, scanner)
}

struct Reader<'a, 'b> {
    lexer: Lexer<'a, 'b>,
    program: Program,
}

impl Reader<'_, '_> {
    fn sections(&mut self) -> Result<()> {
        let (mut section, mut has_objective) = (None, false);
        loop {
            if let Some((next, length)) = self.heading()? {
                if matches!(next, Section::Objective { .. }) && std::mem::replace(&mut has_objective, true) {
                    return Err(self.lexer.error("this is a second objective: an LP file can have only one"));
                }
                (0..length).try_for_each(|_| self.lexer.next().map(drop))?;
                section = Some(next);
                match next {
                    Section::Objective { maximizes } => self.objective(maximizes)?,
                    Section::End if self.lexer.eat(&Kind::End)? => return Ok(()),
                    _ => {}
                }
                continue;
            }
            match section {
                Some(_) if *self.lexer.kind(0)? == Kind::End => return Err(self.lexer.expected("'End'")),
                None => return Err(self.lexer.expected("'Minimize' or 'Maximize'")),
                Some(Section::Objective { .. }) => return Err(self.lexer.expected("'+', '-' or 'Subject To'")),
                Some(Section::Rows) => self.row().map(|row| self.program.rows.push(row))?,
                Some(Section::Cuts) => self.row().map(drop)?,
                Some(Section::Bounds) => self.bounds()?,
                Some(Section::Binaries) => {
                    self.variable().map(|index| self.program.variables[index as usize].make_binary())?
                }
                Some(Section::Integers) => {
                    self.variable().map(|index| self.program.variables[index as usize].is_integer = true)?
                }
                Some(Section::Refused(what)) => {
                    let name = match self.lexer.kind(0)? {
                        Kind::Word(name) | Kind::Label(name) => {
                            format!(", such as {},", quote(&String::from_utf8_lossy(name)))
                        }
                        _ => String::new(),
                    };
                    return Err(self.lexer.error(format!("{what}{name} are not read")));
                }
                Some(Section::End) => return Err(self.lexer.expected("the end of the file after 'End'")),
            }
        }
    }

    fn objective(&mut self, maximizes: bool) -> Result<()> {
        if self.lexer.is_word(0, "multi")? && self.lexer.is_word(2, "objectives")? {
            return Err(self.lexer.error("several objectives are read from OPB files, but not from LP files"));
        }
        self.label()?;
        (self.program.objective, self.program.maximizes) = (self.sum()?, maximizes);
        Ok(())
    }

    /// SCIP writes a row's name as it is, with any spaces and dashes.
    fn label(&mut self) -> Result<Vec<u8>> {
        if self.heading()?.is_some() {
            return Ok(Vec::new());
        }
        let mut length = 0;
        loop {
            let token = self.lexer.token(length)?;
            match token.kind {
                _ if length > 0 && token.starts_line || length > 16 => return Ok(Vec::new()),
                Kind::Label(_) => break,
                Kind::Word(_) | Kind::Number(_) | Kind::Mark(b'-') if length > 0 => length += 1,
                Kind::Word(_) => length += 1,
                _ => return Ok(Vec::new()),
            }
        }
        let mut parts = Vec::new();
        for _ in 0..=length {
            match self.lexer.next()? {
                Kind::Word(word) | Kind::Label(word) => parts.push(word.into_vec()),
                Kind::Number(number) => parts.push(number.to_string().into_bytes()),
                _ => parts.push(b"-".into()),
            }
        }
        Ok(parts.join(&b' '))
    }

    fn row(&mut self) -> Result<Row> {
        let line = self.lexer.token(0)?.line;
        let mut row = Row::new(&self.label()?, line);
        if matches!(self.lexer.kind(0)?, Kind::Word(_))
            && *self.lexer.kind(1)? == Kind::Relation(Relation::Equal)
            && *self.lexer.kind(3)? == Kind::Arrow
        {
            let variable = self.variable()?;
            self.lexer.next()?;
            let value = self.lexer.eat(&Kind::Number(Decimal::ONE))?;
            if !value && !self.lexer.eat(&Kind::Number(Decimal::ZERO))? {
                return Err(self.lexer.expected("0 or 1 as the indicator's value"));
            }
            row.indicator = self.lexer.next().map(|_| Some((variable, value)))?;
        }
        let mut sides = Vec::new();
        if let Some((bound, relation)) = self.left_side()? {
            sides.push((relation, bound));
        }
        row.terms = self.sum()?;
        if sides.is_empty() || matches!(self.lexer.kind(0)?, Kind::Relation(_)) {
            sides.push((self.relation("a sign or a relation such as '<='")?, self.bound()?));
        }
        let next = self.lexer.token(0)?;
        if !next.starts_line && !matches!(next.kind, Kind::Label(_)) && self.heading()?.is_none() {
            return Err(self.lexer.expected("the end of the constraint, whose variables all go on the left"));
        }
        for (relation, bound) in sides {
            if relation != Relation::AtMost {
                row.lower = row.lower.max(bound.clone());
            }
            if relation != Relation::AtLeast {
                row.upper = row.upper.min(bound);
            }
        }
        Ok(row)
    }

    /// Reads `x free`, `x <= 4`, `1 <= x <= 4` and the like.
    fn bounds(&mut self) -> Result<()> {
        let left = self.left_side()?;
        let index = self.variable()? as usize;
        let mut sides: Vec<_> = left.map(|(bound, relation)| (relation, bound)).into_iter().collect();
        if sides.is_empty() && self.lexer.is_word(0, "free")? {
            self.lexer.next()?;
            sides = vec![(Relation::AtLeast, Bound::MinusInfinity), (Relation::AtMost, Bound::Infinity)];
        } else if sides.is_empty() || matches!(self.lexer.kind(0)?, Kind::Relation(_)) {
            sides.push((self.relation("a relation or 'free' after the variable")?, self.bound()?));
        }
        let variable = &mut self.program.variables[index];
        for (relation, bound) in sides {
            if relation != Relation::AtMost {
                variable.lower = Some(bound.clone());
            }
            if relation != Relation::AtLeast {
                variable.upper = Some(bound);
            }
        }
        Ok(())
    }

    /// Reads the `3 <=` before a sum or a variable, and gives the relation as seen from there.
    fn left_side(&mut self) -> Result<Option<(Bound, Relation)>> {
        let start = usize::from(matches!(self.lexer.kind(0)?, Kind::Mark(b'+' | b'-')));
        let is_bound = match self.lexer.kind(start)? {
            Kind::Word(word) => Bound::is_infinity(word) && self.program.find(word).is_none(),
            kind => matches!(kind, Kind::Number(_)),
        };
        if !is_bound || !matches!(self.lexer.kind(start + 1)?, Kind::Relation(_)) {
            return Ok(None);
        }
        // `0 >= -1` compares an empty sum.
        let after = start + 2 + usize::from(matches!(self.lexer.kind(start + 2)?, Kind::Mark(b'+' | b'-')));
        if matches!(self.lexer.kind(after)?, Kind::Number(_)) && self.lexer.token(after + 1)?.starts_line {
            return Ok(None);
        }
        let bound = self.bound()?;
        Ok(Some(match self.relation("a relation")? {
            Relation::AtLeast => (bound, Relation::AtMost),
            Relation::AtMost => (bound, Relation::AtLeast),
            relation => (bound, relation),
        }))
    }

    fn relation(&mut self, what: &str) -> Result<Relation> {
        let Kind::Relation(relation) = *self.lexer.kind(0)? else { return Err(self.lexer.expected(what)) };
        self.lexer.next().map(|_| relation)
    }
}
