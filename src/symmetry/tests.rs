//! Formulas that are symmetric by construction, judged by enumeration.

use fastrand::Rng;

use super::Breaking;
use crate::meter::unmetered;
use crate::model::{Assignment, Cost, Formula, Lit, Part, Row, Term, Var};

fn formula_of(vars: usize) -> Formula {
    let mut formula = Formula::default();
    (0..vars).for_each(|_| _ = formula.new_var());
    formula
}

/// Whether the breaking clauses hold for some values of their own variables, which only need to be true when forced.
fn is_admitted(breaking: &Breaking, model: &Assignment) -> bool {
    let mut model = model.clone();
    let first_new = model.len();
    model.grow(first_new + breaking.new_vars);
    breaking.clauses.iter().all(|clause| {
        let forced = clause.iter().find(|lit| lit.is_positive() && lit.var().index() >= first_new);
        model.satisfies(clause) || forced.inspect(|&&lit| model.set(lit)).is_some()
    })
}

fn models<'a>(formula: &'a Formula, assumptions: &'a [Lit]) -> impl Iterator<Item = Assignment> {
    let all = (0..1u32 << formula.var_count()).map(|bits| {
        let mut model = Assignment::new(formula.var_count());
        (0..formula.var_count() as u32).for_each(|index| model.set(Var(index).lit(bits >> index & 1 == 1)));
        model
    });
    all.filter(|model| formula.is_satisfied_by(model) && assumptions.iter().all(|&lit| model.holds(lit)))
}

/// Constraints, costs and assumptions with all their images under a random signed permutation, or under two.
fn random_symmetric(rng: &mut Rng) -> (Formula, Vec<Lit>) {
    let vars = rng.usize(3..=9);
    let permutation = |rng: &mut Rng| {
        let flips = rng.u8(..3) == 0;
        let mut images: Vec<Lit> = (0..vars as u32).map(|index| Var(index).lit(!flips || rng.bool())).collect();
        (0..rng.usize(1..4)).for_each(|_| images.swap(rng.usize(..vars), rng.usize(..vars)));
        images
    };
    let permutations: Vec<Vec<Lit>> = (0..rng.usize(1..=2)).map(|_| permutation(rng)).collect();
    let orbit = |length: usize, rng: &mut Rng| {
        let mut chosen: Vec<Lit> = (0..vars as u32).map(|index| Var(index).lit(rng.bool())).collect();
        rng.shuffle(&mut chosen);
        let (mut orbit, mut next) = (vec![chosen[..length].to_vec()], 0);
        while let Some(lits) = orbit.get(next).cloned() {
            for images in &permutations {
                let image = lits.iter().map(|lit| images[lit.var().index()].signed(lit.is_positive())).collect();
                orbit.extend((!orbit.contains(&image)).then_some(image));
            }
            next += 1;
        }
        orbit
    };
    let mut formula = formula_of(vars);
    for _ in 0..rng.usize(1..4) {
        let kind = rng.u8(..4);
        for lits in orbit(if kind == 0 { 3 } else { rng.usize(2..=3) }, rng) {
            let terms = lits.iter().zip([2, 1, 1]).map(|(&lit, coefficient)| Term { coefficient, lit }).collect();
            formula.add_part(if kind == 0 { Part::Row(Row { terms, degree: 2 }) } else { Part::Clause(lits) }, None);
        }
    }
    for _ in 0..rng.usize(..3) {
        let weight = rng.i128(1..4);
        orbit(1, rng).into_iter().for_each(|lits| formula.add_cost(lits[0], weight));
    }
    // Now and then something spoils the symmetry.
    let lit = Var(rng.u32(..vars as u32)).lit(rng.bool());
    match rng.u8(..8) {
        0 => formula.add_cost(lit, 1),
        1 => formula.add_clause(&[lit]),
        2 => return (formula, vec![lit]),
        _ => {}
    }
    (formula, Vec::new())
}

#[test]
fn every_cost_keeps_a_model() {
    let (mut broken, mut removed) = (0, 0);
    for seed in 0..3000 {
        let (formula, assumptions) = random_symmetric(&mut Rng::with_seed(seed));
        let Some(breaking) = unmetered(|meter| Breaking::find(&formula, &assumptions, meter)) else { continue };
        let (kept, lost): (Vec<_>, Vec<_>) =
            models(&formula, &assumptions).partition(|model| is_admitted(&breaking, model));
        let costs: Vec<Cost> = kept.iter().map(|model| formula.costs().price(model)).collect();
        assert!(lost.iter().all(|model| costs.contains(&formula.costs().price(model))), "seed {seed}");
        (broken, removed) = (broken + 1, removed + lost.len());
    }
    assert!(broken > 1000 && removed > 10 * broken, "{broken} formulas lost {removed} models");
}

#[test]
fn holes_are_interchangeable_behind_a_ladder() {
    let (pigeons, holes) = (2, 4);
    let mut formula = formula_of(pigeons * holes);
    let sits = |pigeon: usize, hole: usize| Var::from_index(pigeon * holes + hole).positive();
    for pigeon in 0..pigeons {
        formula.add_clause(&(0..holes).map(|hole| sits(pigeon, hole)).collect::<Vec<_>>());
        let rungs: Vec<Lit> = (1..holes).map(|_| formula.new_var().positive()).collect();
        for (hole, &rung) in rungs.iter().enumerate() {
            formula.add_clause(&[!sits(pigeon, hole), rung]);
            formula.add_clause(&[!rung, !sits(pigeon, hole + 1)]);
        }
        rungs.windows(2).for_each(|pair| formula.add_clause(&[!pair[0], pair[1]]));
    }
    (0..holes).for_each(|hole| formula.add_clause(&[!sits(0, hole), !sits(1, hole)]));
    let breaking = unmetered(|meter| Breaking::find(&formula, &[], meter)).unwrap();
    assert_eq!(breaking.log_order.exp2().round(), 48.0);
    assert_eq!(models(&formula, &[]).count(), 12);
    assert_eq!(models(&formula, &[]).filter(|model| is_admitted(&breaking, model)).count(), 1);
}

#[test]
fn refinement_that_tells_nothing_apart_is_overcome_by_search() {
    // The affine plane of order 3. Any two points lie on a line, and its group has order 432.
    let mut formula = formula_of(9);
    for (a, b) in (0..9).flat_map(|a| (a + 1..9).map(move |b| (a, b))) {
        let c = (6 - a % 3 - b % 3) % 3 + 3 * ((6 - a / 3 - b / 3) % 3);
        if c > b {
            formula.add_clause(&[a, b, c].map(|point| Var(point).positive()));
        }
    }
    let breaking = unmetered(|meter| Breaking::find(&formula, &[], meter)).unwrap();
    assert_eq!(breaking.log_order.exp2().round(), 432.0);
}
