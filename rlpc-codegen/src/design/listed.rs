//! Checks that listed codewords make a prefix code.

use std::collections::HashMap;

use rlpc_solver::MAX_SYMBOLS;
use rlpc_tables::{Fingerprint, ListedCodeword};

use crate::alphabet::{AlphabetBuilder, too_many};
use crate::fault::{Fault, Key, SpecPlace};
use crate::spec::{CodewordSource, FileOptions, MAX_LENGTH, Optimize, Spec};
use crate::symbol::{SpecSymbol, SymbolType};
use crate::visible::in_literal;

const PLACE: SpecPlace = SpecPlace::Value(Key::Codewords);

/// A code whose codewords the user listed. The lists are in declared order.
#[derive(Clone, Debug)]
pub struct ListedDesign {
    pub(crate) symbol_type: SymbolType,
    pub(crate) symbols: Vec<SpecSymbol>,
    pub(crate) codewords: Vec<ListedCodeword>,
    /// The index of the symbol that has each rank. Ranks sort the codewords as strings of digits.
    pub(crate) indices: Vec<usize>,
    pub(crate) optimize: Optimize,
}

/// Symbols with their codewords as they were written, and where that was.
struct Listing<'a> {
    pairs: &'a [(SpecSymbol, String)],
    /// The label of their file and the line of each pair, if they are from one.
    file: Option<(&'a str, &'a [usize])>,
}

impl Spec {
    /// Checks the other options, reads the codewords, and checks them.
    pub(super) fn design_listed(&self, source: &CodewordSource) -> Result<ListedDesign, Fault> {
        self.refuse_other_options()?;
        match source {
            CodewordSource::Pairs(pairs) => Listing { pairs, file: None }.design(self),
            #[cfg(feature = "files")]
            CodewordSource::File(path) => {
                let label = crate::spec::WeightSource::label(path);
                let rows = crate::input::codewords::read(path, &label, &self.symbol_type);
                let (pairs, lines) = rows.map_err(|error| PLACE.fault(error))?;
                Listing { pairs: &pairs, file: Some((&label, &lines)) }.design(self)
            }
            #[cfg(not(feature = "files"))]
            CodewordSource::File(_) => Err(PLACE.fault(crate::input::NEEDS_FILES)),
        }
    }

    fn refuse_other_options(&self) -> Result<(), Fault> {
        let others = [
            Key::Symbols,
            Key::Weights,
            Key::Lengths,
            Key::MaxDistinct,
            Key::WithinPercent,
            Key::Cost,
            Key::Radix,
            Key::CodewordLengths,
            Key::Fingerprint,
        ];
        if let Some(key) = self.first_given(&others) {
            return Err(SpecPlace::Name(key).fault(format_args!(
                "`{key}` does not apply to a code whose codewords are listed: remove it. Such a \
                 code takes only `optimize` and `crate`"
            )));
        }
        if self.file_options.are_given() {
            return Err(PLACE.fault(FileOptions::NEED_A_WEIGHTS_FILE));
        }
        Ok(())
    }
}

impl Listing<'_> {
    fn design(&self, spec: &Spec) -> Result<ListedDesign, Fault> {
        if self.pairs.is_empty() {
            return Err(PLACE.fault("no codewords are listed: a code needs at least one"));
        }
        if self.pairs.len() > MAX_SYMBOLS {
            return Err(self.fault(MAX_SYMBOLS, too_many()));
        }
        let alphabet = AlphabetBuilder::new(&spec.symbol_type);
        let mut index_by_name = HashMap::new();
        let mut codewords = Vec::with_capacity(self.pairs.len());
        for (index, (symbol, digits)) in self.pairs.iter().enumerate() {
            alphabet.check_type(symbol).map_err(|message| self.fault(index, message))?;
            let wrong = |cause| self.fault(index, format!("the codeword of `{symbol}` {cause}"));
            codewords.push(parse(digits).map_err(wrong)?);
            // The string `"A"` and the constant `A` have the same name, but are different symbols.
            if let Some(earlier) = index_by_name.insert((symbol.name(), symbol.is_path()), index) {
                let (digits, line) = (spell(codewords[earlier]), self.on_line(earlier));
                let cause = format!("`{symbol}` already has the codeword `{digits}`{line}");
                return Err(self.conflict(earlier, index, cause + ": list each symbol once"));
            }
        }
        let mut indices = Vec::from_iter(0..codewords.len());
        indices.sort_by_key(|&index| codewords[index]);
        // If a codeword starts any other, it starts the next one in this order.
        let neighbours = indices.iter().zip(&indices[1..]);
        let clashes = neighbours.filter(|&(&a, &b)| codewords[a].starts(codewords[b].window));
        if let Some((later, earlier)) = clashes.map(|(&a, &b)| (a.max(b), a.min(b))).min() {
            return Err(self.clash(&codewords, earlier, later));
        }
        Ok(ListedDesign {
            symbol_type: spec.symbol_type.clone(),
            symbols: self.pairs.iter().map(|(symbol, _)| symbol.clone()).collect(),
            codewords,
            indices,
            optimize: spec.optimize,
        })
    }

    /// The error for two entries, of which one's codeword is a prefix of the other's.
    fn clash(&self, codewords: &[ListedCodeword], earlier: usize, later: usize) -> Fault {
        let [first, second] = [earlier, later]
            .map(|index| format!("`{}` of `{}`", spell(codewords[index]), self.pairs[index].0));
        let relation = match codewords[later].length.cmp(&codewords[earlier].length) {
            std::cmp::Ordering::Less => "is a prefix of",
            std::cmp::Ordering::Equal => "is the same as",
            std::cmp::Ordering::Greater => "starts with",
        };
        let has_no_leading_zero =
            |word: &ListedCodeword| word.length == 1 || word.window >> 63 == 1;
        let fix = if self.file.is_some() && codewords.iter().all(has_no_leading_zero) {
            "correct one of the two. If a spreadsheet has dropped the leading zeros, format the \
             column as text"
        } else {
            "correct one of the two"
        };
        let line = self.on_line(earlier);
        let cause = format!("the codeword {second} {relation} the codeword {first}{line}");
        let message = format!("{cause}, so a reader could not tell them apart: {fix}");
        self.conflict(earlier, later, message)
    }

    /// An error on two entries. For a file, `message` gives the line of the earlier.
    fn conflict(&self, earlier: usize, later: usize, message: String) -> Fault {
        match self.file {
            Some(_) => self.fault(later, message),
            None => SpecPlace::Entries(Key::Codewords, earlier, later).fault(message),
        }
    }

    fn fault(&self, index: usize, message: String) -> Fault {
        match self.file {
            Some((label, lines)) => {
                PLACE.fault(format_args!("{label}, line {}: {message}", lines[index]))
            }
            None => SpecPlace::Entry(Key::Codewords, index).fault(message),
        }
    }

    fn on_line(&self, index: usize) -> String {
        self.file.map(|(_, lines)| format!(" on line {}", lines[index])).unwrap_or_default()
    }
}

/// The codeword that `text` spells. An error completes the sentence "the codeword of X ..".
fn parse(text: &str) -> Result<ListedCodeword, String> {
    let (mut window, mut length) = (0_u64, 0_usize);
    for character in text.chars() {
        match character {
            '0' | '1' => {
                window |= (u64::from(character == '1') << 63).unbounded_shr(length as u32);
                length += 1;
            }
            ' ' | '_' => {}
            other => {
                let other = in_literal(other.encode_utf8(&mut [0; 4]), '`');
                return Err(format!("has `{other}` in it: write only the digits 0 and 1"));
            }
        }
    }
    match u8::try_from(length) {
        Ok(length @ 1..=MAX_LENGTH) => Ok(ListedCodeword { window, length }),
        Ok(0) => Err(format!("is empty: give it 1 to {MAX_LENGTH} bits")),
        _ => Err(format!("has {length} bits, but the most is {MAX_LENGTH}")),
    }
}

fn spell(codeword: ListedCodeword) -> String {
    format!("{:064b}", codeword.window)[..codeword.length.into()].to_owned()
}

impl ListedDesign {
    /// The symbols.
    pub fn symbols(&self) -> &[SpecSymbol] {
        &self.symbols
    }

    /// The digits of the codeword at `index`, such as `0011`.
    pub fn codeword(&self, index: usize) -> String {
        spell(self.codewords[index])
    }

    /// The length of each codeword.
    pub fn lengths(&self) -> Vec<u8> {
        self.codewords.iter().map(|codeword| codeword.length).collect()
    }

    /// Whether the code leaves no bit pattern unused.
    pub fn is_complete(&self) -> bool {
        let shares = self.codewords.iter().map(|codeword| 1_u128 << (64 - codeword.length));
        shares.sum::<u128>() == 1 << 64
    }

    /// A hash of each symbol's name and codeword, in rank order.
    pub(super) fn fingerprint(&self) -> u32 {
        let mut fingerprint = Fingerprint::new(2);
        for &index in &self.indices {
            let ListedCodeword { window, length } = self.codewords[index];
            fingerprint.add_symbol(&self.symbols[index].name(), length);
            fingerprint.add_bytes(&window.to_be_bytes());
        }
        fingerprint.finish()
    }
}
