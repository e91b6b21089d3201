//! Written files have the problem's optimum.

use std::fs;

use corelax::{Cost, Encoding, Error, Format, Solver};

use crate::random::{self, VARIABLES};
use crate::{literal, load, optimum, solve};

fn written(solver: &Solver, format: Format) -> (String, Cost) {
    let mut bytes = Vec::new();
    let offset = solver.write_to(&mut bytes, format).unwrap();
    (String::from_utf8(bytes).unwrap(), offset)
}

/// Every assignment of the problem's own variables must cost the same, which is more than an equal optimum.
fn assert_costs(text: &str, offset: Cost, problem: &random::Problem) {
    let (mut solver, _) = load(text);
    let used = load(&problem.text).0.max_variable() as i32;
    for (assignment, expected) in (0..1 << used).zip(&problem.costs) {
        (1..=used).for_each(|x| solver.assume(literal(if random::holds(assignment, x) { x } else { -x })));
        let cost = solve(&mut solver).map(|cost| cost + offset);
        assert_eq!(
            cost,
            *expected,
            "assignment {assignment:0w$b} of\n{}\nas\n{text}",
            problem.text,
            w = VARIABLES as _
        );
    }
}

/// The competitions' grammar: linear terms over plain variables, `>=` and `=` only, and positive weights.
fn assert_strict(text: &str) {
    for line in text.lines().filter(|line| !line.starts_with(['*', 'm', 's'])) {
        let words: Vec<&str> = line.split(' ').skip(usize::from(line.starts_with('['))).collect();
        let [terms @ .., ">=" | "=", _, ";"] = &words[..] else { panic!("{line}") };
        let is_term = |term: &[&str]| term[0].starts_with(['+', '-']) && term[1].starts_with('x');
        assert!(!terms.is_empty() && terms.chunks(2).all(is_term) && !line.starts_with("[0]"), "{line}");
    }
}

#[test]
fn random_problems_keep_every_cost() {
    for seed in 0..400 {
        let problem = random::problem(seed);
        assert_costs(&problem.text, 0, &problem);
        let (mut solver, _) = load(&problem.text);
        solver.set_option("encoding", &Encoding::ALL[seed as usize % Encoding::ALL.len()].to_string()).unwrap();
        for format in [Format::Wcnf, Format::Opb, Format::Wbo] {
            let (text, offset) = written(&solver, format);
            assert!(text.contains(&format!(" offset {offset}\n")));
            assert_costs(&text, offset, &problem);
            let loaded = load(&text).1;
            assert!(loaded.format() == format && !loaded.warnings().concat().contains("counts"), "{text}");
            if format != Format::Wcnf {
                assert_strict(&text);
            }
        }
    }
}

/// Section 2.3 of Manquinho, Marques-Silva and Planes, with `s1`, `s2` and `s3` as `x4`, `x5` and `x6`.
#[test]
fn the_papers_maxsat_instance_as_pbo() {
    let (solver, _) = load("h 1 2 -3 0\nh -2 3 0\nh -1 3 0\n6 -3 0\n3 1 2 0\n2 1 3 0\n");
    let expected = "\
        * #variable= 6 #constraint= 6 #equal= 0 intsize= 4\n\
        * offset 0\n\
        min: +6 x4 +3 x5 +2 x6 ;\n\
        +1 x1 +1 x2 -1 x3 >= 0 ;\n\
        -1 x2 +1 x3 >= 0 ;\n\
        -1 x1 +1 x3 >= 0 ;\n\
        +1 x4 -1 x3 >= 0 ;\n\
        +1 x5 +1 x1 +1 x2 >= 1 ;\n\
        +1 x6 +1 x1 +1 x3 >= 1 ;\n";
    assert_eq!(written(&solver, Format::Opb), (expected.into(), 0));
    assert_eq!(optimum(expected), Some(5));
}

#[test]
fn the_papers_pbo_instance_as_maxsat() {
    let (solver, _) = load("min: 4 x1 2 x2 1 x3 ; 2 x1 3 x2 5 x3 >= 5 ; 1 ~x1 1 ~x2 >= 1 ; 1 x1 1 x2 1 x3 >= 2 ;");
    let (text, offset) = written(&solver, Format::Wcnf);
    let softs: Vec<&str> = text.lines().filter(|line| !line.starts_with(['c', 'h'])).collect();
    assert_eq!(softs, ["4 -1 0", "2 -2 0", "1 -3 0"]);
    assert!(text.contains("h -1 -2 0\n"));
    assert_eq!((optimum(text), offset), (Some(3), 0));
}

#[test]
fn wcnf_weights_stay_within_the_standard() {
    let (text, _) = written(&load("h 1 0\n18446744073709551614 -1 0\n").0, Format::Wcnf);
    assert_eq!(text.matches("\n9223372036854775807 -1 0").count(), 2);
    assert_eq!(optimum(text), Some(18446744073709551614));

    let (solver, _) = load("h 1 0\n18446744073709551615 -1 0\n");
    assert!(matches!(solver.write_to(Vec::new(), Format::Wcnf), Err(Error::Unsupported(_))));
    assert_eq!(optimum(written(&solver, Format::Wbo).0), Some(18446744073709551615));
}

#[test]
fn extreme_cost_limits() {
    for (limit, expected) in [(Cost::MIN, None), (-5, None), (-4, Some(-5)), (Cost::MAX, Some(-5))] {
        let (mut solver, _) = load("min: -5 x1 ;");
        solver.set_cost_limit(Some(limit));
        for format in [Format::Wcnf, Format::Opb, Format::Wbo] {
            let (text, offset) = written(&solver, format);
            assert_eq!(optimum(&text).map(|cost| cost + offset), expected, "{text}");
        }
    }
}

#[test]
fn cnf_holds_constraints_but_no_costs() {
    for (bound, expected) in [(5, Some(0)), (4, None)] {
        let (text, _) = written(&load(format!("+2 x1 +3 x2 +7 x3 = {bound} ;")).0, Format::Cnf);
        assert_eq!((optimum(&text), load(&text).1.format()), (expected, Format::Cnf));
    }
    assert!(matches!(load("1 1 0").0.write_to(Vec::new(), Format::Cnf), Err(Error::Unsupported(_))));
}

#[test]
fn running_out_of_variables_is_refused() {
    let (solver, _) = load("[1] +2 x1 +3 x2 +4 x3 +5 x2147483647 != 7 ;");
    for format in [Format::Wcnf, Format::Opb, Format::Wbo] {
        assert!(solver.write_to(Vec::new(), format).unwrap_err().to_string().contains("new variables"));
    }
}

#[test]
fn files_are_compressed_by_name_and_replaced_only_on_success() {
    let folder = tempfile::tempdir().unwrap();
    let (solver, _) = load("max: +2 thé ;");
    for (name, start) in [("a.wbo", &b"* #"[..]), ("a.gz", b"\x1f\x8b"), ("a.xz", b"\xfd7z"), ("a.bz2", b"BZh")] {
        let path = folder.path().join(name);
        assert_eq!(solver.write(&path, Format::Wbo).unwrap(), -2);
        assert!(solver.write(&path, Format::Cnf).is_err());
        let bytes = fs::read(&path).unwrap();
        assert!(bytes.starts_with(start));
        assert_eq!(optimum(bytes), Some(0));
    }
    let text = fs::read_to_string(folder.path().join("a.wbo")).unwrap();
    assert!(text.contains("\n* negated\n") && text.contains("\n* name x1 thé\n"));
    assert!(matches!(solver.write(folder.path().join("absent/a.wbo"), Format::Wbo), Err(Error::Io { .. })));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
}
