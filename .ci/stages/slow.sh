# The ignored tests: those that are slow, build crates, run libtiff, or read ../shared/data.

need_debian libtiff-tools
ignored=$(test_workspace --tests -- --ignored --list | sed -n 's/: test$//p')
left_out=()
for name in $ignored; do
  # The stage `c` installs the compilers for these, and runs them.
  [[ $name != c_peer::* ]] || left_out+=(--skip "$name")
done
if ! has_shared_data; then
  # Without `--ignored`, each of these tests prints the reason why it is ignored.
  reasons=$(test_workspace --tests -- --color never --exact $ignored 2> /dev/null)
  for name in $(sed -n 's|^test \([^ ]*\) .*ignored, .*\.\./shared.*|\1|p' <<< "$reasons"); do
    left_out+=(--skip "$name")
    skip "the test $name, which needs ../shared/data"
  done
fi
expect_tests test_workspace --tests -- --ignored --exact "${left_out[@]}"
