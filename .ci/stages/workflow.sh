# The GitHub workflow is well formed.

[[ -x target/actionlint/bin/actionlint ]] || install_conda "$ROOT/target/actionlint" actionlint
target/actionlint/bin/actionlint .github/workflows/*.yml
