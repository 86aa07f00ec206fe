//! A user's crate, written into a folder and built by a Cargo of its own.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The dependency on `rlpc` with its default features.
pub const RLPC: &str = "rlpc = { path = '$RLPC' }";

/// A package outside this workspace. Those in one folder share a target directory.
pub struct Scratch {
    /// The package's name.
    pub name: String,
    folder: PathBuf,
    target: PathBuf,
}

impl Scratch {
    /// Starts the package `name` afresh in `parent`. `dependencies` is the text of its
    /// `[dependencies]` section, in which `$RLPC` stands for the path `workspace`. The package gets
    /// a copy of that workspace's lock file.
    pub fn new(workspace: &Path, parent: &Path, name: &str, dependencies: &str) -> Self {
        let scratch = Self {
            name: name.to_owned(),
            folder: parent.join(name),
            target: parent.join("target"),
        };
        if scratch.folder.exists() {
            fs::remove_dir_all(&scratch.folder).expect("the last run's package can be removed");
        }
        let dependencies = dependencies.replace("$RLPC", &workspace.display().to_string());
        let package = format!("[package]\nname = '{name}'\nedition = '2024'\n\n[workspace]\n");
        scratch.write("Cargo.toml", format!("{package}\n[dependencies]\n{dependencies}\n"));
        scratch.write("Cargo.lock", fs::read(workspace.join("Cargo.lock")).unwrap_or_default());
        scratch
    }

    /// Writes one of the package's files.
    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.folder.join(path);
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        folder.and_then(|()| fs::write(&path, contents)).expect("the package can be written");
    }

    /// A Cargo command for this package. `arguments` are separated by spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo.args(arguments.split(' ')).current_dir(&self.folder);
        cargo.env("CARGO_TARGET_DIR", &self.target).env("CARGO_TERM_COLOR", "never");
        cargo
    }

    /// Arguments that make Cargo compile this package as `--release` would. Its dependencies keep
    /// their usual build, which saves compiling them all again.
    pub fn optimised(&self) -> String {
        let settings = ["opt-level=3", "debug=false", "debug-assertions=false"];
        let option = |setting| format!("--config=profile.dev.package.{}.{setting}", self.name);
        settings.map(option).join(" ")
    }

    /// Runs Cargo, and returns its standard output or else its errors.
    pub fn cargo(&self, arguments: &str) -> Result<String, String> {
        let output = self.command(arguments).output().map_err(|error| error.to_string())?;
        if output.status.success() {
            Ok(String::from_utf8_lossy(&output.stdout).into_owned())
        } else {
            let errors = String::from_utf8_lossy(&output.stderr);
            Err(format!("`cargo {arguments}` failed in {}:\n{errors}", self.name))
        }
    }
}

/// A weights file of `count` different words, with Zipf's weights and in no order of weight.
pub fn zipf_words(count: u64) -> String {
    // A prime past any count, so that its multiples visit every rank.
    const STRIDE: u64 = 1_000_003;
    let rows = (0..count)
        .map(|index| format!("word{index:x},{}\n", 1_000_000_000 / (index * STRIDE % count + 1)));
    rows.collect()
}
