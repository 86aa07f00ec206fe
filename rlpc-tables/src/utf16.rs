//! Decodes the UTF-16 in which Windows programs may save a weights file or a profile.
//!
//! It is in this crate so that the readers of both can share it, and neither has to build the other.

/// The order of the two bytes of a code unit.
#[derive(Clone, Copy, Debug)]
pub enum ByteOrder {
    /// The low byte comes first.
    Little,
    /// The high byte comes first.
    Big,
}

impl ByteOrder {
    /// The order of the byte-order mark with which `bytes` start, if they have one.
    pub fn of_mark(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0xFF, 0xFE, ..] => Some(Self::Little),
            [0xFE, 0xFF, ..] => Some(Self::Big),
            _ => None,
        }
    }

    /// The code units in `bytes`. An odd byte at the end is left out.
    pub fn units(self, bytes: &[u8]) -> impl Iterator<Item = u16> {
        bytes.as_chunks().0.iter().map(move |&pair| match self {
            Self::Little => u16::from_le_bytes(pair),
            Self::Big => u16::from_be_bytes(pair),
        })
    }

    /// The characters in `bytes`, with `None` for an unpaired surrogate or an odd byte at the end.
    pub fn decode(self, bytes: &[u8]) -> impl Iterator<Item = Option<char>> {
        let odd_byte = (bytes.len() % 2 == 1).then_some(None);
        char::decode_utf16(self.units(bytes)).map(Result::ok).chain(odd_byte)
    }
}
