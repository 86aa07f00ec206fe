# The NEON kernel: lints, and the tests of the runtime and of compression under qemu.

need_debian qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
use_oldest_rust
export CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu CARGO_PROFILE_DEV_OPT_LEVEL=1
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -L /usr/aarch64-linux-gnu'

cargo clippy --package rlpc-runtime --all-targets -- -D warnings
expect_line '^kernels: NEON, portable$' cargo test --package rlpc-runtime --tests -- --show-output
cargo test --package rlpc-compress --test compress every_kernel
