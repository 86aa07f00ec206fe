//! Counting the bytes, characters or words of samples, in memory that grows with the alphabet only.

use std::collections::HashMap;
use std::io::{self, Read, Write};

use rlpc_solver::MAX_SYMBOLS;

use crate::cells::escape::{escape, escape_where};
use crate::entries::{WeightEntry, total};
use crate::error::{FileError, FileResult};
use crate::options::SymbolClass::{self, Bool, Byte, Char, Integer};
use crate::text::{BYTE_ORDER_MARK, line_ends, not_utf8, unreadable};

/// The size of the longest word. A buffer holds one, so that no word is ever counted in pieces.
const MAX_WORD_BYTES: usize = 1 << 20;
const ADVICE: &str = "count bytes or characters instead";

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
    /// Counts bytes, characters or words. For any other class, [`add`](Self::add) fails.
    pub fn new(class: SymbolClass) -> Self {
        Self { class, by_value: vec![0; 256], by_word: HashMap::new(), max_words: MAX_SYMBOLS }
    }

    /// Allows more different words than a code can have, for a table that the user will cut down.
    pub fn unlimited(self) -> Self {
        Self { max_words: usize::MAX, ..self }
    }

    /// Counts one whole sample, which errors call `label`. Its end is the end of a word.
    pub fn add(&mut self, input: impl Read, label: &str) -> FileResult<()> {
        self.count(input).map_err(|error| error.in_file(label))
    }

    /// The symbols in ascending order: all 256 bytes, even those that weigh zero, or else the
    /// characters or words that were seen, of which there may be none.
    pub fn entries(&self) -> Vec<WeightEntry> {
        let mut words = Vec::from_iter(&self.by_word);
        words.sort_unstable();
        let values = (0u32..).zip(&self.by_value).filter_map(|(value, count)| match self.class {
            Byte => Some((value.to_string(), count)),
            _ => char::from_u32(value).filter(|_| *count > 0).map(|c| (c.to_string(), count)),
        });
        let all = values.chain(words.into_iter().map(|(word, count)| (word.clone(), count)));
        all.map(|(name, &count)| WeightEntry { name, weight: count.into(), line: None }).collect()
    }

    /// Whether [`entries`](Self::entries) has none.
    pub fn is_empty(&self) -> bool {
        self.class != Byte && self.by_word.is_empty() && self.by_value.iter().all(|&it| it == 0)
    }

    /// Writes a weights file that reads back as [`entries`](Self::entries).
    pub fn write_table(&self, mut out: impl Write) -> io::Result<()> {
        let heading = match self.class {
            Byte => "byte",
            Char => "char",
            _ => "word",
        };
        writeln!(out, "{heading},count")?;
        let entries = self.entries();
        for (index, WeightEntry { name, weight, .. }) in entries.iter().enumerate() {
            let is_like_total = total::tolerance(name, index, entries.len()).is_some();
            let cell =
                if is_like_total { escape_where(name, |at, _| at == 0) } else { escape(name) };
            writeln!(out, "{cell},{weight}")?;
        }
        Ok(())
    }

    fn count(&mut self, mut input: impl Read) -> FileResult<()> {
        if let Integer | Bool = self.class {
            let message = "a sample holds bytes for `u8`, characters for `char`, or words for \
                           `&str`, variants and paths; for this type, use a weights file";
            return Err(FileError::at(None, message));
        }
        let (mut buffer, mut line, mut is_start) = (Vec::new(), 1, true);
        loop {
            let room = MAX_WORD_BYTES + 1 - buffer.len();
            let size =
                input.by_ref().take(room as u64).read_to_end(&mut buffer).map_err(unreadable)?;
            let is_end = size < room;
            if self.class == Byte {
                let counts = &mut self.by_value[..256];
                for &byte in &buffer[..] {
                    counts[byte as usize] += 1;
                }
                buffer.clear();
            } else {
                let text = self.whole_symbols(&buffer, is_end, line)?;
                self.count_text(
                    text.strip_prefix(BYTE_ORDER_MARK).filter(|_| is_start).unwrap_or(text),
                    line,
                )?;
                line += line_ends(text.as_bytes());
                buffer.drain(..text.len());
            }
            if is_end {
                return Ok(());
            }
            is_start = false;
        }
    }

    /// `bytes` as text, without a last character or word that may continue in the next buffer.
    /// `line` is the line on which they start.
    fn whole_symbols<'b>(&self, bytes: &'b [u8], is_end: bool, line: usize) -> FileResult<&'b str> {
        let text = match str::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) if error.error_len().is_none() && !is_end => {
                return self.whole_symbols(&bytes[..error.valid_up_to()], false, line);
            }
            Err(error) => return Err(not_utf8(bytes, error, line)),
        };
        match text.trim_end_matches(|c: char| !c.is_ascii_whitespace()) {
            _ if is_end || self.class == Char => Ok(text),
            "" => Err(FileError::at(line, format!("a word is longer than 1 MiB; {ADVICE}"))),
            words => Ok(words),
        }
    }

    fn count_text(&mut self, text: &str, line: usize) -> FileResult<()> {
        if self.class == Char {
            for c in text.chars() {
                if c as usize >= self.by_value.len() {
                    self.by_value.resize(c as usize + 1, 0);
                }
                self.by_value[c as usize] += 1;
            }
            return Ok(());
        }
        for word in text.split_ascii_whitespace() {
            if let Some(count) = self.by_word.get_mut(word) {
                *count += 1;
            } else if let Err(limit) = self.add_word(word) {
                let before = &text.as_bytes()[..word.as_ptr().addr() - text.as_ptr().addr()];
                let message = format!("the sample has more different words than {limit}; {ADVICE}");
                return Err(FileError::at(line + line_ends(before), message));
            }
        }
        Ok(())
    }

    /// Adds a new word, or fails with the limit that it would pass.
    fn add_word(&mut self, word: &str) -> Result<(), String> {
        let mut copy = String::new();
        if self.by_word.len() == self.max_words {
            return Err(format!("the {MAX_SYMBOLS} symbols that a code can have"));
        } else if copy.try_reserve_exact(word.len()).and(self.by_word.try_reserve(1)).is_err() {
            self.by_word = HashMap::new();
            return Err("fit in memory".to_owned());
        }
        self.by_word.insert(copy + word, 1);
        Ok(())
    }
}
