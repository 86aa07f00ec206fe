# The benchmarks are formatted and linted.

enter_crate rlpc-bench
# Clippy links nothing. An override for a C library keeps Cargo from running its build script.
overrides=()
for library in zstd lz4 openzl; do
  overrides+=(--config "target.$(rustc --print host-tuple).$library.rustc-link-lib = []")
done
with_clippy cargo check "${overrides[@]}" --all-targets --all-features
