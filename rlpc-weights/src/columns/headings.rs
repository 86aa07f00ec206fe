//! What a header's words say about its columns.

use crate::cells::escape::start;
use crate::options::SymbolClass;
use crate::records::{CellForm, Record};

/// Words that head a weight column. Of several such columns, that of the earliest list is taken.
const WEIGHT_WORDS: [&str; 3] = [
    "weight",
    "count occurrence hit tally",
    "frequency freq probability prob percent percentage pct share %",
];

/// Headings that mean the weight only where no column has a clearer one, and their rank.
const VAGUE_WORDS: &str = "n p f total value";
const VAGUE: usize = WEIGHT_WORDS.len();

/// Words that head a symbol column, ranked likewise. A word for the code's own class comes second.
const SYMBOL_WORDS: [&str; 3] = [
    "symbol sym",
    "byte char character letter word token variant opcode op term",
    "name key item string text digit value",
];

/// A heading, with its rank in each role that it can play. The lowest rank wins.
pub(super) struct Heading {
    pub(super) column: usize,
    pub(super) as_symbol: Option<usize>,
    pub(super) as_weight: Option<usize>,
    /// The class of symbol that it names.
    pub(super) class: Option<SymbolClass>,
    /// Whether it can have no other role. `byte` and `hits` are plain, but `bytes` and `avg_value`
    /// may head a measurement, and `retry_count` may head symbols.
    pub(super) is_plain: bool,
}

impl Heading {
    /// The headings of `header`'s filled cells.
    pub(super) fn all(header: &Record<'_>, class: SymbolClass) -> Vec<Self> {
        header.filled().map(|column| Self::new(column, header.text(column), class)).collect()
    }

    fn new(column: usize, text: &str, own_class: SymbolClass) -> Self {
        let lower = start(text, 1000).to_ascii_lowercase().replace('%', " % ");
        let words = lower.split(|c: char| !c.is_alphanumeric() && c != '%');
        let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        // More words than three make a title.
        let has = |list: &str| words.len() <= 3 && words.iter().any(|word| is_in(list, word));
        let classes = [(SymbolClass::Byte, "byte"), (SymbolClass::Char, "char character")];
        let class = classes.into_iter().find_map(|(class, list)| has(list).then_some(class));
        let clear_weight = WEIGHT_WORDS.into_iter().position(has);
        let as_weight = clear_weight.or((words.len() == 1 && has(VAGUE_WORDS)).then_some(VAGUE));
        // `word count` heads the counts.
        let as_symbol = SYMBOL_WORDS.into_iter().position(has).filter(|_| clear_weight.is_none());
        let as_symbol = as_symbol.map(|list| 2 * list + usize::from(class != Some(own_class)));
        let is_plain = words.iter().all(|word| match as_weight {
            Some(rank) => *word == "%" || (rank < VAGUE && *word == words[0]),
            None => SYMBOL_WORDS.iter().any(|list| is_in(list, word) && !word.ends_with('s')),
        });
        Self { column, as_symbol, as_weight, class, is_plain }
    }

    /// Whether this and `second`, the only two headings, put the weight first.
    pub(super) fn is_weight_before(&self, second: &Self) -> bool {
        match (self.as_weight, second.as_weight) {
            (Some(VAGUE) | None, None) => self.as_symbol.is_none() && second.as_symbol.is_some(),
            (Some(rank), Some(VAGUE) | None) => rank < VAGUE,
            _ => false,
        }
    }
}

/// Whether `word`, or its singular, is one of the words in `list`.
pub(super) fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known.eq_ignore_ascii_case(word.strip_suffix('s').unwrap_or(word)))
}

/// Fills in the columns of symbols and weights that are not `given`, where one heading is best.
pub(super) fn complete(headings: &[Heading], given: [Option<usize>; 2]) -> [Option<usize>; 2] {
    let best = |taken: Option<usize>, rank: fn(&Heading) -> Option<usize>| {
        let free = || headings.iter().filter(|heading| Some(heading.column) != taken);
        let best = free().filter_map(rank).min()?;
        let mut chosen = free().filter(|heading| rank(heading) == Some(best));
        chosen.next().filter(|_| chosen.next().is_none()).map(|heading| heading.column)
    };
    let weight = given[1].or_else(|| best(given[0], |heading| heading.as_weight));
    [given[0].or_else(|| best(weight, |heading| heading.as_symbol)), weight]
}

/// Whether there is one heading for the weight, and another for the symbol.
pub(super) fn name_both(headings: &[Heading]) -> bool {
    !complete(headings, [None; 2]).contains(&None)
}

/// Whether `header` has a space after each comma or in a cell, as the title `Counts, English` has.
pub(super) fn may_be_prose(header: &Record<'_>) -> bool {
    header.cells.iter().skip(1).all(|cell| cell.form == CellForm::Padded)
        || header.cells.iter().any(|cell| cell.text.contains(' '))
}
