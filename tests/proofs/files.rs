//! Proofs about the user's own file.

use std::fs;

use corelax::{Solver, Status};

use crate::checker::{Files, compare};

/// An odd cycle with weights, a repeated literal, a tautology, and soft clauses that are empty, unit and long.
const WCNF: &str = "c a comment\n3 -1 0\nh 1 2 0\n2 -2 -2 0\nh 2 3 0 h 3 4\n 0\n7 0\n4 -3 0\nh 5 -5 0\nh 4 5 4 0\n\
    5 -4 -1 0\n1 -4 0\nh 5 1 0\n6 -5 0\n0 1 2 0\n";
const OPB: &str = "* #variable= 5 #constraint= 4\nmax: +5 zz +4 z1 -3 ~x3 +2 item_4 +1 x3 ;\n+1 zz +1 z1 +1 x3 = 2 ;\n\
    +3 zz +2 z1 +2 item_4 +1 zz <= 5;\n-1 x3 +1 x3 >= 0 ;\n\
    +100000000000000000000000000000000000000001 ~item_4 +100000000000000000000000000000000000000000 z1 +2 ~x3 >= 100000000000000000000000000000000000000002 ;\n";
const UNSATISFIABLE_CNF: &str = "p cnf 3 6\n1 2 0\n-1 2 0\n1 -1 0\n-2 3 3 0\n1 -2 -3 0\n-1 -3 0\n";

pub fn certify(extension: &str, text: &str) -> (Files, Solver) {
    let (files, mut solver) = (Files::new(extension), Solver::new());
    fs::write(&files.problem, text).unwrap();
    Solver::check_proof_input(&files.problem).unwrap();
    solver.load(&files.problem).unwrap();
    _ = solver.try_solve().unwrap();
    let certified = solver.write_proof_for(&files.problem, &files.proof).unwrap();
    compare(certified, &solver).unwrap();
    (files, solver)
}

#[test]
#[ignore = "needs the checker: make test-proofs"]
fn the_checker_accepts_the_proof_against_the_file_as_it_is() {
    for (extension, text, verdict) in [
        ("wcnf", WCNF, "BOUNDS 16 <= obj <= 16"),
        ("wcnf", "h 1 0\nh -1 0\n2 1 0\n", "BOUNDS INF <= obj <= INF"),
        ("wcnf", "h 1 2 0\n", "BOUNDS 0 <= obj <= 0"),
        ("opb", OPB, "BOUNDS -5 <= obj <= -5"),
        ("opb", "+2 x1 +2 x2 +2 x3 = 3 ;\n", "UNSATISFIABLE"),
        ("opb", "+2 x1 +2 x2 >= 3 ;\n", "SATISFIABLE"),
        ("cnf", UNSATISFIABLE_CNF, "UNSATISFIABLE"),
        ("cnf", "p cnf 9 2\n1 -7 0\n7 0\n", "SATISFIABLE"),
        ("cnf", "p cnf 0 0\n", "SATISFIABLE"),
        ("cnf", "p cnf 1 1\n0\n", "UNSATISFIABLE"),
    ] {
        assert_eq!(certify(extension, text).0.check().as_deref(), Ok(verdict), "{text}");
    }
}

#[test]
#[ignore = "needs the checker: make test-proofs"]
fn a_wrong_bound_is_rejected() {
    let (files, _) = certify("wcnf", WCNF);
    let proof = fs::read_to_string(&files.proof).unwrap();
    let (steps, conclusion) = proof.split_once("conclusion BOUNDS 16 : ").unwrap();
    let (hint, model) = conclusion.split_once(" 16 :").unwrap();
    for (lower, upper, is_right) in [(15, format!("16 :{model}"), true), (15, format!("15 :{model}"), false)] {
        fs::write(&files.proof, format!("{steps}conclusion BOUNDS {lower} : {hint} {upper}")).unwrap();
        assert_eq!(files.check().is_ok(), is_right, "{lower} {upper}");
    }
    for (lower, is_right) in [(16, true), (17, false)] {
        let end = format!("conclusion BOUNDS {lower} : {hint} INF;\nend pseudo-Boolean proof;\n");
        fs::write(&files.proof, format!("{steps}{end}")).unwrap();
        assert_eq!(files.check().is_ok(), is_right, "{lower}");
    }
    // The same proof, about a problem whose optimum is lower.
    fs::write(&files.proof, proof).unwrap();
    fs::write(&files.problem, WCNF.replace("h 1 2 0", "h 1 2 -1 0")).unwrap();
    assert!(files.check().is_err());
}

#[test]
#[ignore = "needs the checker: make test-proofs"]
fn what_the_checker_cannot_read_is_named_and_translated() {
    for (extension, text, cause) in [
        ("wcnf", "c old\np wcnf 2 3 9\n9 1 2 0\n2 -1 0\n3 -2 0\n", ":2: the checker cannot read this header"),
        (
            "wbo",
            "soft: 9 ;\n[2] +1 x1 +1 x2 = 0 ;\n+1 x1 +1 x2 >= 1 ;\n",
            ":1: the checker cannot read soft constraints",
        ),
        ("opb", "min: +2 x1 +3 x2 ;\n+1 x1 ~x2 +1 x2 >= 1 ;\n", ":2: the checker cannot read products"),
        (
            "opb",
            "min: +2 x1 +3 x2 ;\n+1 x1\n+1 x2 >= 1 ;\n",
            ":2: the checker cannot read a statement that does not end",
        ),
        ("opb", "min: +2 a +3 b ;\n+1 a +1 b >= 1 ;\n", ":1: the checker cannot read this name"),
        ("opb", "min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 > 0 ;\n", ":2: the checker cannot read a relation"),
    ] {
        let (files, mut solver) = (Files::new(extension), Solver::new());
        fs::write(&files.problem, text).unwrap();
        let error = Solver::check_proof_input(&files.problem).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        solver.load(&files.problem).unwrap();
        assert_eq!(solver.solve(), Status::Optimal);
        let translated = Files::new("opb");
        solver.write_proof(&translated.problem, &translated.proof).unwrap();
        assert_eq!(translated.check().as_deref(), Ok("BOUNDS 2 <= obj <= 2"), "{text}");
    }
}
