# The Cortex-M programs link with no allocator, run on an emulator, and stay small.

need_debian python3-unicorn
use_oldest_rust
enter_crate tests/targets/firmware
# conda-forge has no `core` for this target.
export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=core

# Runs the program $1, which must take less than $2 bytes of flash and no static RAM.
check() {
  local text data bss
  cargo run --release --bin "$1" > "$CARGO_TARGET_DIR/$1.out"
  tail -n 1 "$CARGO_TARGET_DIR/$1.out"
  read -r text data bss _ < <(size "$CARGO_TARGET_DIR/thumbv7em-none-eabihf/release/$1" | tail -n 1)
  echo "$1: flash: $((text + data)) bytes; static RAM: $((data + bss)) bytes"
  ((text + data < $2 && data + bss == 0))
}

# What the program $1 wrote to its serial port. The last line is the emulator's.
printed() {
  head -n -1 "$CARGO_TARGET_DIR/$1.out"
}

if has_shared_data; then
  export MESSAGES=$ROOT/../shared/data/strings/en.txt
else
  export MESSAGES=$ROOT/examples/thermostat/text/en.txt
  skip 'the size of a program with 1,052 messages, which needs ../shared/data'
fi

cargo clippy --release -- -D warnings
check symbols 2048
check records 3072
check listed 1536
check streams 6144
check room 10240
check telemetry 10240
check receiver 23552
check thermostat 6144
printed thermostat | grep -x 'Fault\.* Der Außenfühler ist nicht angeschlossen\.'
check strings 18432
printed strings | cmp - "$MESSAGES"
check plain 65536
printed plain | cmp - "$MESSAGES"
# Any table that these two do not use would take them over their limits.
check reader 2048
check code_refs 3584
