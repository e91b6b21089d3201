//! Variable-disjoint paths from a set of edges to a set of variables, by augmentation (Ford and Fulkerson 1956). When
//! there is no further path, the variables that the search entered but could not leave are a least separator.

use super::hypergraph::Incidence;
use crate::meter::Meter;
use crate::model::{FlatLists, Var};

const NONE: u32 = u32::MAX;

/// In the residual graph a variable is two nodes, since one path at most may pass it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Node {
    Edge(u32),
    Entry(Var),
    Exit(Var),
}

#[derive(Clone, Copy)]
struct Vertex {
    /// The edges that a path comes from and goes on to.
    from: u32,
    to: u32,
    is_sink: bool,
    is_entered: bool,
    is_left: bool,
}

pub struct Flow {
    pub edges: FlatLists<Var>,
    pub incidence: Incidence,
    vertices: Vec<Vertex>,
    /// By edge: whether the search has reached it, or it is gone for good.
    is_reached: Vec<bool>,
    /// What the search has reached, each with the place of the node that it came from.
    reached: Vec<(Node, u32)>,
    used: Vec<Var>,
    /// The number of paths.
    pub value: usize,
    pub work: usize,
}

impl Flow {
    pub fn new(var_count: usize, edges: FlatLists<Var>, meter: &mut Meter) -> Self {
        let vertex = Vertex { from: NONE, to: NONE, is_sink: false, is_entered: false, is_left: false };
        let (incidence, is_reached) = (Incidence::new(var_count, &edges, meter), vec![false; edges.len()]);
        let (vertices, reached, used) = (vec![vertex; var_count], Vec::new(), Vec::new());
        Self { edges, incidence, vertices, is_reached, reached, used, value: 0, work: 0 }
    }

    pub fn set_sink(&mut self, var: Var, is_sink: bool) {
        self.vertices[var.index()].is_sink = is_sink;
    }

    pub fn is_sink(&self, var: Var) -> bool {
        self.vertices[var.index()].is_sink
    }

    /// Between searches, this tells whether the edge was removed.
    pub fn is_reached(&self, edge: u32) -> bool {
        self.is_reached[edge as usize]
    }

    /// Not during a search.
    pub fn remove(&mut self, edge: u32) {
        self.is_reached[edge as usize] = true;
    }

    /// How far the search has got.
    pub fn progress(&self) -> usize {
        self.reached.len()
    }

    pub fn edges_since(&self, progress: usize) -> impl Iterator<Item = u32> {
        self.reached[progress..]
            .iter()
            .filter_map(|entry| if let Node::Edge(edge) = entry.0 { Some(edge) } else { None })
    }

    /// Brings a separator that was right at that progress up to date.
    pub fn renew_separator(&self, separator: &mut Vec<Var>, progress: usize) {
        let entered = self.reached[progress..].iter();
        separator.extend(entered.filter_map(|entry| if let Node::Entry(var) = entry.0 { Some(var) } else { None }));
        separator.retain(|var| !self.vertices[var.index()].is_left);
    }

    /// Takes the search back to an earlier point.
    pub fn retreat(&mut self, progress: usize) {
        while self.reached.len() > progress
            && let Some((node, _)) = self.reached.pop()
        {
            *self.mark(node) = false;
        }
    }

    /// Drops the search and all paths.
    pub fn clear(&mut self) {
        self.retreat(0);
        for var in self.used.drain(..) {
            (self.vertices[var.index()].from, self.vertices[var.index()].to) = (NONE, NONE);
        }
        self.value = 0;
    }

    #[inline]
    fn mark(&mut self, node: Node) -> &mut bool {
        match node {
            Node::Edge(edge) => &mut self.is_reached[edge as usize],
            Node::Entry(var) => &mut self.vertices[var.index()].is_entered,
            Node::Exit(var) => &mut self.vertices[var.index()].is_left,
        }
    }

    #[inline]
    fn reach(&mut self, node: Node, from: u32) {
        if !std::mem::replace(self.mark(node), true) {
            self.reached.push((node, from));
        }
    }

    /// Goes on searching from more nodes. Returns the place of a sink if it reaches one.
    pub fn search(&mut self, starts: impl IntoIterator<Item = Node>) -> Option<usize> {
        let mut place = self.reached.len();
        starts.into_iter().for_each(|node| self.reach(node, NONE));
        while let Some(&(node, _)) = self.reached.get(place) {
            let here = place as u32;
            match node {
                Node::Edge(edge) => {
                    self.work += self.edges[edge as usize].len();
                    for index in 0..self.edges[edge as usize].len() {
                        let var = self.edges[edge as usize][index];
                        self.reach(Node::Entry(var), here);
                        if self.vertices[var.index()].to == edge {
                            self.reach(Node::Exit(var), here);
                        }
                    }
                }
                Node::Entry(var) => match self.vertices[var.index()].from {
                    NONE => self.reach(Node::Exit(var), here),
                    edge => self.reach(Node::Edge(edge), here),
                },
                Node::Exit(var) if self.is_sink(var) => return Some(place),
                Node::Exit(var) => {
                    self.work += self.incidence.of(var).len();
                    for index in 0..self.incidence.of(var).len() {
                        self.reach(Node::Edge(self.incidence.of(var)[index]), here);
                    }
                    self.reach(Node::Entry(var), here);
                }
            }
            place += 1;
        }
        None
    }

    /// Adds the path to the sink at this place, and drops the search.
    pub fn augment(&mut self, mut place: usize) {
        while let (node, before) = self.reached[place]
            && before != NONE
        {
            place = before as usize;
            match (self.reached[place].0, node) {
                (Node::Edge(edge), Node::Entry(var)) => {
                    self.vertices[var.index()].from = edge;
                    self.used.push(var);
                }
                (Node::Exit(var), Node::Edge(edge)) => self.vertices[var.index()].to = edge,
                (Node::Exit(var), Node::Entry(_)) => {
                    (self.vertices[var.index()].from, self.vertices[var.index()].to) = (NONE, NONE);
                }
                _ => {}
            }
        }
        self.retreat(0);
        self.value += 1;
    }
}
