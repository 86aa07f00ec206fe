# The x86 kernels. If this CPU has them all, the other stages test them. Otherwise Bochs runs the
# tests of frames and of compression. FORCE_BOCHS=1 uses Bochs on any CPU.

KERNELS='^kernels: AVX-512 VBMI2, AVX2, SSSE3, portable$'

if grep -qw avx512_vbmi2 /proc/cpuinfo && [[ ! -v FORCE_BOCHS ]]; then
  expect_line "$KERNELS" test_workspace --test coding detection -- --show-output
  enter_crate tests/targets/bochs
  cargo clippy --release -- -D warnings
else
  need_debian bochs bochs-term bochsbios vgabios
  use_own_target_directory bochs
  enter_crate tests/targets/bochs
  expect_line "$KERNELS" with_clippy cargo run --release
fi
