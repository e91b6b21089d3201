//! What a panic inside the library does. No C program can cause one.

use std::ffi::CStr;
use std::process::Command;
use std::{env, panic, thread};

use super::failure::*;
use super::handle::{corelax_error_message, corelax_free, corelax_new, enter};
use crate::threads;

/// A process has one panic hook, so the host is a process of its own.
const IS_HOST: &str = "CORELAX_TEST_IS_HOST";

fn be_host() {
    panic::set_hook(Box::new(|panic| eprintln!("the hook heard {:?}", panic.payload().downcast_ref::<&str>())));
    let solvers = [corelax_new(), corelax_new()];
    unsafe {
        let code = enter(solvers[0], |_| {
            _ = threads::call_host(|| panic::catch_unwind(|| panic!("in a callback")));
            thread::scope(|scope| _ = threads::spawn(scope, || panic!("in a helper")).map(|helper| helper.join()));
            panic!("in the library")
        });
        let message = CStr::from_ptr(corelax_error_message(solvers[0]));
        assert_eq!((code, message), (CORELAX_ERROR_INTERNAL, c"internal error in Corelax: in the library"));
        assert_eq!(solvers.map(|solver| enter(solver, |_| Ok(()))), [CORELAX_ERROR_INTERNAL, CORELAX_OK]);
        assert_eq!(solvers.map(|solver| corelax_free(solver)), [CORELAX_OK; 2]);
    }
    _ = panic::catch_unwind(|| panic!("in the host"));
}

#[test]
fn a_caught_panic_is_silent_and_the_hosts_hook_hears_its_own() {
    if env::var_os(IS_HOST).is_some() {
        return be_host();
    }
    let mut host = Command::new(env::current_exe().unwrap());
    let output = host.env(IS_HOST, "1").args(["a_caught_panic_is_silent", "--nocapture"]).output().unwrap();
    let heard = "the hook heard Some(\"in a callback\")\nthe hook heard Some(\"in the host\")\n";
    assert_eq!(String::from_utf8_lossy(&output.stderr), heard);
    assert!(output.status.success());
}
