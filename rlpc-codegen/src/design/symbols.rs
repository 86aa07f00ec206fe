//! Finds a codeword for each symbol of an alphabet.

use rlpc_solver::{Decimal, Error, Problem, SolvedTree, check_length};

use crate::alphabet::{SymbolList, check_count};
use crate::codewords::Codewords;
use crate::fault::{Fault, Key, SpecPlace};
use crate::slots::Slots;
use crate::spec::{Optimize, Spec};
use crate::symbol::{SpecSymbol, SymbolType};

/// A codeword for each symbol. The lists are in declared order, without the symbols of length 0.
#[derive(Clone, Debug)]
pub struct SymbolDesign {
    pub(crate) symbol_type: SymbolType,
    pub(crate) symbols: Vec<SpecSymbol>,
    pub(crate) names: Vec<String>,
    pub(crate) lengths: Vec<u8>,
    /// How many declared symbols have length 0.
    pub(crate) left_out: usize,
    pub(crate) slots: Slots,
    pub(crate) slot_by_index: Vec<u32>,
    pub(crate) codewords: Codewords,
    pub(crate) optimize: Optimize,
    fingerprint: u32,
    tree: Option<SolvedTree>,
    weights: Option<Vec<Decimal>>,
}

/// How well a code suits its weights. Each figure is in bits per symbol, or digits above radix 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CodeFigures {
    /// The code's mean length.
    pub mean_length: f64,
    /// The least mean length of any prefix code.
    pub huffman_mean_length: f64,
    /// The entropy of the weights.
    pub entropy: f64,
}

impl Spec {
    /// Checks every option, and finds the codewords.
    pub(super) fn design_symbols(&self) -> Result<SymbolDesign, Fault> {
        if !(2..=256).contains(&self.radix) {
            return Err(self.blame(&Error::InvalidRadix { radix: self.radix }));
        }
        let mut alphabet = self.alphabet()?;
        let objection = alphabet.objection.take();
        let (lengths, tree) = match (&self.within_percent, &self.codeword_lengths) {
            (Some(percent), _) => {
                let tree = self.solve_tree(percent, &alphabet)?;
                (tree.lengths(), Some(tree))
            }
            (None, Some(lengths)) => {
                self.check_codeword_lengths(lengths, &alphabet)?;
                (lengths.clone(), None)
            }
            (None, None) => {
                let solution = self.problem(&alphabet)?.solve();
                (solution.map_err(|error| self.blame(&error))?.lengths().to_vec(), None)
            }
        };
        let design = SymbolDesign::new(self, alphabet, &lengths, tree)?;
        if let Some(objection) = objection {
            objection.check(self.fingerprint, design.fingerprint)?;
        }
        Ok(design)
    }

    /// The solver's input for this spec. Pass the solver's errors to [`Self::blame`].
    pub fn problem(&self, alphabet: &SymbolList) -> Result<Problem, Fault> {
        let weights = alphabet.weights.as_ref().ok_or_else(|| {
            SpecPlace::Whole.fault(match self.codeword_lengths {
                Some(_) => "the symbols have no weights by which to compare codes: add `weights`",
                None => "the symbols have no weights: add `weights`, or `codeword_lengths`",
            })
        })?;
        Ok(Problem::new(weights)
            .radix(self.radix)
            .lengths(self.lengths.clone().unwrap_or_default())
            .max_distinct(self.max_distinct.unwrap_or(usize::MAX))
            .cost(self.cost.clone().unwrap_or_default()))
    }

    /// Finds the option that caused an error of the solver.
    pub fn blame(&self, error: &Error) -> Fault {
        let allowed = if self.lengths.is_some() { Key::Lengths } else { Key::Cost };
        let place = match *error {
            Error::InvalidWeight { .. } => SpecPlace::Value(Key::Weights),
            Error::InvalidRadix { .. } => SpecPlace::Value(Key::Radix),
            Error::InvalidPercent { .. } | Error::TreeTooDeep { .. } => {
                SpecPlace::Value(Key::WithinPercent)
            }
            Error::TooManyForTree { .. } => SpecPlace::Name(Key::WithinPercent),
            Error::ZeroDistinct => SpecPlace::Value(Key::MaxDistinct),
            Error::NoLengths if self.lengths.is_some() && self.cost.is_some() => {
                let message = "the `cost` table has none of these lengths: allow one that it has, \
                               or remove this option";
                return SpecPlace::Value(allowed).fault(message);
            }
            Error::NoLengths | Error::ZeroLength | Error::LengthsTooShort { .. } => {
                SpecPlace::Value(allowed)
            }
            Error::LengthTooLong { length, .. } => SpecPlace::Length(allowed, length),
            Error::InvalidCost { length, .. }
            | Error::FallingCost { longer: length, .. }
            | Error::DuplicateCost { length } => SpecPlace::Length(Key::Cost, length),
            Error::InvalidPower { .. }
            | Error::InvalidBase { .. }
            | Error::CostTooLarge { .. }
            | Error::TooMuchWork { .. } => SpecPlace::Value(Key::Cost),
            _ => SpecPlace::Whole,
        };
        place.fault(error)
    }

    /// Checks `codeword_lengths`, and that no option for the solver is given with it.
    fn check_codeword_lengths(&self, lengths: &[u8], alphabet: &SymbolList) -> Result<(), Fault> {
        if let Some(key) = self.first_given(&[Key::Lengths, Key::MaxDistinct, Key::Cost]) {
            return Err(SpecPlace::Name(key).fault(format_args!(
                "`{key}` has no effect when `codeword_lengths` is given: remove one of the two"
            )));
        }
        check_count(Key::CodewordLengths, lengths.len(), alphabet.symbols.len())?;
        for (index, &length) in lengths.iter().enumerate().filter(|(_, length)| **length > 0) {
            check_length(length, self.radix)
                .map_err(|error| SpecPlace::Entry(Key::CodewordLengths, index).fault(error))?;
        }
        Ok(())
    }
}

impl SymbolDesign {
    fn new(
        spec: &Spec,
        alphabet: SymbolList,
        all_lengths: &[u8],
        tree: Option<SolvedTree>,
    ) -> Result<Self, Fault> {
        let symbols = with_codewords(alphabet.symbols, all_lengths);
        let names = with_codewords(alphabet.names, all_lengths);
        let lengths = with_codewords(all_lengths.to_vec(), all_lengths);
        let weights = alphabet.weights.map(|weights| with_codewords(weights, all_lengths));

        let slots = Slots::choose(&symbols, spec.optimize);
        let slot_by_index = slots.of(&symbols);
        let codewords = Codewords::new(spec.radix, &lengths)
            .map_err(|error| SpecPlace::Value(Key::CodewordLengths).fault(error))?;
        Ok(Self {
            symbol_type: spec.symbol_type.clone(),
            left_out: all_lengths.len() - lengths.len(),
            optimize: spec.optimize,
            fingerprint: codewords.fingerprint(&names, tree.as_ref()),
            tree,
            symbols,
            names,
            weights,
            lengths,
            slots,
            slot_by_index,
            codewords,
        })
    }

    /// The slots in rank order, if the code is binary and they all fit a byte.
    pub(crate) fn byte_slots(&self) -> Option<Vec<u8>> {
        let slots = self.codewords.indices.iter().map(|&index| self.slot_by_index[index]);
        slots.map(|slot| u8::try_from(slot).ok().filter(|_| self.radix() == 2)).collect()
    }

    /// The symbols.
    pub fn symbols(&self) -> &[SpecSymbol] {
        &self.symbols
    }

    /// Their names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Their weights, if the spec gives any.
    pub fn weights(&self) -> Option<&[Decimal]> {
        self.weights.as_deref()
    }

    /// Their lengths.
    pub fn lengths(&self) -> &[u8] {
        &self.lengths
    }

    /// The different lengths, in rising order.
    pub fn lengths_in_use(&self) -> impl Iterator<Item = u8> {
        self.codewords.levels.iter().map(|level| level.length)
    }

    /// The base of the codewords' digits.
    pub fn radix(&self) -> u16 {
        self.codewords.radix
    }

    /// The tree that its frames follow, if it comes from `within_percent`.
    pub fn tree(&self) -> Option<&SolvedTree> {
        self.tree.as_ref()
    }

    /// The code's fingerprint.
    pub fn fingerprint(&self) -> u32 {
        self.fingerprint
    }

    /// The digits of the codeword at `index`, such as `1000`; above base ten, with dots between.
    pub fn codeword(&self, index: usize) -> String {
        let (value, length) = self.codewords.get(index);
        let radix = u64::from(self.radix());
        let places = (0..length.into()).rev();
        let digits: Vec<_> =
            places.map(|place| (value / radix.pow(place) % radix).to_string()).collect();
        digits.join(if radix > 10 { "." } else { "" })
    }

    /// The code's figures, if it has weights. This solves for Huffman's code.
    pub fn figures(&self) -> Option<CodeFigures> {
        let problem = Problem::new(self.weights()?).radix(self.radix());
        let (code, huffman) = (problem.evaluate(&self.lengths).ok()?, problem.solve().ok()?);
        Some(CodeFigures {
            mean_length: code.mean_length(),
            huffman_mean_length: huffman.mean_length(),
            entropy: code.entropy(),
        })
    }
}

/// The items whose length is above 0.
fn with_codewords<T>(mut items: Vec<T>, lengths: &[u8]) -> Vec<T> {
    let mut lengths = lengths.iter();
    items.retain(|_| lengths.next() != Some(&0));
    items
}
