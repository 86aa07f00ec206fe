//! Changes a code while old data still opens: each frame's fingerprint says which code it needs.
//!
//! `cargo run --example upgrade`

use rlpc::{Code, Error, FrameInfo, reserved_code};

reserved_code! {
    /// The code that the first release wrote with.
    struct First: &str;
    symbols = ["info", "warn", "error"],
    codeword_lengths = [1, 2, 2],
    fingerprint = 0xAFD6_D755,
}

reserved_code! {
    /// The code for new data, with a new symbol and new weights.
    struct Current: &str;
    weights = { "debug" => 60, "info" => 30, "warn" => 7, "error" => 3 },
    fingerprint = 0xE2B4_52C5,
}

/// Every code that any release has used.
const CODES: [&dyn Code<&str>; 2] = [&Current, &First];

/// The symbols of a file of frames, whichever release appended each.
fn read(mut file: &[u8]) -> rlpc::Result<Vec<&'static str>> {
    let mut levels = Vec::new();
    while !file.is_empty() {
        let info = FrameInfo::parse(file)?;
        let found = info.fingerprint();
        let code = CODES.iter().find(|code| code.fingerprint() == found);
        let code = code.ok_or(Error::WrongCode { expected: Current.fingerprint(), found })?;
        // Where the file ends too soon, `unpack` says so.
        let (frame, rest) = file.split_at(info.size().min(file.len() as u64) as usize);
        levels.extend(code.unpack(frame)?);
        file = rest;
    }
    Ok(levels)
}

fn mixed_file() -> rlpc::Result<Vec<u8>> {
    Ok([First.pack(&["info", "error"])?, Current.pack(&["debug", "info"])?].concat())
}

fn main() -> rlpc::Result<()> {
    println!("{:?}", read(&mixed_file()?)?);
    Ok(())
}

#[test]
fn old_and_new_frames_open_and_others_are_refused() -> rlpc::Result<()> {
    let mut file = mixed_file()?;
    assert_eq!(read(&file)?, ["info", "error", "debug", "info"]);
    assert!(matches!(read(&file[..file.len() - 1]), Err(Error::Truncated { .. })));
    file[1] ^= 1;
    let (expected, found) = (Current.fingerprint(), First.fingerprint() ^ 1);
    assert_eq!(read(&file), Err(Error::WrongCode { expected, found }));
    Ok(())
}
