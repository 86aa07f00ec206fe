//! The tables of a message code.
//!
//! A message code is a tree with a *node* for each path into the message's type. Most nodes have a
//! *node code*: a small prefix code over ranges of *keys*, which are unsigned numbers that stand for
//! the node's values in the same order. `docs/format.md` defines the bits.
//!
//! A [`CodeTable`] defines one node code, in a few bytes for each range, and [`SpeedTables`] may
//! stand beside it. Checked-in generated code holds the bytes of both, so those keep their
//! meaning for ever.

mod changes;
mod code;
mod kind;
mod number;
mod speed;

pub use changes::ChangeTable;
pub use code::{CodeTable, CodeTableParts, Record};
pub use kind::Kind;
pub use number::{Decimals, KeyUnit, MAX_DIFFERENCES, Predictor, field_bits};
pub use speed::{Entry, Packed, SpeedTables};

/// The most ranges, strings or variants in one node. With a spare range, the escape and `None`,
/// every symbol then has a number that fits a byte.
pub const MAX_ARMS: usize = 253;

/// The longest codeword in a node.
pub const MAX_CODEWORD_BITS: u8 = 32;

/// The most bytes in a string that has a codeword of its own.
pub const MAX_FREQUENT_LEN: usize = 64;

/// The longest tuple that serde has. A longer one is taken for an array, whose items share a node.
pub const MAX_TUPLE_LEN: usize = 16;

/// How deeply the values of a message may nest, unless its code has a lower limit.
pub const MAX_DEPTH: usize = 256;

/// What errors call the features of serde that give a map or a sequence no length.
pub const FLATTEN: &str = "`#[serde(flatten)]`, or any map or sequence of unknown length,";

/// What errors call the feature of serde that leaves out a field.
pub const SKIP_IF: &str = "`#[serde(skip_serializing_if)]`";

/// What errors call the features of serde that make a type ask the format what comes next.
pub const SELF_DESCRIBING: &str = "`#[serde(untagged)]`, `tag` or `flatten`, or a dynamic value,";

/// A number for `text` that is quick to compute. It is unique for a text of up to seven bytes.
/// For a longer one it is a hash, with the top bit set.
#[inline(always)]
#[must_use]
pub fn text_key(text: &[u8]) -> u64 {
    let len = text.len();
    if let Some(last) = text.last_chunk() {
        let mut key = u64::from_le_bytes(*last) ^ len as u64;
        for word in text.as_chunks().0 {
            key = key.wrapping_mul(MIXER).rotate_left(29) ^ u64::from_le_bytes(*word);
        }
        return key.wrapping_mul(MIXER) | 1 << 63;
    }
    // Loads that overlap give the bytes of a short text without a loop.
    let bytes = match (text.first_chunk(), text.last_chunk(), text) {
        (Some(first), Some(last), _) => {
            u64::from(u32::from_le_bytes(*first))
                | u64::from(u32::from_le_bytes(*last)) << (8 * (len - 4))
        }
        (_, _, &[a, b, c]) => u64::from(u32::from_le_bytes([a, b, c, 0])),
        (_, _, &[a, b]) => u64::from(u16::from_le_bytes([a, b])),
        (_, _, &[a]) => a.into(),
        _ => 0,
    };
    bytes | (len as u64) << 56
}

/// A hash of a [`text_key`], whose high bits are the best.
#[inline(always)]
#[must_use]
pub fn key_hash(key: u64) -> u32 {
    (key.wrapping_mul(MIXER) >> 32) as u32
}

/// What a node keeps of its field's or variant's name, to notice that the type has changed.
#[inline(always)]
#[must_use]
pub fn name_hash(name: &str) -> u32 {
    key_hash(text_key(name.as_bytes()))
}

/// Adds a field's [`name_hash`] to a hash of those before it, which starts at 0.
#[inline(always)]
#[must_use]
pub fn add_name(names: u32, name: &str) -> u32 {
    (names.rotate_left(5) ^ name_hash(name)).wrapping_mul(MIXER as u32)
}

/// An odd number with well-mixed bits: 2^64 divided by the golden ratio.
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;
