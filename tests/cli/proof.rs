//! `--proof`. The test that needs the checker runs with `make test-proofs`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::stopping::endless_problem;
use crate::{assert_mistake, run};

const COVER: &str = "min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n";

fn path_in(folder: &Path, name: &str) -> String {
    folder.join(name).to_str().unwrap().into()
}

fn written(folder: &Path, name: &str, text: &str) -> String {
    fs::write(folder.join(name), text).unwrap();
    path_in(folder, name)
}

fn verified(problem: &str, proof: &str) -> String {
    let checker = std::env::var_os("VERIPB").expect("make test-proofs names the checker");
    let output = String::from_utf8(Command::new(checker).args([problem, proof]).output().unwrap().stdout).unwrap();
    output.lines().find_map(|line| line.strip_prefix("s VERIFIED ")).unwrap_or(&output).into()
}

#[test]
#[ignore = "needs the checker"]
fn the_checker_accepts_what_the_program_claims() {
    let folder = tempfile::tempdir().unwrap();
    let (proof, problem) = (path_in(folder.path(), "proof.pbp"), path_in(folder.path(), "problem.opb"));
    for (name, text, code, conclusion) in [
        ("a.opb", COVER, 30, "BOUNDS 2 <= obj <= 2"),
        ("a.wcnf", "h 1 2 0\n3 -1 0\n5 -2 0\n", 30, "BOUNDS 3 <= obj <= 3"),
        ("a.cnf", "p cnf 1 2\n1 0\n-1 0\n", 20, "UNSATISFIABLE"),
        ("b.cnf", "p cnf 2 1\n1 2 0\n", 10, "SATISFIABLE"),
    ] {
        let file = written(folder.path(), name, text);
        assert_eq!((run(&["--proof", &proof, &file], "").code, &*verified(&file, &proof)), (code, conclusion));
    }
    let arguments = ["--json", "--proof", &proof, "--proof-problem", &problem];
    assert_eq!(run(&[&arguments[..], &["examples/roster.wbo"]].concat(), "").code, 30);
    assert_eq!(verified(&problem, &proof), "BOUNDS 5 <= obj <= 5");
    let json = run(&[&arguments[..], &["--absolute-gap", "1e9"]].concat(), &endless_problem()).json();
    assert_eq!(verified(&problem, &proof), format!("BOUNDS {} <= obj <= {}", json["bound"], json["cost"]));
}

#[test]
fn input_that_the_checker_cannot_read_needs_a_second_flag() {
    let folder = tempfile::tempdir().unwrap();
    let proof = path_in(folder.path(), "proof.pbp");
    assert_mistake(&["--proof", &proof], COVER, "--proof-problem OUT is needed");
    for (name, text) in [
        ("a.wbo", "soft: ;\n[1] +1 x1 >= 1 ;\n"),
        ("product.opb", "+1 x1 x2 >= 1 ;\n"),
        ("header.wcnf", "p wcnf 1 1 2\n1 1 0\n"),
        ("soft.wcnf", "p cnf 1 1\n1 0\n"),
        ("headless.cnf", "1 2 0\n"),
        ("parity.cnf", "p cnf 2 1\nx1 2 0\n"),
        ("a.lp", "min\n b\nbinary\n b\nend\n"),
    ] {
        assert_mistake(&["--proof", &proof, &written(folder.path(), name, text)], "", "--proof-problem OUT is needed");
    }
    assert!(!Path::new(&proof).exists());
}

#[test]
fn nothing_is_lost_when_a_proof_cannot_be_written() {
    let folder = tempfile::tempdir().unwrap();
    let file = written(folder.path(), "a.opb", COVER);
    assert_mistake(&["--proof", &file, &file], "", "overwrite the input");
    assert_mistake(&["--proof", &path_in(folder.path(), "p"), "--proof-problem", &file, &file], "", "overwrite");
    assert_mistake(&["--proof", &path_in(folder.path(), "no/p"), &file], "", "no such folder");
    assert_eq!(fs::read_to_string(&file).unwrap(), COVER);
    let outcome = run(&["--proof", folder.path().to_str().unwrap(), &file], "");
    assert!(outcome.code == 1 && !outcome.error.is_empty() && outcome.lines("v ") == ["x1 -x2"]);
}
