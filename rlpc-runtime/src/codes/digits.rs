//! Codes whose radix is above 2: one digit a byte.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::{fmt, ops::Deref};

#[cfg(feature = "alloc")]
use crate::base::tables::Tables;
use crate::symbols::alphabet::Alphabet;
#[cfg(feature = "alloc")]
use crate::{Error, Result, Unit};

/// The most digits that a codeword has: 3<sup>40</sup> is the last power of 3 below 2<sup>64</sup>.
const MAX_DIGITS: usize = 40;

/// The digits of one codeword, first digit first. It dereferences to a slice.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Digits {
    digits: [u8; MAX_DIGITS],
    len: u8,
}

impl Deref for Digits {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.digits[..self.len.into()]
    }
}

impl fmt::Debug for Digits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

/// A prefix code over symbols of type `S` whose radix is above 2.
///
/// A declaration with such a `radix` implements this in place of `Code`. It is not for programs to
/// implement.
pub trait DigitCode<S>: Alphabet<S> {
    /// How many values a digit has.
    fn radix(&self) -> u16 {
        self.tables().radix()
    }

    /// The alphabet, in declared order.
    fn symbols(&self) -> &[S] {
        self.declared_symbols()
    }

    /// The length in digits of each symbol's codeword, in declared order.
    fn lengths(&self) -> &[u8] {
        self.declared_lengths()
    }

    /// A hash of the radix, and of each symbol's name and codeword.
    fn fingerprint(&self) -> u32 {
        self.tables().fingerprint()
    }

    /// The codeword of `symbol`, or `None` if it is not in the alphabet.
    fn digits(&self, symbol: S) -> Option<Digits> {
        digits_of(self, &symbol)
    }

    /// The codeword of `symbols()[index]`, or `None` past the end.
    fn digits_at(&self, index: usize) -> Option<Digits> {
        digits_of(self, self.declared_symbols().get(index)?)
    }

    /// The codewords of `symbols` one after another, one digit a byte.
    ///
    /// # Errors
    ///
    /// If a symbol is not in the alphabet.
    #[cfg(feature = "alloc")]
    fn encode_digits(&self, symbols: &[S]) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        for (symbol, index) in symbols.iter().zip(0..) {
            let unknown = Error::UnknownSymbol { at: Unit::Symbol.at(index) };
            out.extend_from_slice(&digits_of(self, symbol).ok_or(unknown)?);
        }
        Ok(out)
    }

    /// The symbols that `digits` spell.
    ///
    /// # Errors
    ///
    /// If a digit is not below the radix, or the digits are not whole codewords.
    #[cfg(feature = "alloc")]
    fn decode_digits(&self, digits: &[u8]) -> Result<Vec<S>> {
        let (mut symbols, mut start) = (Vec::new(), 0);
        while start < digits.len() {
            let (rank, length) = decode_at(&self.tables(), digits, start)?;
            symbols.push(self.symbol_at_rank(rank));
            start += length;
        }
        Ok(symbols)
    }
}

fn digits_of<S>(code: &(impl Alphabet<S> + ?Sized), symbol: &S) -> Option<Digits> {
    let tables = code.tables();
    let rank = code.rlpc_rank_in_slot(code.slot_of(symbol));
    let level = rlpc_tables::levels::find(tables.levels(), rank)?;
    let (mut value, radix) = (level.codeword(rank), u64::from(tables.radix()));
    let mut digits = [0; MAX_DIGITS];
    for digit in digits[..level.length.into()].iter_mut().rev() {
        (*digit, value) = ((value % radix) as u8, value / radix);
    }
    Some(Digits { digits, len: level.length })
}

/// The rank and the length of the codeword at `start`.
#[cfg(feature = "alloc")]
fn decode_at(tables: &Tables<'_>, digits: &[u8], start: usize) -> Result<(u32, usize)> {
    let (radix, at) = (tables.radix(), Unit::Digit.at(start as u64));
    let (mut prefix, mut length) = (0, 0);
    for level in tables.levels() {
        while length < level.length.into() {
            let &digit = digits.get(start + length).ok_or(Error::Truncated { at })?;
            if u16::from(digit) >= radix {
                let at = Unit::Digit.at((start + length) as u64);
                return Err(Error::BadDigit { digit, radix, at });
            }
            (prefix, length) = (prefix * u64::from(radix) + u64::from(digit), length + 1);
        }
        if let Some(rank) = level.rank(prefix) {
            return Ok((rank, length));
        }
    }
    Err(Error::UnusedPattern { at })
}
