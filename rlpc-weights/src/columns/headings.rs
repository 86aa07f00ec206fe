//! What a header's words say about its columns.

use crate::cells::escape::start;
use crate::options::SymbolClass;
use crate::records::{CellForm, RawRecord};

/// The rank of vague weight headings such as `n`, which are used only if there is no clearer one.
pub(super) const VAGUE: usize = 3;

/// The rank of `word` as a heading for weights. The column with the lowest rank is chosen.
fn weight_rank(word: &str) -> Option<usize> {
    match word {
        "weight" => Some(0),
        "count" | "occurrence" | "hit" | "tally" => Some(1),
        "frequency" | "freq" | "probability" | "prob" => Some(2),
        "percent" | "percentage" | "pct" | "share" | "%" => Some(2),
        "n" | "p" | "f" | "total" | "value" => Some(VAGUE),
        _ => None,
    }
}

/// The same for symbols. Ranks go up in twos, because `Heading::new` adds 1 unless the word names
/// the code's own class. So a code over `u8` prefers `byte` to `word`.
fn symbol_rank(word: &str) -> Option<usize> {
    match word {
        "symbol" | "sym" => Some(0),
        "byte" | "char" | "character" | "letter" | "word" | "token" | "variant" => Some(2),
        "opcode" | "op" | "term" => Some(2),
        "name" | "key" | "item" | "string" | "text" | "digit" | "value" => Some(4),
        _ => None,
    }
}

/// A heading, with its rank in each role that it can play. The lowest rank wins.
pub(super) struct Heading {
    pub(super) column: usize,
    pub(super) as_symbol: Option<usize>,
    pub(super) as_weight: Option<usize>,
    /// The class of symbol that it names.
    pub(super) class: Option<SymbolClass>,
    /// Whether the heading is unambiguous. `byte` and `hits` are. But `bytes` and `avg_value` may
    /// head a measurement, and `retry_count` may head symbols.
    pub(super) is_plain: bool,
}

impl Heading {
    /// The headings of `header`'s filled cells.
    pub(super) fn all(header: &RawRecord<'_>, class: SymbolClass) -> Vec<Self> {
        header.filled().map(|column| Self::new(column, header.text(column), class)).collect()
    }

    fn new(column: usize, text: &str, own_class: SymbolClass) -> Self {
        let lower = start(text, 1000).to_ascii_lowercase().replace('%', " % ");
        let words = lower.split(|c: char| !c.is_alphanumeric() && c != '%');
        let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        // Text of more than three words is a title, and not a heading.
        let known = || words.iter().filter(|_| words.len() <= 3).map(|word| singular(word));
        let is_char = known().any(|word| matches!(word, "char" | "character"));
        let class = known().any(|word| word == "byte").then_some(SymbolClass::Byte);
        let class = class.or(is_char.then_some(SymbolClass::Char));
        let as_weight =
            known().filter_map(weight_rank).min().filter(|&it| it < VAGUE || words.len() == 1);
        // `word count` heads the counts.
        let as_symbol = known()
            .filter_map(symbol_rank)
            .min()
            .filter(|_| as_weight.is_none_or(|it| it == VAGUE));
        let as_symbol = as_symbol.map(|rank| rank + usize::from(class != Some(own_class)));
        let is_plain = words.iter().all(|&word| match as_weight {
            Some(rank) => word == "%" || (rank < VAGUE && word == words[0]),
            None => symbol_rank(word).is_some(),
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

/// Whether `heading` is a usual name for a count that `weight_rank` lacks, such as `cnt` or
/// `num_calls`. Such names only raise a doubt: to rank them would change how some files are read.
pub(super) fn may_name_count(heading: &str) -> bool {
    let names = ["cnt", "cnts", "ct", "n", "nb", "num", "qty", "quantity", "times", "total"];
    match &short_words(heading)[..] {
        // `n` alone is ranked, and in `n,value` it heads the symbols.
        [only] if only == "n" => false,
        // `seq_num` is no count.
        [first, ..] if names.contains(&&**first) => true,
        [.., last] => matches!(&**last, "cnt" | "qty" | "total"),
        [] => false,
    }
}

/// Whether `heading` names numbers that are labels and not amounts, as `status_code` does.
pub(super) fn names_identifier(heading: &str) -> bool {
    let words = short_words(heading);
    // `Requests, by status` is a title.
    !words.iter().any(|word| word == "by" || word == "per")
        && words.last().is_some_and(|last| matches!(&**last, "code" | "id" | "status" | "port"))
}

/// The words of `status_code` or `statusCode`, in lower case. A text of over three has none.
fn short_words(heading: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for character in start(heading, 1000).chars() {
        spaced.extend((previous.is_lowercase() && character.is_uppercase()).then_some(' '));
        spaced.push(if character.is_alphanumeric() { character } else { ' ' });
        previous = character;
    }
    let words = Vec::from_iter(spaced.split_whitespace().map(str::to_ascii_lowercase));
    if words.len() > 3 { Vec::new() } else { words }
}

fn singular(word: &str) -> &str {
    word.strip_suffix('s').unwrap_or(word)
}

/// The columns of the symbols and of the weights. Each that is not `given` is the one with the best
/// heading, or `None` if there is none or there is a tie.
pub(super) fn choose_columns(
    headings: &[Heading],
    given: [Option<usize>; 2],
) -> [Option<usize>; 2] {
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
pub(super) fn names_both_columns(headings: &[Heading]) -> bool {
    !choose_columns(headings, [None; 2]).contains(&None)
}

/// Whether `header` has a space after each comma or in a cell, as the title `Counts, English` has.
pub(super) fn may_be_prose(header: &RawRecord<'_>) -> bool {
    header.cells.iter().skip(1).all(|cell| cell.form == CellForm::Padded)
        || header.cells.iter().any(|cell| cell.text.contains(' '))
}
