"""Fails unless the workspace NEW keeps every promise of the libraries in each workspace OLD.

Usage: compare.py NEW OLD...

Each library is compared with no feature, with each of its features alone, and with all of them.
cargo-semver-checks does a like job, but it takes over ten minutes to build, and does not look
through re-exports from other crates, which are all that `rlpc` has.
"""

import functools
import json
import os
import subprocess
import sys
from pathlib import Path

from promises import promises

# These are documented as unstable.
UNSTABLE_FEATURES = {"internals"}

NEW, *RELEASES = sys.argv[1:]


def cargo(workspace, *arguments):
    environment = os.environ | {"RUSTDOC": str(Path(__file__).absolute().with_name("rustdoc-json"))}
    if workspace != NEW:
        # Releases are not linted. The wrapper and the versions are also how Cargo tells the
        # workspaces' builds apart in one target directory.
        environment.pop("RUSTC_WORKSPACE_WRAPPER", None)
    return subprocess.check_output(["cargo", *arguments, "--quiet"], cwd=workspace, env=environment, text=True)


@functools.cache
def libraries(workspace):
    """The features of each published library, and the folder that rustdoc writes to."""
    metadata = json.loads(cargo(workspace, "metadata", "--no-deps", "--format-version", "1"))
    features = {
        package["name"]: sorted(package["features"].keys() - UNSTABLE_FEATURES)
        for package in metadata["packages"]
        if package["publish"] != [] and any(target["kind"][0] in ("lib", "proc-macro") for target in package["targets"])
    }
    return features, Path(metadata["target_directory"], "doc")


def select(package, features):
    return "--package", package, "--no-default-features", "--features", features


@functools.cache
def document(workspace, package, features):
    """rustdoc's JSON for one crate."""
    folder = libraries(workspace)[1] / package.replace("-", "_")
    file = folder.with_suffix(".json")
    # Other features may have left a file behind. Cargo runs rustdoc if the HTML page is missing.
    file.unlink(missing_ok=True)
    (folder / "index.html").unlink(missing_ok=True)
    cargo(workspace, "doc", "--no-deps", "--lib", *select(package, features))
    return json.loads(file.read_bytes())


def read(workspace, package, features):
    """The promises of `package` with these features, which decide those of the crates that it re-exports."""
    # A re-export may pass through several crates. Those that a macro uses have features of their own.
    options = "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}|{f}|"
    tree = cargo(workspace, "tree", *select(package, features), *options)
    in_use = {line.split()[0]: line.split("|")[1] for line in tree.splitlines()}
    siblings = {name.replace("-", "_"): name for name in libraries(workspace)[0]}

    def load(crate):
        return document(workspace, siblings[crate], in_use.get(siblings[crate], ""))

    return promises(package.replace("-", "_"), siblings.keys(), load)


def keeps_promises(new, old):
    is_compatible = True
    for package, features in libraries(old)[0].items():
        for chosen in sorted({"", *features, ",".join(features)}):
            released = read(old, package, chosen)
            broken = sorted({(path, claim) for path, claim, _ in released - read(new, package, chosen)})
            print(f"{Path(old).name}: {package} with [{chosen}]: {len(released)} promises, {len(broken)} broken", flush=True)
            for path, claim in broken:
                print(f"  no longer true: `{path}` {claim}")
            is_compatible &= not broken
    return is_compatible


if __name__ == "__main__":
    verdicts = [keeps_promises(NEW, release) for release in RELEASES]
    sys.exit(0 if all(verdicts) else 1)
