//! What other tools write: the relatives of DIMACS, decimals, and the spellings of OPB beyond its grammar.

use corelax::{Input, InputFormat, Solver, Status};
use fastrand::Rng;

use crate::random::holds;
use crate::{answer_of, assert_answers, literal, load, solve};

#[test]
fn decimal_and_negative_weights() {
    assert_answers(&[
        ("0.1 1 0\n0.2 2 0\nh -1 0\nh -2 0\n", "0.3"),
        ("3 1 0\n0 2 0\n1e-07 1 0\n2.5e+3 1 0\nh -1 0\n", "2503.0000001"),
        ("0.30000000000000004 1 0\n9007199254740993 1 0\nh -1 0\n", "9007199254740993.30000000000000004"),
        ("p wcnf 1 3 4.25\n4.25 -1 0\n4.2 1 0\n.5 1 0\n", "4.7"),
        ("-3 1 2 0\n2 1 0\nh 3 0\n", "-1"),
        ("-3 1 2 0\n4 1 0\n-0.5 0\n-1 3 -3 0\n", "-0.5"),
        ("soft: 1.51 ; [1.5] >= 1 ;", "1.5"),
        ("soft: 1.5 ; [1.5] >= 1 ;", "UNSAT"),
        ("soft: 1.01 ; [1] >= 1 ;", "1"),
        ("[-2] +1 x1 +1 x2 = 1 ; [0.5] +1 x1 >= 1 ; min: +0.25 x2 ;", "-1.75"),
        ("max: +8.5 x1 +7.25 x2 -0.125 ; +0.1 x1 +0.2 x2 < 0.3 ;", "8.375"),
        ("min: +1 x1 +2 x2 ; +0.1 x1 +0.2 x2 = 0.3 ;", "3"),
        ("1e-3 x1 >= 1e-4 ; min: 2e1 x1 ;", "20"),
    ]);
}

#[test]
fn relatives_of_dimacs() {
    assert_answers(&[
        ("p cnf\n1 0\n-1 0\n", "UNSAT"),
        ("c PySAT\np cnf+ 3 3\n1 0\n2 0\n1 2 3 <= 2\n", "SAT"),
        ("p cnf+ 3 3\n1 2 3 <= 0\n1 2 0\n-1 2 >= 1\n", "UNSAT"),
        ("p cnf+ 2 2\nw 3*1 2*-2 <= 2\n1 0\n", "UNSAT"),
        ("p wcnf+ 3 4 9\n1 1 0\n2 2 0\n4 3 0\n9 1 2 3 <= 1\n", "3"),
        ("1 1 0\n2 2 0\n4 3 0\nh w 1*1 1*2 2*3 <= 3\n", "1"),
        ("h 1 2 3 >= 2\n1 -1 0\n5 -2 -3 >= 2\n", "5"),
        ("p knf 3 2\nk 2 1 2 3 0\nk 2 -1 -2 -3 0\n", "UNSAT"),
        ("p wknf 3 2 9\n9 k 2 1 2 3 0\n4 k 2 -1 -2 -3 0\n", "4"),
        ("p gcnf 1 2 1\n{0} 1 0\n{1} -1 0\n", "UNSAT"),
        ("p cnf 2 3\nx1 2 0\nx -1 2 0\n1 0\n", "UNSAT"),
        ("x1 2 0\n1 0\n", "SAT"),
        ("1 0\n2 0\nx1 2 0\n", "UNSAT"),
        ("1 0\nk 2 -1 2 0\n", "UNSAT"),
        ("1 0\n2 0\n1 2 <= 1\n", "UNSAT"),
    ]);
}

#[test]
fn an_xor_clause_has_exactly_its_models() {
    let rng = &mut Rng::with_seed(1);
    for length in 0..=14 {
        let literals: Vec<i32> = (0..length).map(|_| rng.i32(1..=7) * if rng.bool() { 1 } else { -1 }).collect();
        let (mut solver, _) =
            load(format!("p cnf 7 1\nx{} 0\n", literals.iter().map(|x| format!(" {x}")).collect::<String>()));
        for assignment in 0..1 << 7 {
            (1..=7).for_each(|x| solver.assume(literal(if holds(assignment, x) { x } else { -x })));
            let is_odd = literals.iter().filter(|&&x| holds(assignment, x)).count() % 2 == 1;
            assert_eq!(solve(&mut solver).is_some(), is_odd, "{literals:?} {assignment:b}");
        }
    }
}

#[test]
fn without_a_header_the_content_decides_and_then_the_name() {
    let read = |text: &str, name| Solver::new().load_input(Input::new(text.as_bytes(), name));
    for (text, name, format, is_warned) in [
        ("1 -2 0\n3 4 0\n", "a.cnf", InputFormat::Cnf, false),
        ("-1 0\n0\n", "A.DIMACS.GZ", InputFormat::Cnf, false),
        ("1 -2 0\n3 4 0\n", "a.wcnf", InputFormat::Wcnf, false),
        ("-1 -2 0\n", "a.wcnf", InputFormat::Wcnf, false),
        ("1 -2 0\n3 4 0\n", "<stdin>", InputFormat::Wcnf, true),
        ("1 -2 0\nh 4 0\n", "a.cnf", InputFormat::Wcnf, false),
        ("0.5 -2 0\nh 4 0\n", "a.dimacs", InputFormat::Wcnf, false),
        ("-1 -2 0\n0.5 4 0\n", "<stdin>", InputFormat::Wcnf, false),
        ("1 -2 0\n4000000000 4 0\n", "<stdin>", InputFormat::Wcnf, false),
    ] {
        let loaded = read(text, name).unwrap();
        assert_eq!((loaded.input_format(), loaded.warnings().len()), (format, is_warned.into()), "{name}: {text}");
    }
    let both = "could be CNF, or WCNF whose lines start with weights";
    assert!(read("1 -2 0\n", "a").unwrap().warnings()[0].contains(both));
    for text in ["1 0\n-1 2 0\n", "1 0\n0\n"] {
        assert!(read(text, "a").unwrap_err().to_string().contains(both));
    }
    assert!(read("1 0\n0.5 2 0\n", "a.cnf").unwrap_err().to_string().starts_with("a.cnf:2: "));

    let input = |text: &'static str, name| Input::new(text.as_bytes(), name);
    assert_eq!(answer_of(input("1 0\n-1 0\n", "a.wcnf").with_format(InputFormat::Cnf)), "UNSAT");
    assert_eq!(answer_of(input("3 0\n-1 0\n", "a.cnf").with_format(InputFormat::Wcnf)), "2");
    assert_eq!(answer_of(input("1 0\n-1 0\n", "a.cnf").cnf_as_maxsat()), "1");
    assert!(input("p wcnf 1 1\n1 1 0\n", "a").with_format(InputFormat::Cnf).read().is_err());
}

#[test]
fn a_header_count_can_be_overridden() {
    for text in ["p cnf 1 3\n1 0\n", "* #constraint= 3\n+1 x1 >= 1\n"] {
        assert!(crate::refusal(text).contains("--ignore-counts"));
        let loaded = Solver::new().load_input(Input::new(text.as_bytes(), "test").ignore_counts()).unwrap();
        assert!(loaded.warnings()[0].contains("promises 3"));
    }
    assert!(Input::new("p cnf 1 3\n1".as_bytes(), "test").ignore_counts().read().is_err());
}

#[test]
fn an_icnf_file_is_solved_step_by_step() {
    use Status::{Optimal, Unsatisfiable};
    for text in [
        "p inccnf\n1 2 0\na -1 0\na -1 -2 0\n-2 0\na -1 0\na 0\n-1 0\n",
        "p icnf\ni 1 2 0\nq -1 0\ns SATISFIABLE\nm -1 2 0\nq -1 -2 0\ni -2 0\nq -1 0\nq 0\ni -1 0\n",
        "1 2 0\na -1 0\na -1 -2 0\n-2 0\na -1 0\na 0\n-1 0\n",
    ] {
        let (mut solver, mut answers) = (Solver::new(), Vec::new());
        let mut loaded = solver.load_input(Input::new(text.as_bytes(), "test").stepwise()).unwrap();
        while solver.advance(&mut loaded).unwrap() {
            answers.push(solver.solve());
        }
        assert_eq!((loaded.solve_count(), answers), (4, vec![Optimal, Unsatisfiable, Unsatisfiable, Optimal]));
        assert_eq!((solver.solve(), solver.advance(&mut loaded).unwrap()), (Unsatisfiable, false));
        let (mut solver, loaded) = load(text);
        assert_eq!((solve(&mut solver), loaded.warnings().len()), (None, 1));
    }
}

#[test]
fn spellings_of_opb() {
    assert_answers(&[
        ("preserved: x1 x2 ;\n@o min: +2 x1 +3 x2 ;\n@a @b-1 +1 x1 +1 x2 >= 1 ;\n", "2"),
        ("soft: ;\n@a [2] +1 x1 >= 1 ;\n[3] @b +1 ~x1 >= 1 ;\n", "2"),
        ("min: +2 \"a+b;\" +3 \"c>=1\" +4 x1 ;\n+1 ~\"a+b;\" +1 ~\"c>=1\" +1 ~\"x1\" <= 0 ;\n", "9"),
        ("x1 + x2 >= 1 ;\nmin: x1 + 2 x2 ;\n", "1"),
        ("~x1 - x2 >= 1 ;\nmax: x1 + x2 ;\n", "0"),
        ("min: +2 x1 +3 x2\n* no semicolons\n\nx1 + x2 >= 2\n+1 x1 >= 0", "5"),
        ("min: +2 x1\n+3 x2 ;\nx1 + x2 >= 2\n", "5"),
        ("x1 + x2 >= 2\nmin: +2 x1 +3 x2\n", "5"),
        ("preserved: x1\nmin: +2 y[a:b]\n@l y[a:b] >= 1\n", "2"),
        ("soft: 9\n[2] +1 x1 >= 1\n[3] +1 ~x1 >= 1\n", "2"),
        ("soft:\n[2] >= 1\n", "2"),
    ]);
    for name in ["a", "c1", "h", "k", "p", "s", "w", "x", "min", "minimum", "name", "push", "soft", "objective"] {
        for rest in ["+ y >= 2 ;", "-1 y >= 1 ;", ">= 1 ;"] {
            assert_eq!(crate::optimum(format!("{name} {rest}\nmin: +3 {name} ;")), Some(3), "{name} {rest}");
        }
    }
}

#[test]
fn arrows_mean_implications() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..300 {
        let terms: Vec<(i32, i32)> = (0..rng.usize(..4)).map(|_| (rng.i32(-3..=3), rng.i32(1..=4))).collect();
        let (bound, relation) = (rng.i32(-3..=3), rng.choice([">=", "<=", "=", "!=", "<", ">"]).unwrap());
        let (guard, arrow) = rng.choice([("x1 ~x2", "==>"), ("~x2", "==>"), ("~x2", "<=="), ("~x2", "<==>")]).unwrap();
        let sum: String = terms.iter().map(|term| format!("{:+} x{} ", term.0, term.1)).collect();
        let text = format!("{guard} {arrow} {sum}{relation} {bound} ;");
        let (mut solver, _) = load(&text);
        for assignment in 0..16 {
            let value: i32 = terms.iter().filter(|term| holds(assignment, term.1)).map(|term| term.0).sum();
            let symbol = ["<", "=", ">"][(value.cmp(&bound) as i8 + 1) as usize];
            let is_met = if relation == "!=" { symbol != "=" } else { relation.contains(symbol) };
            let is_on = holds(assignment, -2) && (guard == "~x2" || holds(assignment, 1));
            let expected = (arrow == "<==" || !is_on || is_met) && (arrow == "==>" || is_on || !is_met);
            (1..=4).for_each(|x| solver.assume(literal(if holds(assignment, x) { x } else { -x })));
            assert_eq!(solve(&mut solver).is_some(), expected, "{text} at {assignment:04b}");
        }
    }
}

#[test]
fn look_alikes_are_read_as_what_they_look_like() {
    for tilde in ["\u{2dc}", "\u{ff5e}", "\u{223c}", "\u{301c}", "\u{303}"] {
        assert_eq!(crate::optimum(format!("min: -1 x1 ; +1 {tilde}x1 >= 1 ;")), Some(0), "{tilde}");
    }
    for minus in ["\u{2212}", "\u{2013}", "\u{2010}", "\u{ff0d}"] {
        assert_eq!(crate::optimum(format!("min: +1 x1{minus}2 x2 ;")), Some(-2), "{minus}");
        assert_eq!(crate::optimum(format!("h {minus}1 0\n3 1 0\n")), Some(3), "{minus}");
    }
    assert_answers(&[
        ("\n\u{2217} a comment\nmin\u{ff1a} \u{ff0b}\u{ff12} a1 \u{37e} 1 a\u{200b}₁ ⩾ 1 ;", "2"),
        ("min: 2 “a-b” ; \"a-b\" ⇒ ≥ 1 ; “a-b” ≠ 0 ;", "UNSAT"),
    ]);
    assert_eq!(crate::optimum("min: 2 profit 3 x1 4 x2 ; pro\u{fb01}t + 𝑥1 + \u{445}2 >= 3 ;"), Some(9));
    assert!(load("+1 \"n≥3\" ≥ 1 ;").0.variable("n≥3").is_some());
}

#[test]
fn a_top_that_negative_weights_have_lowered() {
    assert_answers(&[
        ("p wcnf 2 4 3\n5 1 0\n-3 2 0\n3 -1 0\n3 1 -2 0\n", "2"),
        ("p wcnf 2 4 -9.5\n-0.5 1 0\n-10 2 0\n-9.5 1 2 0\n-9.5 -2 0\n", "-10"),
        // No such sum, so the format's own rule holds.
        ("p wcnf 2 3 4\n5 1 0\n-3 2 0\n4 -1 0\n", "UNSAT"),
    ]);
    crate::assert_refusals(&[("p wcnf 2 3 -1\n-1 1 0\n-0.5 2 0\n-0.5 -2 0\n", 4, "start hard clauses with 'h'")]);
    let text = "p wcnf+ 2 6 2\n-7 1 0\n2 -2 0\n4 1 2 >= 2\n-1 2 0\n5 2 0\n2 1 2 <= 0\n";
    let instance = Input::new(text.as_bytes(), "test").keep_statements().read_instance().unwrap();
    assert_eq!(instance.soft_statements().map(|soft| soft.position()).collect::<Vec<_>>(), [1, 3, 4, 5]);
    let fault = instance.check(Input::new(&b"v 10"[..], "answer")).unwrap().fault.unwrap();
    assert!(fault.to_string().starts_with("constraint 6 "));
    let (mut solver, loaded) = load(text);
    let weights: Vec<_> = loaded.soft_ids().map(|id| solver.weight(id).unwrap()).collect();
    assert_eq!((weights, solve(&mut solver)), (vec![7, 4, 1, 5], Some(1)));
    assert_eq!(loaded.negated_softs().iter().map(|id| id.get()).collect::<Vec<_>>(), [0, 2]);
}

#[test]
fn odd_spellings_of_the_first_release_still_read() {
    assert_answers(&[("+1\nx1\n>=\n2\n;", "UNSAT"), ("7\n* a comment\nx1 >= 1 ;", "SAT"), ("7\n1 0\n2\n-1 0\n", "2")]);
    assert_eq!(crate::optimum("min: +2 pipe3\" +3 x1 ;\n+1 pipe3\" +1 x1 >= 1 ;\n"), Some(2));
}
