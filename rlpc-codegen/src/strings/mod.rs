//! Packs the strings of `packed_strings!`.
//!
//! Each different string becomes a list of symbols: its characters, and then an end. `learn` replaces
//! frequent pairs of symbols with new ones, and the solver gives the remaining symbols their
//! codewords. The symbols are then renumbered in codeword order, so that the rank of a codeword is
//! also its place in the dictionary, and a reader needs no other table.

mod bits;
mod file;
mod learn;
mod text;

use std::collections::HashMap;

use rlpc_solver::Problem;
use rlpc_tables::packed::{Entry, EntryLayout, Layout};
use rlpc_tables::{Level, levels};

use self::bits::Bits;

/// The most strings in one declaration.
const MAX_STRINGS: usize = 100_000;
/// The most text in one declaration, and the size of the largest file.
const MAX_MEBIBYTES: usize = 4;
/// The most different characters in one declaration. Each takes one of the dictionary's symbols.
const MAX_CHARACTERS: usize = 60_000;

/// How many different lengths the codewords have. A reader compares once for each.
const DISTINCT_LENGTHS: usize = 4;
/// The symbol of `Entry::End`, until the symbols are renumbered.
const END: u16 = 0;

/// The first string that exceeds a limit.
#[derive(Debug)]
pub struct LimitError {
    /// Its index.
    pub index: usize,
    /// The limit, and the fix.
    pub message: String,
}

impl LimitError {
    fn new(index: usize, limit: usize, what: &str) -> Self {
        let message = format!(
            "`packed_strings!` takes at most {limit} {what}: split the strings among several \
             declarations"
        );
        Self { index, message }
    }
}

/// Strings in the form that the runtime reads.
#[derive(Debug)]
pub struct Packed {
    /// The code.
    pub levels: Vec<Level>,
    /// The codewords, the dictionary and the index.
    pub bytes: Vec<u8>,
    /// Where each of those is.
    pub layout: Layout,
    /// The bytes of UTF-8 in all the strings.
    pub plain_bytes: usize,
}

impl Packed {
    /// Packs `strings`. The same strings give the same bytes on every platform.
    ///
    /// # Errors
    ///
    /// If they exceed a limit, which is checked before any slow work.
    pub fn new(strings: &[impl AsRef<str>]) -> Result<Self, LimitError> {
        let Spelling { mut entries, distinct, choices, plain_bytes, highest } = spell(strings)?;
        let distinct = learn::learn(&mut entries, &distinct);
        let (levels, ranks) = solve(entries.len(), &distinct);

        let (mut bits, mut starts) = (Bits::default(), Vec::new());
        for string in &distinct {
            starts.push(bits.len());
            for &symbol in string {
                let rank = ranks[usize::from(symbol)].into();
                let level = levels::find(&levels, rank).expect("a symbol in use has a codeword");
                bits.push(level.codeword(rank), level.length);
            }
        }

        let layout = EntryLayout::new(entries.len() as u16, highest);
        let mut numbers = vec![0; entries.len()];
        for (&entry, &rank) in entries.iter().zip(&ranks) {
            numbers[usize::from(rank)] = layout.number(match entry {
                Entry::Pair(left, right) => {
                    Entry::Pair(ranks[usize::from(left)], ranks[usize::from(right)])
                }
                other => other,
            });
        }
        let layout = Layout {
            len: strings.len() as u32,
            dictionary: bits.push_numbers(&numbers),
            entries: layout,
            index: bits.push_numbers(&Vec::from_iter(choices.iter().map(|&choice| starts[choice]))),
        };
        Ok(Self { levels, bytes: bits.finish(), layout, plain_bytes })
    }

    /// No strings.
    pub fn empty() -> Self {
        Self::new(&[""; 0]).expect("an empty list is within every limit")
    }

    /// The bytes of the index.
    pub fn index_bytes(&self) -> usize {
        self.layout.len as usize * usize::from(self.layout.index.width) / 8
    }

    /// The bytes of everything else: the code, the dictionary and the codewords.
    pub fn bytes_without_index(&self) -> usize {
        size_of_val(&self.levels[..]) + self.bytes.len() - self.index_bytes()
    }
}

/// The strings, with a symbol for each character.
struct Spelling {
    /// What each symbol stands for.
    entries: Vec<Entry>,
    /// The symbols of each different string.
    distinct: Vec<Vec<u16>>,
    /// For each string, its index in `distinct`.
    choices: Vec<usize>,
    plain_bytes: usize,
    /// The highest character.
    highest: char,
}

fn spell(strings: &[impl AsRef<str>]) -> Result<Spelling, LimitError> {
    if strings.len() > MAX_STRINGS {
        return Err(LimitError::new(MAX_STRINGS, MAX_STRINGS, "strings"));
    }
    let (mut entries, mut distinct, mut choices) = (vec![Entry::End], Vec::new(), Vec::new());
    let (mut plain_bytes, mut highest) = (0, '\0');
    // A character that has not occurred yet has `END` here.
    let mut symbol_of = vec![END; char::MAX as usize + 1].into_boxed_slice();
    let mut seen = HashMap::new();
    for (index, string) in strings.iter().map(AsRef::as_ref).enumerate() {
        plain_bytes += string.len();
        if plain_bytes > MAX_MEBIBYTES << 20 {
            return Err(LimitError::new(index, MAX_MEBIBYTES, "MiB of text"));
        }
        let choice = *seen.entry(string).or_insert(distinct.len());
        choices.push(choice);
        if choice < distinct.len() {
            continue;
        }
        let mut symbols = Vec::with_capacity(string.len() + 1);
        for character in string.chars() {
            let symbol = &mut symbol_of[character as usize];
            if *symbol == END {
                if entries.len() > MAX_CHARACTERS {
                    return Err(LimitError::new(index, MAX_CHARACTERS, "different characters"));
                }
                *symbol = entries.len() as u16;
                entries.push(Entry::Char(character));
                highest = highest.max(character);
            }
            symbols.push(*symbol);
        }
        symbols.push(END);
        distinct.push(symbols);
    }
    Ok(Spelling { entries, distinct, choices, plain_bytes, highest })
}

/// The best code for the symbols in `strings`, and each symbol's rank. A symbol that occurs only
/// inside pairs gets no codeword, and a rank after those that do.
fn solve(symbol_count: usize, strings: &[Vec<u16>]) -> (Vec<Level>, Vec<u16>) {
    let mut counts = vec![0_u32; symbol_count];
    strings.iter().flatten().for_each(|&symbol| counts[usize::from(symbol)] += 1);
    let (used, unused): (Vec<usize>, Vec<usize>) =
        (0..symbol_count).partition(|&symbol| counts[symbol] > 0);

    let (mut levels, mut ranks) = (Vec::new(), vec![0; symbol_count]);
    if !used.is_empty() {
        let problem = Problem::new(used.iter().map(|&symbol| counts[symbol]));
        let solution = problem.lengths(1..=32).max_distinct(DISTINCT_LENGTHS).solve();
        let solution = solution.expect("32 bits are enough for any dictionary");
        levels::build(2, solution.lengths(), |level| levels.push(level))
            .expect("the solver gives a prefix code");
        for (&symbol, rank) in used.iter().zip(levels::ranks(&levels, solution.lengths())) {
            ranks[symbol] = rank as u16;
        }
    }
    for (&symbol, rank) in unused.iter().zip(used.len()..) {
        ranks[symbol] = rank as u16;
    }
    (levels, ranks)
}
