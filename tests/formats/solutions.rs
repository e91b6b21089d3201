//! Checking a solver's output against a file.

use corelax::{Checked, Input, Result};

use crate::random::{VARIABLES, holds, problem};

fn check(problem: &str, solution: &str) -> Result<Checked> {
    let instance = Input::new(problem.as_bytes(), "problem").keep_statements().read_instance()?;
    instance.check(Input::new(solution.as_bytes(), "solution"))
}

fn verdict(problem: &str, solution: &str) -> String {
    match check(problem, solution) {
        Ok(Checked { fault: Some(fault), .. }) => fault.to_string(),
        Ok(Checked { values, .. }) => values.iter().map(ToString::to_string).collect(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn every_assignment_of_a_random_problem_is_priced_or_refused() {
    for seed in 0..100 {
        let problem = problem(seed);
        for (assignment, cost) in (0..).zip(&problem.costs) {
            let names = (1..=VARIABLES).map(|x| format!(" {}x{x}", if holds(assignment, x) { "" } else { "-" }));
            let checked = check(&problem.text, &format!("v{}", names.collect::<String>())).unwrap();
            assert_eq!(checked.fault.is_none().then(|| checked.values[0].clone()), cost.map(Into::into), "{seed}");
        }
    }
}

#[test]
fn the_notations_of_solvers() {
    let wcnf = "0 3 0\n1.5 -1 0\nh 1 2\n0\n2 -2 0\n";
    let opb = "max: +2 \"a b\" +1 x3 ;\n* A comment\n@one +1 \"a b\"   +1 x3 <= 1 ;\n";
    let lp = "max\n n + b\nst\n cap: n + 2 b <= 4\nbounds\n -1 <= n <= 5\nbin\n b\ngen\n n\nend\n";
    for (problem, solution, expected) in [
        (wcnf, "c hello\no 1.5\ns OPTIMUM FOUND\nv 100\n", "1.5"),
        (wcnf, "v -1\nv 2 0\n", "2"),
        (wcnf, "o 3.5\nv 110\no 2\nv 010\n", "2"),
        (wcnf, "v 000", "constraint 3 on line 3 is violated: h 1 2 0"),
        (wcnf, "o 1\nv 100", "the model does not have the cost that its 'o' line claims: 1"),
        (wcnf, "s UNSATISFIABLE\n", "solution:1: there is no 'v' line, so there is no model to check"),
        (wcnf, "v 1\nv 2 -1\n", "solution:2: '-1' contradicts an earlier value"),
        (wcnf, "v tea", "solution:1: 'tea' is not a literal"),
        ("p cnf 6 2\n1 0\nx1 2 3 4 5 6 0\n", "v 1 2 0", "constraint 2 on line 3 is violated: x1 2 3 4 5 6 0"),
        (opb, "v \"a b\" ~x3", "2"),
        (opb, "v -\"a b\" x3=1", "1"),
        (opb, "v \"a b\" 3", "constraint 1 on line 3 is violated: @one +1 \"a b\" +1 x3 <= 1"),
        ("soft: 2 ; [2] +1 x1 >= 1 ;", "v -x1", "the cost is not below the top"),
        (lp, "v n=-1 b", "0"),
        (lp, "v n=3.0 b=1", "constraint 1 on line 4 is violated: cap: +1 n +2 b <= 4"),
        (lp, "v n=-2 -b", "the variable 'n' is outside its bounds"),
    ] {
        assert_eq!(verdict(problem, solution), expected, "{solution}");
    }
    assert_eq!(check(opb, "v x3 tea").unwrap().warnings.len(), 2);
}
