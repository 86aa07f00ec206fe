//! Runs the Python decoders of the manual.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Runs a script of `docs`, and returns the line that it prints for each of `inputs`. Its arguments
/// are the `options`, then the `files`, each a name and a text, and then the inputs.
pub fn run_script(
    script: &str,
    options: &[&str],
    files: &[(&str, &str)],
    inputs: &[Vec<u8>],
) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("python3");
    command.arg("-B").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(script));
    command.current_dir(&folder).args(options);
    let files = files.iter().map(|(name, text)| (name.to_string(), text.as_bytes()));
    let numbered =
        inputs.iter().enumerate().map(|(number, input)| (number.to_string(), &input[..]));
    for (name, contents) in files.chain(numbered) {
        fs::write(folder.path().join(&name), contents).unwrap();
        command.arg(name);
    }
    let output = command.output().expect("python3 is installed");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let lines: Vec<String> =
        str::from_utf8(&output.stdout).unwrap().lines().map(String::from).collect();
    assert_eq!(lines.len(), inputs.len());
    lines
}
