# Each published library builds with no warning with no feature, and with each feature alone.

features_of() {
  cargo metadata --no-deps --format-version 1 | python3 -c '
import json, sys
[package] = (each for each in json.load(sys.stdin)["packages"] if each["name"] == sys.argv[1])
print(*package["features"].keys() - {"default"})' "$1"
}

for package in rlpc rlpc-codegen rlpc-compress rlpc-macros rlpc-messages rlpc-profile rlpc-runtime rlpc-solver rlpc-syntax rlpc-weights rlpc-tables; do
  features=$(features_of $package)
  for feature in '' $features; do
    echo "$package with [$feature]"
    cargo clippy --quiet --package $package --no-default-features --features "$feature" -- -D warnings
  done
done
