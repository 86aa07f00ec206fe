# The NEON kernel: lints, and the tests of the runtime and of compression under qemu.

need_debian qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
use_oldest_rust
use_own_target_directory neon
export CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu CARGO_PROFILE_DEV_OPT_LEVEL=1
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -L /usr/aarch64-linux-gnu'

# Both test commands give the runtime the same features, so it is built once.
runtime=(--package rlpc-runtime --features rlpc-runtime/compress)
expect_line '^kernels: NEON, portable$' cargo test "${runtime[@]}" --tests -- --show-output
expect_tests cargo test "${runtime[@]}" --package rlpc-compress --test compress every_kernel
cargo clippy "${runtime[@]}" --all-targets -- -D warnings
