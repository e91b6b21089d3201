//! Priorities, Pareto fronts and enumeration, against brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::json;

use crate::{Outcome, assert_mistake, run};

const VARIABLES: usize = 5;

type Sum = [i32; VARIABLES];

/// Some objectives in tenths, each with its sign, under one constraint.
struct Problem {
    objectives: Vec<(i32, Sum)>,
    constraint: (Sum, i32),
}

fn total(sum: &Sum, model: u32) -> i32 {
    (0..VARIABLES).filter(|&x| model >> x & 1 == 1).map(|x| sum[x]).sum()
}

impl Problem {
    fn random(objectives: usize, rng: &mut Rng) -> Self {
        let sum = |rng: &mut Rng| std::array::from_fn(|_| rng.i32(-4..=4));
        let objectives = (0..objectives).map(|_| (if rng.bool() { 1 } else { -1 }, sum(rng))).collect();
        Self { objectives, constraint: (sum(rng), rng.i32(-3..=5)) }
    }

    fn text(&self) -> String {
        let terms = |sum: &Sum| (0..VARIABLES).map(|x| format!("{:+}e-1 x{} ", sum[x], x + 1)).collect::<String>();
        let line = |(sign, sum): &(i32, Sum)| format!("{}: {};\n", if *sign > 0 { "min" } else { "max" }, terms(sum));
        let objectives: String = self.objectives.iter().map(line).collect();
        format!("{objectives}{}>= {}e-1 ;\n", terms(&self.constraint.0), self.constraint.1)
    }

    /// What is minimised, for each objective.
    fn costs(&self, model: u32) -> Vec<i32> {
        self.objectives.iter().map(|(sign, sum)| sign * total(sum, model)).collect()
    }

    fn is_model(&self, model: u32) -> bool {
        total(&self.constraint.0, model) >= self.constraint.1
    }

    fn sorted_costs(&self) -> Vec<Vec<i32>> {
        let mut costs: Vec<_> = (0..1 << VARIABLES).filter(|&x| self.is_model(x)).map(|x| self.costs(x)).collect();
        costs.sort();
        costs
    }

    /// The costs of the printed models, which must be distinct models and agree with their `o` lines.
    fn ask(&self, arguments: &[&str]) -> Vec<Vec<i32>> {
        let outcome = run(arguments, &self.text());
        let bit = |word: &str| word.strip_prefix('x').map_or(0, |number| 1 << (number.parse::<u32>().unwrap() - 1));
        let models: Vec<u32> = outcome.lines("v ").iter().map(|line| line.split(' ').map(bit).sum()).collect();
        let stated = |&model: &u32| {
            let values = self.objectives.iter().map(|goal| (f64::from(total(&goal.1, model)) / 10.0).to_string());
            values.collect::<Vec<_>>().join(" ")
        };
        assert_eq!(outcome.lines("o "), models.iter().map(stated).collect::<Vec<_>>());
        assert_eq!(models.iter().filter(|&&x| self.is_model(x)).collect::<BTreeSet<_>>().len(), models.len());
        assert_eq!(outcome.code, if models.is_empty() { 20 } else { 30 });
        models.into_iter().map(|model| self.costs(model)).collect()
    }
}

#[test]
fn priorities_and_fronts() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..25 {
        let problem = Problem::random(rng.usize(2..=3), rng);
        let mut costs = problem.sorted_costs();
        costs.dedup();
        assert_eq!(problem.ask(&["--lexicographic"]).first(), costs.first(), "{}", problem.text());
        let dominates = |a: &Vec<i32>, b: &Vec<i32>| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
        let front = costs.iter().filter(|point| !costs.iter().any(|other| dominates(other, point)));
        assert_eq!(problem.ask(&["--pareto"]), front.cloned().collect::<Vec<_>>(), "{}", problem.text());
    }
}

#[test]
fn the_best_models_in_order() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..25 {
        let (problem, count) = (Problem::random(1, rng), rng.usize(1..40));
        let costs = problem.sorted_costs();
        let best = problem.ask(&["--enumerate", &count.to_string()]);
        assert_eq!(best, costs[..count.min(costs.len())], "{}", problem.text());
        let optimal = costs.iter().take_while(|&cost| *cost == costs[0]).count();
        assert_eq!(problem.ask(&["--all-optimal"]), costs[..optimal], "{}", problem.text());
    }
}

fn models(outcome: &Outcome) -> BTreeSet<&str> {
    let lines = outcome.lines("v ");
    let distinct: BTreeSet<&str> = lines.iter().copied().collect();
    assert_eq!((distinct.len(), outcome.lines("o ").len()), (lines.len(), lines.len()));
    distinct
}

#[test]
fn models_range_over_the_files_own_variables() {
    let all = |input: &str| run(&["--enumerate", "1000"], input);
    assert_eq!(models(&all("p cnf 7 1\nx 1 2 3 4 5 6 7 0\n")).len(), 64);
    assert_eq!(models(&all("p cnf 2 1\n1 0\n")), ["1 -2 0", "1 2 0"].into());
    assert_eq!(models(&all("h 2 0\n")), ["01", "11"].into());
    assert_eq!(models(&all("+1 x3 +1 tea = 1 ;")), ["-x3 tea", "x3 -tea"].into());
    assert_eq!(models(&all("min\nst\nbounds\n 1 <= n <= 3\ngeneral\n n\nend\n")), ["n=1", "n=2", "n=3"].into());
    assert_eq!(models(&all("soft: 3 ; [2] +1 x1 >= 1 ; [1] +1 x2 >= 1 ;")).len(), 3);
    assert_eq!(models(&run(&["--all-optimal", "--enumerate", "3"], "p cnf 40 1\n1 0\n")).len(), 3);
}

#[test]
fn json_has_every_solution() {
    let text = "min: +1 a ;\nmax: +0.5 a ;\n";
    let points = json!([{"costs": [0, 0], "model": {"a": false}}, {"costs": [1, 0.5], "model": {"a": true}}]);
    assert_eq!(run(&["--json", "--pareto"], text).json()["solutions"], points);
    assert_eq!(run(&["--json", "--lexicographic"], text).json()["costs"], json!([0, 0]));
    assert_eq!(run(&["--json", "--all-optimal"], "h 0\n").json()["solutions"], json!([]));
}

#[test]
fn a_stopped_list_does_not_claim_to_be_whole() {
    let outcome = run(&["--all-optimal", "--time-limit", "0.3"], "p wcnf 60 1\n1 1 0\n");
    assert!(matches!(outcome.code, 0 | 10), "{}", outcome.code);
}

#[test]
fn mistakes() {
    assert_mistake(&[], "min: +1 a ;\nmin: +1 b ;\n", "--lexicographic or --pareto");
    assert_mistake(&["--enumerate", "0"], "", "at least 1");
    assert_mistake(&["--pareto", "--explain"], "", "cannot be used with");
    assert_mistake(&["--pareto"], "s 30 0\n", "a trace");
}
