//! Help, the amount of output, and numbers in a file's own units.

use serde_json::json;

use crate::{assert_mistake, run};

const DECIMAL: &str = "h 1 2 0\n0.25 -1 0\n1.5 -2 0\n-2 2 0\n";

#[test]
fn help_fits_the_margin_and_has_examples() {
    for arguments in [&["--help"][..], &["help"], &["solve", "--help"]] {
        let help = run(arguments, "");
        assert!(help.code == 0 && help.out.contains("Examples:"), "{arguments:?}");
        assert!(help.out.lines().all(|line| line.chars().count() <= 120));
    }
    assert!(run(&["help", "check"], "").out.contains("<SOLUTION>"));
}

#[test]
fn solve_is_the_command_that_needs_no_name() {
    let arguments = ["solve", "--quiet", "examples/roster.wbo"];
    let (named, bare) = (run(&arguments, ""), run(&arguments[1..], ""));
    assert_eq!((named.code, &named.out), (30, &bare.out));
    assert_eq!((named.lines("o "), named.lines("c")), (vec!["5"], vec![]));
    assert_mistake(&["a.opb", "b.opb"], "", "unexpected 'b.opb': the program takes one file");
    assert_mistake(&["--quiet", "solve", "a.opb"], "", "must be its first word");
}

#[test]
fn the_log_is_in_comment_lines() {
    let outcome = run(&["--verbose", "examples/roster.wbo"], "");
    assert!(outcome.code == 30 && outcome.lines("c").len() > 3);
    assert!(outcome.out.lines().all(|line| matches!(line.split(' ').next(), Some("c" | "o" | "s" | "v"))));
    let outcome = run(&["--verbose", "--json", "examples/roster.wbo"], "");
    assert!(outcome.json()["cost"] == 5 && outcome.error.starts_with("c "));
}

#[test]
fn values_have_the_files_units_and_names() {
    assert_eq!(run(&[], DECIMAL).ending(), (30, "o -1.75\ns OPTIMUM FOUND\nv 10\n"));
    assert_eq!(run(&["--json"], DECIMAL).json()["violated"], json!([0, 2]));
    let program = "max\n 1.5 n + b\nst\n n + b <= 4\nbounds\n -2 <= n <= 3\ngeneral\n n\nbinary\n b\nend\n";
    assert_eq!(run(&[], program).ending(), (30, "o 5.5\ns OPTIMUM FOUND\nv n=3 b\n"));
    assert_eq!(run(&["--json"], program).json()["model"], json!({"n": 3, "b": true}));
    let parity = "p cnf 7 7\nx 1 2 3 4 5 6 7 0\n1 0\n2 0\n3 0\n4 0\n5 0\n6 0\n";
    assert_eq!(run(&[], parity).ending(), (10, "s SATISFIABLE\nv 1 2 3 4 5 6 7 0\n"));
    let rescaled = run(&[], "* Obj. scale : 0.5\n* Obj. offset : 4\nmin: -1 x1 ;\n");
    assert!(rescaled.ending().1.starts_with("o -1\nc in the original units") && rescaled.out.contains(": 1.5\n"));
}

#[test]
fn flags_settle_what_a_file_leaves_open() {
    let doubtful = run(&[], "1 2 0\n");
    assert!(doubtful.code == 30 && doubtful.error.contains("could be CNF, or WCNF"));
    for (format, code) in [("cnf", 10), ("wcnf", 30)] {
        let outcome = run(&["--format", format], "1 2 0\n");
        assert_eq!((outcome.code, outcome.error.as_str()), (code, ""));
    }
    assert_mistake(&[], "-1 2 0\n", "could be CNF, or WCNF");
    assert_mistake(&[], "p cnf 1 2\n1 0\n", "--ignore-counts");
    assert_eq!(run(&["--ignore-counts"], "p cnf 1 2\n1 0\n").code, 10);
}

#[test]
fn each_solve_of_icnf_has_its_answer() {
    let outcome = run(&[], "p inccnf\n1 2 0\na -1 -2 0\na -1 0\n-2 0\na -1 0\n");
    assert_eq!((outcome.code, outcome.lines("s ")), (20, vec!["UNSATISFIABLE", "SATISFIABLE", "UNSATISFIABLE"]));
}

#[cfg(unix)]
#[test]
fn a_target_and_a_gap_are_in_the_files_units() {
    // Some tenths of a clause each, where proving the optimum is out of reach.
    let problem = crate::stopping::endless_problem();
    let decimal = problem.replace("\n1 ", "\n0.1 ");
    let terms = |line: &str| line.split(' ').skip(1).take(3).map(|x| format!("x{x} ").replace("x-", "~x")).collect();
    let products: Vec<String> = problem.lines().skip(1).map(terms).collect();
    let maximum = format!("max: -0.1 {};", products.join("-0.1 "));
    for (input, flag, value, reason) in [
        (&decimal, "--target", "30.05", "stopped at the target"),
        (&maximum, "--target", "-30.05", "stopped at the target"),
        (&decimal, "--absolute-gap", "30", "stopped within the gap"),
        (&maximum, "--absolute-gap", "30", "stopped within the gap"),
    ] {
        let json = run(&["--json", flag, value], input).json();
        let (cost, bound) = (json["cost"].as_f64().unwrap(), json["bound"].as_f64().unwrap());
        let distance = if flag == "--target" { cost.abs() } else { (cost - bound).abs() };
        assert!(json["reason"] == reason && distance < 30.01, "{flag} {value}: {cost}, {bound}");
    }
    assert_eq!(run(&["--relative-gap", "1"], &decimal).lines("c stopped "), ["within the gap"]);
    assert_mistake(&["--target", "low"], DECIMAL, "'low': expected a number");
    assert_mistake(&["--absolute-gap", "-0.5"], DECIMAL, "not negative");
    assert_mistake(&["--target", "1", "--pareto"], DECIMAL, "a plain solve");
}
