//! Covers binary clauses with cliques, after Kellerman's heuristic (1973). One at-most-one row of `k` literals says
//! what `k (k - 1) / 2` clauses do, and far more to an LP. It pays before any other pass, as it can shrink a program a
//! hundredfold.

use std::cmp::Reverse;

use super::{Inequality, Program, rows};
use crate::lp::{proceed, retain_marked};
use crate::meter::Meter;
use crate::model::{Lit, Row};

/// The adjacency matrix of a literal's neighbours is quadratic in their number, so only this many are looked at.
const MOST_NEIGHBOURS: usize = 2048;
/// The pass ends when it has spent this many ticks for each clause that it has replaced, and one for each there is.
const TICKS_PER_REPLACED: u64 = 300;

#[derive(Clone, Copy, Default)]
struct Edge {
    other: Lit,
    row: u32,
}

/// Joins the literals that cannot both be true.
struct Graph {
    starts: Vec<usize>,
    edges: Vec<Edge>,
}

fn excluded(row: &Row) -> Option<[Lit; 2]> {
    if let ([a, b], 1) = (&row.terms[..], row.degree) { Some([!a.lit, !b.lit]) } else { None }
}

impl Graph {
    fn new(program: &Program) -> Self {
        let pairs = || program.rows().zip(0..).filter_map(|(row, index)| Some((excluded(row)?, index)));
        let mut starts = vec![0; 2 * program.columns.len() + 1];
        pairs().flat_map(|pair| pair.0).for_each(|lit| starts[lit.index()] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut edges = vec![Edge::default(); starts[starts.len() - 1]];
        for (lit, other, row) in pairs().flat_map(|([a, b], row)| [(a, b, row), (b, a, row)]) {
            starts[lit.index()] -= 1;
            edges[starts[lit.index()]] = Edge { other, row };
        }
        Self { starts, edges }
    }

    fn edges(&self, lit: Lit) -> &[Edge] {
        &self.edges[self.starts[lit.index()]..self.starts[lit.index() + 1]]
    }
}

/// The neighbours of one literal, with a row of bits for each.
#[derive(Default)]
struct Neighbourhood {
    edges: Vec<Edge>,
    matrix: Vec<u64>,
    words: usize,
    work: usize,
}

fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}

impl Neighbourhood {
    /// `places` is by literal, and zero between uses.
    fn load(&mut self, centre: Lit, graph: &Graph, places: &mut [u32]) {
        self.edges.clear();
        for &edge in graph.edges(centre).iter().take(MOST_NEIGHBOURS) {
            if places[edge.other.index()] == 0 && places[(!edge.other).index()] == 0 {
                self.edges.push(edge);
                places[edge.other.index()] = self.edges.len() as u32;
            }
        }
        self.words = self.edges.len().div_ceil(64);
        self.matrix.clear();
        self.matrix.resize(self.words * self.edges.len(), 0);
        for (place, edge) in self.edges.iter().enumerate() {
            self.work += 8 + self.words + graph.edges(edge.other).len();
            for other in graph.edges(edge.other).iter().filter_map(|next| places[next.other.index()].checked_sub(1)) {
                self.matrix[place * self.words + other as usize / 64] |= 1 << (other % 64);
            }
        }
        self.edges.iter().for_each(|edge| places[edge.other.index()] = 0);
    }

    fn row(&self, place: usize) -> &[u64] {
        &self.matrix[place * self.words..][..self.words]
    }

    /// A maximal clique with the seed. Each next member leaves most candidates, those with an open clause first.
    fn grow(&mut self, seed: usize, is_open: &[bool], clique: &mut Vec<Lit>) {
        let mut candidates = self.row(seed).to_vec();
        clique.push(self.edges[seed].other);
        let mut rated = Vec::new();
        loop {
            let common =
                |place: usize| self.row(place).iter().zip(&candidates).map(|(a, b)| (a & b).count_ones()).sum();
            rated.clear();
            rated.extend(
                members(&candidates).map(|place| (common(place), is_open[self.edges[place].row as usize], place)),
            );
            self.work += 8 + rated.len() * (4 + self.words);
            let Some(&best) = rated.iter().max() else { return };
            // Those that are adjacent to all the other candidates join together.
            let is_universal = |count: u32| count as usize + 1 == rated.len();
            for &(_, _, place) in rated.iter().filter(|entry| entry.2 == best.2 || is_universal(entry.0)) {
                candidates.iter_mut().zip(self.row(place)).for_each(|(set, allowed)| *set &= allowed);
                clique.push(self.edges[place].other);
            }
        }
    }
}

/// Replaces binary clauses by at-most-one rows with the same solutions. Its work is linear in what it achieves.
pub fn reduce(program: &mut Program, meter: &mut Meter) {
    let graph = Graph::new(program);
    let mut centres: Vec<Lit> = (0..2 * program.columns.len()).map(Lit::from_index).collect();
    centres.retain(|&lit| graph.edges(lit).len() > 1);
    centres.sort_by_key(|&lit| Reverse(graph.edges(lit).len()));
    meter.spend((program.rows.len() + graph.edges.len() + 4 * centres.len()) as u64);
    let (mut is_open, mut places) = (vec![true; program.rows.len()], vec![0; 2 * program.columns.len()]);
    let (mut around, mut clique, mut cliques) = (Neighbourhood::default(), Vec::new(), Vec::new());
    // By literal: the size of its largest clique so far.
    let mut largest = vec![0; 2 * program.columns.len()];
    let mut end = meter.ticks() + 100_000 + graph.edges.len() as u64 / 2;
    for centre in centres {
        if !proceed(1 + graph.edges(centre).len() / 4, meter) || meter.ticks() > end {
            break;
        }
        let is_well_covered = 2 * largest[centre.index()] > graph.edges(centre).len();
        if is_well_covered && !graph.edges(centre).iter().any(|edge| is_open[edge.row as usize]) {
            continue;
        }
        around.load(centre, &graph, &mut places);
        let mut seeds: Vec<(u32, usize)> = (0..around.edges.len())
            .map(|place| (around.row(place).iter().map(|word| word.count_ones()).sum(), place))
            .collect();
        seeds.retain(|seed| seed.0 > 0);
        seeds.sort_unstable();
        for (rank, &(common, seed)) in seeds.iter().rev().enumerate() {
            // Small cliques may have covered all clauses of a large one, which the LP needs all the same.
            let is_needed = is_open[around.edges[seed].row as usize];
            if !is_needed && (rank > 0 || common as usize + 2 <= largest[centre.index()]) {
                continue;
            }
            clique.push(centre);
            around.grow(seed, &is_open, &mut clique);
            if !is_needed && clique.len() <= largest[centre.index()] {
                clique.clear();
                continue;
            }
            clique.iter().for_each(|lit| largest[lit.index()] = clique.len().max(largest[lit.index()]));
            clique.iter().for_each(|lit| places[lit.index()] = 1);
            for edges in clique.iter().map(|&lit| graph.edges(lit)) {
                around.work += 20 + edges.len();
                let inner = edges.iter().filter(|edge| places[edge.other.index()] == 1);
                end += TICKS_PER_REPLACED
                    * inner.filter(|edge| std::mem::take(&mut is_open[edge.row as usize])).count() as u64;
            }
            cliques.push(Inequality::from(rows::at_most_one(&clique)));
            clique.drain(..).for_each(|lit| places[lit.index()] = 0);
        }
        meter.spend(std::mem::take(&mut around.work) as u64 / 4);
    }
    retain_marked(&mut program.rows, &is_open);
    program.rows.append(&mut cliques);
}

#[cfg(test)]
mod tests {
    use super::super::Column;
    use super::super::samples::{random_program, solutions};
    use super::{Lit, Program, reduce, rows};
    use crate::meter::unmetered;
    use crate::model::Var;

    #[test]
    fn cliques_have_the_solutions_of_their_clauses() {
        let mut saved = 0;
        for seed in 0..500 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut program = random_program(&mut random);
            program.rows.truncate(1);
            for _ in 0..random.usize(..40) {
                let [a, b] = [(); 2]
                    .map(|()| Lit::from_index(2 * random.usize(..program.columns.len())).signed(random.u8(..8) > 0));
                program.rows.extend((a.var() != b.var()).then(|| rows::clause([a, b]).into()));
            }
            let (expected, size) = (solutions(&program), program.size());
            unmetered(|meter| reduce(&mut program, meter));
            assert_eq!(solutions(&program), expected, "seed {seed}");
            saved += size.saturating_sub(program.size());
        }
        assert!(saved > 5000, "{saved}");
    }

    #[test]
    fn planted_cliques_are_found_among_random_clauses() {
        let (groups, size, mut random) = (20, 16, fastrand::Rng::with_seed(0));
        let mut program = Program { columns: vec![Column::default(); groups * size], ..Program::default() };
        for (a, b) in (0..groups * size).flat_map(|b| (0..b).map(move |a| (a, b))) {
            // The first groups have most neighbours, and so go first.
            if a / size == b / size || (a < 8 * size && random.u8(..4) == 0) {
                program.rows.push(rows::clause([a, b].map(|index| Var::from_index(index).lit(false))).into());
            }
        }
        unmetered(|meter| reduce(&mut program, meter));
        assert_eq!(program.rows().filter(|row| row.terms.len() >= size).count(), groups);
    }
}
