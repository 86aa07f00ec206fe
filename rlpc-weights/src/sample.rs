//! Counting the bytes, characters or words of samples, in memory that grows with the alphabet only.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, ErrorKind, Read, Write};

use rlpc_solver::MAX_SYMBOLS;

use crate::cells::escape::{escape, escape_where};
use crate::entries::{WeightEntry, total};
use crate::error::{FileError, Result};
use crate::options::SymbolClass;
use crate::text::{BYTE_ORDER_MARK, not_utf8, unreadable};

/// The size of the longest word. A buffer holds one, so that no word is ever counted in pieces.
const MAX_WORD_BYTES: usize = 1 << 20;

/// Counts the symbols of one or more samples.
#[derive(Debug)]
pub struct Counter {
    class: SymbolClass,
    /// The counts of bytes or characters, by value, up to the highest seen.
    by_value: Vec<u64>,
    by_word: HashMap<String, u64>,
    max_words: usize,
}

impl Counter {
    /// Counts bytes for [`SymbolClass::Byte`], characters for [`SymbolClass::Char`] and words for [`SymbolClass::Text`].
    /// For the other classes [`add`](Self::add) fails.
    pub fn new(class: SymbolClass) -> Self {
        Self { class, by_value: vec![0; 256], by_word: HashMap::new(), max_words: MAX_SYMBOLS }
    }

    /// Allows more different words than a code can have, for a table that the user will cut down.
    pub fn unlimited(self) -> Self {
        Self { max_words: usize::MAX, ..self }
    }

    /// Counts one whole sample, which errors call `label`. Its end is the end of a word.
    pub fn add(&mut self, input: impl Read, label: &str) -> Result<()> {
        match self.class {
            SymbolClass::Byte | SymbolClass::Char | SymbolClass::Text => self.count(input),
            SymbolClass::Integer | SymbolClass::Bool => Err(FileError::new(
                "a sample holds bytes for `u8`, characters for `char`, or words for `&str`, variants \
                 and paths; for this type, use a weights file",
            )),
        }
        .map_err(|error| error.in_file(label))
    }

    /// The symbols in ascending order: all 256 bytes, even those that weigh zero, or else the
    /// characters or words that were seen, of which there may be none.
    pub fn entries(&self) -> Vec<WeightEntry> {
        let entry = |(name, count): (Cow<'_, str>, u64)| WeightEntry {
            name: name.into_owned(),
            weight: count.into(),
            line: None,
        };
        self.counts().into_iter().map(entry).collect()
    }

    /// Whether [`entries`](Self::entries) has none.
    pub fn is_empty(&self) -> bool {
        let is_unseen = self.by_word.is_empty() && self.by_value.iter().all(|&count| count == 0);
        is_unseen && self.class != SymbolClass::Byte
    }

    /// Writes a weights file that reads back as [`entries`](Self::entries).
    pub fn write_table(&self, mut out: impl Write) -> io::Result<()> {
        let heading = match self.class {
            SymbolClass::Byte => "byte",
            SymbolClass::Char => "char",
            _ => "word",
        };
        writeln!(out, "{heading},count")?;
        let counts = self.counts();
        for (index, (name, count)) in counts.iter().enumerate() {
            let looks_like_total = total::tolerance(name, index, counts.len()).is_some();
            let cell =
                if looks_like_total { escape_where(name, |at, _| at == 0) } else { escape(name) };
            writeln!(out, "{cell},{count}")?;
        }
        Ok(())
    }

    fn counts(&self) -> Vec<(Cow<'_, str>, u64)> {
        let by_value = (0u32..).zip(self.by_value.iter().copied());
        match self.class {
            SymbolClass::Byte => {
                by_value.map(|(byte, count)| (byte.to_string().into(), count)).collect()
            }
            SymbolClass::Char => (by_value.filter(|&(_, count)| count > 0))
                .filter_map(|(value, count)| {
                    Some((char::from_u32(value)?.to_string().into(), count))
                })
                .collect(),
            _ => {
                let mut words: Vec<_> =
                    self.by_word.iter().map(|(word, &count)| (word.into(), count)).collect();
                words.sort_unstable();
                words
            }
        }
    }

    fn count(&mut self, mut input: impl Read) -> Result<()> {
        let mut buffer = vec![0; MAX_WORD_BYTES + 1];
        let (mut filled, mut line, mut is_start) = (0, 1, true);
        loop {
            filled += fill(&mut input, &mut buffer[filled..])?;
            let is_end = filled < buffer.len();
            let counted = match self.class {
                SymbolClass::Byte => self.count_bytes(&buffer[..filled]),
                _ => {
                    let text = whole_characters(&buffer[..filled], is_end, line)?;
                    let unmarked = text.strip_prefix(BYTE_ORDER_MARK).filter(|_| is_start);
                    let left = self.count_text(unmarked.unwrap_or(text), is_end, line)?;
                    line += newlines(text.as_bytes());
                    text.len() - left
                }
            };
            if is_end {
                return Ok(());
            }
            if counted == 0 {
                let cause = format!("a word is longer than {} MiB", MAX_WORD_BYTES >> 20);
                return Err(FileError::at_line(
                    line,
                    cause + "; count bytes or characters instead",
                ));
            }
            buffer.copy_within(counted.., 0);
            (filled, is_start) = (filled - counted, false);
        }
    }

    fn count_bytes(&mut self, bytes: &[u8]) -> usize {
        let counts = &mut self.by_value[..256];
        for &byte in bytes {
            counts[byte as usize] += 1;
        }
        bytes.len()
    }

    /// Counts `text`, which starts on `line`. Returns the size of a last word that may go on, and
    /// so was not counted.
    fn count_text(&mut self, text: &str, is_end: bool, line: usize) -> Result<usize> {
        if self.class == SymbolClass::Char {
            for c in text.chars() {
                if c as usize >= self.by_value.len() {
                    self.by_value.resize(c as usize + 1, 0);
                }
                self.by_value[c as usize] += 1;
            }
            return Ok(0);
        }
        let whole =
            if is_end { text } else { text.trim_end_matches(|c: char| !c.is_ascii_whitespace()) };
        for word in whole.split_ascii_whitespace() {
            match self.by_word.get_mut(word) {
                Some(count) => *count += 1,
                None => self.add_word(word).map_err(|cause| {
                    let before = &text.as_bytes()[..word.as_ptr().addr() - text.as_ptr().addr()];
                    FileError::at_line(line + newlines(before), cause)
                })?,
            }
        }
        Ok(text.len() - whole.len())
    }

    fn add_word(&mut self, word: &str) -> Result<(), String> {
        if self.by_word.len() == self.max_words {
            let cause = "the sample has more different words than a code can have symbols";
            return Err(format!(
                "{cause}, which is {MAX_SYMBOLS}; count bytes or characters instead"
            ));
        }
        let mut copy = String::new();
        if copy.try_reserve_exact(word.len()).and_then(|()| self.by_word.try_reserve(1)).is_err() {
            self.by_word = HashMap::new();
            return Err("the sample's different words do not fit in memory".to_owned());
        }
        self.by_word.insert(copy + word, 1);
        Ok(())
    }
}

/// Reads until `buffer` is full or the input ends.
fn fill(input: &mut impl Read, buffer: &mut [u8]) -> Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match input.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(size) => filled += size,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(unreadable(&error)),
        }
    }
    Ok(filled)
}

/// `bytes`, which start on `line`, less a character that the end of the buffer cuts short.
fn whole_characters(bytes: &[u8], is_end: bool, line: usize) -> Result<&str> {
    str::from_utf8(bytes).or_else(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        match str::from_utf8(valid) {
            Ok(text) if error.error_len().is_none() && !is_end => Ok(text),
            _ => Err(not_utf8(line + newlines(valid), rest[0])),
        }
    })
}

fn newlines(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}
