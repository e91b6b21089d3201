//! `corelax check`.

use crate::{assert_mistake, run};

const ROSTER: &str = "examples/roster.wbo";

#[test]
fn the_programs_own_output_is_valid() {
    assert_eq!(run(&["check", ROSTER, "-"], &run(&[ROSTER], "").out).ending(), (0, "o 5\ns VALID\n"));
}

#[test]
fn a_fault_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.wcnf");
    std::fs::write(&path, "c two hard clauses\n0.5 -1 0\nh 1 2 0\nh -2 0\n").unwrap();
    for (solution, code, output) in [
        ("v 10\n", 0, "o 0.5\ns VALID\n"),
        ("v 1 2 0\n", 2, "c constraint 3 on line 4 is violated: h -2 0\ns INVALID\n"),
        ("o 0\nv 10\n", 2, "c the model does not have the cost that its 'o' line claims: 0\no 0.5\ns INVALID\n"),
    ] {
        let outcome = run(&["check", path.to_str().unwrap(), "-"], solution);
        assert_eq!((outcome.code, outcome.out.as_str()), (code, output));
    }
    assert_mistake(&["check", ROSTER, "-"], "s UNSATISFIABLE\n", "no 'v' line");
    assert_mistake(&["check", "-", "-"], "", "both be standard input");
}
