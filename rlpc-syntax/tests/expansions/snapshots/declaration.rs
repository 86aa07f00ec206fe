/// Leading digits, weighted by Benford's law.
///
/// A prefix code for 9 symbols, with codewords of 2 and 4 bits.
///
/// Mean length: **3.046 bits** a symbol. Huffman's code takes 2.921, and the entropy is 2.876.
/// Fingerprint: `0x7A0BED77`.
///
/// | symbol | length | codeword |
/// |:--|--:|:--|
/// | `1` | 2 | `00` |
/// | `2` | 2 | `01` |
/// | `3` | 4 | `1000` |
/// | `4` | 4 | `1001` |
/// | `5` | 4 | `1010` |
/// | `6` | 4 | `1011` |
/// | `7` | 4 | `1100` |
/// | `8` | 4 | `1101` |
/// | `9` | 4 | `1110` |
#[derive(
    ::core::clone::Clone,
    ::core::marker::Copy,
    ::core::fmt::Debug,
    ::core::default::Default
)]
pub struct Digit;

const _: () = {
    use ::core::primitive::{u32, u64, u8, usize};

    const _: () = {
        /// Hides any constant that is named like this parameter.
        const fn index() {}

        /// Likewise.
        const fn window() {}

        impl Digit {
            /// The alphabet, in declared order.
            #[must_use]
            pub const fn symbols(&self) -> &'static [u8] {
                &RLPC_SYMBOLS
            }

            /// The length of each symbol's codeword, in declared order.
            #[must_use]
            pub const fn lengths(&self) -> &'static [u8] {
                &RLPC_LENGTHS
            }

            /// A hash of the symbols' names and codewords, which changes when they do.
            #[must_use]
            pub const fn fingerprint(&self) -> u32 {
                RLPC_FINGERPRINT
            }

            /// This code as a value of one concrete type, to keep among other codes.
            #[inline]
            #[must_use]
            pub const fn code_ref(&self) -> ::rlpc::CodeRef<'static, u8> {
                ::rlpc::__private::v2::byte_code_ref(&Self, RLPC_TABLES)
            }

            /// The codeword of `symbols()[index]`, or `None` past the end.
            #[must_use]
            pub const fn codeword_at(
                &self,
                index: usize,
            ) -> ::core::option::Option<::rlpc::Codeword> {
                if index < RLPC_SYMBOLS.len() {
                    RLPC_TABLES
                        .codeword_of_rank(
                            rlpc_rank_in_slot(rlpc_distance(RLPC_SYMBOLS[index])),
                        )
                } else {
                    ::core::option::Option::None
                }
            }

            /// The symbol whose codeword starts at the top bit of `window`, and that
            /// codeword's length. `None` means that the bits start no codeword.
            #[inline]
            #[must_use]
            pub const fn decode_word(
                &self,
                window: u64,
            ) -> ::core::option::Option<(u8, u8)> {
                let window: u32 = (window >> 32) as u32;
                let (rlpc_length, rlpc_gap): (u8, u32) = if window < 0x8000_0000 {
                    (2, 0)
                } else {
                    (4, 6)
                };
                let rlpc_rank: u32 = (window >> (32 - rlpc_length)) - rlpc_gap;
                if rlpc_rank < 9 {
                    ::core::option::Option::Some((
                        RLPC_SYMBOLS[rlpc_rank as usize],
                        rlpc_length,
                    ))
                } else {
                    ::core::option::Option::None
                }
            }
        }
    };

    impl ::rlpc::Code<u8> for Digit {
        #[inline]
        fn code_ref(&self) -> ::rlpc::CodeRef<'_, u8> {
            Self::code_ref(self)
        }
    }

    #[doc(hidden)]
    impl ::rlpc::__private::v2::Alphabet<u8> for Digit {
        #[inline]
        fn tables(&self) -> ::rlpc::__private::v2::Tables<'_> {
            RLPC_TABLES
        }

        #[inline]
        fn declared_symbols(&self) -> &[u8] {
            &RLPC_SYMBOLS
        }

        #[inline]
        fn declared_lengths(&self) -> &[u8] {
            &RLPC_LENGTHS
        }

        #[inline]
        fn slot_of(&self, rlpc_symbol: &u8) -> u32 {
            rlpc_distance(*rlpc_symbol)
        }

        #[inline]
        fn rlpc_rank_in_slot(&self, rlpc_slot: u32) -> u32 {
            rlpc_rank_in_slot(rlpc_slot)
        }

        #[inline]
        fn symbol_at_rank(&self, rlpc_rank: u32) -> u8 {
            RLPC_SYMBOLS[rlpc_rank as usize]
        }

        #[inline]
        fn matched_decode(&self, rlpc_window: u64) -> ::core::option::Option<(u8, u8)> {
            Self::decode_word(self, rlpc_window)
        }

        #[inline]
        fn symbol_in_slot(&self, rlpc_slot: u8) -> u8 {
            rlpc_slot
        }

        #[inline]
        fn as_slots<'a>(
            &self,
            rlpc_symbols: &'a [u8],
        ) -> ::core::option::Option<&'a [u8]> {
            ::core::option::Option::Some(rlpc_symbols)
        }

        #[inline]
        fn as_slots_mut<'a>(
            &self,
            rlpc_symbols: &'a mut [u8],
        ) -> ::core::option::Option<&'a mut [u8]> {
            ::core::option::Option::Some(rlpc_symbols)
        }
    }

    #[inline]
    const fn rlpc_distance(rlpc_symbol: u8) -> u32 {
        rlpc_symbol as u32
    }

    static RLPC_SYMBOLS: [u8; 9] = [1, 2, 3, 4, 5, 6, 7, 8, 9];

    static RLPC_LENGTHS: [u8; 9] = *b"\x02\x02\x04\x04\x04\x04\x04\x04\x04";

    const RLPC_FINGERPRINT: u32 = 0x7A0B_ED77;

    static RLPC_LEVELS: [::rlpc::__private::v2::Level; 2] = [
        ::rlpc::__private::v2::Level {
            length: 2,
            count: 2,
            first_rank: 0,
            first_codeword: 0,
        },
        ::rlpc::__private::v2::Level {
            length: 4,
            count: 7,
            first_rank: 2,
            first_codeword: 8,
        },
    ];

    const RLPC_TABLES: ::rlpc::__private::v2::Tables<'static> = ::rlpc::__private::v2::Tables::define(
            2,
            RLPC_FINGERPRINT,
            &RLPC_LEVELS,
        )
        .with_byte_slots(&RLPC_RANKS, &RLPC_SLOTS)
        .with_encode_table(&RLPC_ENCODE_TABLE)
        .with_decode_table(&RLPC_DECODE_TABLE)
        .with_run_table(&RLPC_RUN_TABLE);

    #[inline]
    const fn rlpc_rank_in_slot(rlpc_slot: u32) -> u32 {
        if rlpc_slot < 10 {
            RLPC_RANKS[rlpc_slot as usize] as u32
        } else {
            ::rlpc::__private::v2::NO_SLOT
        }
    }

    static RLPC_RANKS: [u8; 10] = *b"\xFF\x00\x01\x02\x03\x04\x05\x06\x07\x08";

    static RLPC_SLOTS: [u8; 9] = *b"\x01\x02\x03\x04\x05\x06\x07\x08\x09";

    static RLPC_ENCODE_TABLE: [u8; 80] = *b"\
        \xFF\x00\x00\x00\x00\x00\x00\x00\x02\x00\x00\x00\x00\x00\x00\x00\x02\x00\x00\x00\x00\x00\x00\
        \x40\x04\x00\x00\x00\x00\x00\x00\x80\x04\x00\x00\x00\x00\x00\x00\x90\x04\x00\x00\x00\x00\x00\
        ...\
        \x00\x00\xD0\x04\x00\x00\x00\x00\x00\x00\xE0";

    static RLPC_DECODE_TABLE: [u8; 512] = *b"\
        \x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\
        \x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\
        ...\
        \x00\x00\x00\x00\x00\x00";

    static RLPC_RUN_TABLE: [u8; 1536] = *b"\
        \x01\x01\x01\x01\x01\x01\x01\x02\x01\x01\x01\x00\x01\x01\x01\x00\x01\x01\x02\x01\x01\x01\x02\
        \x02\x01\x01\x02\x00\x01\x01\x02\x00\x01\x01\x03\x00\x01\x01\x04\x00\x01\x01\x05\x00\x01\x01\
        ...\
        \x42\x41\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00";
};
