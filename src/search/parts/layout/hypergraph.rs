//! Constraints as sets of variables, sorted into pieces that are linked by separators.

use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Formula, Role, Var};
use crate::presolve::program::groups::Groups;
use crate::strategy::constraints::Id;

/// The owner of an edge that is in no piece.
pub const NOBODY: u32 = u32::MAX;

/// The edges of each variable.
pub struct Incidence(Groups<u32>);

impl Incidence {
    /// It is empty if the solve is stopped.
    pub fn new(var_count: usize, edges: &FlatLists<Var>, meter: &mut Meter) -> Self {
        Self(Groups::new(var_count, edges, |edge, var| (var.positive(), edge), meter))
    }

    #[inline]
    pub fn of(&self, var: Var) -> &[u32] {
        &self.0[var.positive()]
    }
}

/// First come the constraints. Then each link is a pair of edges that hold its separator, one in each of its pieces,
/// so that a later cut of either piece keeps the separator together.
pub struct Hypergraph {
    pub var_count: usize,
    pub edges: FlatLists<Var>,
    /// By edge: its piece.
    pub owners: Vec<u32>,
    pub piece_count: u32,
    clause_count: usize,
    pub constraint_count: usize,
}

impl Hypergraph {
    /// Selectors join nothing, and a constraint that is not `is_live` is an empty edge. `None` if the solve is stopped.
    pub fn new(formula: &Formula, is_live: impl Fn(Id) -> bool, meter: &mut Meter) -> Option<Self> {
        let (clause_count, mut edges, mut vars) = (formula.clauses().len(), FlatLists::default(), Vec::new());
        for id in (0..clause_count).map(Id::Clause).chain((0..formula.rows().len()).map(Id::Row)) {
            vars.clear();
            vars.extend(id.lits(formula).map(|lit| lit.var()).filter(|&var| formula.role(var) != Role::Selector));
            edges.push(if vars.len() == id.len(formula) || is_live(id) { &vars } else { &[] });
            proceed(1 + vars.len() / 2, meter).then_some(())?;
        }
        Some(Self { clause_count, ..Self::of_edges(formula.var_count(), edges) })
    }

    pub fn of_edges(var_count: usize, edges: FlatLists<Var>) -> Self {
        let (constraint_count, owners) = (edges.len(), vec![NOBODY; edges.len()]);
        Self { var_count, edges, owners, piece_count: 0, clause_count: constraint_count, constraint_count }
    }

    pub fn constraint(&self, edge: usize) -> Id {
        edge.checked_sub(self.clause_count).map_or(Id::Clause(edge), Id::Row)
    }

    pub fn new_piece(&mut self) -> u32 {
        self.piece_count += 1;
        self.piece_count - 1
    }

    /// Returns the link's edge in each of the pieces.
    pub fn link(&mut self, separator: &[Var], pieces: [u32; 2]) -> [u32; 2] {
        pieces.map(|piece| {
            self.edges.push(separator);
            self.owners.push(piece);
            self.edges.len() as u32 - 1
        })
    }

    /// The other edge of a link.
    pub fn twin(&self, edge: usize) -> usize {
        self.constraint_count + ((edge - self.constraint_count) ^ 1)
    }

    /// The edges of each piece, in order.
    pub fn pieces(&self) -> FlatLists<u32> {
        let owned = self.owners.iter().zip(0..).filter(|entry| *entry.0 != NOBODY);
        let entries: Vec<(usize, u32)> = owned.map(|(&owner, edge)| (owner as usize, edge)).collect();
        FlatLists::grouped(self.piece_count as usize, &entries)
    }

    /// How many variables the edges have in all.
    pub fn size(&self, edges: &[u32]) -> usize {
        edges.iter().map(|&edge| self.edges[edge as usize].len()).sum()
    }
}
