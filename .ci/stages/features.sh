# Each published library builds with no warning with no feature, and with each feature alone.

choices=$(cargo metadata --no-deps --format-version 1 | python3 -c '
import json, sys
for package in json.load(sys.stdin)["packages"]:
    if package["publish"] != [] and package["name"] != "rlpc-cli":
        for feature in sorted({"", *package["features"]} - {"default"}):
            print(package["name"], feature)')

while read -r package feature; do
  echo "$package with [$feature]"
  with_clippy cargo check --quiet --package "$package" --no-default-features --features "$feature"
done <<< "$choices"
