//! `--explain`.

use fastrand::Rng;
use serde_json::json;

use crate::run;

const VARIABLES: i32 = 4;

/// Clauses with their weights, where 0 is hard.
fn random_clauses(hard_share: f64, rng: &mut Rng) -> Vec<(u32, Vec<i32>)> {
    let literal = |rng: &mut Rng| rng.i32(1..=VARIABLES) * if rng.bool() { 1 } else { -1 };
    let weight = |rng: &mut Rng| if rng.f64() < hard_share { 0 } else { rng.u32(1..5) };
    (0..14).map(|_| (weight(rng), (0..rng.usize(1..=2)).map(|_| literal(rng)).collect())).collect()
}

/// Whether the clauses at these positions have a model.
fn are_satisfiable(clauses: &[(u32, Vec<i32>)], positions: impl Iterator<Item = usize> + Clone) -> bool {
    let holds = |model: u32, &literal: &i32| (model >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
    (0..1 << VARIABLES).any(|model| positions.clone().all(|at| clauses[at - 1].1.iter().any(|x| holds(model, x))))
}

#[test]
fn conflicts_and_cores_are_minimal() {
    let (rng, mut seen) = (&mut Rng::with_seed(1), [0, 0]);
    for round in 0..40 {
        let clauses = random_clauses([0.8, 0.2][round % 2], rng);
        let line = |(weight, literals): &(u32, Vec<i32>)| {
            let literals: String = literals.iter().map(|literal| format!("{literal} ")).collect();
            format!("{} {literals}0\n", if *weight == 0 { "h".into() } else { weight.to_string() })
        };
        let text: String = clauses.iter().map(line).collect();
        let outcome = run(&["--explain", "--format", "wcnf"], &text);
        let hard: Vec<usize> = (1..=clauses.len()).filter(|at| clauses[at - 1].0 == 0).collect();
        let has_model = are_satisfiable(&clauses, hard.iter().copied());
        assert_eq!((outcome.code, outcome.lines("c conflict").len()), if has_model { (30, 0) } else { (20, 1) });
        for line in outcome.lines(if has_model { "c core " } else { "c conflict " }) {
            let members: Vec<usize> = line.split(' ').map(|word| word.parse().unwrap()).collect();
            assert!(members.iter().all(|at| hard.contains(at) != has_model), "{text}{line}");
            let all = members.iter().chain(hard.iter().filter(|_| has_model)).copied();
            assert!(!are_satisfiable(&clauses, all.clone()), "{text}{line}");
            assert!(members.iter().all(|&out| are_satisfiable(&clauses, all.clone().filter(|&at| at != out))));
            seen[usize::from(has_model)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count >= 5), "{seen:?}");
}

#[test]
fn a_conflict_shows_the_files_own_statements() {
    let text = "min: +1 a ;\n[2] +1 b >= 1 ;\n* Both\n+1 a +1 b = 2 ;\n+1 c >= 1 ;\na ==> +1 b <= 0 ;\n";
    let lines =
        "c conflict 2 4\nc   constraint 2 on line 4: +1 a +1 b = 2\nc   constraint 4 on line 6: a ==> +1 b <= 0\n";
    assert_eq!(run(&["--explain"], text).ending(), (20, &*format!("{lines}s UNSATISFIABLE\n")));
    let json = run(&["--explain", "--json"], "p cnf 1 2\n1 0\nx 1 1 0\n").json();
    let constraints = json!([{"position": 2, "line": 3, "text": "x 1 1 0"}]);
    assert_eq!(json["conflict"], json!({"minimal": true, "constraints": constraints}));
    let program = "min\nst\n free: n >= 0\n high: n >= 4\nbounds\n n <= 3\ngeneral\n n\nend\n";
    assert_eq!(run(&["--explain"], program).lines("c "), ["conflict 2", "  constraint 2 on line 4: high: +1 n >= 4"]);
    let top = run(&["--explain"], "soft: 2 ;\n+1 b >= 1 ;\n+1 ~a >= 1 ;\n[2] +1 a >= 1 ;\n");
    assert!(top.lines("c conflict ") == ["2"] && top.out.contains("must stay below 2"));
}

#[test]
fn cores_name_terms_of_the_objective() {
    let text = "max: +2.5 tea +3 x1 ;\n+1 tea +1 x1 <= 1 ;\n";
    let outcome = run(&["--explain"], text);
    assert_eq!((outcome.lines("c core "), outcome.lines("v ")), (vec!["x1 tea"], vec!["x1 -tea"]));
    assert_eq!(run(&["--explain", "--json"], text).json()["explained"], 3);
    assert!(run(&["--explain"], "min: -1 x1 x2 ;").out.contains("c the cost is not explained"));
    assert!(run(&["--explain"], "p cnf 1 1\n1 0\n").out.contains("nothing to explain"));
}
