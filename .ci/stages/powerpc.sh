# The runtime's tests on a target that is both 32-bit and big-endian, under qemu.

need_debian qemu-user gcc-powerpc-linux-gnu libc6-dev-powerpc-cross
use_oldest_rust
use_own_target_directory powerpc
export CARGO_BUILD_TARGET=powerpc-unknown-linux-gnu
export CARGO_TARGET_POWERPC_UNKNOWN_LINUX_GNU_LINKER=powerpc-linux-gnu-gcc
export CARGO_TARGET_POWERPC_UNKNOWN_LINUX_GNU_RUNNER='qemu-ppc -L /usr/powerpc-linux-gnu'
export CARGO_PROFILE_DEV_OPT_LEVEL=1

# conda-forge has no standard library for it. The tests spend little time there, so it is built
# without optimisation. They must not share its copies of generic functions, which are slow, and
# which abort instead of panicking if they come from `compiler_builtins`.
export RUSTC_BOOTSTRAP=1 CARGO_TARGET_POWERPC_UNKNOWN_LINUX_GNU_RUSTFLAGS=-Zshare-generics=no
expect_line '^kernels: portable$' cargo test -Zbuild-std \
  --config 'profile.dev.package."*".opt-level = 0' --package rlpc-runtime --tests -- --show-output
