//! The coloured graph whose automorphisms are a formula's symmetries (Aloul, Ramani, Markov and Sakallah 2002).

use std::cmp::Reverse;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::projection::Projection;
use crate::meter::Meter;
use crate::model::{Cost, FlatLists, Formula, Lit, Role, Var};

/// A literal's is its index. Those of the constraints follow, but for binary clauses, which are edges.
pub type Vertex = u32;

#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub to: Vertex,
    /// `NEGATION`, `BINARY`, or else a number for the coefficient of a term.
    pub label: u32,
}

const NEGATION: u32 = 0;
const BINARY: u32 = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Colour {
    Literal {
        weight: Cost,
        is_assumed: bool,
        is_plain: bool,
    },
    /// Each has a colour of its own, which keeps it in place.
    Hidden(Lit),
    Constraint {
        degree: i64,
    },
}

pub struct Graph {
    /// No two edges join the same vertices.
    pub edges: FlatLists<Edge>,
    /// Numbered from 0 without a gap.
    pub colours: Vec<u32>,
    pub lit_count: usize,
    /// A literal of each variable that may be compared with its image: the one that constrains more when it is true.
    /// Those in most constraints come first.
    pub comparable: Vec<Lit>,
}

impl Graph {
    /// `None` if the solve was stopped.
    pub fn new(formula: &Formula, assumptions: &[Lit], meter: &mut Meter) -> Option<Self> {
        let Projection { is_hidden, binaries } = Projection::new(formula, assumptions);
        meter.spend(5 * formula.size() as u64);
        (!meter.is_stopped()).then_some(())?;
        let mut is_assumed = vec![false; 2 * formula.var_count()];
        let units = binaries.iter().filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
        assumptions.iter().copied().chain(units).for_each(|lit| is_assumed[lit.index()] = true);
        let is_plain = |var: Var| formula.role(var) == Role::Plain;

        let mut builder = Builder::default();
        for lit in (0..is_assumed.len()).map(Lit::from_index) {
            let (weight, is_assumed) = (formula.costs().weight(lit), is_assumed[lit.index()]);
            let colour = Colour::Literal { weight, is_assumed, is_plain: is_plain(lit.var()) };
            let vertex = builder.add_vertex(if is_hidden[lit.var().index()] { Colour::Hidden(lit) } else { colour });
            builder.arcs.push((vertex as usize, Edge { to: (!lit).0, label: NEGATION }));
        }
        let mut pairs: Vec<[Lit; 2]> = binaries.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs.iter().filter(|[a, b]| a != b).for_each(|[a, b]| builder.join(a.0, b.0, BINARY));
        for clause in formula.clauses().iter().filter(|clause| clause.len() != 2) {
            builder.add_constraint(1, clause.iter().map(|&lit| (1, lit)));
        }
        for row in formula.rows() {
            builder.add_constraint(row.degree, row.terms.iter().map(|term| (term.coefficient, term.lit)));
        }
        let edges = FlatLists::grouped(builder.colours.len(), &builder.arcs);
        meter.spend(4 * (edges.len() + edges.item_count()) as u64);

        // A relaxation variable or a selector must keep occurring with one sign.
        let is_comparable = |&var: &Var| {
            let is_fixed = is_assumed[var.lit(true).index()] || is_assumed[var.lit(false).index()];
            is_plain(var) && !is_fixed && !is_hidden[var.index()]
        };
        let stronger = |var: Var| var.lit(edges[var.lit(false).index()].len() >= edges[var.lit(true).index()].len());
        let vars = (0..formula.var_count()).map(Var::from_index);
        let mut comparable: Vec<Lit> = vars.filter(is_comparable).map(stronger).collect();
        comparable.sort_by_cached_key(|lit| Reverse(edges[lit.index()].len() + edges[(!*lit).index()].len()));
        (!meter.is_stopped()).then_some(Self {
            edges,
            colours: builder.colours,
            lit_count: is_assumed.len(),
            comparable,
        })
    }

    pub fn len(&self) -> usize {
        self.colours.len()
    }
}

#[derive(Default)]
struct Builder {
    palette: IndexSet<Colour, FxBuildHasher>,
    coefficients: IndexSet<i64, FxBuildHasher>,
    colours: Vec<u32>,
    arcs: Vec<(usize, Edge)>,
}

impl Builder {
    fn add_vertex(&mut self, colour: Colour) -> Vertex {
        self.colours.push(self.palette.insert_full(colour).0 as u32);
        self.colours.len() as Vertex - 1
    }

    fn join(&mut self, a: Vertex, b: Vertex, label: u32) {
        self.arcs.extend([(a as usize, Edge { to: b, label }), (b as usize, Edge { to: a, label })]);
    }

    fn add_constraint(&mut self, degree: i64, terms: impl Iterator<Item = (i64, Lit)>) {
        let vertex = self.add_vertex(Colour::Constraint { degree });
        for (coefficient, lit) in terms {
            let label = BINARY + 1 + self.coefficients.insert_full(coefficient).0 as u32;
            self.join(vertex, lit.0, label);
        }
    }
}
