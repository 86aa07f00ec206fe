# Formatting and lints in the workspace.

# A checkout on Windows turns a symbolic link into a text file.
if git ls-files --stage | grep ^120000 || git grep -n '^ *#\[path' -- '*.rs'; then
  echo 'share files through a crate such as rlpc-testkit, not through links or #[path]' >&2
  exit 1
fi

cargo fmt --all --check
# A macro declares the modules of the instruction sets, which hides them from `cargo fmt`.
rustfmt --edition 2024 --check rlpc-runtime/src/kernel/*.rs
with_clippy cargo check --workspace --all-targets --all-features --locked --keep-going
