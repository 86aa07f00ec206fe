//! Counts strings in bounded memory, and chooses those that get a codeword of their own.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rlpc_tables::message::{Kind, MAX_ARMS, MAX_FREQUENT_LEN};

use super::histogram::Histogram;
use super::ranges::{ARM_BITS, codeword_bits};

/// The most strings that are counted at once. Past that, the rarer half is dropped.
const MOST_CANDIDATES: usize = 4096;

/// A string must be seen this often to get into the profile, however long it is.
const FEWEST_USES: u64 = 3;

#[derive(Clone, Default)]
pub(super) struct Texts {
    /// The strings that may prove frequent, with their counts.
    candidates: BTreeMap<Vec<u8>, u64>,
    /// The texts that are too long or too rare to get a codeword.
    others: SpelledTexts,
}

/// The lengths and the bytes of texts that are to be spelled out.
#[derive(Clone, Default)]
pub(super) struct SpelledTexts {
    pub(super) count: u64,
    pub(super) lengths: Histogram,
    pub(super) bytes: Histogram,
}

impl SpelledTexts {
    fn add(&mut self, text: &[u8], count: u64) {
        self.count += count;
        self.lengths.add(text.len() as u64, count);
        text.iter().for_each(|&byte| self.bytes.add(byte.into(), count));
    }
}

impl Texts {
    /// Counts a text of this `kind`. A byte string is always spelled out.
    pub(super) fn add(&mut self, text: Vec<u8>, kind: Kind) {
        if kind != Kind::Str || text.len() > MAX_FREQUENT_LEN {
            return self.others.add(&text, 1);
        }
        *self.candidates.entry(text).or_default() += 1;
        if self.candidates.len() > MOST_CANDIDATES {
            self.keep_best(MOST_CANDIDATES / 2, |_, count| count as f64);
        }
    }

    /// The frequent strings in ascending order with their counts, and all the other texts.
    pub(super) fn choose(&self, total: u64) -> (Vec<(String, u64)>, SpelledTexts) {
        let mut texts = self.clone();
        // A string's worth is an estimate of the bits that its own codeword saves, minus those that
        // it adds to the tables.
        texts.keep_best(MAX_ARMS, |text, count| {
            let spelled_bits = 3.0 + 4.5 * text.len() as f64;
            let saved = count as f64 * (spelled_bits - codeword_bits(count, total));
            if count < FEWEST_USES { 0.0 } else { saved - ARM_BITS - 8.0 * text.len() as f64 }
        });
        // Unseen strings probably resemble the frequent ones, so train the lengths and the bytes on
        // one copy of each. They do not add to the count of texts that are spelled out.
        for text in texts.candidates.keys() {
            texts.others.add(text, 1);
            texts.others.count -= 1;
        }
        let strings = texts.candidates.iter();
        let strings =
            strings.map(|(text, &count)| (String::from_utf8_lossy(text).into_owned(), count));
        (strings.collect(), texts.others)
    }

    /// Keeps up to `most` candidates, those with the highest positive `worth`. The rest go to
    /// `others`.
    fn keep_best(&mut self, most: usize, worth: impl Fn(&[u8], u64) -> f64) {
        let mut all = Vec::from_iter(std::mem::take(&mut self.candidates));
        all.sort_by_cached_key(|(text, count)| Reverse(worth(text, *count) as i64));
        for (place, (text, count)) in all.into_iter().enumerate() {
            if place < most && worth(&text, count) > 0.0 {
                self.candidates.insert(text, count);
            } else {
                self.others.add(&text, count);
            }
        }
    }
}
