//! Starting problems that are too large to enumerate and take thousands of conflicts.

use corelax::Relation;

use super::Generator;
use super::rules::Theme;
use crate::call::Rule;

impl Generator {
    pub(super) fn structure(&mut self) -> Vec<Rule> {
        let count = self.costly.len();
        match self.rng.u32(..8) {
            0 => (0..count * 39 / 10).map(|_| self.mixed_clause(3)).collect(),
            1 => self.pigeons(),
            2 => self.colouring(),
            3 => self.parities(),
            4 => {
                self.costly.truncate(30 + count / 10);
                (0..self.rng.usize(2..6)).map(|_| self.knapsack(25)).collect()
            }
            5 => {
                self.theme = self.pick(&[Theme::Cover, Theme::Conflicts]);
                (0..count * 2).map(|_| self.hard_rule()).collect()
            }
            _ => (0..count * 2 / 3).map(|_| self.hard_rule()).collect(),
        }
    }

    /// A table of variables whose costly literal means that the cell is empty.
    fn table(&self, columns: usize, most_rows: usize) -> Vec<Vec<i32>> {
        let rows = self.costly.chunks_exact(columns).take(most_rows);
        rows.map(|row| row.iter().map(|literal| -literal).collect()).collect()
    }

    fn at_most_one(&mut self, literals: Vec<i32>) -> Vec<Rule> {
        if self.rng.bool() {
            return vec![Rule::count(literals, Relation::AtMost, 1)];
        }
        let pairs = (0..literals.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        pairs.map(|pair| Rule::clause(pair.map(|index| -literals[index]))).collect()
    }

    /// An assignment problem, whose bound is a counting argument.
    fn pigeons(&mut self) -> Vec<Rule> {
        let holes = self.rng.usize(5..=7);
        let table = self.table(holes, holes + 1);
        self.costly.truncate(table.len() * holes);
        let columns = (0..holes).map(|hole| table.iter().map(|row| row[hole]).collect());
        let mut rules: Vec<Rule> = columns.flat_map(|column| self.at_most_one(column)).collect();
        rules.extend(table.iter().skip(1).cloned().map(Rule::clause));
        rules
    }

    fn colouring(&mut self) -> Vec<Rule> {
        let table = self.table(4, 25);
        self.costly.truncate(table.len() * 4);
        let mut rules: Vec<Rule> = table.iter().map(|row| Rule::count(row.clone(), Relation::Equal, 1)).collect();
        for _ in 0..table.len() * 3 {
            let second = self.rng.usize(1..table.len());
            let ends = table[self.rng.usize(..second)].iter().zip(&table[second]);
            rules.extend(ends.map(|(one, other)| Rule::clause([-one, -other])));
        }
        rules
    }

    /// Parity constraints that the hidden model satisfies. Those on two variables make equivalent literals.
    fn parities(&mut self) -> Vec<Rule> {
        self.costly.truncate(60);
        let mut rules = Vec::new();
        for _ in 0..self.costly.len() * 2 / 3 {
            let width = self.rng.usize(2..=4);
            let mut literals = self.costly_literals(width);
            literals.iter_mut().filter(|literal| !self.hidden_model.contains(literal)).for_each(|lit| *lit = -*lit);
            for signs in (0..1u32 << literals.len()).filter(|signs| signs.count_ones() % 2 == 1) {
                let signed =
                    literals.iter().enumerate().map(|(at, &lit)| if signs >> at & 1 == 1 { lit } else { -lit });
                rules.push(Rule::clause(signed));
            }
        }
        rules
    }
}
