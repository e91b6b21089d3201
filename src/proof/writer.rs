//! Streams a proof. Every step carries the hints that spare the checker a search.
//!
//! A search may run under a *hypothesis*, a literal that it takes to be true. The writer then adds the literal's
//! negation to each constraint that is spelled out, and it rides along through every sum, division and saturation
//! without changing another coefficient. So the search never sees it, and its contradiction refutes the hypothesis.

use std::io::{self, Write};

use super::names::{write_id, write_number};
use super::{Id, Inequality, Names, Number, Statement};
use crate::model::{Cost, Lit, Var};

/// The text is passed on in pieces of this many bytes.
const BUFFER: usize = 1 << 16;

pub struct Proof<'a> {
    out: &'a mut dyn Write,
    /// After the first error nothing more is written.
    error: Option<io::Error>,
    text: Vec<u8>,
    /// The derivation in hand, which other rules may overtake.
    pub(super) steps: Vec<u8>,
    /// The variables that literals refer to at present.
    pub names: Names,
    new_prefix: Vec<u8>,
    new_count: u64,
    last: Id,
    hypothesis: Option<Var>,
}

/// A new literal that is true exactly when an inequality holds.
#[derive(Clone, Copy)]
pub struct Definition {
    pub lit: Lit,
    /// The inequality, with its degree times the literal's negation.
    pub if_true: Id,
    /// The negated inequality, with its degree times the literal.
    pub if_false: Id,
}

impl<'a> Proof<'a> {
    pub fn begin(statement: &Statement, out: &'a mut dyn Write) -> Self {
        let text = format!("pseudo-Boolean proof version 3.0\nf {};\n", statement.count).into_bytes();
        let (names, new_prefix) = (statement.names.clone(), statement.names.unused_prefix());
        let last = statement.count;
        Self { out, error: None, text, steps: Vec::new(), names, new_prefix, new_count: 0, last, hypothesis: None }
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub fn next_id(&self) -> Id {
        self.last + 1
    }

    /// The variable is true from now on, or with `None` nothing is supposed any more.
    pub fn suppose(&mut self, hypothesis: Option<Var>) {
        self.hypothesis = hypothesis;
    }

    /// A clause whose negation propagates to a conflict through the hints, in their order.
    pub fn clause(&mut self, clause: &[Lit], hints: &[Id]) -> Id {
        self.text.extend(b"rup");
        for &lit in clause {
            self.text.extend(b" 1");
            self.names.write(lit, &mut self.text);
        }
        self.write_degree(&1i64);
        self.end_with_hints(hints)
    }

    /// Like [`clause`](Self::clause), for an inequality.
    pub fn propagated(&mut self, row: &Inequality, hints: &[Id]) -> Id {
        self.text.extend(b"rup");
        self.names.write_terms(&row.terms, &mut self.text);
        self.write_degree(&row.degree);
        self.end_with_hints(hints)
    }

    /// Ends the derivation in hand.
    pub fn derive(&mut self) -> Id {
        self.text.extend(b"pol");
        self.text.append(&mut self.steps);
        self.end_rule()
    }

    /// The inequality must be neither always true nor always false.
    pub fn define<N: Number>(&mut self, row: &Inequality<N>) -> Definition {
        self.new_count += 1;
        let lit = self.names.add_numbered(&self.new_prefix, self.new_count).positive();
        let mut unless = |row: &Inequality<N>, escape: Lit| {
            self.text.extend(b"red");
            self.names.write_terms(&[(row.degree.clone(), escape)], &mut self.text);
            self.names.write_terms(&row.terms, &mut self.text);
            self.text.extend(b" >=");
            write_number(&row.degree, &mut self.text);
            self.text.extend(b" :");
            self.names.write(lit, &mut self.text);
            self.text.extend(if escape.is_positive() { b" 1" } else { b" 0" });
            self.end_rule()
        };
        Definition { lit, if_true: unless(row, !lit), if_false: unless(&row.negated(), lit) }
    }

    /// Proves an inequality by contradiction. `refute` gets the negation, and returns the hints that lead to a conflict.
    pub fn by_contradiction<N: Number>(
        &mut self,
        row: &Inequality<N>,
        refute: impl FnOnce(&mut Self, Id) -> Vec<Id>,
    ) -> Id {
        self.text.extend(b"pbc");
        self.names.write_terms(&row.terms, &mut self.text);
        self.write_degree(&row.degree);
        self.text.extend(b" : subproof\n");
        self.last += 1;
        let negation = self.last;
        let plain = self.hypothesis.map_or(negation, |hypothesis| self.push(negation).weaken(hypothesis).derive());
        let hints = refute(self, plain);
        self.text.extend(b"rup >= 1");
        let conflict = self.end_with_hints(&[&[negation], &hints[..]].concat());
        self.text.extend(b"qed :");
        write_id(conflict, &mut self.text);
        self.end_rule()
    }

    pub fn delete(&mut self, ids: &[Id]) {
        if !ids.is_empty() {
            self.text.extend(b"del id");
            ids.iter().for_each(|&id| write_id(id, &mut self.text));
            self.text.extend(b";\n");
        }
    }

    /// Deletes what is left of the constraints from `first` up to but not including `end`.
    pub fn delete_range(&mut self, first: Id, end: Id) {
        _ = writeln!(self.text, "del range {first} {end};");
    }

    pub fn conclude_unsatisfiable(self, statement: &Statement, contradiction: Id) -> io::Result<()> {
        let claim = if statement.minimises {
            format!("BOUNDS INF : {contradiction} INF")
        } else {
            format!("UNSAT : {contradiction}")
        };
        self.conclude(claim.as_bytes())
    }

    /// The lower bound comes with the constraint that implies it, and the cost is that of the statement's model.
    pub fn conclude_bounds(self, statement: &Statement, lower: (Cost, Id), cost: Option<Cost>) -> io::Result<()> {
        let mut claim = match (statement.minimises, cost) {
            (true, Some(cost)) => format!("BOUNDS {} : {} {cost} :", lower.0, lower.1),
            (true, None) => format!("BOUNDS {} : {} INF", lower.0, lower.1),
            (false, Some(_)) => "SAT :".into(),
            (false, None) => "NONE".into(),
        }
        .into_bytes();
        let model = statement.values.iter().enumerate().filter(|_| cost.is_some());
        model.for_each(|(index, &value)| statement.names.write(Var::from_index(index).lit(value), &mut claim));
        if cost.is_some() && statement.values.is_empty() {
            // The checker takes an empty model for none.
            claim.extend(b" x1");
        }
        self.conclude(&claim)
    }

    fn conclude(mut self, claim: &[u8]) -> io::Result<()> {
        self.text.extend([b"output NONE;\nconclusion ", claim, b";\nend pseudo-Boolean proof;\n"].concat());
        self.pass_on();
        self.error.map_or_else(|| self.out.flush(), Err)
    }

    fn write_degree<N: Number>(&mut self, degree: &N) {
        if let Some(hypothesis) = self.hypothesis {
            write_number(degree, &mut self.text);
            self.names.write(hypothesis.lit(false), &mut self.text);
        }
        self.text.extend(b" >=");
        write_number(degree, &mut self.text);
    }

    fn end_with_hints(&mut self, hints: &[Id]) -> Id {
        self.text.extend(b" : ~");
        hints.iter().for_each(|&id| write_id(id, &mut self.text));
        self.end_rule()
    }

    fn end_rule(&mut self) -> Id {
        self.text.extend(b";\n");
        if self.text.len() >= BUFFER {
            self.pass_on();
        }
        self.last += 1;
        self.last
    }

    fn pass_on(&mut self) {
        if self.error.is_none() {
            self.error = self.out.write_all(&self.text).err();
        }
        self.text.clear();
    }
}
