//! Counting the bytes, characters or words of samples, in memory that grows with the alphabet only.

use std::collections::HashMap;
use std::io::{self, Read, Write};

use crate::error::{FileResult, fail};
use crate::options::SymbolClass::{self, Bool, Byte, Char, Integer};
use crate::text::{BYTE_ORDER_MARK, line_ends, not_utf8, unreadable};
use crate::{cells::escape, cells::escape_where, entries::WeightEntry, entries::total};

/// The size of the longest word. A buffer holds one, so that no word is ever counted in pieces.
const MAX_WORD_BYTES: usize = 1 << 20;
const ADVICE: &str = "count bytes or characters instead";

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
    pub fn add(&mut self, mut input: impl Read) -> FileResult<()> {
        if let Integer | Bool = self.class {
            let message = "a sample holds bytes for `u8`, characters for `char`, or words for \
                           `&str`, variants and paths; for this type, use a weights file";
            return fail(None, message);
        }
        let (mut buffer, mut line, mut is_start, mut is_end) = (Vec::new(), 1, true, false);
        while !is_end {
            let room = (MAX_WORD_BYTES + 1 - buffer.len()) as u64;
            input.by_ref().take(room).read_to_end(&mut buffer).map_err(unreadable)?;
            is_end = buffer.len() <= MAX_WORD_BYTES;
            if self.class == Byte {
                buffer.drain(..).for_each(|byte| self.by_value[byte as usize] += 1);
                continue;
            }
            // The last character or word may continue in the next buffer, so it waits for that.
            let cut = str::from_utf8(&buffer).err().filter(|error| error.error_len().is_none());
            let size = cut.filter(|_| !is_end).map_or(buffer.len(), |cut| cut.valid_up_to());
            let text = str::from_utf8(&buffer[..size]).map_err(|it| not_utf8(&buffer, it, line))?;
            let text = match text.trim_end_matches(|c: char| !c.is_ascii_whitespace()) {
                _ if is_end || self.class == Char => text,
                "" => return fail(line, format!("a word is longer than 1 MiB; {ADVICE}")),
                words => words,
            };
            let unmarked = text.strip_prefix(BYTE_ORDER_MARK).filter(|_| is_start);
            self.count_text(unmarked.unwrap_or(text), line)?;
            (line, is_start) = (line + line_ends(text.as_bytes()), false);
            buffer.drain(..text.len());
        }
        Ok(())
    }

    fn count_text(&mut self, text: &str, line: usize) -> FileResult<()> {
        if self.class == Char {
            let highest = text.chars().max().unwrap_or_default() as usize;
            self.by_value.resize(self.by_value.len().max(highest + 1), 0);
            text.chars().for_each(|c| self.by_value[c as usize] += 1);
            return Ok(());
        }
        for word in text.split_ascii_whitespace() {
            let (mut copy, size) = (String::new(), self.by_word.len());
            if let Some(count) = self.by_word.get_mut(word) {
                *count += 1;
            } else if size < self.max_words
                && copy.try_reserve_exact(word.len()).and(self.by_word.try_reserve(1)).is_ok()
            {
                self.by_word.insert(copy + word, 1);
            } else {
                // Free the memory first, or there may be none for the message.
                self.by_word = HashMap::new();
                let limit = if size < self.max_words { "fit in memory" } else { "a code can have" };
                let cause = format!("there are more different words than the {size} that {limit}");
                let before = &text.as_bytes()[..word.as_ptr().addr() - text.as_ptr().addr()];
                return fail(line + line_ends(before), format!("{cause}; {ADVICE}"));
            }
        }
        Ok(())
    }
}

/// Writes a weights file that reads back as `entries`, with this `heading` above the symbols.
pub fn write_table(entries: &[WeightEntry], heading: &str, mut out: impl Write) -> io::Result<()> {
    writeln!(out, "{heading},count")?;
    for (index, WeightEntry { name, weight, .. }) in entries.iter().enumerate() {
        let is_like_total = total::tolerance(name, index, entries.len()).is_some();
        let cell = if is_like_total { escape_where(name, |at, _| at == 0) } else { escape(name) };
        writeln!(out, "{cell},{weight}")?;
    }
    Ok(())
}
