//! States a problem in linear OPB by the plainest translation, which `docs/proofs.md` spells out.

use std::io::{self, Write};

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::names::write_number;
use super::{Inequality, Number, Statement};
use crate::model::{Constraint, Cost, Lit, Literal, Problem, Relation, Shape};

/// What one solve was asked.
pub struct Query<'a> {
    pub problem: &'a Problem,
    pub assumed: &'a [Constraint],
    pub cost_limit: Option<Cost>,
}

struct Translator<'a> {
    statement: Statement,
    is_true: &'a dyn Fn(Literal) -> bool,
    variables: FxHashMap<u32, Lit>,
    products: FxHashMap<Vec<Lit>, Lit>,
    /// The constraints so far. The objective comes before them in the file, and after them here.
    text: Vec<u8>,
    clause: Vec<Lit>,
}

/// Writes the file. New variables get the values that extend the model at no further cost.
pub fn translate(query: &Query, is_true: &dyn Fn(Literal) -> bool, out: &mut dyn Write) -> io::Result<Statement> {
    let (statement, variables, products, text, clause) = Default::default();
    let mut translator = Translator { statement, is_true, variables, products, text, clause };
    let problem = query.problem;
    problem.clauses().iter().for_each(|clause| translator.clause(clause, &[]));
    let held = problem.held().map(|soft| &soft.constraint);
    problem.constraints().iter().chain(held).chain(query.assumed).for_each(|hard| translator.state(hard, &[]));

    let mut costs: Vec<(Cost, Lit)> = problem.literal_costs().map(|term| (term.0, translator.lit(term.1))).collect();
    costs.extend(problem.product_costs().iter().map(|term| (term.0, translator.product(&term.1))));
    let softs = problem.softs().iter().filter(|soft| soft.weight > 0);
    costs.extend(softs.map(|soft| (soft.weight, translator.relax(&soft.constraint))));
    if !costs.is_empty() || problem.offset() != 0 || query.cost_limit.is_some() {
        translator.statement.minimise(costs, problem.offset());
    }
    if let Some(limit) = query.cost_limit {
        translator.limit(limit);
    }

    let Translator { statement, text, .. } = translator;
    let (variables, constraints) = (statement.names.len(), statement.count);
    let mut head = format!("* #variable= {variables} #constraint= {constraints}\n").into_bytes();
    if statement.minimises {
        head.extend(b"min:");
        statement.names.write_terms(&statement.costs, &mut head);
        if statement.floor != 0 {
            write_number(&statement.floor, &mut head);
        }
        head.extend(b" ;\n");
    }
    out.write_all(&head).and_then(|()| out.write_all(&text)).and_then(|()| out.flush()).map(|()| statement)
}

impl Translator<'_> {
    fn lit(&mut self, literal: Literal) -> Lit {
        let variable = self.variables.entry(literal.variable()).or_insert_with(|| {
            self.statement.values.push((self.is_true)(literal.abs()));
            self.statement.names.add_numbered(b"x", literal.variable().into()).positive()
        });
        variable.signed(literal.is_positive())
    }

    fn new_lit(&mut self, value: bool) -> Lit {
        self.statement.values.push(value);
        let number = self.statement.values.len() - self.variables.len();
        self.statement.names.add_numbered(b"y", number as u64).positive()
    }

    /// Returns the literal that is charged for a soft constraint.
    fn relax(&mut self, soft: &Constraint) -> Lit {
        if let Shape::Clause(clause) = &soft.0
            && let [unit] = clause[..]
        {
            return !self.lit(unit);
        }
        let relaxation = self.new_lit(!soft.holds(self.is_true));
        self.state(soft, &[relaxation]);
        relaxation
    }

    fn product(&mut self, literals: &[Literal]) -> Lit {
        let mut factors: Vec<Lit> = literals.iter().map(|&literal| self.lit(literal)).collect();
        factors.sort_unstable();
        factors.dedup();
        if let [single] = factors[..] {
            return single;
        }
        self.products.get(&factors).copied().unwrap_or_else(|| {
            let product = self.new_lit(factors.iter().all(|&factor| self.statement.is_true(factor)));
            factors.iter().for_each(|&factor| self.clause(&[], &[!product, factor]));
            self.clause(&[], &factors.iter().map(|&factor| !factor).chain([product]).collect::<Vec<_>>());
            self.products.insert(factors, product);
            product
        })
    }

    /// The constraint holds unless one of the escapes is true.
    fn state(&mut self, constraint: &Constraint, escapes: &[Lit]) {
        match &constraint.0 {
            Shape::Clause(literals) => self.clause(literals, escapes),
            Shape::Linear { terms, relation, bound } => {
                let terms = terms.iter().map(|term| (i128::from(term.0), self.lit(term.1))).collect();
                self.compare(terms, *relation, i128::from(*bound), escapes);
            }
            Shape::General(general) => {
                let terms = general.terms.iter().map(|term| (term.0.clone(), self.product(&term.1))).collect();
                self.compare(terms, general.relation, general.bound.clone(), escapes);
            }
            Shape::All(parts) => parts.iter().for_each(|part| self.state(part, escapes)),
            Shape::Any(parts) => {
                let choices: Vec<Lit> = parts.iter().map(|part| self.new_lit(part.holds(self.is_true))).collect();
                parts.iter().zip(&choices).for_each(|(part, &choice)| self.state(part, &[!choice]));
                self.clause(&[], &[&choices, escapes].concat());
            }
        }
    }

    fn clause(&mut self, literals: &[Literal], others: &[Lit]) {
        let mut clause = std::mem::take(&mut self.clause);
        clause.clear();
        clause.extend(literals.iter().map(|&literal| self.lit(literal)).chain(others.iter().copied()));
        self.statement.add_clause(&mut clause);
        for &lit in &clause {
            self.text.extend(b" 1");
            self.statement.names.write(lit, &mut self.text);
        }
        self.text.extend(b" >= 1 ;\n");
        self.clause = clause;
    }

    fn compare<N: Number + Into<BigInt>>(
        &mut self,
        terms: Vec<(N, Lit)>,
        relation: Relation,
        bound: N,
        escapes: &[Lit],
    ) {
        let at_least = |bound: N| Inequality::merged(terms.clone(), bound);
        let at_most = |bound: N| at_least(bound + N::one()).negated();
        if matches!(relation, Relation::AtLeast | Relation::Equal) {
            self.inequality(at_least(bound.clone()), escapes);
        }
        if matches!(relation, Relation::AtMost | Relation::Equal) {
            self.inequality(at_most(bound), escapes);
        } else if relation == Relation::NotEqual {
            let above = at_least(bound.clone() + N::one());
            let is_above = self.new_lit(above.weight_of(|lit| self.statement.is_true(lit)) >= above.degree);
            self.inequality(above, &[escapes, &[!is_above]].concat());
            self.inequality(at_most(bound - N::one()), &[escapes, &[is_above]].concat());
        }
    }

    fn inequality<N: Number + Into<BigInt>>(&mut self, mut row: Inequality<N>, escapes: &[Lit]) {
        if row.degree.is_positive() {
            row.terms.extend(escapes.iter().map(|&escape| (row.degree.clone(), escape)));
        }
        self.print(&row);
        self.statement.add(row);
    }

    fn limit(&mut self, limit: Cost) {
        let terms = self.statement.costs.iter().map(|term| (BigInt::from(term.0), term.1)).collect();
        self.print(&Inequality { terms, degree: BigInt::from(limit) - self.statement.floor }.negated());
        self.statement.count += 1;
        self.statement.limit = Some((limit, self.statement.count));
    }

    fn print<N: Number>(&mut self, row: &Inequality<N>) {
        self.statement.names.write_terms(&row.terms, &mut self.text);
        self.text.extend(b" >=");
        write_number(&row.degree, &mut self.text);
        self.text.extend(b" ;\n");
    }
}
