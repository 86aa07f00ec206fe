# What a new user does, on the oldest Rust that we support: run the README's first example from
# the packages and from git, and install the command.

published=(rlpc rlpc-cli rlpc-codegen rlpc-compress rlpc-macros rlpc-messages rlpc-profile rlpc-runtime rlpc-solver rlpc-syntax rlpc-weights rlpc-tables)

# Cargo can package crates that depend on one another only from version 1.90.
packages=$CARGO_TARGET_DIR/package
rm -rf "$packages"
cargo package --workspace --no-verify --allow-dirty --quiet

use_oldest_rust
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Runs the example in a new crate $1, which depends on rlpc as $2 says.
run_example() {
  mkdir -p "$work/$1/src"
  printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\nrlpc = %s\n' "$1" "$2" > "$work/$1/Cargo.toml"
  awk '/^```rust/ { inside = 1; next } inside && /^```/ { exit } inside' README.md > "$work/$1/src/main.rs"
  cp Cargo.lock "$work/$1"
  cargo run --manifest-path "$work/$1/Cargo.toml" "${@:3}"
}

# The unpacked packages stand in for a registry. Building from them is their verification.
patches=()
for package in "${published[@]}"; do
  mkdir "$work/$package"
  tar --extract --file "$packages/$package"-[0-9]*.crate --strip-components 1 --directory "$work/$package"
  for file in LICENSE-APACHE LICENSE-MIT README.md; do cmp $file "$work/$package/$file"; done
  [[ $package == rlpc-cli ]] || patches+=(--config "patch.crates-io.$package.path='$work/$package'")
done
run_example from-packages '"*"' "${patches[@]}"
# The stage `test` optimises the kernels. Unoptimised, they must still fit a thread's default stack.
cp examples/threads.rs "$work/from-packages/src/main.rs"
cargo run --manifest-path "$work/from-packages/Cargo.toml" "${patches[@]}"
cargo build --manifest-path "$work/rlpc-cli/Cargo.toml" "${patches[@]}"

# A repository of the tracked files as they are now, committed or not.
git init --quiet "$work/repository"
git ls-files -z | xargs -0 cp --parents --no-dereference --target-directory "$work/repository"
git -C "$work/repository" add --all
git -C "$work/repository" -c user.name=CI -c user.email=ci@example.invalid commit --quiet --message Snapshot
run_example from-git "{ git = 'file://$work/repository' }"
# `cargo install` would take what an earlier run built of this workspace, however old, for its own.
cargo clean --quiet "${published[@]/#/--package=}"
cargo install --debug --locked --git "file://$work/repository" --root "$work" rlpc-cli
echo abracadabra | expect_line '^a,5$' "$work/bin/rlpc" count - --unit chars
