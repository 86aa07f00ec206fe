# WebAssembly: the library builds with every feature, and the runtime's tests pass under Node, with
# the portable kernel and with simd128.

command -v node > /dev/null || need_debian nodejs
use_oldest_rust
export CARGO_BUILD_TARGET=wasm32-unknown-unknown
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER="node $ROOT/tests/targets/wasm/run.mjs"

cargo build --package rlpc --all-features --package example-words
expect_line '^kernels: portable$' cargo test --package rlpc-runtime --tests

export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS='-C target-feature=+simd128'
cargo clippy --package rlpc-runtime --all-targets -- -D warnings
expect_line '^kernels: simd128, portable$' cargo test --package rlpc-runtime --tests

enter_crate rlpc-bench/wasm
cargo clippy -- -D warnings
