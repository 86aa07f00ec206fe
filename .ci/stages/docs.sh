# The reference, with no broken link.

RUSTDOCFLAGS='-D warnings' with_clippy cargo doc --workspace --no-deps --all-features
