//! Maps the place that a fault names back to the tokens that the user wrote there.

use std::fmt::Display;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use rlpc_codegen::internal::{Key, SpecPlace};
use syn::parse::ParseStream;

/// A run of tokens. A stable compiler cannot join spans, so both ends are kept.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    first: Span,
    last: Span,
}

impl Extent {
    /// Calls `parse`, and tells which tokens it took.
    pub(crate) fn of<T>(
        input: ParseStream,
        parse: impl FnOnce(ParseStream) -> syn::Result<T>,
    ) -> syn::Result<(T, Self)> {
        let first = input.span();
        let value = parse(input)?;
        Ok((value, Self { first, last: input.cursor().prev_span() }))
    }

    pub(crate) fn error(self, message: impl Display) -> syn::Error {
        let ends = [self.first, self.last].map(|span| TokenTree::from(Ident::new("_", span)));
        syn::Error::new_spanned(TokenStream::from_iter(ends), message)
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// Where each part of a spec was written.
pub(crate) struct Places {
    item_name: Span,
    known: Vec<(SpecPlace, Extent)>,
}

impl Places {
    pub(crate) fn new(item_name: Span) -> Self {
        Self { item_name, known: Vec::new() }
    }

    pub(crate) fn add(&mut self, place: SpecPlace, extent: impl Into<Extent>) {
        self.known.push((place, extent.into()));
    }

    /// Records the entries of one option, in order.
    pub(crate) fn add_entries<T>(&mut self, key: Key, entries: Vec<(T, Extent)>) -> Vec<T> {
        let mut values = Vec::with_capacity(entries.len());
        for (index, (value, extent)) in entries.into_iter().enumerate() {
            self.add(SpecPlace::Entry(key, index), extent);
            values.push(value);
        }
        values
    }

    /// The tokens of `place`. If a length is given twice, this finds the second, which is the
    /// mistake.
    pub(crate) fn find(&self, place: SpecPlace) -> Option<Extent> {
        if let SpecPlace::Entries(key, earlier, later) = place {
            // An error has one span, and the compiler shows both of its ends.
            let entry = |index| self.find(SpecPlace::Entry(key, index));
            return Some(Extent { first: entry(earlier)?.first, last: entry(later)?.last });
        }
        self.known.iter().rfind(|(known, _)| *known == place).map(|(_, extent)| *extent)
    }

    /// An error on the narrowest tokens that are known to hold `place`.
    pub(crate) fn error(&self, place: SpecPlace, message: impl Display) -> syn::Error {
        let whole_value = || self.find(SpecPlace::Value(place.key()?));
        self.find(place).or_else(whole_value).unwrap_or(self.item_name.into()).error(message)
    }
}
