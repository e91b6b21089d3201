//! A call that cannot write a whole, true proof says so.

use std::fs;
use std::os::fd::AsRawFd;

use corelax::{Constraint, Error, Solver, Status};

use crate::checker::Files;
use crate::literal;

fn solved() -> Solver {
    let mut solver = Solver::new();
    solver.add(Constraint::at_least(2, [1, 2, 3].map(literal)));
    (1..=3).for_each(|number| solver.set_literal_cost(literal(number), number.into()).unwrap());
    assert_eq!(solver.solve(), Status::Optimal);
    solver
}

#[test]
fn a_full_disk_and_a_closed_pipe_are_errors() {
    let (files, mut solver) = (Files::new("opb"), solved());
    assert!(matches!(solver.write_proof(&files.problem, "/dev/full"), Err(Error::Io { .. })));
    assert!(matches!(solver.write_proof("/dev/full", &files.proof), Err(Error::Io { .. })));
    assert!(matches!(solver.write_proof(&files.problem, files.folder.path().join("no/folder")), Err(Error::Io { .. })));

    /// Closes the reading end once the proof has been opened.
    struct Closer(Option<std::io::PipeReader>);
    impl corelax::Observer for Closer {
        fn should_stop(&mut self) -> bool {
            self.0 = None;
            false
        }
    }
    let (reader, writer) = std::io::pipe().unwrap();
    let path = format!("/dev/fd/{}", writer.as_raw_fd());
    let error = solver.write_proof_with(&files.problem, path, &mut Closer(Some(reader))).unwrap_err();
    assert!(matches!(&error, Error::Io { cause, .. } if cause.kind() == std::io::ErrorKind::BrokenPipe), "{error}");
    assert_eq!(solver.write_proof(&files.problem, &files.proof).unwrap().cost, Some(3));
}

#[test]
fn there_is_no_proof_before_a_solve_or_over_its_problem() {
    let files = Files::new("opb");
    let error = Solver::new().write_proof(&files.problem, &files.proof).unwrap_err();
    assert!(error.to_string().contains("no solve has run"), "{error}");
    let error = solved().write_proof(&files.problem, &files.problem).unwrap_err();
    assert!(error.to_string().contains("would overwrite"), "{error}");
    assert!(!files.problem.exists() && !files.proof.exists());
}

#[test]
fn an_answer_that_edits_have_made_wrong_gets_no_proof() {
    let edits: [fn(&mut Solver); 3] = [
        |solver| solver.add_clause(&[literal(-1)]),
        |solver| solver.set_literal_cost(literal(3), 0).unwrap(),
        |solver| solver.set_cost_limit(Some(3)),
    ];
    for edit in edits {
        let (files, mut solver) = (Files::new("opb"), solved());
        fs::write(&files.proof, "as it was").unwrap();
        edit(&mut solver);
        let error = solver.write_proof(&files.problem, &files.proof).unwrap_err();
        assert!(error.to_string().contains("answer is wrong"), "{error}");
        assert_eq!(fs::read_to_string(&files.proof).unwrap(), "as it was");
    }
}

#[test]
fn an_interrupt_weakens_the_proof_and_leaves_the_answer() {
    let (files, mut solver) = (Files::new("opb"), solved());
    let work = solver.statistics().clone();
    solver.interrupter().interrupt();
    let stopped = solver.write_proof(&files.problem, &files.proof).unwrap();
    assert_eq!((stopped.status, stopped.lower_bound, stopped.cost), (Status::Feasible, Some(0), Some(3)));
    assert_eq!(solver.write_proof(&files.problem, &files.proof).unwrap().status, Status::Optimal);
    assert_eq!((solver.status(), solver.statistics()), (Some(Status::Optimal), &work));
}
