//! Writes the lines of the file `$MESSAGES` as a list of `&str`, for the program `plain`.

use std::error::Error;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::var("MESSAGES")?;
    println!("cargo::rerun-if-env-changed=MESSAGES\ncargo::rerun-if-changed={path}");
    let list = format!("&{:?}", Vec::from_iter(fs::read_to_string(path)?.lines()));
    Ok(fs::write(env::var("OUT_DIR")? + "/messages.rs", list)?)
}
