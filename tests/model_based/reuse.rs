//! The statistics show that a later solve builds on an earlier one.

use corelax::{Algorithm, Cost, OracleKind};

use crate::call::{Call, Rule, Watch};
use crate::judge::Judge;
use crate::reference::are_valid;
use crate::session::Session;

const ORACLES: [OracleKind; 2] = [OracleKind::Cadical, OracleKind::Native];

/// Every algorithm on every oracle that it can use.
pub fn configurations() -> impl Iterator<Item = Vec<Call>> {
    let pairs = Algorithm::ALL.iter().flat_map(|&algorithm| OracleKind::ALL.iter().map(move |&kind| (algorithm, kind)));
    pairs.filter_map(|(algorithm, oracle)| {
        let mut options = corelax::Options::default();
        (options.algorithm, options.oracle) = (algorithm, oracle);
        are_valid(&options).then(|| vec![Call::option("algorithm", algorithm), Call::option("oracle", oracle)])
    })
}

/// Four disjoint clauses of three variables. Variable `v` costs 10 through soft constraint `v - 1`.
fn four_cores(options: Vec<Call>) -> Session {
    let mut session = Session::new(Judge::Exhaustive);
    let hard = (0..4).map(|core| Call::Add(Rule::clause((1..=3).map(|member| 3 * core + member))));
    let softs = (1..=12).map(|variable| Call::AddSoft(Rule::clause([-variable]), 10));
    session.run(options.into_iter().chain(hard).chain(softs)).unwrap();
    session
}

/// Core-guided search with no shortcut around it.
fn plain_oll(oracle: OracleKind) -> Vec<Call> {
    let disable = Call::option("disable", "model-reuse,components,hardening,at-most-one");
    vec![Call::option("algorithm", Algorithm::Oll), Call::option("oracle", oracle), disable]
}

/// Edits and solves. Returns how far the named counters moved.
fn solve<const N: usize>(session: &mut Session, edits: &[Call], cost: Cost, counters: [&str; N]) -> [u64; N] {
    let before = session.statistics().clone();
    session.run(edits.iter().cloned().chain([Call::Solve(Watch::Quiet)])).unwrap();
    assert_eq!(session.last_answer().unwrap().cost, Some(cost));
    counters.map(|name| session.statistics().get(name).unwrap() - before.get(name).unwrap())
}

#[test]
fn solving_again_needs_no_search() {
    for options in configurations() {
        let mut session = four_cores(options.clone());
        solve(&mut session, &[], 40, []);
        let moved = solve(&mut session, &[], 40, ["oracle_calls", "conflicts", "solves_without_search"]);
        assert_eq!(moved, [0, 0, 1], "{options:?}");
    }
}

#[test]
fn a_change_that_the_last_optimum_survives_needs_no_search() {
    for options in configurations() {
        let mut session = four_cores(options.clone());
        solve(&mut session, &[], 40, []);
        let unused = (1..=12).find(|&variable| !session.last_answer().unwrap().is_true(variable)).unwrap();
        let edits = [Call::SetWeight(unused as u64 - 1, 25), Call::Add(Rule::clause([-unused])), Call::Assume(-unused)];
        for edit in edits {
            assert_eq!(
                solve(&mut session, std::slice::from_ref(&edit), 40, ["oracle_calls"]),
                [0],
                "{options:?} {edit}"
            );
        }
    }
}

#[test]
fn a_new_hard_constraint_undoes_no_core() {
    for oracle in ORACLES {
        let mut session = four_cores(plain_oll(oracle));
        assert_eq!(solve(&mut session, &[], 40, ["cores_found"]), [4]);
        let edits = [Call::Add(Rule::clause([13, 14])), Call::SetLiteralCost(13, 5), Call::SetLiteralCost(14, 5)];
        assert_eq!(solve(&mut session, &edits, 45, ["cores_kept", "cores_undone", "cores_found"]), [4, 0, 1]);
    }
}

#[test]
fn a_core_goes_and_comes_back_with_its_weight() {
    for oracle in ORACLES {
        let mut session = four_cores(plain_oll(oracle));
        solve(&mut session, &[], 40, []);
        let counters = ["cores_undone", "cores_replayed", "cores_found"];
        assert_eq!(solve(&mut session, &[Call::SetWeight(0, 3)], 33, counters), [0, 0, 0], "{oracle}");
        assert_eq!(solve(&mut session, &[Call::SetWeight(0, 0)], 30, counters), [1, 0, 0], "{oracle}");
        assert_eq!(solve(&mut session, &[Call::SetWeight(0, 10)], 40, counters), [0, 1, 0], "{oracle}");
    }
}

#[test]
fn a_core_comes_back_with_its_assumption() {
    for oracle in ORACLES {
        let mut session = four_cores(plain_oll(oracle));
        let costs = [Call::SetLiteralCost(13, 5), Call::SetLiteralCost(14, 5)];
        session.run(costs.into_iter().chain([Call::Add(Rule::clause([13, 14, -15]))])).unwrap();
        let counters = ["cores_found", "cores_undone", "cores_replayed"];
        assert_eq!(solve(&mut session, &[Call::Assume(15)], 45, counters), [5, 0, 0], "{oracle}");
        assert_eq!(solve(&mut session, &[], 40, counters), [0, 1, 0], "{oracle}");
        assert_eq!(solve(&mut session, &[Call::Assume(15)], 45, counters), [0, 0, 1], "{oracle}");
    }
}

#[test]
fn popped_scopes_are_shed() {
    let mut session = four_cores(Vec::new());
    for cycle in 0..500 {
        let all = (1..=3).map(|member| Call::Add(Rule::clause([3 * (cycle % 4) + member])));
        let edits: Vec<Call> = [Call::Push].into_iter().chain(all.cycle().take(30)).collect();
        solve(&mut session, &edits, 60, []);
        solve(&mut session, &[Call::Pop], 40, []);
    }
    assert!(session.statistics().rebuilds > 0);
}

#[test]
fn new_weights_are_answered_from_the_compiled_tree() {
    // Exactly half of ten variables are true, in clauses, which cores and bounds both find hard.
    let subsets = (0..1_u32 << 10).filter(|bits| bits.count_ones() == 6);
    let members = |bits: u32, sign: i32| (1..=10).filter(move |v| bits >> (v - 1) & 1 == 1).map(move |v| sign * v);
    let clauses: Vec<Call> =
        subsets.flat_map(|bits| [1, -1].map(|sign| Call::Add(Rule::clause(members(bits, sign))))).collect();
    for (disabled, compiles) in [("none", true), ("compilation", false)] {
        let (mut session, mut rng) = (Session::new(Judge::Exhaustive), fastrand::Rng::with_seed(1));
        session.run([Call::option("disable", disabled)].into_iter().chain(clauses.clone())).unwrap();
        for _ in 0..40 {
            let weights = (1..=10).map(|variable| Call::SetLiteralCost(variable, rng.i128(1..1000)));
            session.run(weights.chain([Call::Solve(Watch::Quiet)])).unwrap();
        }
        assert_eq!(session.statistics().solves_from_tree > 20, compiles, "{:?}", session.statistics());
    }
}

/// Each of four groups needs one of its four members, and the client accepts only the last of each. Its clause lets
/// any one member be swapped, so there are 256 optima to get through one by one.
#[test]
fn a_refinement_loop_is_not_offered_twins_of_what_it_rejected() {
    const ESCAPE: i32 = 17;
    let mut session = Session::new(Judge::Exhaustive);
    let groups = (0..4).map(|group| Call::Add(Rule::clause((1..=4).map(|member| 4 * group + member))));
    let costs = (1..=16).map(|variable| Call::SetLiteralCost(variable, 1)).chain([Call::SetLiteralCost(ESCAPE, 9)]);
    session.run([Call::option("algorithm", Algorithm::Oll)].into_iter().chain(groups).chain(costs)).unwrap();
    let mut edits = Vec::new();
    for _ in 0..6 {
        solve(&mut session, &edits, 4, []);
        let answer = session.last_answer().unwrap();
        let rejected: Vec<i32> = (1..=16).filter(|&variable| variable % 4 != 0 && answer.is_true(variable)).collect();
        if rejected.is_empty() {
            return;
        }
        edits = vec![Call::Add(Rule::clause(rejected.into_iter().map(|variable| -variable).chain([ESCAPE])))];
    }
    panic!("the client was not content after six rounds");
}
