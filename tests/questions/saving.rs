//! Saved solvers as files.

use std::fs;

use corelax::{Error, Solver, Status};

use crate::examples::{cycle, load, x};

fn saved(solver: &Solver) -> Vec<u8> {
    let mut bytes = Vec::new();
    solver.save_to(&mut bytes).unwrap();
    bytes
}

#[test]
fn every_changed_byte_and_every_cut_is_refused() {
    let mut solver = cycle(5);
    assert_eq!(solver.solve(), Status::Optimal);
    let bytes = saved(&solver);
    for place in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[place] ^= 1 << (place % 8);
        for damaged in [&changed, &bytes[..place]] {
            let outcome = Solver::restore_from(damaged, "saved");
            assert!(matches!(outcome, Err(Error::Parse { .. } | Error::Unsupported(_))), "{place}: {outcome:?}");
        }
    }
}

#[test]
fn a_file_keeps_names_and_may_be_compressed() {
    let directory = tempfile::tempdir().unwrap();
    let mut solver = cycle(3);
    solver.new_named_variable("green tea, 100%").unwrap();
    load(&mut solver, "max: +2 coffee ;\n");
    for name in ["state", "state.gz"] {
        solver.save(directory.path().join(name)).unwrap();
        let mut restored = Solver::restore(directory.path().join(name)).unwrap();
        assert_eq!(saved(&restored), saved(&solver));
        assert_eq!((restored.variable("green tea, 100%"), restored.variable("coffee")), (Some(x(4)), Some(x(5))));
        assert_eq!((restored.solve(), restored.cost().unwrap()), (Status::Optimal, 0));
    }
    assert!(matches!(solver.save(directory.path().join("no/such/folder")), Err(Error::Io { .. })));
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 2);
}

#[test]
fn a_clone_works_on_another_thread() {
    let mut solver = cycle(9);
    assert_eq!(solver.solve(), Status::Optimal);
    let mut clone = solver.try_clone().unwrap();
    solver.interrupter().interrupt();
    let what_if = std::thread::spawn(move || (clone.solve_assuming([x(1), x(2), x(3)]), clone.cost().unwrap()));
    assert_eq!((what_if.join().unwrap(), solver.cost().unwrap()), ((Status::Optimal, 6), 5));
}

#[test]
fn a_restored_solver_answers_what_the_saved_one_had_without_a_search() {
    let mut solver = cycle(9);
    solver.push();
    solver.add_clause(&[x(1)]);
    solver.add_removable(x(2).into()).unwrap();
    assert_eq!((solver.solve(), solver.cost().unwrap()), (Status::Optimal, 5));
    assert_eq!(solver.solve_assuming([!x(3), !x(4)]), Status::Unsatisfiable);

    let mut restored = Solver::restore_from(&saved(&solver)[..], "saved").unwrap();
    assert_eq!((restored.solve(), restored.cost().unwrap()), (Status::Optimal, 5));
    assert_eq!(restored.solve_assuming([!x(3), !x(4)]), Status::Unsatisfiable);
    assert_eq!(restored.statistics().solves_without_search, 2);
}

#[test]
fn a_copy_keeps_the_cores_behind_its_bound() {
    // An odd cycle would be a single core.
    let mut solver = cycle(42);
    solver.set_option("algorithm", "oll").unwrap();
    assert_eq!((solver.solve(), solver.cost().unwrap()), (Status::Optimal, 21));
    let found = solver.statistics().cores_found;
    for mut copy in [solver.try_clone().unwrap(), Solver::restore_from(&saved(&solver)[..], "saved").unwrap()] {
        assert_eq!((copy.status(), copy.statistics().solves), (None, 0));
        assert_eq!((copy.solve_assuming([x(1), x(2), x(3)]), copy.cost().unwrap()), (Status::Optimal, 22));
        assert!(4 * copy.statistics().cores_found < found, "{} of {found}", copy.statistics().cores_found);
        assert_eq!(copy.changed_literals().unwrap().len(), 22);
    }
}

#[test]
fn records_that_make_no_sense_are_refused_or_ignored() {
    let restore = |record: &str| {
        let text = String::from_utf8(saved(&cycle(5))).unwrap().replacen('\n', &format!("\n{record}\n"), 1);
        let (body, mut crc) = (&text[..text.rfind("checksum").unwrap()], flate2::Crc::new());
        crc.update(body.as_bytes());
        Solver::restore_from(format!("{body}checksum {:08x}\n", crc.sum()).as_bytes(), "saved")
    };
    for record in ["counted 1 1 -1 -2", "counted 1 1 -1 0:x / /", "leader oll", "solved x"] {
        assert!(matches!(restore(record), Err(Error::Parse { .. })), "{record}");
    }
    let ignored = [
        "counted 1 1 7:2 / /",
        "counted 1 3 -1 -2 / /",
        "counted -4 1 -1 -2 / /\ncounted 1 1 0:9 / /\ncounted 1 1 0:1 / /",
        "leader nobody 1 1",
        "leader compilation 18446744073709551615 18446744073709551615\nsolved 99 s99 p4",
    ];
    for record in ignored {
        let mut solver = restore(record).unwrap();
        assert_eq!((solver.solve(), solver.cost().unwrap()), (Status::Optimal, 3), "{record}");
    }
}

/// The file must never change: every release restores it.
#[test]
fn version_1_is_restored() {
    let mut solver = Solver::restore_from(&include_bytes!("version-1.state")[..], "version 1").unwrap();
    assert_eq!((solver.solve(), solver.cost().unwrap(), solver.scope_depth()), (Status::Optimal, 5, 1));
    assert_eq!(solver.solve_assuming([!x(2)]), Status::Unsatisfiable);
    solver.pop().unwrap();
    assert_eq!(solver.solve_assuming([!x(2)]), Status::Optimal);
}
