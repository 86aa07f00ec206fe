//! What a header's words say about its columns.

use crate::options::SymbolClass;
use crate::records::Record;
use crate::text::floor_char_boundary;

/// Words that head a weight column. Of several such columns, that of the earliest list is taken.
const WEIGHT_WORDS: [&[&str]; 3] = [
    &["weight"],
    &["count", "occurrence", "hit", "tally"],
    &["frequency", "freq", "probability", "prob", "percent", "percentage", "pct", "share", "%"],
];

/// Headings that mean the weight only where no column has a clearer one, and their rank.
const VAGUE_WORDS: [&str; 5] = ["n", "p", "f", "total", "value"];
const VAGUE: usize = WEIGHT_WORDS.len();

/// Words that head a symbol column, ranked likewise. A word for the code's own class comes second.
const SYMBOL_WORDS: [&[&str]; 3] = [
    &["symbol", "sym"],
    &["byte", "char", "character", "letter", "word", "token", "variant", "opcode", "op", "term"],
    &["name", "key", "item", "string", "text", "digit", "value"],
];

/// A heading, with its rank in each role that it can play. The lowest rank wins.
pub(super) struct Heading {
    pub(super) column: usize,
    pub(super) as_symbol: Option<usize>,
    pub(super) as_weight: Option<usize>,
    /// The class of symbol that it names.
    pub(super) class: Option<SymbolClass>,
    /// Its words in lower case, as written.
    words: Vec<String>,
}

impl Heading {
    /// The headings of `header`'s filled cells.
    pub(super) fn all(header: &Record<'_>, class: SymbolClass) -> Vec<Self> {
        header.filled().map(|(column, cell)| Self::new(column, &cell.text, class)).collect()
    }

    fn new(column: usize, text: &str, own_class: SymbolClass) -> Self {
        let text = &text[..floor_char_boundary(text, 1024)];
        let lower = text.to_ascii_lowercase().replace('%', " % ");
        let words = lower.split(|c: char| !c.is_alphanumeric() && c != '%');
        let mut words: Vec<_> = words.filter(|word| !word.is_empty()).map(String::from).collect();
        // More words than these make a title.
        if words.len() > 3 {
            words.clear();
        }
        let has = |list: &[&str]| words.iter().any(|word| list.contains(&singular(word)));
        let classes =
            [(SymbolClass::Byte, &["byte"][..]), (SymbolClass::Char, &["char", "character"])];
        let class = classes.into_iter().find_map(|(class, list)| has(list).then_some(class));
        let clear_weight = WEIGHT_WORDS.into_iter().position(has);
        // `word count` heads the counts.
        let as_symbol = SYMBOL_WORDS.into_iter().position(has).filter(|_| clear_weight.is_none());
        let as_symbol = as_symbol.map(|list| 2 * list + usize::from(class != Some(own_class)));
        let as_weight = clear_weight.or((words.len() == 1 && has(&VAGUE_WORDS)).then_some(VAGUE));
        Self { column, as_symbol, as_weight, class, words }
    }

    pub(super) fn is_known(&self) -> bool {
        self.as_symbol.or(self.as_weight).is_some()
    }

    pub(super) fn is_one_of(&self, list: &[&str]) -> bool {
        matches!(&self.words[..], [word] if list.contains(&singular(word)))
    }

    /// Whether this can only head symbols, as `byte` and `token text` do. `bytes`, `avg_value` and
    /// `value` may head a measurement.
    pub(super) fn is_surely_symbol(&self) -> bool {
        self.as_symbol.is_some()
            && self.as_weight.is_none()
            && self.has_only(&SYMBOL_WORDS.concat())
    }

    /// Whether this can only head weights, as `hits` does. `retry_count` may head symbols.
    pub(super) fn is_surely_weight(&self) -> bool {
        let words = WEIGHT_WORDS.concat();
        self.as_weight.is_some() && self.words.iter().all(|word| words.contains(&singular(word)))
    }

    fn has_only(&self, list: &[&str]) -> bool {
        self.words.iter().all(|word| list.contains(&&**word))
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

fn singular(word: &str) -> &str {
    word.strip_suffix('s').unwrap_or(word)
}

/// The column whose heading has the best `rank`, leaving out `taken`. A tie has none.
pub(super) fn best(
    headings: &[Heading],
    taken: Option<usize>,
    rank: fn(&Heading) -> Option<usize>,
) -> Option<usize> {
    let free = || headings.iter().filter(|heading| Some(heading.column) != taken);
    let best = free().filter_map(rank).min()?;
    let mut chosen = free().filter(|heading| rank(heading) == Some(best));
    chosen.next().filter(|_| chosen.next().is_none()).map(|heading| heading.column)
}

/// Whether there is one heading for the weight, and another for the symbol.
pub(super) fn name_both(headings: &[Heading]) -> bool {
    let weight = best(headings, None, |heading| heading.as_weight);
    weight.is_some() && best(headings, weight, |heading| heading.as_symbol).is_some()
}

/// The columns of `header` that are headed `name`. Case counts only if it tells columns apart.
pub(super) fn find(header: &Record<'_>, name: &str) -> Vec<usize> {
    let columns = |is_same: fn(&str, &str) -> bool| -> Vec<usize> {
        (0..header.cells.len()).filter(|&column| is_same(header.text(column), name)).collect()
    };
    Some(columns(|a, b| a == b))
        .filter(|found| !found.is_empty())
        .unwrap_or_else(|| columns(|a, b| a.trim().eq_ignore_ascii_case(b.trim())))
}
