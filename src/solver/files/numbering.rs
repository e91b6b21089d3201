//! Gives numbers to a file's named variables, and to those that loading it takes.

use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::format::logic::{implication, parity, parity_links};
use crate::format::{Instance, Statement};
use crate::memory;
use crate::model::{Constraint, Literal};
use crate::solver::Solver;

/// New numbers lie above all that the solver or the file has.
pub struct Numbering {
    /// For each free name, and then for each bit of an integer.
    pub placeholders: Vec<Literal>,
    /// The bits, and then the links of parities and the guards.
    pub auxiliaries: RangeInclusive<u32>,
}

fn literals(numbers: RangeInclusive<u32>) -> impl Iterator<Item = Literal> {
    numbers.flat_map(|number| Literal::new(number as i32))
}

impl Numbering {
    pub fn new(solver: &Solver, instance: &Instance, is_guarded: bool) -> Result<Self> {
        let mut highest = solver.max_variable().max(instance.highest_numbered);
        if is_guarded || !solver.legend.auxiliaries.is_empty() {
            let first_placeholder = (i32::MAX as usize - instance.free_names.len() - instance.unnamed) as u32 + 1;
            let mut taken = None;
            instance.for_each_literal(|literal| {
                if literal.variable() < first_placeholder {
                    highest = highest.max(literal.variable());
                    taken = taken.or(solver.legend.is_auxiliary(literal).then_some(literal.variable()));
                }
            });
            if let Some(number) = taken {
                let reason = format!("variable {number} is taken: loading an earlier file made it an auxiliary one");
                return Err(Error::Unsupported(reason));
            }
        }

        let names = instance.free_names.iter().filter(|name| solver.legend.variable(name).is_none()).count();
        let links: usize = instance.parities.iter().map(|literals| parity_links(literals.len())).sum();
        let guards = instance.statements.iter().flatten().filter(|statement| is_guarded && !statement.parts.is_empty());
        let count = names + instance.unnamed + links + guards.count();
        let fits = |highest: &u32| *highest as usize + count <= i32::MAX as usize;
        let Some(highest) = [highest.max(instance.declared_variables), highest].into_iter().find(fits) else {
            return Err(Error::Unsupported(format!(
                "no numbers are left above {highest} for the file's new variables"
            )));
        };
        let mut unused = literals(highest + 1..=highest + count as u32);
        let named = instance.free_names.iter().flat_map(|name| solver.legend.variable(name).or_else(|| unused.next()));
        let mut placeholders: Vec<Literal> = named.collect();
        placeholders.extend(unused.take(instance.unnamed));
        Ok(Self { placeholders, auxiliaries: highest + 1 + names as u32..=highest + count as u32 })
    }

    /// Turns the parities into clauses, and makes each hard statement depend on a guard if that is asked for.
    pub fn expand(&self, instance: &mut Instance, is_guarded: bool) -> Result<Vec<(Literal, Statement)>> {
        // A link has 8 clauses of 4 literals, and the last part up to 16 of 6. Vectors double.
        let parities = std::mem::take(&mut instance.parities);
        memory::require(2 * (96 * parities.item_count() + 512 * parities.len()))?;
        let new_variables = &mut literals(self.auxiliaries.clone()).skip(instance.unnamed);
        let Some(statements) = instance.statements.take().filter(|_| is_guarded) else {
            for literals in parities.iter() {
                parity(literals, None, new_variables, &mut |clause| instance.clauses.push(clause));
            }
            return Ok(Vec::new());
        };

        let terms: usize = instance.constraints.iter().map(Constraint::len).sum();
        memory::require(4 * instance.clauses.memory() + 64 * terms + 256 * statements.len())?;
        let clauses = std::mem::take(&mut instance.clauses);
        let constraints = std::mem::take(&mut instance.constraints);
        let (mut guards, mut ends) = (Vec::new(), (0, 0));
        for statement in statements.into_iter().filter(|statement| !statement.parts.is_empty()) {
            let Some(guard) = new_variables.next() else { break };
            let parts = statement.parts.clone();
            ends = (parts.clauses.end, parts.constraints.end);
            clauses.range(parts.clauses).for_each(|clause| instance.clauses.push(&[clause, &[!guard]].concat()));
            let guarded =
                constraints[parts.constraints].iter().flat_map(|constraint| implication(&[guard], constraint));
            guarded.for_each(|constraint| instance.add(constraint));
            for literals in parities.range(parts.parities) {
                parity(literals, Some(!guard), new_variables, &mut |clause| instance.clauses.push(clause));
            }
            guards.push((guard, statement));
        }
        // What no statement accounts for are the bounds of integers.
        clauses.range(ends.0..clauses.len()).for_each(|clause| instance.clauses.push(clause));
        instance.constraints.extend(constraints.into_iter().skip(ends.1));
        Ok(guards)
    }
}
