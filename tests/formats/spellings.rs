//! What each format's spellings mean.

use corelax::{Format, Input, Solver};

use crate::{load, load_into, optimum, solve};

#[test]
fn wcnf_in_both_spellings() {
    for (text, expected) in [
        ("", Some(0)),
        ("c nothing else", Some(0)),
        ("h 0\n", None),
        ("4 0\n0 1 0\n", Some(4)),
        ("h 1 2 0\n3 -1 0\n5 -2 0", Some(3)),
        ("3 1 0 5 -1 0 c two clauses and a comment\n", Some(3)),
        ("h 1\nc inside a clause\n2\n0\n3 -1 0\n\t+5\t-2\t0\n", Some(3)),
        ("p wcnf 1 2 9\n9 1 0\n8 -1 0\n", Some(8)),
        ("p wcnf 1 2 9\n9 1 0\n10 -1 0\n", None),
        ("p wcnf 1 2\n9 1 0\n10 -1 0\n", Some(9)),
        ("p wcnf 1 1 9\nh 7 0\n2 -7 0\n", Some(2)),
        (&format!("p wcnf 1 2 1{0}\n1{0} 1 0\n2 -1 0\n", "0".repeat(60)), Some(2)),
        ("h 1 0\nh 2 0\n9223372036854775807 -1 0\n9223372036854775807 -2 0\n", Some(18446744073709551614)),
        ("h 1 2 0\n9007199254740993 -1 0\n9007199254740992 -2 0\n", Some(9007199254740992)),
        ("h -2147483647 0\n6 2147483647 0\n", Some(6)),
    ] {
        assert_eq!(optimum(text), expected, "{text}");
        assert_eq!(load(text).1.format(), Format::Wcnf, "{text}");
    }
}

#[test]
fn cnf_is_maxsat_only_on_request() {
    let text = "p cnf 1 3\n1 0\n-1 0\n-1 0\n%\n0\n".as_bytes();
    for (input, expected) in [
        (Input::new(text, "a.cnf"), None),
        (Input::new(text, "a.cnf").cnf_as_maxsat(), Some(1)),
        (Input::new(text, "A.WCNF.GZ"), Some(1)),
    ] {
        let mut solver = Solver::new();
        assert_eq!(load_into(&mut solver, input).unwrap().has_costs(), expected.is_some());
        assert_eq!(solve(&mut solver), expected);
    }
}

#[test]
fn every_relation() {
    for (relations, least, most) in [
        (&[">=", "=>", "≥"][..], 2, 3),
        (&["<=", "=<", "≤"], 0, 2),
        (&["=", "=="], 2, 2),
        (&[">"], 3, 3),
        (&["<"], 0, 1),
        (&["!=", "<>", "≠"], 0, 3),
    ] {
        for relation in relations {
            let text = |sense: &str| format!("{sense}: 1 x1 2 x2;1 x1 2 x2{relation}2;");
            assert_eq!((optimum(text("min")), optimum(text("max"))), (Some(least), Some(-most)), "{relation}");
        }
    }
    assert_eq!(optimum("min: 1 x1 2 x2 ; 1 x1 2 x2 != 0 ;"), Some(1));
}

#[test]
fn opb_and_wbo() {
    let huge = "7".repeat(300);
    for (text, expected) in [
        ("min: ;", Some(0)),
        (">= 1 ;", None),
        ("min: +2*v0 +3 * v1 ;\n+1*v0 +1*v1 >= +1;", Some(2)),
        ("MINIMIZE : 2x1+3x2;+x1+x2>=1;", Some(2)),
        ("min: - 2 x1 + 5 ; * a constant\n", Some(3)),
        ("min: \u{2212}2\u{a0}x1 ;", Some(-2)),
        ("min: +4 x1 +1 x2\n* inside a statement\n+1 x3 ;\n+1 x2\n+1 x3\n>= 2\n;;", Some(2)),
        ("+1 x1 >= 1 ;\nmin: +3 x1 ;", Some(3)),
        ("min: -3 x1 x2 +1 x1 +1 x2 +5 x1 ~x1 ;", Some(-1)),
        ("min: +1 x1 +1 x2 +1 x3 ; +2 x1*x2 +1 x3 ~x1 >= 2 ;", Some(2)),
        ("min: +1 x0 +2 x1 +4 x01 +8 x9999999999 ; +1 x0 +1 x1 +1 x01 +1 x9999999999 = 4 ;", Some(15)),
        ("min: +1 y[1,-2] +2 größe +4 _a.b ; +1 ~y[1,-2] +1 ~größe +1 ~_a.b <= 0 ;", Some(7)),
        (&format!("min: +1 x1 +5 x2 ; +{huge} x1 +1 x2 > {huge} ;"), Some(6)),
        ("min: +1 x1 ; -9223372036854775808 x1 <= -9223372036854775808 ;", Some(1)),
        ("min: +1 x1 ; +9223372036854775807 x1 > 9223372036854775807 ;", None),
        ("soft: ; [5] +1 x1 +1 x2 = 2 ; -1 x1 -1 x2 >= 0 ;", Some(5)),
        ("soft: 6 ; [ 5 ] >= 1 ;", Some(5)),
        ("soft: 5 ; [5] >= 1 ;", None),
        (&format!("soft: {huge} ; [5] >= 1 ;"), Some(5)),
        (&format!("soft: -{huge} ;"), None),
        ("[2] +1 x1 >= 1 ; min: +3 x1 ;", Some(2)),
    ] {
        assert_eq!(optimum(text), expected, "{text}");
    }
}

#[test]
fn content_tells_the_format() {
    for (text, format, has_costs) in [
        ("1 x1 >= 1 ;", Format::Opb, false),
        ("* only a comment", Format::Opb, false),
        ("min: ;", Format::Opb, true),
        ("soft: ;", Format::Wbo, true),
        ("1 1 0", Format::Wcnf, true),
        ("p cnf 0 0", Format::Cnf, false),
    ] {
        let loaded = load_into(&mut Solver::new(), Input::new(text.as_bytes(), "misnamed.wbo.xz")).unwrap();
        assert_eq!((loaded.format(), loaded.has_costs()), (format, has_costs), "{text}");
    }
}

#[test]
fn counts_are_hints() {
    let (solver, loaded) = load("* #variable= 2000000000 #constraint= 3\n+1 x4 >= 1 ;\n");
    assert_eq!((solver.max_variable(), loaded.declared_variables()), (4, 2_000_000_000));
    assert_eq!(loaded.warnings(), ["test: the first line counts 3 constraints but there are 1"]);
    assert_eq!(optimum("p wcnf 2000000000 1 5\n5 1 0\n2 -1 0\n"), Some(2));
}
