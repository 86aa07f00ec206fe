# The x86 kernels: on this CPU if it has them all, and otherwise under Bochs.
# FORCE_BOCHS=1 takes the second way on any CPU.

KERNELS='^kernels: AVX-512 VBMI2, AVX2, SSSE3, portable$'

if grep -qw avx512_vbmi2 /proc/cpuinfo && [[ ! -v FORCE_BOCHS ]]; then
  expect_line "$KERNELS" cargo test --workspace --test coding -- --show-output
  enter_crate tests/targets/bochs
else
  need_debian bochs bochs-term bochsbios vgabios
  enter_crate tests/targets/bochs
  expect_line "$KERNELS" cargo run --release
fi
cargo clippy --release -- -D warnings
