# Targets whose `usize` has 16 bits: checks under simavr, a build for MSP430, and the error for frames.

need_debian gcc-avr avr-libc simavr
use_oldest_rust
enter_crate tests/targets/avr
# conda-forge has no `core` for these targets.
export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=core,alloc
export CARGO_BUILD_TARGET=avr-none CARGO_TARGET_AVR_NONE_RUSTFLAGS='-C target-cpu=atmega1284p'

with_clippy cargo build --release
# Clippy turns some optimisations off, so the program that runs is compiled without it.
cargo build --release
simulate() {
  timeout 60 simavr --mcu atmega1284p --freq 16000000 "$CARGO_TARGET_DIR/avr-none/release/rlpc-avr.elf" 2>&1
}
expect_line 'checks: y{12} done' simulate

errors_for_frames() {
  ! cargo build --release --lib --features frames 2> "$CARGO_TARGET_DIR/frames.log"
  grep '^error\[' "$CARGO_TARGET_DIR/frames.log" | paste --serial
}
expect_line '^error[^[]*\[[^[]*frames need a `usize` of at least 32 bits[^[]*$' errors_for_frames

# serde itself does not compile with `alloc` on these targets.
for feature in alloc serde; do
  cargo build --release --lib --features rlpc/$feature --target msp430-none-elf
done
