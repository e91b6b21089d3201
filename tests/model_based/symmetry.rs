//! Edits of a problem whose symmetries a stopped solve has broken.

use corelax::{Objective, Observer, Solver, Status};

use crate::call::literal;

/// Stops the solve once it has found symmetries.
struct AtSymmetry(bool);

impl Observer for AtSymmetry {
    fn should_stop(&mut self) -> bool {
        self.0
    }

    fn wants_log(&self) -> bool {
        true
    }

    fn on_log(&mut self, line: &str) {
        self.0 |= line.contains("clauses break them");
    }
}

fn objective() -> Objective {
    Objective::new((1..=27).map(|point| (1, literal(point))))
}

/// The lines of the affine space over three elements, which 18 of its 27 points cover.
fn stopped_cover() -> Solver {
    let mut solver = Solver::new();
    // These would end the solve before symmetries are looked for.
    solver.set_option("skip", "dolls,branch-and-bound").unwrap();
    for (a, b) in (0..27).flat_map(|a| (a + 1..27).map(move |b| (a, b))) {
        let c: i32 = [1, 3, 9].into_iter().map(|unit| (6 - a / unit % 3 - b / unit % 3) % 3 * unit).sum();
        if c > b {
            solver.add_clause(&[a, b, c].map(|point| literal(point + 1)));
        }
    }
    solver.set_objective(objective()).unwrap();
    assert_eq!(solver.solve_with(&mut AtSymmetry(false)), Status::Feasible);
    solver
}

#[test]
fn a_new_offset_shifts_the_optimum() {
    for offset in [-5, 5] {
        let mut solver = stopped_cover();
        solver.set_objective(objective().with_offset(offset)).unwrap();
        assert_eq!((solver.solve(), solver.cost().unwrap()), (Status::Optimal, 18 + offset));
    }
}

#[test]
fn any_point_can_still_be_taken_or_left() {
    for number in [1, -1, 27, -27] {
        let mut solver = stopped_cover();
        assert_eq!((solver.solve_assuming([literal(number)]), solver.cost().unwrap()), (Status::Optimal, 18));
    }
}
