use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Formula, Id, Look, Meter, Piece, Tuning, Var, lay_out};

/// Dense blocks, each joined by `links` binary clauses to the block that `neighbour` names.
fn blocks(count: u32, width: u32, links: u32, neighbour: impl Fn(u32) -> Option<u32>, rng: &mut Rng) -> Formula {
    let mut formula = Formula::default();
    (0..count * width).for_each(|_| _ = formula.new_var());
    for block in 0..count {
        for _ in 0..3 * width {
            let vars = rng.choose_multiple(block * width..(block + 1) * width, 3);
            formula.add_clause(&vars.into_iter().map(|var| Var(var).positive()).collect::<Vec<_>>());
        }
        for other in neighbour(block).filter(|&other| other != block).into_iter().cycle().take(links as usize) {
            formula.add_clause(&[block, other].map(|block| Var(block * width + rng.u32(..width)).positive()));
        }
    }
    formula
}

fn layout(formula: &Formula, look: Look, tuning: Tuning) -> Option<Vec<Piece>> {
    lay_out(formula, |_| true, look, false, &mut Meter::new(&mut || false).with_tuning(tuning))
}

/// Each constraint is in a piece, and each variable has one highest piece, which all its others reach by separators.
fn assert_valid(layout: &[Piece], formula: &Formula) {
    let mut constraints: Vec<u32> = layout.iter().flat_map(|piece| &piece.constraints).copied().collect();
    constraints.sort_unstable();
    constraints.dedup();
    assert!(constraints.into_iter().eq((0..formula.clauses().len()).map(|index| Id::Clause(index).pack())));
    let mut vars: Vec<BTreeSet<Var>> = vec![BTreeSet::new(); layout.len()];
    let mut has_home = vec![false; formula.var_count()];
    for (place, piece) in layout.iter().enumerate().rev() {
        vars[place].extend(piece.constraints.iter().flat_map(|&id| Id::unpack(id).lits(formula)).map(|lit| lit.var()));
        piece.parent.into_iter().for_each(|parent| vars[parent as usize].extend(&piece.separator));
        for var in vars[place].iter().filter(|var| !piece.separator.contains(var)) {
            assert!(!std::mem::replace(&mut has_home[var.index()], true), "{var:?} has two homes");
        }
    }
}

#[test]
fn layouts_of_random_graphs_are_tree_decompositions() {
    let mut split = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.u32(2..12);
        let neighbours: Vec<u32> = (0..count).map(|_| rng.u32(..count)).collect();
        let formula = blocks(count, rng.u32(3..9), rng.u32(..5), |block| Some(neighbours[block as usize]), &mut rng);
        for layout in [Look::Quick, Look::Clustered, Look::Sampled]
            .into_iter()
            .filter_map(|look| layout(&formula, look, Tuning::Tiny))
        {
            assert_valid(&layout, &formula);
            split += 1;
        }
    }
    assert!(split > 400, "{split}");
}

#[test]
fn chains_rings_and_trees_fall_into_their_blocks() {
    const COUNT: u32 = 200;
    let shapes: [fn(u32) -> Option<u32>; 3] =
        [|block| block.checked_sub(1), |block| Some((block + 1) % COUNT), |block| Some(block / 2)];
    for (shape, neighbour) in shapes.into_iter().enumerate() {
        for links in 1..=3 {
            let formula = blocks(COUNT, 30, links, neighbour, &mut Rng::with_seed(1));
            let layout = layout(&formula, Look::Clustered, Tuning::Default).unwrap();
            assert_valid(&layout, &formula);
            let largest = layout.iter().map(|piece| piece.constraints.len()).max().unwrap();
            assert!(largest <= 5 * 90, "shape {shape} with {links} links: {largest}");
        }
    }
}

#[test]
fn a_large_random_tree_falls_into_small_pieces() {
    let mut rng = Rng::with_seed(2);
    let neighbours: Vec<u32> = (0..5000).map(|block| rng.u32(..block.max(1))).collect();
    let formula = blocks(5000, 10, 2, |block| Some(neighbours[block as usize]), &mut rng);
    let layout = layout(&formula, Look::Clustered, Tuning::Default).unwrap();
    assert_valid(&layout, &formula);
    assert!(layout.len() > 3000, "{}", layout.len());
}

#[test]
fn one_dense_block_is_left_whole() {
    let formula = blocks(1, 500, 0, |_| None, &mut Rng::with_seed(1));
    assert!([Look::Clustered, Look::Sampled].into_iter().all(|look| layout(&formula, look, Tuning::Default).is_none()));
}

#[test]
fn a_few_large_blocks_fall_apart_at_their_links() {
    for seed in 0..10 {
        let mut rng = Rng::with_seed(seed);
        let neighbours: Vec<u32> = (0..10).map(|block| rng.u32(..block.max(1))).collect();
        let formula = blocks(10, 400, 4, |block| Some(neighbours[block as usize]), &mut rng);
        let layout = layout(&formula, Look::Clustered, Tuning::Default).unwrap();
        assert_valid(&layout, &formula);
        assert_eq!(layout.len(), 10, "seed {seed}");
        assert!(layout.iter().all(|piece| piece.separator.len() <= 4), "seed {seed}");
    }
}
