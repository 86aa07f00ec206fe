//! Counting the bytes, characters or words of samples, in memory that grows with the alphabet only.

use std::collections::HashMap;
use std::io::{self, Read, Write};

use crate::cells::{escape, escape_where};
use crate::entries::WeightEntry;
use crate::entries::total;
use crate::error::{FileError, FileErrorKind, FileResult, fail};
use crate::options::SymbolClass::{self, Bool, Byte, Char, Integer, Text};
use crate::text::{BYTE_ORDER_MARK, line_ends, not_utf8, offset_in, unreadable};

/// The size of the longest word. A buffer holds one, so that no word is ever counted in pieces.
const MAX_WORD_BYTES: usize = 1 << 20;
const ADVICE: &str = "count bytes or characters instead";
const MAY_BE_BINARY: &str = "If the sample is binary, count its bytes, with the symbol type `u8`, or `--unit bytes` on the command line";

#[derive(Debug)]
pub struct Counter {
    class: SymbolClass,
    /// The counts of bytes or characters, by value, up to the highest seen.
    by_value: Vec<u64>,
    by_word: HashMap<String, u64>,
    max_words: usize,
}

impl Counter {
    /// Counts bytes, characters, or up to `max_words` different words.
    pub fn new(class: SymbolClass, max_words: usize) -> Self {
        Self { class, by_value: vec![0; 256], by_word: HashMap::new(), max_words }
    }

    /// The symbols in ascending order: all 256 bytes, even those that weigh zero, or else the
    /// characters or words that were seen, of which there may be none.
    pub fn into_entries(self) -> Vec<WeightEntry> {
        let mut words = Vec::from_iter(self.by_word);
        words.sort_unstable();
        let values = (0u32..).zip(self.by_value).filter_map(|(value, count)| match self.class {
            Byte => Some((value.to_string(), count)),
            _ => char::from_u32(value).filter(|_| count > 0).map(|c| (c.to_string(), count)),
        });
        let all = values.chain(words);
        all.map(|(name, count)| WeightEntry { name, weight: count.into(), line: None }).collect()
    }

    /// Counts one whole sample. Its end is the end of a word.
    pub fn add(&mut self, input: impl Read) -> FileResult<()> {
        match self.class {
            Byte => self.add_bytes(input),
            Char | Text => self.add_text(input),
            Integer | Bool => {
                let message = "a sample holds bytes for `u8`, characters for `char`, or words for \
                               `&str`, variants and paths; for this type, use a weights file";
                fail(None, message)
            }
        }
    }

    fn add_bytes(&mut self, mut input: impl Read) -> FileResult<()> {
        let mut buffer = Vec::new();
        loop {
            let is_last = refill(&mut buffer, &mut input)?;
            buffer.drain(..).for_each(|byte| self.by_value[byte as usize] += 1);
            if is_last {
                return Ok(());
            }
        }
    }

    fn add_text(&mut self, mut input: impl Read) -> FileResult<()> {
        let mut buffer = Vec::new();
        let mut line = 1;
        let mut is_first = true;
        loop {
            let is_last = refill(&mut buffer, &mut input)?;
            let text = self.whole_symbols(&buffer, is_last, line)?;
            let content = text.strip_prefix(BYTE_ORDER_MARK).filter(|_| is_first).unwrap_or(text);
            if self.class == Char {
                self.count_characters(content);
            } else {
                self.count_words(content, line)?;
            }
            if is_last {
                return Ok(());
            }
            line += line_ends(text.as_bytes());
            is_first = false;
            buffer.drain(..text.len());
        }
    }

    /// The text in `buffer`, which starts on `line`, less any character or word that may continue
    /// in the next buffer.
    fn whole_symbols<'a>(
        &self,
        buffer: &'a [u8],
        is_last: bool,
        line: usize,
    ) -> FileResult<&'a str> {
        let size = match str::from_utf8(buffer) {
            Err(cut) if cut.error_len().is_none() && !is_last => cut.valid_up_to(),
            _ => buffer.len(),
        };
        let text = str::from_utf8(&buffer[..size])
            .map_err(|error| not_utf8(buffer, error, line).with_note(MAY_BE_BINARY))?;
        if is_last || self.class == Char {
            return Ok(text);
        }
        match text.trim_end_matches(|c: char| !c.is_ascii_whitespace()) {
            "" => {
                let error = FileError::at(line, format!("a word is longer than 1 MiB; {ADVICE}"));
                Err(error.of_kind(FileErrorKind::NotText))
            }
            words => Ok(words),
        }
    }

    fn count_characters(&mut self, text: &str) {
        let highest = text.chars().max().unwrap_or_default() as usize;
        self.by_value.resize(self.by_value.len().max(highest + 1), 0);
        text.chars().for_each(|c| self.by_value[c as usize] += 1);
    }

    /// Counts the words of `text`, which starts on `line`.
    fn count_words(&mut self, text: &str, line: usize) -> FileResult<()> {
        for word in text.split_ascii_whitespace() {
            if let Some(count) = self.by_word.get_mut(word) {
                *count += 1;
            } else if !self.try_insert(word) {
                let before = &text.as_bytes()[..offset_in(text, word)];
                return Err(self.give_up(line + line_ends(before)));
            }
        }
        Ok(())
    }

    /// Adds a new word, unless there are too many already or memory has run out.
    fn try_insert(&mut self, word: &str) -> bool {
        let mut copy = String::new();
        let has_room = self.by_word.len() < self.max_words
            && copy.try_reserve_exact(word.len()).is_ok()
            && self.by_word.try_reserve(1).is_ok();
        if has_room {
            self.by_word.insert(copy + word, 1);
        }
        has_room
    }

    /// Forgets all words, and returns the error for one word too many on `line`.
    fn give_up(&mut self, line: usize) -> FileError {
        let size = self.by_word.len();
        // Free the memory first, or there may be none for the message.
        self.by_word = HashMap::new();
        let limit = if size < self.max_words { "fit in memory" } else { "a code can have" };
        let cause = format!("there are more different words than the {size} that {limit}");
        FileError::at(line, format!("{cause}; {ADVICE}"))
    }
}

/// Tops up `buffer` to one byte more than the longest word. Returns whether `input` ended first.
fn refill(buffer: &mut Vec<u8>, input: impl Read) -> FileResult<bool> {
    let room = MAX_WORD_BYTES + 1 - buffer.len();
    input.take(room as u64).read_to_end(buffer).map_err(unreadable)?;
    Ok(buffer.len() <= MAX_WORD_BYTES)
}

/// Writes a weights file that reads back as `entries`, with this `heading` above the symbols.
pub fn write_table(entries: &[WeightEntry], heading: &str, mut out: impl Write) -> io::Result<()> {
    writeln!(out, "{heading},count")?;
    for (index, WeightEntry { name, weight, .. }) in entries.iter().enumerate() {
        let is_like_total = total::needs_escape(entries, index);
        let cell = if is_like_total { escape_where(name, |at, _| at == 0) } else { escape(name) };
        writeln!(out, "{cell},{weight}")?;
    }
    Ok(())
}
