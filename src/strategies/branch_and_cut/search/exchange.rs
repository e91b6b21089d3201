//! What a search takes from the board and gives to it, and the program that it hands on.

use super::{Role, Search};
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::presolve::program::{Column, Objective, Program, rows};
use crate::strategy::Task;

impl Search {
    pub(super) fn read_upper(&mut self, task: &Task) {
        let upper = task.board.upper();
        if std::mem::replace(&mut self.upper, upper) != upper {
            self.limit = (upper - self.objective.floor - 1).div_euclid(self.unit).min(self.total_weight);
            self.root_is_outdated = true;
        }
    }

    /// Takes in the units and cores that other strategies found.
    pub(super) fn read_facts(&mut self, task: &Task, meter: &mut Meter) {
        if self.role == Role::Neighbourhood {
            return;
        }
        let (mut work, known) = (0, self.units.len());
        task.board.read_facts(&mut self.facts_read, |clause| {
            work += 2 + clause.len() as u64;
            let is_known = clause.iter().all(|lit| lit.var().index() < self.mapping.0.len());
            match is_known.then(|| self.mapping.row(rows::clause(clause.iter().copied()))).flatten() {
                Some(row) if row.terms.len() > 1 => self.relaxation.offer_cut(row),
                Some(row) => self.units.extend(row.lits()),
                None => {}
            }
        });
        self.root_is_outdated |= self.units.len() > known;
        meter.spend(work);
    }

    pub(super) fn publish_bound(&self, bound: Cost, task: &Task) {
        if self.role != Role::Neighbourhood {
            task.board.raise_lower(self.price(bound));
        }
    }

    /// A bound in the board's terms.
    pub(super) fn price(&self, bound: Cost) -> Cost {
        bound.saturating_mul(self.unit).saturating_add(self.objective.floor)
    }

    /// After [`Exit::Restart`](super::Exit::Restart): what holds in every solution that is still wanted.
    pub fn fixed(&self) -> &[Lit] {
        self.domain.trail()
    }

    /// The program, with the cuts and the basis of the LP.
    pub fn export(&self, meter: &mut Meter) -> Program {
        let columns = self.columns.iter().enumerate();
        let coefficients = self.objective.coefficients.iter().map(|coefficient| coefficient * self.unit).collect();
        let mut program = Program {
            columns: columns
                .map(|(index, &column)| Column { is_basic: self.relaxation.lp.is_basic(index), ..column })
                .collect(),
            rows: self.relaxation.export(false),
            cuts: self.relaxation.export(true),
            objective: Objective { coefficients, floor: self.objective.floor },
            mapping: self.mapping.clone(),
        };
        program.rows.iter_mut().for_each(|inequality| inequality.dual *= self.unit as f64);
        meter.spend((program.size() + 5 * program.rows.len()) as u64);
        program
    }
}
