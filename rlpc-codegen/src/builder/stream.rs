//! Writes a stream at build time. It does not call the runtime, which every build script would
//! then have to compile.

use crate::design::{Design, SymbolDesign};
use crate::integer::Integer;
use crate::symbol::SpecSymbol;

/// A code's codewords, ready to be found by symbol.
#[derive(Clone, Debug)]
pub(super) struct StreamEncoder {
    /// Sorted by `first`. A plain symbol is an arm that holds one value.
    arms: Vec<EncoderArm>,
    /// The codeword of a range code's `_`, and the width of the field after it.
    escape: Option<(Bits, u32)>,
}

#[derive(Clone, Debug)]
struct EncoderArm {
    first: SortKey,
    last: SortKey,
    codeword: Bits,
    field_bits: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum SortKey {
    Number(Integer),
    Name(String),
}

impl SortKey {
    fn of(symbol: &SpecSymbol) -> Self {
        symbol.ordinal().map_or_else(|| Self::Name(symbol.name()), Self::Number)
    }
}

/// The low `count` bits of `value`.
#[derive(Clone, Copy, Debug)]
struct Bits {
    value: u128,
    count: u32,
}

impl StreamEncoder {
    pub(super) fn new(design: &Design) -> Result<Self, &'static str> {
        let canonical = |design: &SymbolDesign| {
            Self::from_codewords(design.symbols(), |index| design.codewords.get(index))
        };
        match design {
            Design::Symbols(design) if design.radix() > 2 => {
                Err("a stream holds bits, but this code's radix is above 2")
            }
            Design::Symbols(design) => Ok(canonical(design)),
            Design::Ranges(design) => Ok(canonical(&design.arms)),
            Design::Listed(design) => Ok(Self::from_codewords(&design.symbols, |index| {
                let codeword = design.codewords[index];
                (codeword.window >> (64 - codeword.length), codeword.length)
            })),
            #[cfg(feature = "serde")]
            Design::Messages(_) => Err("a message code encodes only at run time"),
        }
    }

    /// `codeword` gives the value and the length of the codeword at an index of `symbols`.
    fn from_codewords(symbols: &[SpecSymbol], codeword: impl Fn(usize) -> (u64, u8)) -> Self {
        let (mut arms, mut escape) = (Vec::new(), None);
        for (index, symbol) in symbols.iter().enumerate() {
            let ((value, length), field_bits) = (codeword(index), symbol.field_bits());
            let codeword = Bits { value: value.into(), count: length.into() };
            let [first, last] = match symbol {
                SpecSymbol::Escape { .. } => {
                    escape = Some((codeword, field_bits));
                    continue;
                }
                SpecSymbol::Range(ends) => ends.each_ref(),
                single => [single; 2],
            }
            .map(SortKey::of);
            arms.push(EncoderArm { first, last, codeword, field_bits });
        }
        arms.sort_by(|a, b| a.first.cmp(&b.first));
        Self { arms, escape }
    }

    pub(super) fn encode(
        &self,
        symbols: impl Iterator<Item = SpecSymbol>,
    ) -> Result<Vec<u8>, String> {
        let mut stream = PaddedBytes::default();
        for (index, symbol) in symbols.enumerate() {
            let unknown = || format!("`{symbol}`, at index {index}, is not in the alphabet");
            let [codeword, field] = self.find(&SortKey::of(&symbol)).ok_or_else(unknown)?;
            stream.push(codeword);
            stream.push(field);
        }
        Ok(stream.bytes)
    }

    /// The codeword of a symbol, and the field that follows it.
    fn find(&self, key: &SortKey) -> Option<[Bits; 2]> {
        let number = |key: &SortKey| match key {
            SortKey::Number(number) => number.to_bits(),
            SortKey::Name(_) => 0,
        };
        let at_or_below = &self.arms[..self.arms.partition_point(|arm| arm.first <= *key)];
        match at_or_below.last().filter(|arm| *key <= arm.last) {
            Some(arm) => {
                let offset = number(key).wrapping_sub(number(&arm.first));
                Some([arm.codeword, Bits { value: offset, count: arm.field_bits }])
            }
            None => {
                self.escape.map(|(codeword, count)| [codeword, Bits { value: number(key), count }])
            }
        }
    }
}

/// Bytes that fill from their high bit. Each starts as all ones, so the last is always padded.
#[derive(Default)]
struct PaddedBytes {
    bytes: Vec<u8>,
    bit_count: usize,
}

impl PaddedBytes {
    fn push(&mut self, Bits { value, count }: Bits) {
        for place in (0..count).rev() {
            if self.bit_count.is_multiple_of(8) {
                self.bytes.push(u8::MAX);
            }
            if value >> place & 1 == 0 {
                self.bytes[self.bit_count / 8] ^= 0x80 >> (self.bit_count % 8);
            }
            self.bit_count += 1;
        }
    }
}
