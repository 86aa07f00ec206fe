/// A variant of [`Op`], without its fields.
#[derive(
    ::core::clone::Clone,
    ::core::marker::Copy,
    ::core::fmt::Debug,
    ::core::cmp::PartialEq,
    ::core::cmp::Eq,
    ::core::hash::Hash,
)]
pub enum OpTag {
    /// The tag of [`Op::Pop`].
    Pop,
    /// The tag of [`Op::Push`].
    Push,
    /// The tag of [`Op::Jump`].
    Jump,
}

#[automatically_derived]
impl<T> ::core::convert::From<&Op<T>> for OpTag {
    #[inline]
    fn from(rlpc_value: &Op<T>) -> Self {
        match *rlpc_value {
            Op::Pop { .. } => Self::Pop,
            Op::Push { .. } => Self::Push,
            Op::Jump { .. } => Self::Jump,
        }
    }
}

const _: () = {
    use ::core::primitive::{u32, u64, u8, usize};

    /// The type of the constant `CODE`.
    #[derive(
        ::core::clone::Clone,
        ::core::marker::Copy,
        ::core::fmt::Debug,
        ::core::default::Default
    )]
    pub struct OpTagCode;

    impl OpTag {
        /// A prefix code for 3 symbols, with codewords of 1 and 3 bits.
        ///
        /// Mean length: **1.800 bits** a symbol. Huffman's code takes 1.400, and the entropy is 1.353.
        /// Fingerprint: `0x9CE705B6`.
        ///
        /// | symbol | length | codeword |
        /// |:--|--:|:--|
        /// | `Pop` | 3 | `100` |
        /// | `Push` | 1 | `0` |
        /// | `Jmp` | 3 | `101` |
        ///
        /// Its calls are those of the trait `rlpc::Code`.
        pub const CODE: OpTagCode = OpTagCode;
    }

    const _: () = {
        /// Hides any constant that is named like this parameter.
        const fn index() {}

        /// Likewise.
        const fn window() {}

        impl OpTagCode {
            /// The alphabet, in declared order.
            #[must_use]
            pub const fn symbols(&self) -> &'static [OpTag] {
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
            pub const fn code_ref(&self) -> ::rlpc::CodeRef<'static, OpTag> {
                ::rlpc::__private::v2::code_ref(&Self, RLPC_TABLES)
            }

            /// The codeword of `symbols()[index]`, or `None` past the end.
            #[must_use]
            pub const fn codeword_at(
                &self,
                index: usize,
            ) -> ::core::option::Option<::rlpc::Codeword> {
                if index < RLPC_SYMBOLS.len() {
                    RLPC_TABLES.codeword_of_rank(rlpc_rank_in_slot(index as u32))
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
            ) -> ::core::option::Option<(OpTag, u8)> {
                let window: u32 = (window >> 32) as u32;
                let (rlpc_length, rlpc_gap): (u8, u32) = if window < 0x8000_0000 {
                    (1, 0)
                } else {
                    (3, 3)
                };
                let rlpc_rank: u32 = (window >> (32 - rlpc_length)) - rlpc_gap;
                if rlpc_rank < 3 {
                    ::core::option::Option::Some((
                        rlpc_at_rank(rlpc_rank as usize),
                        rlpc_length,
                    ))
                } else {
                    ::core::option::Option::None
                }
            }
        }
    };

    impl ::rlpc::Code<OpTag> for OpTagCode {
        #[inline]
        fn code_ref(&self) -> ::rlpc::CodeRef<'_, OpTag> {
            Self::code_ref(self)
        }
    }

    #[doc(hidden)]
    impl ::rlpc::__private::v2::Alphabet<OpTag> for OpTagCode {
        #[inline]
        fn tables(&self) -> ::rlpc::__private::v2::Tables<'_> {
            RLPC_TABLES
        }

        #[inline]
        fn declared_symbols(&self) -> &[OpTag] {
            &RLPC_SYMBOLS
        }

        #[inline]
        fn declared_lengths(&self) -> &[u8] {
            &RLPC_LENGTHS
        }

        #[inline]
        fn slot_of(&self, rlpc_symbol: &OpTag) -> u32 {
            match *rlpc_symbol {
                OpTag::Pop => 0,
                OpTag::Push => 1,
                OpTag::Jump => 2,
            }
        }

        #[inline]
        fn rlpc_rank_in_slot(&self, rlpc_slot: u32) -> u32 {
            rlpc_rank_in_slot(rlpc_slot)
        }

        #[inline]
        fn symbol_at_rank(&self, rlpc_rank: u32) -> OpTag {
            rlpc_at_rank(rlpc_rank as usize)
        }

        #[inline]
        fn matched_decode(
            &self,
            rlpc_window: u64,
        ) -> ::core::option::Option<(OpTag, u8)> {
            Self::decode_word(self, rlpc_window)
        }

        #[inline]
        fn symbol_in_slot(&self, rlpc_slot: u8) -> OpTag {
            match rlpc_slot {
                0 => OpTag::Pop,
                1 => OpTag::Push,
                _ => OpTag::Jump,
            }
        }
    }

    static RLPC_SYMBOLS: [OpTag; 3] = [OpTag::Pop, OpTag::Push, OpTag::Jump];

    #[inline]
    const fn rlpc_at_rank(rlpc_rank: usize) -> OpTag {
        match rlpc_rank {
            0 => OpTag::Push,
            1 => OpTag::Pop,
            _ => OpTag::Jump,
        }
    }

    static RLPC_LENGTHS: [u8; 3] = *b"\x03\x01\x03";

    const RLPC_FINGERPRINT: u32 = 0x9CE7_05B6;

    static RLPC_LEVELS: [::rlpc::__private::v2::Level; 2] = [
        ::rlpc::__private::v2::Level {
            length: 1,
            count: 1,
            first_rank: 0,
            first_codeword: 0,
        },
        ::rlpc::__private::v2::Level {
            length: 3,
            count: 2,
            first_rank: 1,
            first_codeword: 4,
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
        if rlpc_slot < 3 {
            RLPC_RANKS[rlpc_slot as usize] as u32
        } else {
            ::rlpc::__private::v2::NO_SLOT
        }
    }

    static RLPC_RANKS: [u8; 3] = *b"\x01\x00\x02";

    static RLPC_SLOTS: [u8; 3] = *b"\x01\x00\x02";

    static RLPC_ENCODE_TABLE: [u8; 24] = *b"\
        \x03\x00\x00\x00\x00\x00\x00\x80\x01\x00\x00\x00\x00\x00\x00\x00\x03\x00\x00\x00\x00\x00\x00\
        \xA0";

    static RLPC_DECODE_TABLE: [u8; 512] = *b"\
        \x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\
        \x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\
        ...\
        \x00\x00\x00\x00\x00\x00";

    static RLPC_RUN_TABLE: [u8; 384] = *b"\
        \x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x00\x01\x01\x01\
        \x02\x01\x01\x01\x00\x01\x01\x01\x00\x01\x01\x00\x01\x01\x01\x00\x00\x01\x01\x02\x01\x01\x01\
        ...\
        \x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00";
};
