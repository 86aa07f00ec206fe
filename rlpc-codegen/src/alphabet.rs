//! An alphabet with its weights, and the checks that are made while it is filled in.
//!
//! Symbols are matched by name, as the fingerprint sees them, so no two may share one.

use std::collections::HashMap;
use std::ops::Bound;

use rlpc_solver::{Decimal, MAX_SYMBOLS};

use crate::fault::{Fault, Key, SpecPlace};
use crate::input::objection::Objection;
use crate::spec::Run;
use crate::suggest::nearest;
use crate::symbol::{SpecSymbol, SymbolType};
use crate::visible::in_literal;

/// One or more symbols with different names, in declared order.
#[derive(Clone, Debug)]
pub struct SymbolList {
    /// The symbols.
    pub symbols: Vec<SpecSymbol>,
    /// Their names.
    pub names: Vec<String>,
    /// Their weights, if the spec gives any.
    pub weights: Option<Vec<Decimal>>,
    /// Why the file that gave the weights should be refused.
    pub objection: Option<Objection>,
}

pub(crate) const EMPTY: &str = "the alphabet is empty: a code needs at least one symbol";

/// An alphabet while it is being filled in. Where a method's error is a `String`, the caller adds
/// the place in the spec.
#[derive(Clone)]
pub(crate) struct AlphabetBuilder<'a> {
    pub(crate) ty: &'a SymbolType,
    pub(crate) symbols: Vec<SpecSymbol>,
    names: Vec<String>,
    weights: Vec<Option<Decimal>>,
    indices: HashMap<String, usize>,
    /// Whether the option `symbols` has fixed the alphabet. A weight for any other symbol is then
    /// an error, and does not add that symbol.
    pub(crate) is_closed: bool,
    pub(crate) objection: Option<Objection>,
}

impl<'a> AlphabetBuilder<'a> {
    pub(crate) fn new(ty: &'a SymbolType) -> Self {
        let (symbols, names, weights, indices) = Default::default();
        Self { ty, symbols, names, weights, indices, is_closed: false, objection: None }
    }

    /// The finished alphabet. If it `has_weights`, a symbol that was given none weighs zero.
    pub(crate) fn finish(self, has_weights: bool) -> SymbolList {
        let weights = self.weights.into_iter().map(|weight| weight.unwrap_or_else(|| 0.into()));
        let weights = has_weights.then(|| weights.collect());
        SymbolList { symbols: self.symbols, names: self.names, weights, objection: self.objection }
    }

    pub(crate) fn declare(&mut self, runs: &[Run]) -> Result<(), Fault> {
        for (index, run) in runs.iter().enumerate() {
            let outcome = match run {
                Run::One(symbol) => self.add(symbol.clone(), None),
                Run::Range(first, end) => self.add_range(first, end.as_ref()),
            };
            outcome.map_err(|message| SpecPlace::Entry(Key::Symbols, index).fault(message))?;
        }
        self.is_closed = true;
        if runs.is_empty() { Err(SpecPlace::Value(Key::Symbols).fault(EMPTY)) } else { Ok(()) }
    }

    /// The first and the last symbol of a range. Fails if the range is empty, or outside the type.
    pub(crate) fn range_ends(
        &self,
        start: Bound<&SpecSymbol>,
        end: Bound<&SpecSymbol>,
    ) -> Result<[SpecSymbol; 2], String> {
        let ordinal = |symbol: &SpecSymbol| {
            symbol.ordinal().ok_or("the ends of a range are integer or character literals")
        };
        let empty = "this range is empty: put its lower end first";
        let first = match start {
            Bound::Included(first) => Some(first.clone()),
            Bound::Excluded(start) => ordinal(start).map(|_| start.successor())?,
            Bound::Unbounded => self.ty.least(),
        };
        let first = first.ok_or(empty)?;
        let least = ordinal(&first)?;
        self.check_type(&first)?;
        let last = match end {
            Bound::Included(last) => Some(last.clone()),
            Bound::Excluded(end) => ordinal(end).map(|_| end.predecessor())?,
            Bound::Unbounded => self.ty.greatest(),
        };
        // Check for an empty range before checking the type. Otherwise `0..0` over `u8` would be
        // reported as "-1 is not a `u8`".
        let last = last.filter(|last| last.ordinal().is_none_or(|greatest| greatest >= least));
        let last = last.ok_or(empty)?;
        ordinal(&last)?;
        self.check_type(&last)?;
        Ok([first, last])
    }

    fn add_range(&mut self, first: &SpecSymbol, end: Bound<&SpecSymbol>) -> Result<(), String> {
        let range = SpecSymbol::Range(self.range_ends(Bound::Included(first), end)?.into());
        let (start, stop) = range.ends().expect("a range has two ends");
        // Refuse a huge range before expanding it. A range of characters may skip 2,048 surrogates.
        if stop.distance_from(start) >= MAX_SYMBOLS as u128 + 2048 {
            return Err(too_many());
        }
        std::iter::successors(Some(first.clone()), SpecSymbol::successor)
            .take_while(|symbol| symbol.ordinal() <= Some(stop))
            .try_for_each(|symbol| self.add(symbol, None))
    }

    /// Adds a symbol to the end of the alphabet.
    pub(crate) fn add(
        &mut self,
        symbol: SpecSymbol,
        weight: Option<Decimal>,
    ) -> Result<(), String> {
        self.check_type(&symbol)?;
        if self.symbols.len() == MAX_SYMBOLS {
            return Err(too_many());
        }
        let name = symbol.name();
        if self.indices.insert(name.clone(), self.symbols.len()).is_some() {
            return Err(match symbol {
                SpecSymbol::Path { .. } => {
                    format!("a second symbol is named `{symbol}`: remove or rename one of the two")
                }
                _ => format!("the symbol `{symbol}` is listed twice: remove one of the two"),
            });
        }
        self.symbols.push(symbol);
        self.names.push(name);
        self.weights.push(weight);
        Ok(())
    }

    pub(crate) fn check_type(&self, symbol: &SpecSymbol) -> Result<(), String> {
        if self.ty.holds(symbol) {
            return Ok(());
        }
        let fix = match (self.ty, symbol) {
            (SymbolType::Integer(ty), SpecSymbol::Integer(_)) => {
                format!("its values are {} to {}", ty.least(), ty.greatest())
            }
            (SymbolType::Integer(_), SpecSymbol::Char(ascii)) if ascii.is_ascii() => {
                format!("write `b{symbol}` for a byte, or make the type `char`")
            }
            (SymbolType::Other(_), _) => "its symbols are paths, such as variants or constants; \
                 for literals, name an integer type, `char`, `bool` or `&str` without an alias"
                .to_owned(),
            _ => "change the symbol or the type".to_owned(),
        };
        Err(format!("`{symbol}` is not a value of the type `{}`: {fix}", self.ty))
    }

    pub(crate) fn weigh_in_order(&mut self, weights: &[Decimal]) -> Result<(), Fault> {
        if !self.is_closed {
            return Err(SpecPlace::Value(Key::Weights).fault(
                "a list of weights needs `symbols`: add that option, or pair each weight with its \
                 symbol",
            ));
        }
        check_count(Key::Weights, weights.len(), self.symbols.len())?;
        check_weights(self.symbols.iter().zip(weights))?;
        self.weights = weights.iter().cloned().map(Some).collect();
        Ok(())
    }

    pub(crate) fn weigh_pairs(&mut self, pairs: &[(SpecSymbol, Decimal)]) -> Result<(), Fault> {
        check_weights(pairs.iter().map(|(symbol, weight)| (symbol, weight)))?;
        for (index, (symbol, weight)) in pairs.iter().enumerate() {
            let outcome = if self.is_closed {
                self.check_type(symbol).and_then(|()| self.weigh(&symbol.name(), weight))
            } else {
                self.add(symbol.clone(), Some(weight.clone()))
            };
            outcome.map_err(|message| SpecPlace::Entry(Key::Weights, index).fault(message))?;
        }
        Ok(())
    }

    /// Whether a symbol is called `name`.
    #[cfg(feature = "files")]
    pub(crate) fn has(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    /// Gives its weight to the symbol called `name`.
    pub(crate) fn weigh(&mut self, name: &str, weight: &Decimal) -> Result<(), String> {
        let &index = self.indices.get(name).ok_or_else(|| self.unknown(name))?;
        match self.weights[index].replace(weight.clone()) {
            Some(_) => Err(format!("`{}` has two weights: remove one", self.symbols[index])),
            None => Ok(()),
        }
    }

    fn unknown(&self, name: &str) -> String {
        let has_words =
            |symbol: &SpecSymbol| matches!(symbol, SpecSymbol::Str(_) | SpecSymbol::Path { .. });
        let words = self.symbols.iter().zip(&self.names).filter(|(symbol, _)| has_words(symbol));
        let fix = match nearest(name, words.map(|(_, name)| name.as_str())) {
            Some(meant) => format!("did you mean `{}`?", self.symbols[self.indices[meant]]),
            None => "add it there, or remove its weight".to_owned(),
        };
        let shown = self.ty.symbol_named(name).map(|symbol| symbol.to_string());
        let shown = shown.unwrap_or_else(|| in_literal(name, '"'));
        format!("`{shown}` is not in the alphabet: {fix}")
    }
}

/// Refuses a weight that is negative or not finite. The solver checks this too, but it cannot name
/// the symbol, and it does not run for `codeword_lengths`.
fn check_weights<'a>(
    pairs: impl Iterator<Item = (&'a SpecSymbol, &'a Decimal)>,
) -> Result<(), Fault> {
    match pairs.enumerate().find(|(_, (_, weight))| !weight.is_amount()) {
        Some((index, (symbol, weight))) => Err(SpecPlace::Entry(Key::Weights, index).fault(
            format_args!("`{symbol}` weighs {weight}: a weight must be finite and not negative"),
        )),
        None => Ok(()),
    }
}

pub(crate) fn too_many() -> String {
    rlpc_solver::Error::TooManySymbols.to_string()
}

/// Checks that the list in `key` has an entry for each symbol.
pub(crate) fn check_count(key: Key, entries: usize, symbols: usize) -> Result<(), Fault> {
    if entries == symbols {
        return Ok(());
    }
    Err(SpecPlace::Value(key).fault(format_args!(
        "`{key}` needs one entry for each symbol: expected {symbols}, but found {entries}"
    )))
}
