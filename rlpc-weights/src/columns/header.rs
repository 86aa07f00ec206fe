//! What a header's words say about its columns.

use crate::records::{CellForm, RawRecord};
use crate::{cells::start, options::SymbolClass};

/// The words that head weights. A word's *rank* is the index of its list, and the lowest rank wins.
const WEIGHT_WORDS: [&str; 4] = [
    "weight",
    "count occurrence hit tally",
    "frequency freq probability prob percent percentage pct share %",
    "n p f total value",
];
/// The rank of the last of those lists, whose words are recognised only when they stand alone.
pub(super) const VAGUE: usize = 3;
const SYMBOL_WORDS: [&str; 3] = [
    "symbol sym",
    "byte char character letter word token variant opcode op term",
    "name key item string text digit value",
];
/// The least value of [`Heading::as_symbol`] for the last of those lists.
pub(super) const WEAK_SYMBOL: usize = 4;
const NO_WEIGHTS: &str = "code id status port rank index";

/// A heading, with its rank in each role that it can play.
#[derive(Clone, Copy, Default)]
pub(super) struct Heading {
    /// Twice the word's rank, plus 1 unless it names the code's class, as `byte` does for `u8`.
    pub(super) as_symbol: Option<usize>,
    pub(super) as_weight: Option<usize>,
    /// The class of symbol that it names, as `byte` and `char` do.
    pub(super) class: Option<SymbolClass>,
    /// Whether the heading is unambiguous. `byte` and `hits` are. But `bytes` and `avg_value` may
    /// head a measurement, and `retry_count` may head symbols.
    pub(super) is_plain: bool,
    /// Whether it suggests counts, as `cnt` does, or numbers that are no weights, as `rank` does.
    /// These only raise doubts: to rank such words would change how some files are read.
    pub(super) is_like_count: bool,
    pub(super) is_no_weight: bool,
}

impl Heading {
    fn new(text: &str, own_class: SymbolClass) -> Self {
        let lower = start(text, 1000).to_ascii_lowercase().replace('%', " % ");
        let words = lower.split(|c: char| !c.is_alphanumeric() && c != '%');
        let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        // Text of more than three words is a title, and not a heading.
        let ([first] | [first, _] | [first, _, _]) = &words[..] else { return Self::default() };
        let has = |list| words.iter().any(|word| is_in(list, word));
        let class = has("byte").then_some(SymbolClass::Byte);
        let class = class.or(has("char character").then_some(SymbolClass::Char));
        let as_weight = WEIGHT_WORDS.into_iter().position(has);
        let as_weight = as_weight.filter(|&rank| rank < VAGUE || words.len() == 1);
        // `word count` heads the counts.
        let is_weight = as_weight.is_some_and(|rank| rank < VAGUE);
        let as_symbol = SYMBOL_WORDS.into_iter().position(has).filter(|_| !is_weight);
        let is_plain = words.iter().all(|word| match as_weight {
            Some(_) => *word == "%" || (is_weight && word == first),
            None => SYMBOL_WORDS.iter().any(|list| list.split(' ').any(|known| known == *word)),
        });
        let starts_like_count = is_in("n p f nb num time quantity", first);
        let is_like_count = is_weight || starts_like_count || has("cnt qty total");
        // `Requests, by status` is a title.
        let last = if text.ends_with("Id") { "id" } else { words[words.len() - 1] };
        let is_no_weight = !has("by per") && (is_in(NO_WEIGHTS, last) || has("cum cumulative"));
        let as_symbol = as_symbol.map(|rank| 2 * rank + usize::from(class != Some(own_class)));
        Self { as_symbol, as_weight, class, is_plain, is_like_count, is_no_weight }
    }
}

fn is_in(list: &str, word: &str) -> bool {
    let singular = word.strip_suffix('s').unwrap_or(word);
    list.contains(singular) && list.split(' ').any(|known| known == word || known == singular)
}

/// A table's header. That of a table without one has no cells, and is on line 0.
#[derive(Default)]
pub(crate) struct TableHeader<'a> {
    pub(crate) record: RawRecord<'a>,
    pub(super) headings: Vec<Heading>,
    /// Whether its headings choose the columns. If not, it is only a line above the data that has
    /// about the right number of cells.
    pub(crate) is_known: bool,
}

impl<'a> TableHeader<'a> {
    pub(super) fn new(record: RawRecord<'a>, class: SymbolClass, is_known: bool) -> Self {
        let headings = record.cells.iter().map(|cell| Heading::new(&cell.text, class)).collect();
        Self { record, headings, is_known }
    }

    pub(super) fn at(&self, column: usize) -> Heading {
        self.headings.get(column).copied().unwrap_or_default()
    }

    /// The columns of the symbols and of the weights. Each that is not `given` is the one with the
    /// best heading, or `None` if there is none or there is a tie.
    pub(super) fn best_columns(&self, given: [Option<usize>; 2]) -> [Option<usize>; 2] {
        let best = |taken: Option<usize>, rank: fn(Heading) -> Option<usize>| {
            let free = || (0..self.headings.len()).filter(|&column| Some(column) != taken);
            let best = free().filter_map(|column| rank(self.at(column))).min()?;
            let mut chosen = free().filter(|&column| rank(self.at(column)) == Some(best));
            chosen.next().filter(|_| chosen.next().is_none())
        };
        let weight = given[1].or_else(|| best(given[0], |heading| heading.as_weight));
        [given[0].or_else(|| best(weight, |heading| heading.as_symbol)), weight]
    }

    pub(super) fn names_both(&self) -> bool {
        !self.best_columns([None; 2]).contains(&None)
    }

    /// Whether the headings of a table's only two columns put the weights first.
    pub(super) fn is_reversed(&self, columns: [usize; 2]) -> bool {
        let [first, second] = columns.map(|column| self.at(column));
        match (first.as_weight, second.as_weight) {
            (Some(VAGUE) | None, None) => first.as_symbol.is_none() && second.as_symbol.is_some(),
            (Some(rank), Some(VAGUE) | None) => rank < VAGUE,
            _ => false,
        }
    }

    /// Whether there is a space after each comma or in a cell, as in the title `Counts, English`.
    pub(super) fn may_be_prose(&self) -> bool {
        self.record.cells.iter().skip(1).all(|cell| cell.form == CellForm::Padded)
            || self.record.cells.iter().any(|cell| cell.text.contains(' '))
    }
}
