# The message tests pass under the small build of rlpc-messages, which bare metal gets.

export RLPC_SMALL_MESSAGES=1
# With settings of its own, Cargo keeps this build beside the usual one.
expect_line 'the_small_build_drops_the_tables_for_speed \.\.\. ok' \
  cargo test --config 'profile.test.package.rlpc-messages.opt-level="s"' \
  --package rlpc-messages --package user-messages --lib --tests
