# Every published library still offers all that each release did. tests/format does the same for the
# hidden items that generated code uses.

# The commits of 0.1.0 and 0.1.1.
RELEASES=(adf8b82 d3da538)

export PYTHONDONTWRITEBYTECODE=1
python3 -m unittest discover .ci/api

released=()
for release in "${RELEASES[@]}"; do
  if ! git cat-file -e "$release^{commit}" 2> /dev/null; then
    skip "the stage api, which needs the commit $release: run git fetch --unshallow"
    exit
  fi
  released+=("target/released-$release")
  mkdir -p "${released[-1]}"
  git archive "$release" | tar --extract --directory "${released[-1]}"
done
# The stage `features` has then built most of what this needs of the workspace.
with_clippy python3 .ci/api/compare.py . "${released[@]}"
