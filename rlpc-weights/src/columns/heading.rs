//! What the words of one heading say about its column.

use crate::cells::start;
use crate::options::SymbolClass;

/// How well a heading names the weights. The earliest variant wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum WeightRank {
    Weight,
    Count,
    Frequency,
    /// A word that is recognised only when it stands alone.
    Vague,
}

/// How well a word names the symbols. The earliest variant wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SymbolTier {
    Symbol,
    Unit,
    Weak,
}

/// How well a heading names the symbols. Ranks are compared field by field, and the lowest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SymbolRank {
    pub(super) tier: SymbolTier,
    /// False if the heading names the code's own class, as `byte` does for `u8`.
    omits_own_class: bool,
}

const WEIGHT_WORDS: [(WeightRank, &[&str]); 4] = [
    (WeightRank::Weight, &["weight"]),
    (WeightRank::Count, &["count", "occurrence", "hit", "tally"]),
    (
        WeightRank::Frequency,
        &["frequency", "freq", "probability", "prob", "percent", "percentage", "pct", "share", "%"],
    ),
    (WeightRank::Vague, &["n", "p", "f", "total", "value"]),
];
const SYMBOL_WORDS: [(SymbolTier, &[&str]); 3] = [
    (SymbolTier::Symbol, &["symbol", "sym"]),
    (
        SymbolTier::Unit,
        &[
            "byte",
            "char",
            "character",
            "letter",
            "word",
            "token",
            "variant",
            "opcode",
            "op",
            "term",
        ],
    ),
    (SymbolTier::Weak, &["name", "key", "item", "string", "text", "digit", "value"]),
];
/// Words that suggest counts at the start of a heading, as in `num_calls`.
const COUNT_PREFIXES: &[&str] = &["n", "p", "f", "nb", "num", "time", "quantity"];
/// Words that suggest counts anywhere in a heading.
const COUNT_HINTS: &[&str] = &["cnt", "qty", "total"];
/// Words that end the heading of numbers that are no weights, as in `user_id`.
const IDENTIFIER_WORDS: &[&str] = &["code", "id", "status", "port", "rank", "index"];

/// Text of more words than this is a title, and not a heading.
const MAX_WORDS: usize = 3;
/// Only this many characters of a heading are looked at.
const MAX_CHARACTERS: usize = 1000;

/// A heading, with its rank in each role that it can play.
#[derive(Clone, Copy, Default)]
pub(super) struct Heading {
    pub(super) as_symbol: Option<SymbolRank>,
    pub(super) as_weight: Option<WeightRank>,
    /// The class of symbol that it names, as `byte` and `char` do.
    pub(super) class: Option<SymbolClass>,
    /// Whether the heading is unambiguous. `byte` and `hits` are. But `bytes` and `avg_value` may
    /// head a measurement, and `retry_count` may head symbols.
    pub(super) is_plain: bool,
    /// Whether it suggests counts, as `cnt` does. This only raises doubts: to rank such words would
    /// change how some files are read.
    pub(super) is_like_count: bool,
    /// Whether it suggests numbers that are no weights, as `rank` does. This too only raises doubts.
    pub(super) is_no_weight: bool,
}

impl Heading {
    /// Reads the heading `text`, for a code whose symbols are of `own_class`.
    pub(super) fn new(text: &str, own_class: SymbolClass) -> Self {
        let lower = start(text, MAX_CHARACTERS).to_ascii_lowercase().replace('%', " % ");
        let pieces = lower.split(|c: char| !c.is_alphanumeric() && c != '%');
        let words: Vec<&str> = pieces.filter(|word| !word.is_empty()).collect();
        if words.is_empty() || words.len() > MAX_WORDS {
            return Self::default();
        }

        let class = named_class(&words);
        let as_weight = best_rank(&words, &WEIGHT_WORDS)
            .filter(|&rank| rank != WeightRank::Vague || words.len() == 1);
        let is_weight = as_weight.is_some_and(|rank| rank != WeightRank::Vague);
        // `word count` heads the counts, although it has a word for symbols.
        let as_symbol = best_rank(&words, &SYMBOL_WORDS)
            .filter(|_| !is_weight)
            .map(|tier| SymbolRank { tier, omits_own_class: class != Some(own_class) });
        let is_plain = words.iter().all(|&word| match as_weight {
            Some(_) => word == "%" || (is_weight && word == words[0]),
            None => SYMBOL_WORDS.iter().any(|(_, known)| known.contains(&word)),
        });
        let is_like_count =
            is_weight || is_among(words[0], COUNT_PREFIXES) || has_any(&words, COUNT_HINTS);
        let is_no_weight = names_other_numbers(text, &words);
        Self { as_symbol, as_weight, class, is_plain, is_like_count, is_no_weight }
    }

    pub(super) fn has_role(&self) -> bool {
        self.as_symbol.is_some() || self.as_weight.is_some()
    }
}

fn named_class(words: &[&str]) -> Option<SymbolClass> {
    if has_any(words, &["byte"]) {
        Some(SymbolClass::Byte)
    } else if has_any(words, &["char", "character"]) {
        Some(SymbolClass::Char)
    } else {
        None
    }
}

/// Whether the heading `text`, which has these `words`, names identifiers or running totals.
fn names_other_numbers(text: &str, words: &[&str]) -> bool {
    // `Requests, by status` is a title.
    if has_any(words, &["by", "per"]) {
        return false;
    }
    text.ends_with("Id")
        || words.last().is_some_and(|last| is_among(last, IDENTIFIER_WORDS))
        || has_any(words, &["cum", "cumulative"])
}

/// The rank of the first of `lists` that has one of `words`.
fn best_rank<Rank: Copy>(words: &[&str], lists: &[(Rank, &[&str])]) -> Option<Rank> {
    lists.iter().find(|(_, known)| has_any(words, known)).map(|&(rank, _)| rank)
}

fn has_any(words: &[&str], known: &[&str]) -> bool {
    words.iter().any(|word| is_among(word, known))
}

/// Whether `word` is one of `known`, or the plural of one.
fn is_among(word: &str, known: &[&str]) -> bool {
    known.contains(&word) || word.strip_suffix('s').is_some_and(|one| known.contains(&one))
}
