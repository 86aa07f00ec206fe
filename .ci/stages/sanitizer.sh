# Hand-written tables that are wrong, under AddressSanitizer. Overflow checks are off, as in a
# user's release build, so that wrong numbers get as far into the kernels as they can.

use_own_target_directory sanitizer
export RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Zsanitizer=address
export CARGO_PROFILE_DEV_OPT_LEVEL=1 CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false
export CARGO_PROFILE_DEV_OVERFLOW_CHECKS=false
expect_line '^damaged: ' cargo test --package rlpc-runtime --test wrong_tables \
  --target "$(rustc --print host-tuple)" -- --nocapture
