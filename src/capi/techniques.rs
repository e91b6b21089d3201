//! Techniques as flags.

#![allow(dead_code, reason = "only the header uses the constants; the C tests match them with the names")]

use super::arguments::output;
use super::failure::*;
use super::handle::{Handle, enter};
use super::settings::change_options;
use crate::Techniques;

/// A set of `CORELAX_TECHNIQUE_` flags. All techniques start enabled, and none changes the optimum.
pub type TechniqueFlags = u64;

/// Core-guided search takes heavy weights first.
pub const CORELAX_TECHNIQUE_STRATIFICATION: TechniqueFlags = 1;
/// Literals that are too heavy for any better model stay out of relaxations.
pub const CORELAX_TECHNIQUE_HARDENING: TechniqueFlags = 2;
/// Cores are trimmed and minimised.
pub const CORELAX_TECHNIQUE_CORE_MINIMIZATION: TechniqueFlags = 4;
/// A new core's bound is raised as far as a small budget allows.
pub const CORELAX_TECHNIQUE_CORE_EXHAUSTION: TechniqueFlags = 8;
/// Cores are collected before any of them is relaxed.
pub const CORELAX_TECHNIQUE_DELAYED_RELAXATION: TechniqueFlags = 16;
/// At-most-one constraints are recovered from binary clauses.
pub const CORELAX_TECHNIQUE_AT_MOST_ONE: TechniqueFlags = 32;
/// The native engine may learn pseudo-Boolean constraints.
pub const CORELAX_TECHNIQUE_CUTTING_PLANES: TechniqueFlags = 64;
/// The `auto` algorithm may use LP bounds.
pub const CORELAX_TECHNIQUE_LP: TechniqueFlags = 128;
/// The `auto` algorithm may use local search and neighbourhood search.
pub const CORELAX_TECHNIQUE_LOCAL_SEARCH: TechniqueFlags = 256;
/// The native engine probes, merges equivalent literals and shortens clauses.
pub const CORELAX_TECHNIQUE_SIMPLIFICATION: TechniqueFlags = 512;
/// The `auto` algorithm may split a problem into parts, of which those that no change touched keep their optimum.
pub const CORELAX_TECHNIQUE_COMPONENTS: TechniqueFlags = 1024;
/// Recent models are priced before any search.
pub const CORELAX_TECHNIQUE_MODEL_REUSE: TechniqueFlags = 2048;
/// The `auto` algorithm may compile the constraints into a tree that answers calls with any weights.
pub const CORELAX_TECHNIQUE_COMPILATION: TechniqueFlags = 4096;
/// The `auto` algorithm may simplify the problem before any strategy sees it.
pub const CORELAX_TECHNIQUE_PRESOLVE: TechniqueFlags = 8192;
/// The `auto` algorithm may repair the last optimum from an edit outwards.
pub const CORELAX_TECHNIQUE_REPAIR: TechniqueFlags = 16384;

fn techniques_from(flags: TechniqueFlags) -> Outcome<Techniques> {
    Techniques::from_bits(flags).ok_or_else(|| {
        let unknown = flags & !Techniques::all().bits();
        Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("there is no technique with the flag {unknown:#x}"))
    })
}

/// Switches these techniques on, and leaves the others as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_enable_techniques(solver: *mut Handle, techniques: TechniqueFlags) -> ErrorCode {
    change_options(solver, |options| techniques_from(techniques).map(|flags| options.disabled.remove(flags)))
}

/// Switches these techniques off, and leaves the others as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_disable_techniques(solver: *mut Handle, techniques: TechniqueFlags) -> ErrorCode {
    change_options(solver, |options| techniques_from(techniques).map(|flags| options.disabled.insert(flags)))
}

/// Gets the techniques that are switched on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_enabled_techniques(solver: *mut Handle, techniques: *mut TechniqueFlags) -> ErrorCode {
    enter(solver, |session| {
        output(techniques, "techniques")?.set(session.solver.options().disabled.complement().bits())
    })
}
