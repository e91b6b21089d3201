//! `corelax convert`.

use crate::{assert_mistake, run};

#[test]
fn the_extension_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.wcnf", "a.OPB", "a.wbo.xz"] {
        let path = folder.path().join(name);
        let outcome = run(&["convert", "examples/roster.wbo", path.to_str().unwrap()], "");
        assert_eq!((outcome.ending(), outcome.error.as_str()), ((0, ""), ""));
        assert_eq!(run(&["--json", path.to_str().unwrap()], "").json()["cost"], 5);
    }
}

#[test]
fn the_offset_is_stated() {
    let outcome = run(&["convert", "-", "-", "--to", "wcnf"], "min: -5 x1 +2 x2 ; +1 x2 >= 1 ;");
    assert!(outcome.out.starts_with("c offset -5\n") && outcome.error.starts_with("offset -5: "));
    assert_eq!(run(&["--json"], &outcome.out).json()["cost"], 2);
}

#[test]
fn mistakes_give_a_message_and_no_output() {
    for (arguments, input, message) in [
        (&["convert", "-", "-"][..], "", "--to FORMAT"),
        (&["convert", "-", "-", "--to", "cnf"], "1 1 0", "CNF cannot state costs"),
        (&["convert", "-", "-", "--to", "opb"], "s 30 0", "a trace, not a problem"),
        (&["convert", "-", "-", "--to", "opb"], "h 1", "<stdin>:1: "),
    ] {
        assert_mistake(arguments, input, message);
    }
}
