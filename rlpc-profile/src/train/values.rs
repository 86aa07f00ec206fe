//! What training keeps of the values at one path.

use std::borrow::Cow;

use rlpc_tables::message::{Kind, MAX_DIFFERENCES};

use super::histogram::Histogram;
use super::sample::{FEWEST_TO_SPLIT, Sample};
use super::texts::Texts;

/// The most keys that a path keeps.
const MOST_KEYS: usize = 16_384;

/// The longest text that is kept as an example.
const MAX_EXAMPLE_LEN: usize = 4096;

/// One value at one node.
#[derive(Clone, PartialEq)]
pub(super) enum Observation<'a> {
    /// A value that only adds to its node's count.
    Plain,
    Key(u64),
    WithoutKey,
    Text(Cow<'a, [u8]>),
}

impl Observation<'_> {
    pub(super) fn to_static(&self) -> Observation<'static> {
        match self {
            Self::Plain => Observation::Plain,
            Self::Key(key) => Observation::Key(*key),
            Self::WithoutKey => Observation::WithoutKey,
            Self::Text(text) => Observation::Text(text.to_vec().into()),
        }
    }

    pub(super) fn text_len(&self) -> usize {
        if let Self::Text(text) = self { text.len() } else { 0 }
    }
}

/// Which series and which message a value is in. Both are counted from 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    pub(super) series: u64,
    pub(super) message: u64,
}

#[derive(Clone, Default)]
pub(super) struct Values {
    pub(super) count: u64,
    /// How many were `None`, or were integers too large to have a key.
    pub(super) without_key: u64,
    pub(super) keys: Keys,
    /// The exact count of each of an enum's variants. A sample could miss a rare one.
    pub(super) variants: Histogram,
    pub(super) texts: Texts,
    /// The first key or text, which the type is known to accept.
    pub(super) example: Option<Observation<'static>>,
}

impl Values {
    pub(super) fn add(&mut self, kind: Kind, observation: &Observation<'_>, moment: Moment) {
        self.count += 1;
        match observation {
            Observation::Plain => return,
            Observation::WithoutKey => return self.without_key += 1,
            Observation::Key(key) => {
                self.keys.add(*key, moment);
                if kind == Kind::Enum {
                    self.variants.add(*key, 1);
                }
            }
            Observation::Text(text) => self.texts.add(text, kind),
        }
        if self.example.is_none() && observation.text_len() <= MAX_EXAMPLE_LEN {
            self.example = Some(observation.to_static());
        }
    }
}

/// A key, and those just before it at the same path.
#[derive(Clone, Copy, Default)]
pub(super) struct KeyInSeries {
    pub(super) key: u64,
    /// The keys before it, the nearest last.
    before: [u64; MAX_DIFFERENCES],
    /// How many of those are in its series.
    in_series: u8,
    /// How many of those are in its message.
    pub(super) in_message: u8,
    /// The low bits of its series' number.
    series: u32,
    /// Whether an earlier message of its series had a key at this path.
    follows_a_message: bool,
}

impl KeyInSeries {
    /// The `count` keys before this one, if its series has so many.
    pub(super) fn before(&self, count: usize) -> Option<&[u64]> {
        (count <= self.in_series.into()).then(|| &self.before[MAX_DIFFERENCES - count..])
    }
}

#[derive(Clone, Default)]
pub(super) struct Keys {
    pub(super) sample: Sample<KeyInSeries, MOST_KEYS>,
    /// How many keys had at least one, and at least two, before them in their series.
    pub(super) following_in_series: [u64; MAX_DIFFERENCES],
    /// The same, in their message.
    pub(super) following_in_message: [u64; MAX_DIFFERENCES],
    last: KeyInSeries,
    last_moment: Moment,
}

impl Keys {
    /// The sample, sorted so that the keys most like future data come last. Those are the ones near
    /// the end of all the data, or near the end of their own series.
    ///
    /// The logs of several senders often cover the same days. The end of the last log alone would then
    /// not show that a clock moves on.
    pub(super) fn by_lateness(&self) -> Vec<KeyInSeries> {
        let keys = Vec::from_iter(self.sample.iter().copied());
        let mut ranked: Vec<(f64, KeyInSeries)> = Vec::new();
        for series in keys.chunk_by(|a, b| a.series == b.series) {
            let is_log =
                series.len() >= FEWEST_TO_SPLIT && series[series.len() - 1].follows_a_message;
            for (place, &key) in series.iter().enumerate() {
                let overall = ranked.len() as f64 / keys.len() as f64;
                let in_log = if is_log { place as f64 / series.len() as f64 } else { 0.0 };
                ranked.push((overall.max(in_log), key));
            }
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, key)| key).collect()
    }

    fn add(&mut self, key: u64, moment: Moment) {
        let Self { last, last_moment, .. } = *self;
        let run =
            |goes_on: bool, len: u8| if goes_on { (len + 1).min(MAX_DIFFERENCES as u8) } else { 0 };
        let same_series = moment.series == last_moment.series;
        let same_message = moment.message == last_moment.message;
        let next = KeyInSeries {
            key,
            before: [last.before[1], last.key],
            in_series: run(same_series, last.in_series),
            in_message: run(same_message, last.in_message),
            series: moment.series as u32,
            follows_a_message: same_series && (last.follows_a_message || !same_message),
        };
        self.following_in_series[..next.in_series.into()].iter_mut().for_each(|count| *count += 1);
        self.following_in_message[..next.in_message.into()]
            .iter_mut()
            .for_each(|count| *count += 1);
        self.sample.add(|| next);
        (self.last, self.last_moment) = (next, moment);
    }
}
