# Formatting, Clippy and the tests, for use while working. It needs only Rust, and has Cargo's usual
# settings, so it builds only what has changed since your own last `cargo test`.

unset CARGO_INCREMENTAL "${!CARGO_PROFILE_@}"
source .ci/stages/lint.sh
cargo test --workspace --no-fail-fast
