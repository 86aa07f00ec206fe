//! What a `CodeRef` to a generated code points to on bare metal.
//!
//! A `CodeRef` holds a trait object, so the linker keeps every table that any of its methods can
//! reach, whichever calls the program makes. This view hides the large ones, which only add speed.

use crate::base::tables::Tables;
use crate::symbols::alphabet::Alphabet;

/// A generated code without its encode table and run table. It is an array of one because
/// `array::from_ref` is the only safe way to give a reference another type in a `const fn`.
type Lean<C> = [C; 1];

#[inline]
pub(crate) const fn view<C>(code: &C) -> &Lean<C> {
    core::array::from_ref(code)
}

/// This forwards each method that generated code may override.
#[doc(hidden)]
impl<S, C: Alphabet<S>> Alphabet<S> for Lean<C> {
    #[inline]
    fn tables(&self) -> Tables<'_> {
        self[0].tables().without_large_tables()
    }

    #[inline]
    fn declared_symbols(&self) -> &[S] {
        self[0].declared_symbols()
    }

    #[inline]
    fn declared_lengths(&self) -> &[u8] {
        self[0].declared_lengths()
    }

    #[inline]
    fn slot_of(&self, symbol: &S) -> u32 {
        self[0].slot_of(symbol)
    }

    #[inline]
    fn rlpc_rank_in_slot(&self, slot: u32) -> u32 {
        self[0].rlpc_rank_in_slot(slot)
    }

    #[inline]
    fn symbol_at_rank(&self, rank: u32) -> S {
        self[0].symbol_at_rank(rank)
    }

    #[inline]
    fn symbol_in_slot(&self, slot: u8) -> S {
        self[0].symbol_in_slot(slot)
    }

    #[inline]
    fn matched_decode(&self, window: u64) -> Option<(S, u8)> {
        self[0].matched_decode(window)
    }

    #[inline]
    fn as_slots<'a>(&self, symbols: &'a [S]) -> Option<&'a [u8]> {
        self[0].as_slots(symbols)
    }

    #[inline]
    fn as_slots_mut<'a>(&self, symbols: &'a mut [S]) -> Option<&'a mut [u8]> {
        self[0].as_slots_mut(symbols)
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::Alphabet;
    use crate::{BitReader, Code, CodeRef, Codebook};

    #[test]
    fn every_call_works_without_the_large_tables() {
        let book = Codebook::<u16>::from_pairs([(7, 12), (900, 1), (3, 3), (40, 12)]).unwrap();
        let lean = super::view(&book);
        let lean = CodeRef::new(lean, &lean.tables(), None);
        let data = [900, 7, 3, 900, 40];
        let (stream, frame) = (book.encode(&data).unwrap(), book.pack(&data).unwrap());

        assert_eq!(lean.encode(&data).unwrap(), stream);
        assert_eq!(lean.decode(&stream, data.len()).unwrap(), data);
        assert_eq!(lean.pack(&data).unwrap(), frame);
        assert_eq!(lean.unpack(&frame).unwrap(), data);
        let mut reader = BitReader::new(&stream);
        for symbol in data {
            assert_eq!(lean.read(&mut reader), Ok(symbol));
            assert_eq!(lean.codeword(symbol), book.codeword(symbol));
        }
        assert_eq!(lean.codeword(8), None);
    }
}
