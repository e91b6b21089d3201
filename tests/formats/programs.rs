//! Integer programs in LP and MPS files.

use std::fmt::Write;

use corelax::Input;
use fastrand::Rng;

use crate::{answer_of, assert_answers, assert_refusals, load, refusal, solve};

const LP: &str = "\\ A comment
Maximize
 value: 3 a + 2b - 0.5 n[1,-2]
   + 7
Subject To
 room: a + b + n[1,-2] >= -1
 -2 <= a - b <= 0
Bounds
 -3 <= n[1,-2] <= 7.5
Binaries
 a b
Generals
 n[1,-2]
End
";

const MPS: &str = "* A comment
NAME          a plan
OBJSENSE
    MAX
ROWS
 N  value
 G  room
 E  gap
 N  unused
COLUMNS
    M1  'MARKER'  'INTORG'
    a  value  3  room  1
    a  gap  1  unused  9
    b  value  2.0e0  room  1
    b  gap  -1
    n  value  -.5  room  1
    M2  'MARKER'  'INTEND'
RHS
    RHS  room  -1  value  -7
RANGES
    RNG  gap  -2
BOUNDS
 BV BND  a
 LO BND  n  -3
 UP BND  n  7.5
ENDATA
";

#[test]
fn values_come_under_their_names() {
    assert_answers(&[(LP, "13.5"), (MPS, "13.5"), (&MPS.replace("\n    ", "\n").replace("\n ", "\n"), "13.5")]);
    let (mut solver, loaded) = load(LP);
    solve(&mut solver);
    let model = solver.model().unwrap();
    let values: Vec<_> =
        loaded.columns().iter().map(|x| (x.name(), x.is_binary(), x.value(|bit| model.value(bit)))).collect();
    assert_eq!(values, [("a", true, 1), ("b", true, 1), ("n[1,-2]", false, -3)]);
    assert!(model.value(solver.variable("a").unwrap()) && solver.is_auxiliary(loaded.columns()[2].literals()[0]));
}

#[test]
fn spellings_of_lp() {
    assert_answers(&[
        ("max\n obj: +1 a +3\nst\n r0: +1 a <= +1\nbounds\n a <= 1\nbin\n a\ngen\nsemi\nend\n", "4"),
        ("\\* t *\\\nMinimize\nOBJ: __dummy\nSubject To\n_C1: x >= 1\nBounds\n __dummy = 0\nBinaries\nx\nEnd", "0"),
        ("Minimize\n x + 5 Constant\nSubject To\nBounds\n Constant = 1\n x >= -2\n 4 >= x\nGenerals\n x\nEnd\n", "3"),
        ("Minimize\n obj:\nSubject To\n c: 0 >= 1\nEnd\n", "UNSAT"),
        ("minimise x + y such that c1: x + y > 1 c2: x - y =< 0 binary x y end", "1"),
        ("min\n bin + 2 end + 4 e1\ns.t.\n bin + end + e1 >= 3\nbinary\n bin\n end\n e1\nend\n", "7"),
        ("Min\n -x\nst\n a row-1: 2 x <= 5\n 2: x >= -inf\nBounds\n x <= 9\nGeneral\n x\nSemi-Continuous\nEnd\n", "-2"),
        ("Max\n n + 3 b\nst\n on: b = 1 -> n <= 4\nBounds\n n <= 6\nBinary\n b\nGeneral\n n\nEnd\n", "7"),
        (
            "Min\n - 3 n + [ 2 n ^ 2 - 2 n * b ] / 2\nst\n - [ b * b ] >= -1\nBounds\n -4 <= n <= 4\nBin\n b\nGen\n n\nEnd\n",
            "-4",
        ),
        ("Max\n x + y\nst\nLazy Constraints\n x + y <= 1\nBounds\n y free\n x = 0\nBinary\n x y\nEnd\n", "1"),
        ("Min\n n\nst\nBounds\n 2.25 <= n <= 2.75\nGeneral\n n\nEnd\n", "UNSAT"),
        ("Max\n n\nst\nBounds\n n <= 99999999999999999999\nGeneral\n n\nEnd\n", "99999999999999999999"),
    ]);
}

#[test]
fn spellings_of_mps() {
    let file = |start: &str, end: &str| {
        format!(
            "{start}ROWS\n N o\n L r\nCOLUMNS\n M 'MARKER' 'INTORG'\n a o -1 r 1\n b o -2 r 1\n M 'MARKER' 'INTEND'\n{end}ENDATA\n"
        )
    };
    assert_answers(&[
        (&file("", ""), "0"),
        (&file("NAME\n", "RHS\n r 5 $ a comment\n"), "-3"),
        (&file("NAME t\n", "RHS\n S r 5\n T r 0\nBOUNDS\n UP a 9\n BV b\n"), "-6"),
        (&file("OBJSENSE MAXIMIZE\nNAME t\n", "RHS\n S r 2\nRANGES\n R r -1\n"), "-1"),
        (&file("*SENSE:Maximize\nNAME t\n", "RHS\n S r 2\nBOUNDS\n FX B a 1\n"), "-1"),
        (&file("NAME t\n", "BOUNDS\n LI B a -3\n UI B a -2\n BV B b 1.0\nINDICATORS\n IF r b 0\n"), "0"),
        (&file("NAME t\n", "RHS\n S r 2\nQUADOBJ\n a b 5\n b b 1\n"), "-1.5"),
        (&file("NAME t\n", "RHS\n S r 2\nQMATRIX\n a b 0.5\n b a 0.5\nQCMATRIX r\n a a 0\n"), "-2.5"),
    ]);
    let fixed = "\
NAME          FIXED
ROWS
 N  THE COST
 G  ROW 1
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    X 1       THE COST            3.   ROW 1               1.
    X 2       THE COST            2.   ROW 1               1.
    MARK 2    'MARKER'                 'INTEND'
RHS
              ROW 1               4.
BOUNDS
 UP BND 1     X 1                 9.
ENDATA
";
    for text in [fixed.into(), fixed.replace('\n', "\r\n"), format!("\u{feff}{fixed}")] {
        assert_eq!(answer_of(Input::new(text.as_bytes(), "test")), "11");
    }
}

#[test]
fn what_cannot_be_solved_is_refused_by_name() {
    let mps = |from, to| MPS.replace(from, to);
    assert_refusals(&[
        (&LP.replace(" a b\n", " a\n"), 3, "'b' is continuous"),
        (&LP.replace("7.5", "1e30"), 3, "'n[1,-2]' is unbounded above"),
        (&LP.replace("-3 <=", "-Infinity <="), 3, "'n[1,-2]' is unbounded below"),
        (&LP.replace("End", "Semi-continuous\n a\nEnd"), 15, "semi-continuous variables, such as 'a'"),
        (&LP.replace("End", "SOS\n s1: S1:: a:1 b:2\nEnd"), 15, "special ordered sets"),
        (&LP.replace(">= -1", ">= -1 + b"), 6, "all go on the left"),
        (&LP.replace("2b", "2,5 b"), 3, "'2,5'"),
        (&LP.replace("2b", "2 b°"), 3, "U+00B0"),
        (&LP.replace("room:", "n[1,-2] = 1 ->"), 6, "is not binary"),
        ("/* lp_solve */\nmax: 3x;\n", 1, "lp_solve"),
        (&mps("    M1  'MARKER'  'INTORG'\n", ""), 13, "'b' is continuous"),
        (&mps(" UP BND  n  7.5\n", ""), 16, "'n' is unbounded above"),
        (&mps(" LO BND  n  -3", " MI BND  n"), 16, "'n' is unbounded below"),
        (&mps(" UP", " SC"), 25, "semi-continuous variables, such as 'n'"),
        (&mps("b  gap", "b  gaps"), 15, "no row named 'gaps'"),
        (&mps("BND  a", "BND  c"), 23, "no column named 'c'"),
        (&mps("7.5", "7,5"), 25, "'7,5'"),
        (&mps("E  gap", "E  room"), 8, "already a row named 'room'"),
    ]);
}

#[test]
fn a_program_is_refused_wherever_it_is_cut() {
    for text in [LP, &MPS[MPS.find("NAME").unwrap()..]] {
        for length in 1..text.trim_end().len() {
            assert!(refusal(&text[..length]).starts_with("test:"));
        }
    }
}

/// Three integers, two ranged rows and an objective, in tenths.
struct Random {
    bounds: [(i32, i32); 3],
    rows: [([i32; 3], i32, i32); 2],
    costs: [i32; 3],
}

impl Random {
    fn new(rng: &mut Rng) -> Self {
        let bounds = [(); 3].map(|()| rng.i32(-4..=2)).map(|lower| (lower, lower + rng.i32(0..=5)));
        let rows = [(); 2].map(|()| ([(); 3].map(|()| rng.i32(-20..=20)), rng.i32(-60..=10), rng.i32(0..=90)));
        Self { bounds, rows, costs: [(); 3].map(|()| rng.i32(-30..=30)) }
    }

    fn optimum(&self) -> String {
        let values = |index: usize| self.bounds[index].0..=self.bounds[index].1;
        let points = values(0).flat_map(|a| values(1).flat_map(move |b| values(2).map(move |c| [a, b, c])));
        let sum = |numbers: [i32; 3], point: [i32; 3]| (0..3).map(|index| numbers[index] * point[index]).sum::<i32>();
        let models =
            points.filter(|&point| self.rows.iter().all(|row| (row.1..=row.1 + row.2).contains(&sum(row.0, point))));
        models
            .map(|point| sum(self.costs, point))
            .min()
            .map_or("UNSAT".into(), |cost| (f64::from(cost) / 10.0).to_string())
    }

    fn lp(&self) -> String {
        let sum = |[a, b, c]: [i32; 3]| format!("{a:+}e-1 x0 {b:+}e-1 x1 {c:+}e-1 x2");
        let rows = self.rows.map(|(row, lower, range)| format!("{lower}e-1 <= {} <= {}e-1\n", sum(row), lower + range));
        let bounds = [0, 1, 2].map(|x| format!("{} <= x{x} <= {}\n", self.bounds[x].0, self.bounds[x].1));
        format!("min\n{}\nst\n{}bounds\n{}general\nx0 x1 x2\nend\n", sum(self.costs), rows.concat(), bounds.concat())
    }

    fn mps(&self) -> String {
        let ([g, l], mut columns, mut bounds) = (self.rows, String::new(), String::new());
        for (x, (lower, upper)) in self.bounds.into_iter().enumerate() {
            writeln!(columns, " x{x} o {}e-1\n x{x} g {}e-1 l {}e-1", self.costs[x], g.0[x], l.0[x]).unwrap();
            writeln!(bounds, " LI B x{x} {lower}\n UI B x{x} {upper}").unwrap();
        }
        let sides = format!("RHS\n S g {}e-1 l {}e-1\nRANGES\n R g {}e-1 l {}e-1\n", g.1, l.1 + l.2, g.2, l.2);
        format!("NAME\nROWS\n N o\n G g\n L l\nCOLUMNS\n{columns}{sides}BOUNDS\n{bounds}ENDATA\n")
    }
}

#[test]
fn random_programs_have_their_optimum() {
    for seed in 0..300 {
        let program = Random::new(&mut Rng::with_seed(seed));
        for text in [program.lp(), program.mps()] {
            assert_eq!(answer_of(Input::new(text.as_bytes(), "test")), program.optimum(), "{text}");
        }
    }
}
