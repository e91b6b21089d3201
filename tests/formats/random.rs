//! Random problems as text, with their own evaluator.

use fastrand::Rng;
use num_bigint::BigInt;

pub const VARIABLES: i32 = 4;

struct Sum(Vec<(BigInt, Vec<i32>)>);

/// Bit `n - 1` of an assignment is variable `n`.
pub fn holds(assignment: u32, literal: i32) -> bool {
    (assignment >> (literal.abs() - 1) & 1 == 1) == (literal > 0)
}

impl Sum {
    fn random(rng: &mut Rng, bits: u32) -> Self {
        let literal = |rng: &mut Rng| rng.i32(1..=VARIABLES) * if rng.bool() { 1 } else { -1 };
        let is_plain = rng.u8(..3) == 0;
        let terms = (0..rng.usize(..=4)).map(|_| {
            if is_plain {
                return (1.into(), vec![literal(rng)]);
            }
            let factors = if rng.u8(..4) == 0 { rng.usize(2..=3) } else { 1 };
            ((BigInt::from(rng.i32(-3..=3)) << bits) + rng.i32(-2..=2), (0..factors).map(|_| literal(rng)).collect())
        });
        Self(terms.collect())
    }

    fn value(&self, assignment: u32) -> BigInt {
        self.0.iter().filter(|term| term.1.iter().all(|&literal| holds(assignment, literal))).map(|term| &term.0).sum()
    }

    fn text(&self) -> String {
        let name = |&literal: &i32| format!(" {}x{}", if literal < 0 { "~" } else { "" }, literal.abs());
        self.0.iter().map(|term| format!("{:+}{} ", term.0, term.1.iter().map(name).collect::<String>())).collect()
    }
}

pub struct Problem {
    pub text: String,
    /// By assignment; `None` where it is not a model.
    pub costs: Vec<Option<i128>>,
}

pub fn problem(seed: u64) -> Problem {
    let rng = &mut Rng::with_seed(seed);
    let cost_bits = rng.choice([0, 0, 0, 56]).unwrap();
    let objective = if rng.bool() { Sum::random(rng, cost_bits) } else { Sum(Vec::new()) };
    let constant = rng.choice([0, 0, -7, 5]).unwrap();
    let mut text = format!("min: {}{constant:+} ;\n", objective.text());
    let mut costs: Vec<_> = (0..1 << VARIABLES).map(|x| i128::try_from(objective.value(x) + constant).ok()).collect();
    for _ in 0..rng.usize(..=5) {
        let bits = rng.choice([0, 0, 61, 200]).unwrap();
        let sum = Sum::random(rng, bits);
        let bound = sum.value(rng.u32(..1 << VARIABLES)) + rng.choice([0, 0, 1, -1]).unwrap();
        let relation = rng.choice([">=", ">=", "<=", "=", "!=", "<", ">"]).unwrap();
        let weight = (rng.u8(..3) > 0).then(|| rng.i128(0..6) << cost_bits);
        text += &weight.map_or_else(String::new, |weight| format!("[{weight}] "));
        text += &format!("{}{relation} {bound} ;\n", sum.text());
        for (assignment, cost) in (0..).zip(&mut costs) {
            let symbol = ["<", "=", ">"][(sum.value(assignment).cmp(&bound) as i8 + 1) as usize];
            if if relation == "!=" { symbol == "=" } else { !relation.contains(symbol) } {
                *cost = cost.zip(weight).map(|(cost, weight)| cost + weight);
            }
        }
    }
    if let Some(top) = rng.choice(&costs).unwrap().filter(|_| rng.bool()).map(|cost| cost + rng.i128(0..=1)) {
        text += &format!("soft: {top} ;\n");
        costs.iter_mut().for_each(|cost| *cost = cost.filter(|&cost| cost < top));
    }
    Problem { text, costs }
}
