//! What shows only when Cargo builds a user's crate: rebuilds, features and doc pages.
//!
//! The packages share one target directory. Run them with `cargo test --test users -- --ignored`.

mod builds;
mod doc_page;
mod messages_guide;
mod strings;

use std::path::PathBuf;

use rlpc_testkit::scratch::Scratch;

/// Where the packages and their target directory lie. The command's tests use the same one.
fn parent() -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
}

fn package(name: &str, dependencies: &str) -> Scratch {
    Scratch::new(env!("CARGO_MANIFEST_DIR").as_ref(), &parent(), name, dependencies)
}

/// The output of a Cargo command that must succeed.
#[track_caller]
fn succeed(package: &Scratch, arguments: &str) -> String {
    package.cargo(arguments).unwrap_or_else(|errors| panic!("{errors}"))
}

/// Checks that a Cargo command fails, and says `message` once.
#[track_caller]
fn fail(package: &Scratch, arguments: &str, message: &str) {
    let errors = package.cargo(arguments).expect_err("the command must fail");
    assert_eq!(errors.matches(message).count(), 1, "{errors}");
}
