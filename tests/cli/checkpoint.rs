//! `--checkpoint`.

use std::fs;

use crate::stopping::endless_problem;
use crate::{assert_mistake, run};

/// The first model meets this gap, and so stops the solve.
const STOP_EARLY: [&str; 2] = ["--absolute-gap", "1e9"];

#[test]
fn a_stop_saves_and_the_next_run_resumes() {
    let (folder, problem) = (tempfile::tempdir().unwrap(), endless_problem());
    let path = folder.path().join("state");
    let arguments = ["--checkpoint", path.to_str().unwrap(), STOP_EARLY[0], STOP_EARLY[1]];
    assert_eq!(run(&arguments[..2], "h 1 0\n").code, 30);
    assert!(!path.exists());
    for is_resumed in [false, true] {
        let outcome = run(&arguments, &problem);
        assert_eq!((outcome.code, outcome.out.contains("c resumed")), (10, is_resumed));
    }

    let saved = fs::read(&path).unwrap();
    assert_mistake(&arguments, &problem.replacen("\n1 ", "\n2 ", 1), "another problem");
    assert_eq!(fs::read(&path).unwrap(), saved);
    fs::write(&path, &saved[..saved.len() / 2]).unwrap();
    assert_mistake(&arguments, &problem, "state");
    assert_mistake(&["--checkpoint", folder.path().join("no/state").to_str().unwrap()], "h 1 0\n", "no such folder");
}

#[test]
fn every_kind_of_file_resumes_with_its_names_and_units() {
    let folder = tempfile::tempdir().unwrap();
    for (index, text) in [
        "h 1 2 0\n0.25 -1 0\n1.5 -2 0\n-2 2 1 0\n0 1 0\n-1 0\n",
        "p cnf 8 7\nx 1 2 3 4 5 6 7 0\n1 0\n2 0\n3 0\n4 0\n5 0\n5 7 8 <= 1\n",
        "max: +2 \"a b\" -1 x1 x2 +0 x4 +3 ;\n+1e30 x1 +1 \"a b\" x2 != 0 ;\nx2 <==> +1 x1 -1 x3 +0 x4 < 1 ;\n>= 0 ;\n",
        "soft: 9 ;\n[2] +1 a +1 b = 1 ;\n[3] +1 ~a >= 1 ;\n",
        "max\n 1.5 n + b\nst\n n + b <= 4\nbounds\n -2 <= n <= 3\ngeneral\n n\nbinary\n b\nend\n",
    ]
    .into_iter()
    .enumerate()
    {
        let path = folder.path().join(index.to_string());
        let mut solver = corelax::Solver::new();
        solver.load_input(corelax::Input::new(text.as_bytes(), "test")).unwrap();
        solver.save(&path).unwrap();
        let (fresh, resumed) = (run(&["-q"], text), run(&["-q", "--checkpoint", path.to_str().unwrap()], text));
        assert_eq!((resumed.code, resumed.out, resumed.error), (fresh.code, fresh.out, fresh.error));
    }
}
