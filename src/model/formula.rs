//! What the search solves: clauses, rows and costs over dense variables.

use std::fmt;
use std::ops::Range;

use super::{Assignment, Cost, Costs, FlatLists, Lit, Part, Row, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Lets one soft constraint be violated. It occurs only positively.
    Relaxation(u32),
    /// Switches on the hard constraints of a scope. It occurs only negatively.
    Selector,
}

/// The clauses and rows of one soft constraint. Each of them contains its relaxation variable.
#[derive(Clone, Debug)]
pub struct Relaxation {
    pub clauses: Range<usize>,
    pub rows: Range<usize>,
}

/// How far a formula has grown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    vars: usize,
    clauses: usize,
    rows: usize,
}

/// Variables, clauses and rows are only ever added, so whatever follows from them stays true, and a reader that
/// remembers three counts can catch up. Only the costs change freely.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    roles: Vec<Role>,
    clauses: FlatLists<Lit>,
    rows: Vec<Row>,
    row_terms: usize,
    relaxations: Vec<Relaxation>,
    costs: Costs,
}

impl Formula {
    pub fn var_count(&self) -> usize {
        self.roles.len()
    }

    pub fn extent(&self) -> Extent {
        Extent { vars: self.var_count(), clauses: self.clauses.len(), rows: self.rows.len() }
    }

    /// No clause has a variable twice. A clause may be empty.
    pub fn clauses(&self) -> &FlatLists<Lit> {
        &self.clauses
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn costs(&self) -> &Costs {
        &self.costs
    }

    pub fn role(&self, var: Var) -> Role {
        self.roles[var.index()]
    }

    pub fn relaxation(&self, lit: Lit) -> Option<&Relaxation> {
        match self.role(lit.var()) {
            Role::Relaxation(index) if lit.is_positive() => Some(&self.relaxations[index as usize]),
            _ => None,
        }
    }

    /// Whether making this literal true can never violate a constraint.
    pub fn is_escape(&self, lit: Lit) -> bool {
        self.role(lit.var()) != Role::Plain && lit.is_positive() != (self.role(lit.var()) == Role::Selector)
    }

    /// Variables, literals and terms together.
    pub fn size(&self) -> usize {
        self.var_count() + self.clauses.item_count() + self.row_terms
    }

    pub fn memory(&self) -> usize {
        self.clauses.memory() + 16 * self.row_terms + 32 * (self.rows.len() + self.relaxations.len() + self.var_count())
    }

    /// This reads the whole formula.
    pub fn is_satisfied_by(&self, assignment: &Assignment) -> bool {
        self.clauses.iter().all(|clause| assignment.satisfies(clause))
            && self.rows.iter().all(|row| row.holds(assignment))
    }

    /// Stops a model paying for soft constraints that it satisfies. Returns its price.
    pub fn settle(&self, model: &mut Assignment) -> Cost {
        let (mut price, mut needless) = (0, Vec::new());
        self.costs.paid(model).for_each(|(paid, weight)| {
            let holds = |lit: Lit| lit != paid && model.holds(lit);
            let is_needless = self.relaxation(paid).is_some_and(|Relaxation { clauses, rows }| {
                self.clauses.range(clauses.clone()).all(|clause| clause.iter().copied().any(holds))
                    && self.rows[rows.clone()].iter().all(|row| row.holds_for(holds))
            });
            if is_needless { needless.push(paid) } else { price += weight }
        });
        needless.into_iter().for_each(|lit| model.set(!lit));
        price
    }

    pub fn new_var(&mut self) -> Var {
        self.new_var_as(Role::Plain)
    }

    pub fn new_selector(&mut self) -> Var {
        self.new_var_as(Role::Selector)
    }

    fn new_var_as(&mut self, role: Role) -> Var {
        self.roles.push(role);
        Var::from_index(self.roles.len() - 1)
    }

    #[inline]
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.clauses.push(clause);
    }

    /// Adds a part that need not hold when `escape` is true.
    pub fn add_part(&mut self, part: Part, escape: Option<Lit>) {
        match part {
            Part::Clause(mut clause) => {
                clause.extend(escape);
                self.clauses.push(&clause);
            }
            Part::Row(row) => {
                let row = escape.into_iter().fold(row, Row::unless);
                self.row_terms += row.terms.len();
                self.rows.push(row);
            }
        }
    }

    /// Adds parts that hold unless the returned literal, a new relaxation variable, is true.
    pub fn add_relaxed(&mut self, parts: Vec<Part>) -> Lit {
        let lit = self.new_var_as(Role::Relaxation(self.relaxations.len() as u32)).positive();
        let (clauses, rows) = (self.clauses.len(), self.rows.len());
        parts.into_iter().for_each(|part| self.add_part(part, Some(lit)));
        self.relaxations.push(Relaxation { clauses: clauses..self.clauses.len(), rows: rows..self.rows.len() });
        lit
    }

    /// Charges `amount`, of either sign, on top of what the literal costs already.
    pub fn add_cost(&mut self, lit: Lit, amount: Cost) {
        self.costs.add(lit, amount);
    }

    /// Replaces a weight of `old` on the variable by one of `new`. A negative one is on its negation.
    pub fn change_coefficient(&mut self, var: Var, old: Cost, new: Cost) {
        self.add_cost(var.lit(true), new.max(0) - old.max(0));
        self.add_cost(var.lit(false), old.min(0) - new.min(0));
    }

    /// The most by which any assignment's price has fallen since this was last called.
    pub fn take_cost_decrease(&mut self) -> Cost {
        self.costs.take_decrease()
    }

    pub(super) fn costs_mut(&mut self) -> &mut Costs {
        &mut self.costs
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (vars, clauses, rows, costs) = (self.var_count(), self.clauses.len(), self.rows.len(), self.costs.len());
        write!(f, "{vars} variables, {clauses} clauses, {rows} rows, {} terms, {costs} costs", self.size() - vars)
    }
}
