//! A code written out against `v1` as the generator writes one. It must compile for ever.

use rlpc_runtime::v1::{Alphabet, Level, NO_SLOT, StringSlots, Tables};
use rlpc_runtime::{Code, Codebook, Codeword};

struct Digit;

const _: () = {
    static SYMBOLS: [u8; 3] = [1, 2, 3];
    static LENGTHS: [u8; 3] = [3, 1, 3];
    static RANKED: [u8; 3] = [2, 1, 3];
    static LEVELS: [Level; 2] = [
        Level { length: 1, count: 1, first_rank: 0, first_codeword: 0 },
        Level { length: 3, count: 2, first_rank: 1, first_codeword: 4 },
    ];
    static SLOTS: [u8; 16] = *b"\xFF\xFF\xFF\xFF\x01\x01\0\0\0\0\0\0\x01\x02\0\0";
    // A const, so that each call keeps only the tables that it uses, and folds the rest away.
    const TABLES: Tables<'static> = Tables::new(2, FINGERPRINT, &LEVELS, &SLOTS, None);

    impl Digit {
        const fn codeword_at(&self, index: usize) -> Option<Codeword> {
            if index < SYMBOLS.len() { TABLES.codeword(SYMBOLS[index] as u32) } else { None }
        }

        const fn decode_word(&self, window: u64) -> Option<(u8, u8)> {
            let (length, rank): (u8, u64) = match window {
                ..=0x7FFF_FFFF_FFFF_FFFF => (1, window >> 63),
                0x8000_0000_0000_0000..=0xBFFF_FFFF_FFFF_FFFF => (3, (window >> 61) - 3),
                _ => return None,
            };
            Some((RANKED[rank as usize], length))
        }
    }

    impl Alphabet<u8> for Digit {
        fn tables(&self) -> Tables<'_> {
            TABLES
        }
        fn declared_symbols(&self) -> &[u8] {
            &SYMBOLS
        }
        fn declared_lengths(&self) -> &[u8] {
            &LENGTHS
        }
        fn slot_of(&self, symbol: &u8) -> u32 {
            u32::from(*symbol)
        }
        fn symbol_at_rank(&self, rank: u32) -> u8 {
            RANKED[rank as usize]
        }
        fn symbol_in_slot(&self, slot: u8) -> u8 {
            slot
        }
        fn matched_decode(&self, window: u64) -> Option<(u8, u8)> {
            self.decode_word(window)
        }
        fn as_slots<'a>(&self, symbols: &'a [u8]) -> Option<&'a [u8]> {
            Some(symbols)
        }
        fn as_slots_mut<'a>(&self, symbols: &'a mut [u8]) -> Option<&'a mut [u8]> {
            Some(symbols)
        }
    }

    impl Code<u8> for Digit {}
};

const FINGERPRINT: u32 = 0x910E_C3B1;

#[test]
fn agrees_with_a_codebook() {
    const LAST: Option<Codeword> = Digit.codeword_at(2);
    let book = Codebook::<u8>::from_lengths([0, 3, 1, 3]).unwrap();
    assert_eq!(book.fingerprint(), Digit.fingerprint());
    assert_eq!(book.codeword(3), LAST);
    assert_eq!(Digit.encode(&[1, 2, 3]).unwrap(), [0b1000_1011]);
    assert_eq!(Digit.decode(&book.encode(&[3, 2, 1]).unwrap(), 3).unwrap(), [3, 2, 1]);
}

/// These tables were made on a little-endian host, and CI also runs this on a big-endian target.
#[test]
fn a_string_has_the_same_slot_on_every_target() {
    let names = "GET POST HEAD PUT DELETE OPTIONS PATCH TRACE CONNECT PROPFIND MKCOL COPY";
    let names = Vec::from_iter(names.split(' '));
    let indices = [10, 6, 11, 5, 8, 7, 0, 9, 2, 3, 4, 1].map(u32::to_le_bytes).concat();
    let displacements = [(3, 0), (0, 2), (0, 9), (0, 10)];
    let slots = StringSlots::new(16_287_231_350_648_472_473, &displacements, &indices);
    assert!(names.iter().zip(0..).all(|(name, slot)| slots.slot_of(&names, name) == slot));
    assert_eq!(slots.slot_of(&names, "get"), NO_SLOT);
}
