//! The profile's file. `docs/format.md` defines it.
//!
//! `json` turns text into a list of entries, and `check` turns those into a tree, with `arms` for
//! each node's ranges. A *key*
//! is a number of any type, mapped to a `u64` so that order is kept. `values` prints and parses
//! keys as the numbers that they stand for.

mod arms;
mod check;
pub(crate) mod json;
pub(crate) mod values;

use rlpc_tables::message::{Decimals, KeyUnit, Kind, field_bits};

pub use self::values::spell_range;

/// The most nodes in a profile. Training stays far below it.
pub const MAX_NODES: usize = 30_000;

/// The path of the whole message.
pub(crate) const ROOT: &str = "message";

/// A profile that has been read and checked.
#[derive(Clone, Debug)]
pub struct ProfileFile {
    /// The nodes in the file's order, so the root is first, and each node comes before its children.
    pub nodes: Vec<ProfileNode>,
    /// Whether its enums list every variant that the type had.
    pub is_complete: bool,
}

/// One path into a message's type, with what training saw there.
#[derive(Clone, Debug)]
pub struct ProfileNode {
    /// The path, such as `message.position.x`.
    pub path: String,
    /// The name of the field or the variant that leads here, if one does.
    pub name: String,
    /// The type of the values at this path.
    pub kind: Kind,
    /// How many values training saw.
    pub count: u64,
    /// The indices of its children in the list of nodes. For a link, this holds its target. A number
    /// has a child for each of its differences.
    pub children: Vec<usize>,
    /// An array's count of items.
    pub len: u16,
    /// Its ranges, variants or frequent strings, in ascending order. With a `unit`, the ranges are
    /// of the keys divided by it.
    pub arms: Vec<ProfileArm>,
    /// Its spare range. A string or bytes node has no range, and uses only this arm's `count`, for
    /// the texts that are spelled out byte by byte.
    pub spare: Option<ProfileArm>,
    /// How many values took the escape.
    pub other: u64,
    /// How many of an option's values were `None`.
    pub none: u64,
    /// A float's decimal places, if it is coded as an integer.
    pub decimals: Option<Decimals>,
    /// The spacing of its keys.
    pub unit: Option<KeyUnit>,
    /// The indices of an enum's variants that have no codeword. Their nodes are its last children.
    pub escaped: Vec<u32>,
    /// For a number's change, `count` is how many values had enough others before them in their
    /// series. This is how many had enough in their own message.
    pub alone: u64,
    /// The mean bits a value that training measured on later data, with codewords of
    /// [ideal](ideal_codeword_bits) lengths.
    pub bits: Option<f64>,
    /// Whether its strings look like dates or times.
    pub is_time: bool,
}

impl ProfileNode {
    /// The type of the keys that its code takes.
    #[must_use]
    pub fn key_kind(&self) -> Kind {
        if self.decimals.is_some() { self.kind.signed() } else { self.kind }
    }
}

/// The best length for the codeword of a symbol that occurs `count` times in `total`, if it need not
/// be a whole number.
pub fn ideal_codeword_bits(count: u64, total: u64, log2: impl Fn(f64) -> f64) -> f64 {
    log2(total as f64 / count.max(1) as f64).max(1.0)
}

/// A range of keys, a variant's index or a frequent string, and its count.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProfileArm {
    /// The first key.
    pub first: u64,
    /// The last key.
    pub last: u64,
    /// The string, or the variant's name.
    pub text: String,
    /// How many values training saw in it.
    pub count: u64,
}

impl ProfileArm {
    /// The fewest bits that hold every offset in the range.
    #[must_use]
    pub fn field_bits(&self) -> u32 {
        field_bits(self.first, self.last)
    }
}

/// Reads a profile.
///
/// # Errors
///
/// If the file is not a profile of a known version, or is damaged. The message names the place and
/// the fix.
pub fn read(bytes: &[u8]) -> Result<ProfileFile, String> {
    let profile = json::parse(bytes)?;
    Ok(ProfileFile { nodes: check::tree(&profile)?, is_complete: profile.is_complete })
}

/// What the child `number` of a node of this `kind` adds to its parent's path, such as `.x` or
/// `[]`. Only fields and variants use `name`.
pub(crate) fn step(kind: Kind, number: usize, name: &str) -> String {
    match (kind, number) {
        (Kind::Struct, _) => format!(".{name}"),
        (Kind::Enum, _) => format!("::{name}"),
        (Kind::Tuple, _) => format!(".{number}"),
        (Kind::Option, _) => "?".to_owned(),
        (Kind::Map, 0) => "[key]".to_owned(),
        (Kind::Map, _) => "[value]".to_owned(),
        (Kind::Str | Kind::Bytes, 0) => "#length".to_owned(),
        (Kind::Str | Kind::Bytes, _) => "#byte".to_owned(),
        (_, 0) if kind.is_number() => "#change".to_owned(),
        _ if kind.is_number() => "#change2".to_owned(),
        _ => "[]".to_owned(),
    }
}
