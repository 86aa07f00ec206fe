//! Symbols, their types and their names.
//!
//! A symbol's name is what the fingerprint hashes and what a weights file calls it.

use std::fmt::{self, Display};

use proc_macro2::TokenStream;

use crate::integer::{Integer, IntegerType};
use crate::visible::in_literal;

/// The type of a code's symbols.
#[derive(Clone, Debug)]
pub enum SymbolType {
    /// An integer type.
    Integer(IntegerType),
    /// `char`.
    Char,
    /// `bool`.
    Bool,
    /// `&str`.
    Str,
    /// The type that these tokens spell, whose symbols are paths.
    Other(TokenStream),
}

impl SymbolType {
    /// The built-in type that Rust calls `name`, such as `u8` or `&str`.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "char" => Some(Self::Char),
            "bool" => Some(Self::Bool),
            "&str" => Some(Self::Str),
            _ => IntegerType::named(name).map(Self::Integer),
        }
    }

    /// The first symbol of a range that has no start.
    pub(crate) fn least(&self) -> Option<SpecSymbol> {
        match self {
            Self::Integer(ty) => Some(SpecSymbol::Integer(ty.least())),
            Self::Char => Some(SpecSymbol::Char(char::MIN)),
            _ => None,
        }
    }

    /// The arm `_` of a range code over this type, if it can have one.
    pub(crate) fn escape(&self) -> Option<SpecSymbol> {
        match self {
            Self::Integer(ty) => {
                Some(SpecSymbol::Escape { bits: ty.bits(), is_signed: ty.is_signed() })
            }
            Self::Char => Some(SpecSymbol::Escape { bits: 21, is_signed: false }),
            _ => None,
        }
    }

    /// The last symbol of an open range.
    pub(crate) fn greatest(&self) -> Option<SpecSymbol> {
        match self {
            Self::Integer(ty) => Some(SpecSymbol::Integer(ty.greatest())),
            Self::Char => Some(SpecSymbol::Char(char::MAX)),
            _ => None,
        }
    }

    /// Whether `symbol` is a value of this type. Any path passes, since only the compiler can check
    /// it.
    pub(crate) fn holds(&self, symbol: &SpecSymbol) -> bool {
        match (self, symbol) {
            (Self::Integer(ty), SpecSymbol::Integer(value)) => ty.holds(*value),
            (Self::Char, SpecSymbol::Char(_))
            | (Self::Bool, SpecSymbol::Bool(_))
            | (Self::Str, SpecSymbol::Str(_))
            | (_, SpecSymbol::Path { .. } | SpecSymbol::Range(_) | SpecSymbol::Escape { .. }) => {
                true
            }
            _ => false,
        }
    }

    /// The value of this type that is called `name`. `None` for a type whose symbols are paths,
    /// since a name is only a path's last identifier.
    pub(crate) fn symbol_named(&self, name: &str) -> Option<SpecSymbol> {
        let symbol = match self {
            Self::Integer(_) => SpecSymbol::Integer(Integer::parse(name)?),
            Self::Char => SpecSymbol::Char(name.parse().ok()?),
            Self::Bool => SpecSymbol::Bool(name.parse().ok()?),
            Self::Str => SpecSymbol::Str(name.to_owned()),
            Self::Other(_) => return None,
        };
        self.holds(&symbol).then_some(symbol)
    }
}

impl Display for SymbolType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(ty) => f.write_str(ty.name()),
            Self::Char => f.write_str("char"),
            Self::Bool => f.write_str("bool"),
            Self::Str => f.write_str("&str"),
            Self::Other(tokens) => f.write_str(&tokens.to_string().replace(" :: ", "::")),
        }
    }
}

/// One symbol. It displays as Rust source, and a path as its name.
#[derive(Clone, Debug)]
pub enum SpecSymbol {
    /// An integer or a byte.
    Integer(Integer),
    /// A character.
    Char(char),
    /// `true` or `false`.
    Bool(bool),
    /// A string.
    Str(String),
    /// A variant or a constant. In a listed code, it is any value that is also a pattern.
    Path {
        /// The path, which is both an expression and a pattern.
        tokens: TokenStream,
        /// Its last identifier without `r#`, unless it was renamed. In a listed code, its whole text.
        name: String,
    },
    /// An arm of a range code: its first and last integer or character, which differ.
    Range(Box<[SpecSymbol; 2]>),
    /// The arm `_` of a range code, and the form of the field that follows its codeword.
    Escape {
        /// The field's width.
        bits: u32,
        /// Whether it is in two's complement.
        is_signed: bool,
    },
}

impl SpecSymbol {
    /// The symbol's name.
    pub fn name(&self) -> String {
        match self {
            Self::Integer(value) => value.to_string(),
            Self::Char(value) => value.to_string(),
            Self::Bool(value) => value.to_string(),
            Self::Str(name) | Self::Path { name, .. } => name.clone(),
            Self::Range(ends) => format!("{}..={}", ends[0].name(), ends[1].name()),
            Self::Escape { bits, is_signed } => {
                format!("_{}{bits}", if *is_signed { 'i' } else { 'u' })
            }
        }
    }

    /// The least and the greatest value of an arm, with characters as their code points. The escape
    /// has none.
    pub fn ends(&self) -> Option<(Integer, Integer)> {
        match self {
            Self::Range(ends) => ends[0].ordinal().zip(ends[1].ordinal()),
            _ => self.ordinal().map(|value| (value, value)),
        }
    }

    /// The width of the plain field that follows this symbol's codeword in a range code.
    pub fn field_bits(&self) -> u32 {
        match (self, self.ends()) {
            (Self::Escape { bits, .. }, _) => *bits,
            (_, Some((first, last))) => u128::BITS - last.distance_from(first).leading_zeros(),
            _ => 0,
        }
    }

    /// Whether only the compiler can know this symbol's value.
    pub fn is_path(&self) -> bool {
        matches!(self, Self::Path { .. })
    }

    /// An integer's value, or a character's code point. `None` for symbols that cannot bound a
    /// range.
    pub(crate) fn ordinal(&self) -> Option<Integer> {
        match self {
            Self::Integer(value) => Some(*value),
            Self::Char(value) => Some(Integer::from(u128::from(*value))),
            _ => None,
        }
    }

    /// The last symbol of a range that excludes this one.
    pub(crate) fn predecessor(&self) -> Option<Self> {
        match self {
            Self::Integer(value) => value.predecessor().map(Self::Integer),
            Self::Char(value) => ('\0'..*value).next_back().map(Self::Char),
            _ => None,
        }
    }

    /// The next symbol of a range.
    pub(crate) fn successor(&self) -> Option<Self> {
        match self {
            Self::Integer(value) => value.successor().map(Self::Integer),
            Self::Char(value) => (*value..=char::MAX).nth(1).map(Self::Char),
            _ => None,
        }
    }
}

impl Display for SpecSymbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Char(value) => {
                write!(f, "'{}'", in_literal(value.encode_utf8(&mut [0; 4]), '\''))
            }
            Self::Str(value) => write!(f, "\"{}\"", in_literal(value, '"')),
            Self::Path { name, .. } => f.write_str(&in_literal(name, '"')),
            Self::Range(ends) => write!(f, "{}..={}", ends[0], ends[1]),
            Self::Escape { .. } => f.write_str("_"),
            Self::Integer(_) | Self::Bool(_) => f.write_str(&self.name()),
        }
    }
}
