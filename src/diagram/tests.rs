//! Fronts against enumeration.

use fastrand::Rng;

use super::{Costs, Diagram};
use crate::meter::Meter;
use crate::model::{Assignment, Formula, Lit, Var, normalise};

type Objectives = [Vec<(Lit, i64)>; 2];

/// With the default tuning, under which no sweep of these sizes is given up.
fn unmetered<T>(work: impl FnOnce(&mut Meter) -> T) -> T {
    work(&mut Meter::new(&mut || false))
}

fn random_problem(rng: &mut Rng) -> (Formula, Objectives) {
    let mut formula = Formula::default();
    let vars: Vec<Var> = (0..rng.usize(1..12)).map(|_| formula.new_var()).collect();
    let (largest, negations) = (rng.choice([1, 3, 50]).unwrap(), rng.u8(..5));
    let sum = |rng: &mut Rng, length: usize| -> Vec<(Lit, i64)> {
        let chosen = rng.choose_multiple(vars.iter(), length);
        chosen.into_iter().map(|var| (var.lit(rng.u8(..8) >= negations), rng.i64(1..=largest))).collect()
    };
    for _ in 0..rng.usize(..9) {
        let length = rng.usize(2..9);
        let terms: Vec<_> = sum(rng, length).into_iter().map(|(lit, weight)| (i128::from(weight), lit)).collect();
        let degree = rng.i128(1..=1 + terms.iter().map(|term| term.0).sum::<i128>() / 2);
        normalise(terms, degree, &mut || unreachable!()).into_iter().for_each(|part| formula.add_part(part, None));
    }
    let lengths = [rng.usize(..14), rng.usize(..14)];
    (formula, lengths.map(|length| sum(rng, length)))
}

fn costs_of(objectives: &Objectives, model: &Assignment) -> Costs {
    objectives.each_ref().map(|terms| terms.iter().filter(|term| model.holds(term.0)).map(|term| term.1).sum())
}

fn front_by_enumeration(formula: &Formula, objectives: &Objectives, limits: Costs) -> Vec<Costs> {
    let assignment = |bits: u32| {
        let mut model = Assignment::new(formula.var_count());
        (0..formula.var_count()).for_each(|index| model.set(Var::from_index(index).lit(bits >> index & 1 == 1)));
        model
    };
    let models = (0..1 << formula.var_count()).map(assignment).filter(|model| formula.is_satisfied_by(model));
    let mut points: Vec<Costs> = models.map(|model| costs_of(objectives, &model)).collect();
    points.retain(|point| point[0] <= limits[0] && point[1] <= limits[1]);
    points.sort_unstable();
    points.dedup_by(|later, kept| later[1] >= kept[1]);
    points
}

#[test]
fn every_order_gives_the_front_in_any_slices() {
    let mut points = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let (formula, objectives) = random_problem(&mut rng);
        let limits = [(); 2].map(|()| if rng.bool() { i64::MAX } else { rng.i64(0..100) });
        let expected = front_by_enumeration(&formula, &objectives, limits);
        let Some(mut diagram) = unmetered(|meter| Diagram::new(&formula, &objectives, limits, meter)) else {
            assert_eq!(expected, [] as [Costs; 0], "seed {seed}");
            continue;
        };
        diagram.sweeps.remove(seed as usize % 2);
        let mut slice = |meter: &mut Meter| meter.with_budget(200, |meter| diagram.run(u64::MAX, usize::MAX, meter));
        let front = std::iter::repeat_with(|| unmetered(&mut slice)).take(100).flatten().next().expect("it ends");
        assert!(front.iter().all(|model| formula.is_satisfied_by(model)), "seed {seed}");
        let found: Vec<Costs> = front.iter().map(|model| costs_of(&objectives, model)).collect();
        assert_eq!(found, expected, "seed {seed}");
        points += front.len();
    }
    assert!(points > 2000, "{points}");
}

#[test]
fn it_stays_within_its_horizon_and_its_room() {
    let mut formula = Formula::default();
    let lits: Vec<Lit> = (0..10).map(|_| formula.new_var().positive()).collect();
    let objectives = [true, false].map(|sign| (0..10).map(|place| (lits[place].signed(sign), 1 << place)).collect());
    let run = |horizon, room| {
        let front =
            |meter: &mut Meter| Diagram::new(&formula, &objectives, [i64::MAX; 2], meter)?.run(horizon, room, meter);
        unmetered(front).map(|front| front.len())
    };
    assert_eq!([run(u64::MAX, usize::MAX), run(1000, usize::MAX), run(u64::MAX, 1000)], [Some(1024), None, None]);
}
