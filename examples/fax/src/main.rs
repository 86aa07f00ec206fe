//! Turns a fax in a TIFF file into a PBM image:
//!
//! `cargo run -p example-fax -- examples/fax/page.tif page.pbm`

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use example_fax::tiff::Page;

fn main() -> ExitCode {
    let [tiff, pbm] = &Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from))[..] else {
        eprintln!("usage: fax PAGE.tif PAGE.pbm");
        return ExitCode::from(2);
    };
    let outcome = decode(tiff).map_err(|error| (tiff, error));
    match outcome.and_then(|image| fs::write(pbm, image).map_err(|error| (pbm, error.into()))) {
        Ok(()) => ExitCode::SUCCESS,
        Err((path, error)) => {
            eprintln!("error: {}: {error}", path.display());
            ExitCode::FAILURE
        }
    }
}

fn decode(path: &Path) -> Result<Vec<u8>, Box<dyn Error>> {
    Page::parse(&fs::read(path)?)?.to_pbm()
}
