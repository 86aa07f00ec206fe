//! Counts strings in bounded memory, and chooses those that get a codeword of their own.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rlpc_tables::message::{Kind, MAX_ARMS, MAX_FREQUENT_LEN};

use super::fit::ranges::{ARM_BITS, ChosenRanges, codeword_bits};
use super::histogram::Histogram;
use super::sample::{Sample, split};

/// The most strings that are counted at once. Past that, the rarer half is dropped.
const MOST_CANDIDATES: usize = 4096;

/// A string must be seen this often to get into the profile, however long it is.
const FEWEST_USES: u64 = 3;

/// The most texts that are kept to measure a code on.
const MOST_SAMPLED: usize = 4096;

/// The texts at one path.
#[derive(Clone, Default)]
pub(super) struct Texts {
    counts: TextCounts,
    sample: Sample<SampledText, MOST_SAMPLED>,
}

#[derive(Clone)]
struct SampledText {
    /// All of the text if it could be frequent, and otherwise one byte more than that.
    start: Box<[u8]>,
    len: usize,
}

/// A text's code, ready for the profile.
pub(super) struct ChosenTexts {
    /// The frequent strings in ascending order, with their counts.
    pub(super) strings: Vec<(String, u64)>,
    /// The count of the other texts.
    pub(super) spelled: u64,
    pub(super) lengths: ChosenRanges,
    pub(super) bytes: ChosenRanges,
}

impl Texts {
    /// Counts a text of this `kind`.
    pub(super) fn add(&mut self, text: &[u8], kind: Kind) {
        self.counts.add(text, text.len(), kind);
        let start = &text[..text.len().min(MAX_FREQUENT_LEN + 1)];
        self.sample.add(|| SampledText { start: start.into(), len: text.len() });
    }

    pub(super) fn choose(&self) -> ChosenTexts {
        self.counts.clone().choose(self.sample.seen())
    }

    /// The mean bits of the last quarter of the texts, under a code for those before them.
    pub(super) fn measure(&self, kind: Kind) -> Option<f64> {
        let sample = Vec::from_iter(self.sample.iter());
        let (earlier, later) = split(&sample)?;
        let mut counts = TextCounts::default();
        earlier.iter().for_each(|text| counts.add(&text.start, text.len, kind));
        let total = earlier.len() as u64;
        let ChosenTexts { strings, spelled, lengths, bytes } = counts.choose(total);
        let (length_bits, byte_bits) = (lengths.pricing(), bytes.pricing());
        let bits_of = |SampledText { start, len }: &SampledText| {
            if let Ok(slot) = strings.binary_search_by(|(text, _)| text.as_bytes().cmp(start)) {
                return codeword_bits(strings[slot].1, total);
            }
            let (len, varint_bits) = (*len as u64, Kind::U64.default_bits(*len as u64));
            let of_start: f64 = start.iter().map(|&byte| byte_bits(Some(byte.into()), 8)).sum();
            let of_bytes = of_start * len as f64 / start.len().max(1) as f64;
            let if_spelled =
                codeword_bits(spelled, total) + length_bits(Some(len), varint_bits) + of_bytes;
            if_spelled.min(codeword_bits(0, total) + f64::from(varint_bits) + 8.0 * len as f64)
        };
        Some(later.iter().copied().map(bits_of).sum::<f64>() / later.len() as f64)
    }

    /// Whether most of the texts start with a date or hold a time of day.
    pub(super) fn look_like_times(&self) -> bool {
        let is_time = |text: &&SampledText| {
            let digits_as_zeros =
                text.start.iter().map(|&b| if b.is_ascii_digit() { b'0' } else { b });
            let form = Vec::from_iter(digits_as_zeros);
            form.starts_with(b"0000-00-00")
                || form.split(|byte| !b"0:".contains(byte)).any(|part| part == b"00:00:00")
        };
        2 * self.sample.iter().filter(is_time).count() > self.sample.iter().count()
    }
}

#[derive(Clone, Default)]
struct TextCounts {
    /// The strings that may prove frequent, with their counts.
    candidates: BTreeMap<Vec<u8>, u64>,
    /// The texts that are too long or too rare to get a codeword.
    others: SpelledTexts,
}

/// The lengths and the bytes of texts that are to be spelled out.
#[derive(Clone, Default)]
struct SpelledTexts {
    count: u64,
    lengths: Histogram,
    bytes: Histogram,
}

impl SpelledTexts {
    /// Counts a text of `len` bytes that starts with `text`.
    fn add(&mut self, text: &[u8], len: usize, count: u64) {
        self.count += count;
        self.lengths.add(len as u64, count);
        text.iter().for_each(|&byte| self.bytes.add(byte.into(), count));
    }
}

impl TextCounts {
    /// Counts a text of `len` bytes that starts with `text`. A byte string is always spelled out.
    fn add(&mut self, text: &[u8], len: usize, kind: Kind) {
        if kind != Kind::Str || len > MAX_FREQUENT_LEN {
            return self.others.add(text, len, 1);
        }
        *self.candidates.entry(text.to_vec()).or_default() += 1;
        if self.candidates.len() > MOST_CANDIDATES {
            self.keep_best(MOST_CANDIDATES / 2, |_, count| count as f64);
        }
    }

    fn choose(mut self, total: u64) -> ChosenTexts {
        // A string's worth is an estimate of the bits that its own codeword saves, minus those that
        // it adds to the tables.
        self.keep_best(MAX_ARMS, |text, count| {
            let spelled_bits = 3.0 + 4.5 * text.len() as f64;
            let saved = count as f64 * (spelled_bits - codeword_bits(count, total));
            if count < FEWEST_USES { 0.0 } else { saved - ARM_BITS - 8.0 * text.len() as f64 }
        });
        // Unseen strings probably resemble the frequent ones, so train the lengths and the bytes on
        // one copy of each. They do not add to the count of texts that are spelled out.
        let Self { candidates, mut others } = self;
        let spelled = others.count;
        candidates.keys().for_each(|text| others.add(text, text.len(), 1));
        let string =
            |(text, count): (Vec<u8>, u64)| (String::from_utf8_lossy(&text).into_owned(), count);
        ChosenTexts {
            strings: candidates.into_iter().map(string).collect(),
            spelled,
            lengths: ChosenRanges::of(Kind::U64, &others.lengths),
            bytes: ChosenRanges::of(Kind::U8, &others.bytes),
        }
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
                self.others.add(&text, text.len(), count);
            }
        }
    }
}
