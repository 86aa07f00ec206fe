# The fuzz targets are linted and built, and each is given its seeds. fuzz/README.md says how to fuzz.

# libfuzzer-sys would otherwise compile its own copy.
need_debian libfuzzer-14-dev g++
export CUSTOM_LIBFUZZER_PATH=/usr/lib/llvm-14/lib/libFuzzer.a

enter_crate fuzz
with_clippy cargo build
for seeds in seeds/*; do
  "$CARGO_TARGET_DIR/debug/${seeds#seeds/}" "$seeds"/*
done
