# The ignored tests: those that are slow, build crates, or read ../shared/data.
#
# Optimising every test program and dependency would take most of CI's time. So only the programs
# with ignored tests are built again, and only the crates that they spend their time in are
# optimised. Overflow checks stay on.

targets=$(cargo test --workspace --tests --color never -- --ignored --list 2>&1 | awk '
  $1 == "Running" {
    name = $NF; sub(/.*\//, "", name); sub(/-[0-9a-f]+\)$/, "", name)
    target = $NF ~ /\/examples\// ? "--example " name : $2 == "unittests" ? "--lib --bins" : "--test " name
  }
  /: test$/ && !seen[target]++ { print target }')
echo targets: $targets

optimise=()
for package in rlpc rlpc-runtime rlpc-solver rlpc-tables rlpc-testkit; do
  optimise+=(--config "profile.dev.package.$package.opt-level = 2")
done
cargo test --workspace $targets "${optimise[@]}" -- --ignored
