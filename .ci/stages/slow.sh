# The ignored tests: those that are slow, build crates, or read ../shared/data.
#
# Optimising every test program and dependency would take most of CI's time. So only the programs
# with ignored tests are built again, and only the crates that they spend their time in are
# optimised. Overflow checks stay on.

listing=$(cargo test --workspace --tests --color never -- --ignored --list 2>&1) || { echo "$listing"; exit 1; }
targets=$(awk '
  $1 == "Running" {
    name = $NF; sub(/.*\//, "", name); sub(/-[0-9a-f]+\)$/, "", name)
    target = $NF ~ /\/examples\// ? "--example " name : $2 == "unittests" ? "--lib --bins" : "--test " name
  }
  /: test$/ && !seen[target]++ { print target }' <<< "$listing")
echo targets: $targets

mapfile -t ignored < <(sed -n 's/: test$//p' <<< "$listing")
left_out=()
for name in "${ignored[@]}"; do
  # The stage `c` installs the compilers for these, and runs them.
  [[ $name != c_peer::* ]] || left_out+=(--skip "$name")
done
if ! has_shared_data; then
  # Without `--ignored`, each of these tests prints the reason why it is ignored.
  reasons=$(cargo test --workspace --tests -- --color never --exact "${ignored[@]}" 2> /dev/null)
  for name in $(sed -n 's|^test \([^ ]*\) .*ignored, .*\.\./shared.*|\1|p' <<< "$reasons"); do
    left_out+=(--skip "$name")
    skip "the test $name, which needs ../shared/data"
  done
fi

optimise=()
for package in rlpc rlpc-compress rlpc-runtime rlpc-solver rlpc-tables rlpc-testkit; do
  optimise+=(--config "profile.dev.package.$package.opt-level = 2")
done
cargo test --workspace $targets "${optimise[@]}" -- --ignored --exact "${left_out[@]}"
