//! A code as its user states it, before any check. Every front end fills in this one type.

use std::ops::Bound;
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use rlpc_solver::{Cost, Decimal, Lengths};

use crate::fault::Key;
use crate::symbol::{SpecSymbol, SymbolType};

/// No codeword is longer, in any radix.
pub const MAX_LENGTH: u8 = 64;

/// The options that decide a code. Each field is the option of the same name.
#[derive(Clone, Debug)]
pub struct Spec {
    /// The type of the symbols.
    pub symbol_type: SymbolType,
    /// The type of the messages, if the weights are a profile. Without one, the code takes any type.
    pub message_type: Option<TokenStream>,
    /// The alphabet, in declared order.
    pub symbols: Option<Vec<Run>>,
    /// How often each symbol occurs.
    pub weights: Option<WeightSource>,
    /// How to read a weights file.
    pub file_options: FileOptions,
    /// The contents of the profile, if the command read it from standard input.
    pub piped_profile: Option<Vec<u8>>,
    /// The allowed lengths.
    pub lengths: Option<Lengths>,
    /// The most different lengths to use.
    pub max_distinct: Option<usize>,
    /// How much larger than Huffman's the fastest code may be.
    pub within_percent: Option<Decimal>,
    /// The function of length whose mean is minimised.
    pub cost: Option<Cost>,
    /// The base of the codewords' digits.
    pub radix: u16,
    /// Each symbol's length, in place of solving.
    pub codeword_lengths: Option<Vec<u8>>,
    /// Each symbol's codeword, in place of every option above.
    pub codewords: Option<CodewordSource>,
    /// The fingerprint that the code must have.
    pub fingerprint: Option<u32>,
    /// Which tables to print.
    pub optimize: Optimize,
    /// The options that only a code with a profile takes.
    pub messages: MessageOptions,
}

/// The options of a message code. None of them changes its bits or its fingerprint.
#[derive(Clone, Debug, Default)]
pub struct MessageOptions {
    /// The most levels that a message may nest.
    pub max_depth: Option<u16>,
    /// The most items in all of a message's sequences, maps and strings.
    pub max_items: Option<u64>,
    /// The first byte of a packet.
    pub version: Option<u8>,
    /// The paths of the fields that the type no longer has.
    pub removed: Option<Vec<String>>,
}

impl Spec {
    /// A spec with no option set.
    pub fn new(symbol_type: SymbolType) -> Self {
        Self {
            symbol_type,
            message_type: None,
            symbols: None,
            weights: None,
            file_options: FileOptions::default(),
            piped_profile: None,
            lengths: None,
            max_distinct: None,
            within_percent: None,
            cost: None,
            radix: 2,
            codeword_lengths: None,
            codewords: None,
            fingerprint: None,
            optimize: Optimize::Speed,
            messages: MessageOptions::default(),
        }
    }

    /// The first of `keys` that the user has set. Each must be an option that decides a code.
    pub(crate) fn first_given(&self, keys: &[Key]) -> Option<Key> {
        keys.iter().copied().find(|key| match key {
            Key::Symbols => self.symbols.is_some(),
            Key::Weights => self.weights.is_some(),
            Key::Lengths => self.lengths.is_some(),
            Key::MaxDistinct => self.max_distinct.is_some(),
            Key::WithinPercent => self.within_percent.is_some(),
            Key::Cost => self.cost.is_some(),
            Key::Radix => self.radix != 2,
            Key::CodewordLengths => self.codeword_lengths.is_some(),
            Key::Fingerprint => self.fingerprint.is_some(),
            _ => unreachable!("no kind of code asks whether `{key}` is given"),
        })
    }

    /// The file that the code depends on, which a build must watch.
    pub fn input_file(&self) -> Option<&Path> {
        match (&self.codewords, &self.weights) {
            (Some(CodewordSource::File(path)), _) => Some(path),
            (
                _,
                Some(
                    WeightSource::File(path)
                    | WeightSource::Sample(path)
                    | WeightSource::Profile(path),
                ),
            ) => Some(path),
            _ => None,
        }
    }
}

/// One entry of `symbols`.
#[derive(Clone, Debug)]
pub enum Run {
    /// A single symbol.
    One(SpecSymbol),
    /// A range of integers or characters. An open one runs to the type's maximum.
    Range(SpecSymbol, Bound<SpecSymbol>),
}

/// What stands before `=>` in a pair.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// A single symbol.
    One(SpecSymbol),
    /// A range of integers or characters. A missing end is the type's minimum or maximum.
    Range(Bound<SpecSymbol>, Bound<SpecSymbol>),
    /// `_`: every value that no other pair holds.
    Escape,
}

/// Where the weights come from.
#[derive(Clone, Debug)]
pub enum WeightSource {
    /// One weight for each of `symbols`.
    List(Vec<Decimal>),
    /// Symbols with their weights.
    Pairs(Vec<(SpecSymbol, Decimal)>),
    /// The arms of a range code with their weights. At least one is not a single value.
    Arms(Vec<(Pattern, Decimal)>),
    /// A weights file.
    File(PathBuf),
    /// The profile of a message code.
    Profile(PathBuf),
    /// A file in which to count symbols.
    Sample(PathBuf),
    /// A sample that the command has counted.
    #[cfg(feature = "files")]
    Counts {
        /// What errors call it.
        label: String,
        /// Its symbols and their counts.
        entries: Vec<rlpc_weights::WeightEntry>,
    },
    /// A weights file that the command has read.
    #[cfg(feature = "files")]
    Table {
        /// What errors call it.
        label: String,
        /// Its contents.
        file: Box<rlpc_weights::WeightsFile>,
    },
}

/// Where listed codewords come from.
#[derive(Clone, Debug)]
pub enum CodewordSource {
    /// Symbols with their codewords, as the user wrote them.
    Pairs(Vec<(SpecSymbol, String)>),
    /// A file of integers with their codewords.
    File(PathBuf),
}

/// What follows the path in `file(..)`. The reader works out whatever is not given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileOptions {
    /// The column of symbols.
    pub symbol: Option<ColumnKey>,
    /// The column of weights.
    pub weight: Option<ColumnKey>,
    /// The delimiter, or its name.
    pub delimiter: Option<String>,
    /// Whether quotes and backslashes are ordinary characters.
    pub verbatim: bool,
    /// Whether errors should spell these options as methods of `Builder`.
    pub is_for_builder: bool,
}

impl FileOptions {
    pub(crate) const NEED_A_WEIGHTS_FILE: &str = "columns, a delimiter and `verbatim` are options of a \
        weights file: remove them, or take the weights from a file";

    /// Whether the user has set any.
    pub(crate) fn are_given(&self) -> bool {
        *self != Self { is_for_builder: self.is_for_builder, ..Self::default() }
    }
}

/// A column of a weights file. It mirrors `rlpc_weights::ColumnName`, since the parser needs it
/// even without the feature `files`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ColumnKey {
    /// The one with this heading.
    Heading(String),
    /// The one in this place, counted from 1.
    Number(usize),
}

impl WeightSource {
    /// The arms of a range code, or plain pairs if each pattern is a single symbol.
    pub fn from_patterns(pairs: Vec<(Pattern, Decimal)>) -> Self {
        if !pairs.iter().all(|(pattern, _)| matches!(pattern, Pattern::One(_))) {
            return Self::Arms(pairs);
        }
        let plain = pairs.into_iter().filter_map(|(pattern, weight)| match pattern {
            Pattern::One(symbol) => Some((symbol, weight)),
            _ => None,
        });
        Self::Pairs(plain.collect())
    }

    /// What errors call a file: the path that the user wrote.
    #[cfg(any(feature = "files", feature = "serde", feature = "strings"))]
    pub(crate) fn label(path: &Path) -> String {
        let written = path.strip_prefix(Self::locate("")).ok();
        written.filter(|rest| !rest.as_os_str().is_empty()).unwrap_or(path).display().to_string()
    }

    /// Resolves a path that is relative to the `Cargo.toml` of the crate being built.
    pub fn locate(path: impl AsRef<Path>) -> PathBuf {
        PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path)
    }
}

/// What generated tables favour. The codewords are the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Optimize {
    /// A code of up to 256 symbols gets look-up tables that are sized to it: under 1 KiB for three
    /// symbols, and at most 27 KiB.
    #[default]
    Speed,
    /// No decoding tables beyond the symbols themselves.
    Size,
}
