//! Reads OPB and WBO.

use super::scanner::Scanner;
use super::sum::{COMMENT, SumReader, end};
use super::{Format, Instance};
use crate::error::Result;
use crate::model::{Constraint, Cost, Relation, Shape};

/// `first_comment` is where the counts stand, if the file has them.
pub fn read(scanner: &mut Scanner, first_comment: &str) -> Result<Instance> {
    let mut reader = Reader { instance: Instance::new(Format::Opb), sums: SumReader::default(), has_top: false };
    while let Some(first) = scanner.skip_space(COMMENT) {
        reader.statement(scanner, first)?;
        if reader.instance.maximizes && reader.instance.format == Format::Wbo {
            return Err(scanner.error("'max:' cannot be combined with soft constraints, whose cost is minimised"));
        }
    }
    let Reader { mut instance, sums, .. } = reader;
    instance.highest_numbered = sums.highest_numbered;
    instance.free_names = sums.free_names.into_iter().collect();
    if instance.free_names.is_empty() {
        instance.declared_variables = hint(first_comment, "#variable=").min(i32::MAX as u64) as u32;
    }
    let (promised, found) = (hint(first_comment, "#constraint="), instance.constraint_count());
    if found < promised {
        let name = scanner.name();
        instance.warnings.push(format!("{name}: the first line counts {promised} constraints but there are {found}"));
    }
    Ok(instance)
}

fn hint(comment: &str, key: &str) -> u64 {
    comment.split_once(key).and_then(|parts| parts.1.split_whitespace().next()?.parse().ok()).unwrap_or(0)
}

struct Reader {
    instance: Instance,
    sums: SumReader,
    has_top: bool,
}

impl Reader {
    fn statement(&mut self, scanner: &mut Scanner, first: u8) -> Result<()> {
        match first {
            b';' => scanner.advance(1),
            b'[' => self.soft_constraint(scanner)?,
            b'm' | b'M' if keyword(scanner, &["minimize", "minimise", "min"])? => self.objective(scanner, false)?,
            b'm' | b'M' if keyword(scanner, &["maximize", "maximise", "max"])? => self.objective(scanner, true)?,
            b's' | b'S' if keyword(scanner, &["soft"])? => self.top(scanner)?,
            _ => match simplest(self.sums.constraint(scanner)?) {
                Constraint(Shape::Clause(literals)) => self.instance.clauses.push(&literals),
                constraint => self.instance.constraints.push(constraint),
            },
        }
        Ok(())
    }

    fn soft_constraint(&mut self, scanner: &mut Scanner) -> Result<()> {
        scanner.advance(1);
        scanner.skip_space(COMMENT);
        let weight = self.instance.weight(&scanner.integer("a weight")?, scanner)?;
        scanner.skip_space(COMMENT);
        if !scanner.eat("]") {
            return Err(scanner.expected("']' after the weight"));
        }
        self.instance.softs.push((simplest(self.sums.constraint(scanner)?), weight));
        self.instance.format = Format::Wbo;
        Ok(())
    }

    fn objective(&mut self, scanner: &mut Scanner, maximizes: bool) -> Result<()> {
        if self.instance.objective.is_some() {
            return Err(scanner.error("this is a second objective: a file can have only one"));
        }
        let objective = self.sums.objective(scanner, maximizes)?;
        self.instance.charge(objective.magnitude(), scanner)?;
        (self.instance.objective, self.instance.maximizes) = (Some(objective), maximizes);
        Ok(())
    }

    fn top(&mut self, scanner: &mut Scanner) -> Result<()> {
        if std::mem::replace(&mut self.has_top, true) {
            return Err(scanner.error("this is a second 'soft:' line: a file can have only one"));
        }
        self.instance.format = Format::Wbo;
        if scanner.skip_space(COMMENT) != Some(b';') {
            let top = scanner.integer("the top cost or ';' after 'soft:'")?;
            // A top beyond the range of costs admits every model, or none.
            self.instance.top = top.cost().or(top.is_negative().then_some(Cost::MIN));
        }
        end(scanner, "';' after the top cost")
    }
}

/// Passes one of the spellings and its colon.
fn keyword(scanner: &mut Scanner, spellings: &[&str]) -> Result<bool> {
    let Some(word) = spellings.iter().find(|word| scanner.eat(word)) else { return Ok(false) };
    scanner.skip_blanks();
    if scanner.eat(":") { Ok(true) } else { Err(scanner.expected(&format!("':' after '{word}'"))) }
}

/// Most constraints of most files are clauses, which take less time and memory as such.
fn simplest(constraint: Constraint) -> Constraint {
    if let Shape::Linear { terms, relation: Relation::AtLeast, bound } = &constraint.0
        && terms.iter().all(|term| matches!(term.0, 1 | -1))
        && *bound == 1 - terms.iter().filter(|term| term.0 < 0).count() as i64
    {
        return Constraint::clause(terms.iter().map(|&(sign, literal)| if sign > 0 { literal } else { !literal }));
    }
    constraint
}
