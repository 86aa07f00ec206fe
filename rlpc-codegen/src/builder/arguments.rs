//! The types that a builder takes as symbols, weights, codewords and columns. All these traits are
//! sealed.

use rlpc_solver::Decimal;

use self::sealed::Sealed;
use crate::spec::{ColumnKey, WeightSource};
use crate::symbol::{SpecSymbol, SymbolType};

mod sealed {
    /// No other crate can name this, so none can implement a method that returns it.
    pub struct Sealed<T>(pub(crate) T);
}

/// A type of symbol: an integer type, `char`, `bool` or `&str`.
pub trait SymbolKind {
    #[doc(hidden)]
    fn symbol_type() -> Sealed<SymbolType>;
}

/// The `S` of a `Builder<S>` that makes a message code. It need not be written, since calling
/// `Builder::profile_file` lets the compiler infer it.
#[derive(Clone, Copy, Debug)]
pub enum Messages {}

impl SymbolKind for Messages {
    fn symbol_type() -> Sealed<SymbolType> {
        Sealed(SymbolType::Other(quote::quote!(Messages)))
    }
}

/// A symbol of type `S`, a reference to one, or a `String` for `&str`.
pub trait IntoSymbol<S> {
    #[doc(hidden)]
    fn into_symbol(self) -> Sealed<SpecSymbol>;
}

/// A number, a pair of a symbol and a number, or a reference to either.
pub trait IntoWeight<S>: Sized {
    #[doc(hidden)]
    fn collect(entries: impl Iterator<Item = Self>) -> Sealed<WeightSource>;
}

/// A pair of a symbol and its codeword as a string, or a reference to one.
pub trait IntoCodeword<S> {
    #[doc(hidden)]
    fn into_pair(self) -> Sealed<(SpecSymbol, String)>;
}

impl<S, K: IntoSymbol<S>, C: AsRef<str>> IntoCodeword<S> for (K, C) {
    fn into_pair(self) -> Sealed<(SpecSymbol, String)> {
        Sealed((self.0.into_symbol().0, self.1.as_ref().to_owned()))
    }
}

impl<S, K: IntoSymbol<S> + Clone, C: AsRef<str>> IntoCodeword<S> for &(K, C) {
    fn into_pair(self) -> Sealed<(SpecSymbol, String)> {
        (self.0.clone(), &self.1).into_pair()
    }
}

/// A column of a weights file: its heading as a string, or its number from 1.
pub trait IntoColumn {
    #[doc(hidden)]
    fn into_column(self) -> Sealed<ColumnKey>;
}

impl IntoColumn for usize {
    fn into_column(self) -> Sealed<ColumnKey> {
        Sealed(ColumnKey::Number(self))
    }
}

impl IntoColumn for &str {
    fn into_column(self) -> Sealed<ColumnKey> {
        self.to_owned().into_column()
    }
}

impl IntoColumn for &String {
    fn into_column(self) -> Sealed<ColumnKey> {
        self.clone().into_column()
    }
}

impl IntoColumn for String {
    fn into_column(self) -> Sealed<ColumnKey> {
        Sealed(ColumnKey::Heading(self))
    }
}

macro_rules! symbols {
    ($($ty:ty)*, |$value:ident| $symbol:expr) => {$(
        impl SymbolKind for $ty {
            fn symbol_type() -> Sealed<SymbolType> {
                Sealed(SymbolType::named(stringify!($ty)).expect("this type is built in"))
            }
        }

        impl IntoSymbol<$ty> for $ty {
            fn into_symbol(self) -> Sealed<SpecSymbol> {
                let $value = self;
                Sealed($symbol)
            }
        }

        impl IntoSymbol<$ty> for &$ty {
            fn into_symbol(self) -> Sealed<SpecSymbol> {
                IntoSymbol::<$ty>::into_symbol(*self)
            }
        }
    )*};
}

symbols!(u8 u16 u32 u64 u128 usize, |value| SpecSymbol::Integer((value as u128).into()));
symbols!(i8 i16 i32 i64 i128 isize, |value| SpecSymbol::Integer((value as i128).into()));
symbols!(char, |value| SpecSymbol::Char(value));
symbols!(bool, |value| SpecSymbol::Bool(value));

impl SymbolKind for &str {
    fn symbol_type() -> Sealed<SymbolType> {
        Sealed(SymbolType::Str)
    }
}

impl<T: AsRef<str>> IntoSymbol<&str> for T {
    fn into_symbol(self) -> Sealed<SpecSymbol> {
        Sealed(SpecSymbol::Str(self.as_ref().to_owned()))
    }
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl<S> IntoWeight<S> for $number {
            fn collect(entries: impl Iterator<Item = Self>) -> Sealed<WeightSource> {
                Sealed(WeightSource::List(entries.map(Decimal::from).collect()))
            }
        }

        impl<S> IntoWeight<S> for &$number {
            fn collect(entries: impl Iterator<Item = Self>) -> Sealed<WeightSource> {
                <$number as IntoWeight<S>>::collect(entries.map(ToOwned::to_owned))
            }
        }
    )*};
}

numbers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 Decimal);

impl<S, K: IntoSymbol<S>, W: Into<Decimal>> IntoWeight<S> for (K, W) {
    fn collect(entries: impl Iterator<Item = Self>) -> Sealed<WeightSource> {
        let pairs = entries.map(|(symbol, weight)| (symbol.into_symbol().0, weight.into()));
        Sealed(WeightSource::Pairs(pairs.collect()))
    }
}

impl<S, K: IntoSymbol<S> + Clone, W: Into<Decimal> + Clone> IntoWeight<S> for &(K, W) {
    fn collect(entries: impl Iterator<Item = Self>) -> Sealed<WeightSource> {
        <(K, W)>::collect(entries.cloned())
    }
}
