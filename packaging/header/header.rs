//! Holds `include/corelax.h` to the Rust source. `make header` rewrites it.

use std::{env, fs};

#[test]
fn the_header_is_up_to_date() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src("../../src/capi/mod.rs").generate().unwrap();
    let mut generated = Vec::new();
    bindings.write(&mut generated);
    let path = "../../include/corelax.h";
    if env::var_os("CORELAX_WRITE_HEADER").is_some() {
        fs::write(path, &generated).unwrap();
    }
    assert!(fs::read(path).unwrap() == generated, "include/corelax.h is out of date: run `make header`");
}
