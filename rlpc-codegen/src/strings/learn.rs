//! Learns a dictionary: gives a new symbol to the pair of neighbours that saves the most bits, until
//! no pair saves as much as its entry costs.
//!
//! A saving is the fall in the text's entropy. It changes a little with every replacement, so the
//! queue of pairs holds old estimates. A pair's saving is worked out again when it comes to the
//! front, and the whole queue is built again whenever the text has shrunk by an eighth.

use std::collections::BinaryHeap;
use std::f64::consts::LOG2_E;

use rlpc_tables::packed::{Entry, EntryLayout, MAX_DEPTH, MAX_SYMBOLS};

use super::text::{Pair, Text};

/// Adds pairs to `entries`, and returns `strings` rewritten with them.
pub(super) fn learn(entries: &mut Vec<Entry>, strings: &[Vec<u16>]) -> Vec<Vec<u16>> {
    let text = Text::new(strings, entries.len());
    let mut learner = Learner {
        depths: vec![0; MAX_SYMBOLS.into()].into(),
        logs: LogCache(vec![0.0; text.len as usize + 1].into()),
        repeated: Vec::from_iter(0..text.pairs.len()),
        text,
        entries,
    };
    loop {
        let before = learner.text.len;
        learner.round();
        // Each round looks at every repeated pair, so stop once a round gains almost nothing.
        if before - learner.text.len <= before / 1000 {
            return learner.text.strings();
        }
    }
}

/// A pair in the queue. The greatest is the one that saves the most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// What it saves beyond the cost of its entry, in sixteenths of a bit.
    saving: u64,
    /// Its index in `Text::pairs`.
    index: usize,
}

struct Learner<'a> {
    text: Text,
    entries: &'a mut Vec<Entry>,
    /// For each symbol, the size of the stack that a reader needs to expand it.
    depths: Box<[u8]>,
    /// The indices of the pairs that may still occur more than once.
    repeated: Vec<usize>,
    logs: LogCache,
}

impl Learner<'_> {
    /// Builds the queue, and replaces pairs until it is empty or out of date.
    fn round(&mut self) {
        let mut queue = BinaryHeap::new();
        for index in std::mem::take(&mut self.repeated) {
            self.consider(index, &mut queue);
        }
        let out_of_date_at = self.text.len - self.text.len / 8;
        while self.text.len >= out_of_date_at
            && self.entries.len() < MAX_SYMBOLS.into()
            && let Some(Candidate { index, .. }) = queue.pop()
        {
            let Some(candidate) = self.candidate(index) else { continue };
            if queue.peek().is_some_and(|next| next.saving > candidate.saving) {
                queue.push(candidate);
                continue;
            }
            let Pair { left, right, .. } = self.text.pairs[index];
            let (symbol, first_new) = (self.entries.len(), self.text.pairs.len());
            self.entries.push(Entry::Pair(left, right));
            self.depths[symbol] = self.depth(left, right);
            self.text.replace(index, symbol as u16);
            for index in first_new..self.text.pairs.len() {
                self.consider(index, &mut queue);
            }
        }
    }

    /// Keeps the pair at `index` for the next round if it repeats, and queues it if it saves bits.
    fn consider(&mut self, index: usize, queue: &mut BinaryHeap<Candidate>) {
        if self.text.pairs[index].count > 1 {
            self.repeated.push(index);
            if let Some(candidate) = self.candidate(index) {
                queue.push(candidate);
            }
        }
    }

    fn depth(&self, left: u16, right: u16) -> u8 {
        (self.depths[left as usize] + 1).max(self.depths[right as usize])
    }

    /// The pair at `index` with what it saves now, unless it saves nothing or is too deep.
    fn candidate(&mut self, index: usize) -> Option<Candidate> {
        let Pair { left, right, count, .. } = self.text.pairs[index];
        if count < 2 || self.depth(left, right) > MAX_DEPTH {
            return None;
        }
        // The entropy of the whole text is `len * log2(len)`, less `n * log2(n)` for the count `n`
        // of each symbol. Only the terms for the pair's symbols and for the new one change.
        let Text { counts, len, .. } = &self.text;
        let mut fall = |from: u32, by: u32| self.logs.n_log_n(from) - self.logs.n_log_n(from - by);
        let halves = if left == right {
            fall(counts[left as usize], 2 * count)
        } else {
            fall(counts[left as usize], count) + fall(counts[right as usize], count)
        };
        let mut saved = fall(*len, count) - halves + self.logs.n_log_n(count);
        if left == right {
            saved += self.logs.excess(counts[left as usize], *len)
                - self.logs.excess(count, len - count);
        }
        let entry_bits = 2 * EntryLayout::new(self.entries.len() as u16, '\0').symbol_bits;
        let saving = saved - f64::from(entry_bits);
        (saving > 0.0).then_some(Candidate { saving: (16.0 * saving) as u64, index })
    }
}

/// `n * log2(n)` at each index `n`, or 0 where that has not been needed yet.
struct LogCache(Box<[f64]>);

impl LogCache {
    fn n_log_n(&mut self, n: u32) -> f64 {
        let value = &mut self.0[n as usize];
        if *value == 0.0 && n > 1 {
            *value = f64::from(n) * log2(n);
        }
        *value
    }

    /// The bits that a text of `len` symbols takes beyond its entropy, if one symbol occurs `count`
    /// times. The entropy gives less than one bit to a symbol that is over half of the text, but a
    /// codeword takes at least one. Without this, pairs in a run of spaces would seem to save nothing.
    fn excess(&mut self, count: u32, len: u32) -> f64 {
        if count <= len / 2 {
            return 0.0;
        }
        f64::from(len) - (self.n_log_n(len) - self.n_log_n(count) - self.n_log_n(len - count))
    }
}

/// Unlike `f64::log2`, this rounds alike on every platform, so that builds are reproducible.
fn log2(n: u32) -> f64 {
    let whole = n.ilog2();
    let mantissa = f64::from(n) / f64::from(1_u32 << whole);
    // `ln(m)` is `2 * (z + z^3 / 3 + z^5 / 5 + ..)` for this `z`, which is below a third.
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (0..12).rfold(0.0, |sum, term| sum * z * z + 1.0 / f64::from(2 * term + 1));
    f64::from(whole) + 2.0 * z * series * LOG2_E
}
