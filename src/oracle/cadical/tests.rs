//! The CaDiCaL oracle against enumeration, and under budgets, stops and environment variables.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;

use fastrand::Rng;

use super::raw::Raw;
use super::settings::DEFAULTS;
use super::{Cadical, Workload};
use crate::encode::ClauseSink;
use crate::meter::{Meter, unmetered};
use crate::model::{Assignment, Lit, Row, Term, Var};
use crate::options::{Encoding, Options};
use crate::oracle::{Answer, Oracle};

fn solve_in_slices(oracle: &mut Cadical, assumptions: &[Lit], ticks: u64) -> Answer {
    let slice = || unmetered(|meter| meter.with_budget(ticks, |meter| oracle.solve(assumptions, meter)));
    std::iter::repeat_with(slice).find(|&answer| answer != Answer::Unknown).unwrap()
}

/// One pigeon more than there are holes, each of which may stay out if its returned literal is false.
fn pigeons(oracle: &mut Cadical, holes: usize) -> Vec<Lit> {
    let places: Vec<Vec<Lit>> = (0..=holes).map(|_| (0..=holes).map(|_| oracle.new_lit()).collect()).collect();
    places.iter().for_each(|pigeon| oracle.add_clause(pigeon));
    (0..holes).for_each(|hole| oracle.add_row(&Row::at_least(holes, places.iter().map(|pigeon| !pigeon[hole]))));
    places.iter().map(|pigeon| !pigeon[holes]).collect()
}

#[test]
fn call_sequences_agree_with_enumeration() {
    const VARS: usize = 8;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let options = Options { encoding: Encoding::ALL[rng.usize(..Encoding::ALL.len())], ..Options::default() };
        let workloads = [Workload::Decision, Workload::Refutation, Workload::Satisfaction, Workload::Optimisation];
        let mut oracle = Cadical::new(workloads[rng.usize(..4)], &options);
        let mut vars: Vec<Lit> = (0..VARS).map(|_| oracle.new_lit()).collect();
        let mut models = vec![Assignment::new(VARS); 1 << VARS];
        for (bits, model) in models.iter_mut().enumerate() {
            (0..VARS).for_each(|index| model.set(Var::from_index(index).lit(bits >> index & 1 == 1)));
        }
        for step in 0..20 {
            if step == 4 && seed % 40 == 0 {
                // Enough conflicts for variables to be eliminated, which later steps bring back.
                let assumptions = pigeons(&mut oracle, 8);
                solve_in_slices(&mut oracle, &assumptions, 100_000);
            }
            let lits: Vec<Lit> = (0..rng.usize(2..5)).map(|_| vars[rng.usize(..VARS)].signed(rng.bool())).collect();
            if rng.u8(..4) > 0 {
                oracle.add_clause(&lits);
                models.retain(|model| model.satisfies(&lits));
            } else {
                rng.shuffle(&mut vars);
                let terms = [7, 5, 4, 2, 2, 1].into_iter().zip(&vars);
                let terms = terms.map(|(coefficient, lit)| Term { coefficient, lit: lit.signed(rng.bool()) }).collect();
                let row = Row { terms, degree: rng.i64(7..12) };
                oracle.add_row(&row);
                models.retain(|model| row.holds(model));
            }
            let assumed: Vec<Lit> = (0..rng.usize(..5)).map(|_| vars[rng.usize(..VARS)].signed(rng.bool())).collect();
            let allows = |lits: &[Lit]| models.iter().any(|model| lits.iter().all(|&lit| model.holds(lit)));
            if solve_in_slices(&mut oracle, &assumed, 50) == Answer::Satisfiable {
                let mut lits = assumed;
                oracle.read_model(&mut |lit| lits.extend(Some(lit).filter(|lit| lit.var().index() < VARS)));
                assert!(allows(&lits) && lits.iter().all(|&lit| oracle.value(lit)), "seed {seed}");
            } else {
                assert!(!allows(oracle.core()) && oracle.core().iter().all(|lit| assumed.contains(lit)), "seed {seed}");
            }
            oracle.take_units(&mut |unit| assert!(unit.var().index() >= VARS || !allows(&[!unit]), "seed {seed}"));
        }
    }
}

#[test]
fn tiny_slices_finish_a_refutation_and_count_the_same_work_each_time() {
    let run = || {
        let mut oracle = Cadical::new(Workload::Optimisation, &Options::default());
        let assumptions = pigeons(&mut oracle, 6);
        unmetered(|meter| {
            while meter.with_budget(1, |meter| oracle.solve(&assumptions, meter)) == Answer::Unknown {}
            assert_eq!(oracle.core(), assumptions);
            meter.stats.clone()
        })
    };
    assert!(run().conflicts > 100);
    assert_eq!(run(), run());
}

#[test]
fn the_conflict_limit_ends_a_query() {
    let mut oracle = Cadical::new(Workload::Decision, &Options::default());
    let assumptions = pigeons(&mut oracle, 12);
    let mut never = || false;
    let mut meter = Meter::new(&mut never).with_conflict_limit(Some(100));
    assert_eq!(oracle.solve(&assumptions, &mut meter), Answer::Unknown);
    assert!(meter.is_stopped() && (100..110).contains(&meter.stats.conflicts));
}

#[test]
fn a_panic_in_a_poll_leaves_the_oracle_working() {
    let mut oracle = Cadical::new(Workload::Optimisation, &Options::default());
    let assumptions = pigeons(&mut oracle, 12);
    assert_eq!(solve_in_slices(&mut oracle, &[], 1000), Answer::Satisfiable);
    let mut poll = || panic!("the caller's own fault");
    assert!(catch_unwind(AssertUnwindSafe(|| oracle.solve(&assumptions, &mut Meter::new(&mut poll)))).is_err());
    assert_eq!(solve_in_slices(&mut oracle, &assumptions[..3], 1000), Answer::Satisfiable);
}

#[test]
fn the_environment_has_no_effect() {
    if std::env::var_os("CADICAL_CHECK").is_some() {
        let oracle = Cadical::new(Workload::Decision, &Options::default());
        let changed = DEFAULTS.iter().filter(|&&(name, value)| oracle.clauses.raw.option(name) != value);
        assert_eq!(changed.map(|setting| setting.0).collect::<Vec<_>>(), [c"ilb", c"ilbassumptions", c"terminateint"]);
        return tiny_slices_finish_a_refutation_and_count_the_same_work_each_time();
    }
    let untouched = Raw::new(std::iter::empty());
    let mut child = Command::new(std::env::current_exe().unwrap());
    for &(name, value) in DEFAULTS {
        assert_eq!(untouched.option(name), value, "{name:?}");
        child.env(format!("CADICAL_{}", name.to_str().unwrap().to_uppercase()), if value == 0 { "1" } else { "0" });
    }
    let output = child.arg("cadical::tests::the_environment_has_no_effect").output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains("1 passed"));
}
