//! Output and exit codes.

use corelax::Options;
use serde_json::json;

use crate::{assert_mistake, run};

#[test]
fn competition_output() {
    for (input, code, output) in [
        ("h 1 2 0\n3 -1 0\n5 -2 0\n", 30, "o 3\ns OPTIMUM FOUND\nv 10\n"),
        ("p wcnf 4 1 9\n9 2 0\n", 30, "o 0\ns OPTIMUM FOUND\nv 0100\n"),
        ("h 0\n", 20, "s UNSATISFIABLE\n"),
        ("p cnf 3 2\n-1 0\n1 3 0\n", 10, "s SATISFIABLE\nv -1 -2 3 0\n"),
        ("+1 x2 -1 x1 >= 1 ;", 10, "s SATISFIABLE\nv -x1 x2\n"),
        ("max: +2 x1 -3 x2 ;", 30, "o 2\ns OPTIMUM FOUND\nv x1 -x2\n"),
        ("min: +2*v0 -3*v1 +1 x5 ;", 30, "o -3\ns OPTIMUM FOUND\nv -x5 -v0 v1\n"),
        ("soft: 2 ; [2] >= 1 ;", 20, "s UNSATISFIABLE\n"),
    ] {
        let outcome = run(&[], input);
        assert_eq!((outcome.ending(), outcome.error.as_str()), ((code, output), ""), "{input}");
    }
    assert_eq!(run(&["--maxsat", "-"], "p cnf 1 3\n1 0\n-1 0\n-1 0\n").ending(), (30, "o 1\ns OPTIMUM FOUND\nv 0\n"));
}

#[test]
fn an_empty_file_has_optimum_0_and_a_warning() {
    let outcome = run(&[], "");
    assert_eq!(outcome.ending(), (30, "o 0\ns OPTIMUM FOUND\nv \n"));
    assert!(outcome.error.starts_with("warning: <stdin>: "));
}

#[test]
fn huge_variable_numbers_give_short_output() {
    for (input, values) in [
        ("h 2000000000 0\nh -3 0\n", "v -3 2000000000\n"),
        ("p wcnf 2000000000 1 9\n9 2 0\n", "v 01\n"),
        ("p cnf 2000000000 1\n2000000000 0\n", "v 2000000000 0\n"),
        ("* #variable= 2000000000\n+1 x2000000000 >= 1 ;", "v x2000000000\n"),
    ] {
        assert!(run(&[], input).out.ends_with(values), "{input}");
    }
}

#[test]
fn the_example_roster() {
    let json = run(&["--json", "examples/roster.wbo"], "").json();
    assert_eq!((&json["cost"], &json["violated"]), (&json!(5), &json!([1, 4])));
    assert_eq!(json["model"]["ben_sat_night"], true);
}

#[test]
fn json_is_valid_for_any_name_and_exact_for_any_cost() {
    let outcome = run(&["--json", "--stats"], r#"min: -100000000000000000000000001 a"\n +1 größe ;"#);
    assert_eq!((outcome.code, &outcome.json()["status"]), (30, &json!("OPTIMUM FOUND")));
    assert_eq!(outcome.json()["model"], json!({r#"a"\n"#: true, "größe": false}));
    assert_eq!(outcome.json()["statistics"]["solves"], 1);
    assert!(outcome.out.contains(r#""cost":-100000000000000000000000001,"#));
}

#[test]
fn costs_beyond_127_bits_are_unsupported() {
    let input = format!("h 1 0\n1{} 1 0\n", "0".repeat(40));
    let reason = "<stdin>:2: weights and objective coefficients sum to more than 127 bits";
    assert_eq!(run(&[], &input).ending(), (0, &*format!("c {reason}\ns UNSUPPORTED\n")));
    assert_eq!(run(&["--json"], &input).json()["reason"], reason);
}

#[test]
fn mistakes_give_a_message_and_no_answer() {
    for (arguments, input, message) in [
        (&[][..], "h 1 0\nh 2", "<stdin>:2: expected a literal"),
        (&["absent.wcnf"], "", "absent.wcnf: "),
        (&["tests"], "", "tests: "),
        (&["--colour"], "", "--colour"),
        (&["--algorithm", "best"], "", "expected one of auto, oll"),
        (&["--threads", "0"], "", "from 1 to 64"),
        (&["--time-limit", "soon"], "", "a number of seconds"),
        (&["--option", "colour=red"], "", "no option named 'colour'"),
        (&[], "w 1 2\na 1\ns 30 1\n", "<stdin>:3: the trace expects the optimum 1"),
    ] {
        assert_mistake(arguments, input, message);
    }
}

#[test]
fn every_option_is_a_flag() {
    let help = run(&["--help"], "");
    assert_eq!(help.code, 0);
    for option in Options::ALL {
        let flag = format!("--{}", option.name);
        assert!(help.out.contains(&flag));
        assert_eq!(run(&[&flag, &Options::default().get(option.name).unwrap()], "1 0").code, 30);
    }
    let outcome = run(&["--threads", "2", "--option", "seed=3", "--stats", "examples/roster.wbo"], "");
    assert!(outcome.ending().1.starts_with("o 5\nc solves 1\n"));
}

#[test]
fn a_trace_answers_as_its_last_solve() {
    let outcome = run(&["tests/data/version-1.trace"], "");
    assert!(outcome.out.starts_with("o -2\nc solves 5\nc unconfirmed 0\nc seconds "));
    assert!(outcome.code == 30 && outcome.out.ends_with("s OPTIMUM FOUND\n"));
    assert_eq!(run(&[], "s 30 0\nh 0\ns 20 0\n").code, 20);
    let json = run(&["--json"], "option time-limit=0\nh 1 0\ns 30 0\noption time-limit=none\ns 30 0\n").json();
    assert_eq!((&json["status"], &json["unconfirmed"]), (&json!("UNKNOWN"), &json!(1)));
}
