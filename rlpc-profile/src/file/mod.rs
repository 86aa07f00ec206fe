//! The profile's file. `docs/format.md` defines it.
//!
//! `json` turns text into a list of entries, and `check` turns those into a tree. A *key*
//! is a number of any type, mapped to a `u64` so that order is kept. `values` prints and parses
//! keys as the numbers that they stand for.

mod check;
pub(crate) mod json;
pub(crate) mod values;

use rlpc_tables::message::Kind;

pub use self::values::spell_range;

/// The most nodes in a profile. Training stays far below it.
pub const MAX_NODES: usize = 30_000;

/// The path of the whole message.
pub(crate) const ROOT: &str = "message";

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
    /// The indices of its children in the list of nodes. For a link, this holds its target.
    pub children: Vec<usize>,
    /// An array's count of items.
    pub len: u16,
    /// Its ranges, variants or frequent strings, in ascending order.
    pub arms: Vec<ProfileArm>,
    /// Its spare range. A string or bytes node has no range, and uses only this arm's `count`, for
    /// the texts that are spelled out byte by byte.
    pub spare: Option<ProfileArm>,
    /// How many values took the escape.
    pub other: u64,
    /// How many of an option's values were `None`.
    pub none: u64,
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

/// The fewest bits that hold every offset in `first..=last`.
pub(crate) fn field_bits(first: u64, last: u64) -> u32 {
    u64::BITS - (last - first).leading_zeros()
}

/// Reads a profile. Its nodes are in the file's order, so the root is first, and each node comes
/// before its children.
///
/// # Errors
///
/// If the file is not a profile of a known version, or is damaged. The message names the place and
/// the fix.
pub fn read(bytes: &[u8]) -> Result<Vec<ProfileNode>, String> {
    check::tree(&json::parse(bytes)?)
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
        _ => "[]".to_owned(),
    }
}
