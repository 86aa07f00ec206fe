//! The types through which a program reads the strings of `packed_strings!`.

mod chars;

use core::fmt::{self, Alignment, Write};

use rlpc_tables::Level;
use rlpc_tables::packed::Layout;

use self::chars::Chars;
use crate::base::error::{Error, Result, Unit};

/// A list of strings that `packed_strings!` compressed. It is the type of that macro's statics.
pub struct PackedStrings {
    pub(crate) levels: &'static [Level],
    pub(crate) bytes: &'static [u8],
    pub(crate) layout: Layout,
}

impl PackedStrings {
    /// The count of strings.
    #[inline]
    #[must_use]
    pub const fn len(&self) -> usize {
        self.layout.len as usize
    }

    /// Whether there are no strings.
    #[inline]
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.layout.len == 0
    }

    /// The string at `index`, or `None` past the end. This takes constant time.
    #[inline]
    #[must_use]
    pub const fn get(&'static self, index: usize) -> Option<PackedStr> {
        if index < self.len() {
            Some(PackedStr { strings: self, index: index as u32 })
        } else {
            None
        }
    }

    /// The strings, in declared order.
    #[inline]
    pub fn iter(
        &'static self,
    ) -> impl ExactSizeIterator<Item = PackedStr> + DoubleEndedIterator + Clone {
        (0..self.len()).map(move |index| PackedStr { strings: self, index: index as u32 })
    }
}

impl fmt::Debug for PackedStrings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PackedStrings").field("len", &self.len()).finish_non_exhaustive()
    }
}

/// One string of `packed_strings!`. It is decoded each time it is read, with no allocator and a
/// small fixed stack.
///
/// It prints as a `str` does, with width, alignment and precision, and compares with one by `==`.
#[derive(Clone, Copy)]
pub struct PackedStr {
    pub(crate) strings: &'static PackedStrings,
    pub(crate) index: u32,
}

impl PackedStr {
    /// Its characters.
    #[inline]
    pub fn chars(self) -> impl Iterator<Item = char> + Clone {
        Chars::new(self)
    }

    /// Its bytes, as UTF-8.
    #[inline]
    pub fn bytes(self) -> impl Iterator<Item = u8> + Clone {
        self.chars().flat_map(|character| {
            let mut bytes = [0; 4];
            let len = character.encode_utf8(&mut bytes).len();
            bytes.into_iter().take(len)
        })
    }

    /// Decodes it into the start of `buffer`.
    ///
    /// # Errors
    ///
    /// [`Error::BufferTooSmall`], with the size that it needs. The buffer then holds part of it.
    pub fn copy_to(self, buffer: &mut [u8]) -> Result<&str> {
        let mut len = 0;
        for character in self.chars() {
            let end = len + character.len_utf8();
            if let Some(place) = buffer.get_mut(len..end) {
                character.encode_utf8(place);
            }
            len = end;
        }
        let text = buffer.get(..len).and_then(|text| str::from_utf8(text).ok());
        let (needed, available) = (len as u64, buffer.len() as u64);
        text.ok_or(Error::BufferTooSmall { needed, available, unit: Unit::Byte })
    }
}

impl fmt::Display for PackedStr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = || self.chars().take(f.precision().unwrap_or(usize::MAX));
        let (mut characters, fill) = (text(), f.fill());
        let padding = f.width().map_or(0, |width| width.saturating_sub(text().count()));
        let before = match f.align() {
            None | Some(Alignment::Left) => 0,
            Some(Alignment::Center) => padding / 2,
            Some(Alignment::Right) => padding,
        };
        (0..before).try_for_each(|_| f.write_char(fill))?;
        characters.try_for_each(|character| f.write_char(character))?;
        (before..padding).try_for_each(|_| f.write_char(fill))
    }
}

impl fmt::Debug for PackedStr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.chars().try_for_each(|character| match character {
            '\'' => f.write_char(character),
            _ => write!(f, "{}", character.escape_debug()),
        })?;
        f.write_char('"')
    }
}

impl PartialEq for PackedStr {
    fn eq(&self, other: &Self) -> bool {
        self.chars().eq(other.chars())
    }
}

impl Eq for PackedStr {}

impl PartialEq<str> for PackedStr {
    fn eq(&self, other: &str) -> bool {
        self.chars().eq(other.chars())
    }
}

impl PartialEq<&str> for PackedStr {
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}
