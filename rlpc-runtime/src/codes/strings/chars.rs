//! Decodes one packed string, a character at a time.
//!
//! A codeword gives a symbol, and the dictionary expands it. If `A` stands for the pair (`B`, `e`)
//! and `B` for (`t`, `h`), then reading `A` puts `e` and then `h` on a stack, and yields `t`. The
//! next codeword is read when the stack is empty.

use rlpc_tables::levels;
use rlpc_tables::packed::{Entry, MAX_DEPTH, window};

use super::{PackedStr, PackedStrings};

#[derive(Clone)]
pub(super) struct Chars {
    strings: &'static PackedStrings,
    /// The first bit of the next codeword.
    position: u32,
    /// The right halves that are still to be expanded. The last is next.
    stack: [u16; MAX_DEPTH as usize],
    depth: usize,
}

impl Chars {
    #[inline]
    pub(super) fn new(PackedStr { strings, index }: PackedStr) -> Self {
        let position = strings.layout.index.get(strings.bytes, index);
        Self { strings, position, stack: [0; _], depth: 0 }
    }

    #[inline]
    fn next_symbol(&mut self) -> Option<u16> {
        if self.depth > 0 {
            self.depth -= 1;
            return self.stack.get(self.depth).copied();
        }
        let PackedStrings { levels, bytes, .. } = self.strings;
        let (rank, length) = levels::decode(levels, window(bytes, self.position))?;
        self.position += u32::from(length);
        Some(rank as u16)
    }

    /// Fails if the stack is full, which no dictionary from the macro causes.
    #[inline]
    fn push(&mut self, symbol: u16) -> Option<()> {
        *self.stack.get_mut(self.depth)? = symbol;
        self.depth += 1;
        Some(())
    }
}

impl Iterator for Chars {
    type Item = char;

    #[inline]
    fn next(&mut self) -> Option<char> {
        let PackedStrings { bytes, layout, .. } = self.strings;
        let mut symbol = self.next_symbol()?;
        loop {
            match layout.entries.entry(layout.dictionary.get(bytes, symbol.into())) {
                Entry::Char(character) => return Some(character),
                Entry::Pair(left, right) => {
                    self.push(right)?;
                    symbol = left;
                }
                Entry::End => {
                    // Put the end back, or a later call would go on into the next string.
                    self.push(symbol);
                    return None;
                }
            }
        }
    }
}
