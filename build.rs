//! Compiles the library's one C++ function.

const SOURCE: &str = "src/oracle/cadical/catch.cpp";

fn main() {
    println!("cargo::rerun-if-changed={SOURCE}");
    // The `cadical` crate chooses and links the C++ runtime.
    cc::Build::new().cpp(true).cpp_link_stdlib(None).file(SOURCE).compile("corelax_catch");
}
