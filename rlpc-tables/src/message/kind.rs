//! What a node of a message code stands for, and how numbers become keys.

/// The part of serde's data model that a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Training never reached this path. Its values take the default codes.
    Untrained,
    /// The values of a recursive type, which share the node of an ancestor.
    Link,
    /// `()`, a unit struct, or the content of a unit variant.
    Unit,
    /// `bool`.
    Bool,
    /// `u8`.
    U8,
    /// `u16`.
    U16,
    /// `u32`.
    U32,
    /// `u64`.
    U64,
    /// `u128`.
    U128,
    /// `i8`.
    I8,
    /// `i16`.
    I16,
    /// `i32`.
    I32,
    /// `i64`.
    I64,
    /// `i128`.
    I128,
    /// `f32`.
    F32,
    /// `f64`.
    F64,
    /// `char`.
    Char,
    /// A string. Its children code the length and the bytes of one that is spelled out.
    Str,
    /// A byte string, with the same children.
    Bytes,
    /// An `Option`, whose child is its content.
    Option,
    /// A sequence. It codes the length, and its child is every item.
    Seq,
    /// A map. It codes the length, and its children are every key and every value.
    Map,
    /// A tuple or a tuple struct, with a child for each item.
    Tuple,
    /// A long array, whose items share one child.
    Array,
    /// A struct, with a child for each field.
    Struct,
    /// An enum. It codes the index, and has a child for each trained variant and one for all others.
    Enum,
}

impl Kind {
    /// Every kind, with its name in a profile.
    const NAMES: [(Self, &'static str); 26] = [
        (Self::Untrained, "untrained"),
        (Self::Link, "link"),
        (Self::Unit, "unit"),
        (Self::Bool, "bool"),
        (Self::U8, "u8"),
        (Self::U16, "u16"),
        (Self::U32, "u32"),
        (Self::U64, "u64"),
        (Self::U128, "u128"),
        (Self::I8, "i8"),
        (Self::I16, "i16"),
        (Self::I32, "i32"),
        (Self::I64, "i64"),
        (Self::I128, "i128"),
        (Self::F32, "f32"),
        (Self::F64, "f64"),
        (Self::Char, "char"),
        (Self::Str, "string"),
        (Self::Bytes, "bytes"),
        (Self::Option, "option"),
        (Self::Seq, "sequence"),
        (Self::Map, "map"),
        (Self::Tuple, "tuple"),
        (Self::Array, "array"),
        (Self::Struct, "struct"),
        (Self::Enum, "enum"),
    ];

    /// The kind's name in a profile.
    #[must_use]
    pub const fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    /// The kind that has this name.
    #[must_use]
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.into_iter().find(|(_, known)| *known == name).map(|(kind, _)| kind)
    }

    /// The width of the keys of a node that codes a number, a length or an index, and otherwise 0.
    /// A 128-bit integer has a key only if it fits 64 bits.
    #[inline]
    #[must_use]
    pub const fn key_bits(self) -> u32 {
        match self {
            Self::U8 | Self::I8 => 8,
            Self::U16 | Self::I16 => 16,
            Self::Char => 21,
            Self::U32 | Self::I32 | Self::F32 | Self::Enum => 32,
            Self::U64 | Self::I64 | Self::F64 | Self::U128 | Self::I128 | Self::Seq | Self::Map => {
                64
            }
            _ => 0,
        }
    }

    /// The greatest key.
    #[inline]
    #[must_use]
    pub const fn max_key(self) -> u64 {
        match self {
            Self::Char => char::MAX as u64,
            _ => u64::MAX.unbounded_shr(64 - self.key_bits()),
        }
    }

    /// Whether a node of this kind has a code of its own.
    #[inline]
    #[must_use]
    pub const fn has_code(self) -> bool {
        self.key_bits() > 0 || self.is_text()
    }

    /// Whether it is a string or a byte string.
    #[inline]
    #[must_use]
    pub const fn is_text(self) -> bool {
        matches!(self, Self::Str | Self::Bytes)
    }

    /// Whether it is a signed integer.
    #[inline]
    #[must_use]
    pub const fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32 | Self::I64 | Self::I128)
    }

    /// Whether it is `f32` or `f64`.
    #[inline]
    #[must_use]
    pub const fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// Whether it is one of the integer types.
    #[inline]
    #[must_use]
    pub const fn is_integer(self) -> bool {
        self.is_signed()
            || matches!(self, Self::U8 | Self::U16 | Self::U32 | Self::U64 | Self::U128)
    }

    /// Whether it is an integer or a float. Only those may have a unit and differences.
    #[inline]
    #[must_use]
    pub const fn is_number(self) -> bool {
        self.is_integer() || self.is_float()
    }

    /// The signed integer whose keys are as wide as this number's. It is the type of the number's
    /// changes, and of a float's integers.
    #[inline]
    #[must_use]
    pub const fn signed(self) -> Self {
        match self.key_bits() {
            8 => Self::I8,
            16 => Self::I16,
            32 => Self::I32,
            _ => Self::I64,
        }
    }

    /// The key of a signed integer: its distance from the type's least value.
    #[inline]
    #[must_use]
    pub const fn key_of_signed(self, value: i64) -> u64 {
        value.cast_unsigned().wrapping_add(self.top_bit())
    }

    /// The signed integer that has `key`.
    #[inline]
    #[must_use]
    pub const fn signed_of_key(self, key: u64) -> i64 {
        key.wrapping_sub(self.top_bit()).cast_signed()
    }

    /// The key of the float that has these `bits`. The sign is flipped, and so are the other bits
    /// of a negative number, so that keys are in the order of their values.
    #[inline]
    #[must_use]
    pub const fn key_of_float(self, bits: u64) -> u64 {
        bits ^ if bits & self.top_bit() == 0 { self.top_bit() } else { self.max_key() }
    }

    /// The bits of the float that has `key`.
    #[inline]
    #[must_use]
    pub const fn float_of_key(self, key: u64) -> u64 {
        key ^ if key & self.top_bit() == 0 { self.max_key() } else { self.top_bit() }
    }

    /// Whether the default code is the key in its full width. Otherwise it is a varint.
    #[inline]
    #[must_use]
    pub const fn has_fixed_default(self) -> bool {
        matches!(self, Self::U8 | Self::I8 | Self::F32 | Self::F64)
    }

    /// The number that the default code's varint holds for `key`. Signed integers are zigzagged, so
    /// that 0, -1, 1, -2 become 0, 1, 2, 3.
    #[inline]
    #[must_use]
    pub const fn varint_of_key(self, key: u64) -> u64 {
        if !self.is_signed() {
            return key;
        }
        let value = self.signed_of_key(key);
        (value << 1 ^ value >> 63).cast_unsigned()
    }

    /// The key for which the default code's varint holds `number`, which is at most the greatest key.
    #[inline]
    #[must_use]
    pub const fn key_of_varint(self, number: u64) -> u64 {
        if !self.is_signed() {
            return number;
        }
        self.key_of_signed((number >> 1 ^ (number & 1).wrapping_neg()).cast_signed())
    }

    /// How many bits the default code takes for `key`.
    #[must_use]
    pub const fn default_bits(self, key: u64) -> u32 {
        if self.has_fixed_default() {
            return self.key_bits();
        }
        8 * ((self.varint_of_key(key) | 1).ilog2() / 7 + 1)
    }

    #[inline]
    const fn top_bit(self) -> u64 {
        1_u64.wrapping_shl(self.key_bits().wrapping_sub(1))
    }
}
