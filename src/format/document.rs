//! Writes a problem that has been translated to what its format can state.

use std::io::{self, Write};

use super::text::{Clause, Sum};
use super::{Format, Legend, Linear};
use crate::model::{Cost, FlatLists, Literal, Objective};

/// What the format cannot state stays empty.
#[derive(Debug, Default)]
pub struct Document {
    /// The highest variable.
    pub variables: u32,
    pub clauses: FlatLists<Literal>,
    pub constraints: Vec<Linear>,
    pub soft_clauses: Vec<(Cost, Box<[Literal]>)>,
    pub soft_constraints: Vec<(Cost, Linear)>,
    pub objective: Option<Objective>,
    pub top: Option<Cost>,
    /// What the problem's costs exceed the document's by.
    pub offset: Cost,
}

impl Document {
    pub fn write(&self, format: Format, legend: &Legend, out: &mut impl Write) -> io::Result<()> {
        match format {
            Format::Wcnf => self.wcnf(legend, out),
            Format::Cnf => self.cnf(legend, out),
            Format::Opb => self.opb(legend, out),
            Format::Wbo => self.wbo(legend, out),
        }
    }

    fn comments(&self, mark: char, legend: &Legend, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{mark} offset {}", self.offset)?;
        if legend.negated {
            writeln!(out, "{mark} negated")?;
        }
        if legend.decimals > 0 {
            let (scale, sign) = (Cost::pow(10, legend.decimals), if legend.negated { "-" } else { "" });
            writeln!(out, "{mark} scale {scale}")?;
            writeln!(out, "{mark} The original problem has decimals: its value is {sign}(cost + offset) / scale.")?;
        } else if legend.negated {
            writeln!(out, "{mark} The original problem maximises: its value is -(cost + offset).")?;
        } else if self.offset != 0 {
            writeln!(out, "{mark} Add the offset to a cost in this file to get the cost in the original problem.")?;
        }
        legend.names().try_for_each(|(name, variable)| writeln!(out, "{mark} name x{variable} {name}"))
    }

    fn wcnf(&self, legend: &Legend, out: &mut impl Write) -> io::Result<()> {
        self.comments('c', legend, out)?;
        self.clauses.iter().try_for_each(|clause| writeln!(out, "h {}", Clause(clause)))?;
        self.soft_clauses.iter().try_for_each(|(weight, clause)| writeln!(out, "{weight} {}", Clause(clause)))
    }

    fn cnf(&self, legend: &Legend, out: &mut impl Write) -> io::Result<()> {
        self.comments('c', legend, out)?;
        writeln!(out, "p cnf {} {}", self.variables, self.clauses.len())?;
        self.clauses.iter().try_for_each(|clause| writeln!(out, "{}", Clause(clause)))
    }

    /// The hints of the Pseudo-Boolean Competition. `intsize` is the number of bits in the largest sum of the absolute
    /// values of one statement's numbers.
    fn counts(&self, out: &mut impl Write) -> io::Result<()> {
        let linear = || self.constraints.iter().chain(self.soft_constraints.iter().map(|soft| &soft.1));
        let constraints = self.clauses.len() + linear().count();
        let equalities = linear().filter(|constraint| constraint.is_equality && !constraint.terms.is_empty()).count();
        let weights = self.soft_constraints.iter().map(|soft| soft.0.unsigned_abs()).sum();
        let costs = [weights, self.objective.as_ref().map_or(0, Objective::magnitude), self.top.unwrap_or(0) as u128];
        let of_clauses = self.clauses.iter().map(|clause| Linear::clause(clause).bits());
        let of_costs = costs.map(|sum| u64::from(u128::BITS - sum.leading_zeros()));
        let bits = linear().map(Linear::bits).chain(of_clauses).chain(of_costs).fold(1, u64::max);
        let variables = self.variables.max(1);
        write!(out, "* #variable= {variables} #constraint= {constraints} #equal= {equalities} intsize= {bits}")
    }

    fn hard_constraints(&self, out: &mut impl Write) -> io::Result<()> {
        self.clauses.iter().try_for_each(|clause| writeln!(out, "{}", Linear::clause(clause)))?;
        self.constraints.iter().try_for_each(|constraint| writeln!(out, "{constraint}"))
    }

    fn opb(&self, legend: &Legend, out: &mut impl Write) -> io::Result<()> {
        self.counts(out)?;
        writeln!(out)?;
        self.comments('*', legend, out)?;
        match &self.objective {
            Some(objective) if objective.terms.is_empty() => writeln!(out, "min: +0 x1 ;")?,
            Some(objective) => writeln!(out, "min: {}", Sum(objective))?,
            None => {}
        }
        self.hard_constraints(out)
    }

    fn wbo(&self, legend: &Legend, out: &mut impl Write) -> io::Result<()> {
        let weights = || self.soft_constraints.iter().map(|soft| soft.0);
        let (least, most, sum) = (weights().min().unwrap_or(0), weights().max().unwrap_or(0), weights().sum::<Cost>());
        self.counts(out)?;
        writeln!(out, " #soft= {} mincost= {least} maxcost= {most} sumcost= {sum}", weights().len())?;
        self.comments('*', legend, out)?;
        writeln!(out, "soft: {};", self.top.map_or_else(String::new, |top| format!("{top} ")))?;
        self.soft_constraints.iter().try_for_each(|(weight, constraint)| writeln!(out, "[{weight}] {constraint}"))?;
        self.hard_constraints(out)
    }
}
