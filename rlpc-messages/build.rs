//! Sets `cfg(rlpc_small)`, which selects the small build that `src/lib.rs` describes.
//!
//! Bare metal always gets it. `RLPC_SMALL_MESSAGES=1` selects it on any target, so that the tests
//! can run under it.

use std::env;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(rlpc_small)");
    println!("cargo::rerun-if-env-changed=RLPC_SMALL_MESSAGES");
    let is_bare_metal = env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "none");
    let is_requested = env::var("RLPC_SMALL_MESSAGES").is_ok_and(|value| value == "1");
    if is_bare_metal || is_requested {
        println!("cargo::rustc-cfg=rlpc_small");
    }
}
