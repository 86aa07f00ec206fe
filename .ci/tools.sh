# What the stages share. The driver sources this before each of them.

# Whether the data files are beside the repository. If their folder is there, none may be missing.
has_shared_data() {
  [[ -e $ROOT/../shared ]]
}

# Records a check that was skipped, and why, for the end of the run.
skip() {
  echo "$*" >> "$REPORTS/skipped"
}

# Fails, with advice, unless the program $1 is installed. $2 says what needs it.
need_program() {
  command -v "$1" > /dev/null || { echo "$2 needs $1: see CONTRIBUTING.md" >&2; return 1; }
}

# Installs those of these Debian packages that are missing.
need_debian() {
  local installed
  installed=$(dpkg-query --show --showformat '${db:Status-Status}\n' "$@" 2> /dev/null | grep -cx installed) || true
  if ((installed < $#)); then
    need_program apt-get "installing $*"
    # Two stages may get here at once.
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq) lock=$ROOT/target/apt.lock
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    flock "$lock" "${apt[@]}" update
    flock "$lock" "${apt[@]}" install --yes --no-install-recommends "$@" > /dev/null
  fi
}

# Installs packages from conda-forge into the folder $1.
install_conda() {
  need_program micromamba "installing $2"
  micromamba create --quiet --yes --no-deps --prefix "$1" --override-channels --channel conda-forge "${@:2}"
}

# Switches to the Rust that Cargo.toml gives as `rust-version`, with the libraries of other targets.
use_oldest_rust() {
  local version prefix=$ROOT/target/oldest/toolchain
  version=$(sed -n 's/^rust-version = "\(.*\)"/\1.0/p' "$ROOT/Cargo.toml")
  {
    # Two stages may get here at once.
    flock 9
    if [[ $("$prefix/bin/rustc" --version 2> /dev/null) != "rustc $version "* ]]; then
      # Its only dependency is a C toolchain, and the machine's own will do.
      install_conda "$prefix" {rust,rust-src,rust-std-{{x86_64,aarch64}-unknown-linux-gnu,wasm32-unknown-unknown}}="$version"
    fi
  } 9> "$ROOT/target/oldest.lock"
  export PATH=$prefix/bin:$PATH CARGO_TARGET_DIR=$ROOT/target/oldest
  rustc --version | grep "^rustc $version "
}

# Cargo locks a target directory while it builds. A stage that shares no build with another takes a
# directory of its own, named $1, so that neither waits.
use_own_target_directory() {
  export CARGO_TARGET_DIR=$ROOT/target/$1
}

# Runs a command in which Cargo has Clippy compile the workspace's own crates, with warnings denied.
# `cargo clippy` is this with `cargo check`. With other commands, it saves going over each
# dependency once for Clippy and once more for the command.
with_clippy() {
  RUSTC_WORKSPACE_WRAPPER=clippy-driver CLIPPY_ARGS=-Dwarnings "$@"
}

# `cargo test` of the whole workspace. Any other choice of packages would change the features of
# dependencies, and so build them again. Choose tests with `--test` or by name.
test_workspace() {
  cargo test --workspace --locked --no-fail-fast --config "$ROOT/.ci/optimised.toml" "$@"
}

# Enters a crate that is outside the workspace, gives it the workspace's versions of the
# dependencies that they share, and checks its formatting.
enter_crate() {
  cd "$ROOT/$1"
  cp "$ROOT/Cargo.lock" .
  cargo fmt --check
}

# Runs a command, and fails unless it succeeds and prints a line that matches the pattern $1.
expect_line() {
  local pattern=$1 output status=0
  shift
  output=$("$@") || status=$?
  echo "$output"
  ((status == 0)) || return $status
  grep -qE -- "$pattern" <<< "$output" || { echo "no line matches: $pattern" >&2; return 1; }
}

# Runs a test command, and fails if its filters match no test.
expect_tests() {
  expect_line '^test result: ok\. [1-9]' "$@"
}
