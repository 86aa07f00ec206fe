//! Reads the Huffman strings of a *story*: a JSON file from github.com/http2jp/hpack-test-case.
//!
//! Only stories that use no header table will do, where each field is a zero byte and two strings.

use std::error::Error;
use std::fs;
use std::path::Path;

use rlpc::{BitRead, BitReader};
use serde_json::Value;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A header's name or value.
pub(crate) struct Literal {
    pub(crate) text: String,
    pub(crate) coded: Vec<u8>,
}

/// Every string of the story at `path`, as its sender coded it.
pub(crate) fn read(path: &Path) -> Result<Vec<Literal>> {
    let literals = fs::read(path).map_err(Into::into).and_then(|json| parse(&json));
    literals.map_err(|error| format!("{}: {error}", path.display()).into())
}

fn parse(json: &[u8]) -> Result<Vec<Literal>> {
    let story: Value = serde_json::from_slice(json)?;
    let mut literals = Vec::new();
    for case in story["cases"].as_array().ok_or("the story has no cases")? {
        let wire = hex::decode(case["wire"].as_str().ok_or("a case has no wire")?)?;
        let mut reader = BitReader::new(&wire);
        let headers = case["headers"].as_array().ok_or("a case has no headers")?;
        for (name, value) in headers.iter().filter_map(Value::as_object).flatten() {
            if reader.read_bits(8)? != 0 {
                return Err(format!("the field `{name}` uses a header table").into());
            }
            for text in [name, value.as_str().ok_or("a header's value is no string")?] {
                literals.push(Literal { text: text.to_owned(), coded: take_string(&mut reader)? });
            }
        }
    }
    Ok(literals)
}

/// A string is a flag, a size, and its bytes. The size has seven bits, and continues in further
/// bytes if those are all ones.
fn take_string(reader: &mut impl BitRead) -> Result<Vec<u8>> {
    if reader.read_bits(1)? == 0 {
        return Err("a string is not Huffman-coded".into());
    }
    let mut size = reader.read_bits(7)?;
    let mut runs_on = size == 127;
    for shift in [0, 7, 14, 21] {
        if runs_on {
            runs_on = reader.read_bits(1)? == 1;
            size += reader.read_bits(7)? << shift;
        }
    }
    if runs_on {
        return Err("a string is too long".into());
    }
    (0..size).map(|_| Ok(reader.read_bits(8)? as u8)).collect()
}
