//! Reads a struct whose fields are not the ones in the profile.
//!
//! The profile says what was written. Its fields are offered to the type as a map, so serde's own
//! rules match them by name or by alias, and fill in the defaults.

use core::fmt::{self, Display};

use rlpc_tables::message::name_hash;
use serde_core::de::value::BorrowedStrDeserializer;
use serde_core::de::{self, DeserializeSeed, Visitor};

use super::MessageDecoder;
use super::source::MessageBits;
use crate::error::{Mismatch, Stop};
use crate::tree::Node;
use crate::walk::Members;

/// Decodes the struct at `parent`, which has been entered, and whose type accepts these field `names`.
#[cold]
#[inline(never)]
pub(super) fn fields<'de, R: MessageBits, V: Visitor<'de>>(
    decoder: &mut MessageDecoder<'_, R>,
    parent: &'static Node,
    names: &'static [&'static str],
    visitor: V,
) -> Result<V::Value, Stop> {
    let members = Members { parent, rest: parent.children };
    let mut access = FieldsByName { decoder, members, names, next_name: 0 };
    let outcome = visitor.visit_map(&mut access);
    let FieldsByName { decoder: MessageDecoder { walk, .. }, members, .. } = access;
    match outcome {
        Ok(value) => members.finish(walk).map(|()| value),
        Err(FieldStop::Missing(name)) => {
            Err(walk.mismatch(members.parent, Some(name), Mismatch::NoDefault))
        }
        Err(FieldStop::Other(stop)) => Err(walk.blame(members.parent, stop)),
    }
}

struct FieldsByName<'a, 'b, R> {
    decoder: &'a mut MessageDecoder<'b, R>,
    members: Members,
    names: &'static [&'static str],
    /// Where in `names` to start the next search. Most fields keep their order.
    next_name: usize,
}

impl<R: MessageBits> FieldsByName<'_, '_, R> {
    /// Skips any fields that were removed, and returns the name of the one after them.
    #[inline(never)]
    fn next_name(&mut self) -> Result<Option<&'static str>, Stop> {
        while let Some((field, rest)) = self.members.rest.split_first() {
            if let Some(name) = self.name_of(field) {
                return Ok(Some(name));
            }
            let Some(skip) = self.decoder.skip_removed.filter(|_| field.is_removed) else {
                return Err(self.decoder.walk.mismatch(field, None, Mismatch::NotRemoved));
            };
            skip(self.decoder, field)?;
            self.members.rest = rest;
        }
        Ok(None)
    }

    /// The name of `field`, if the type accepts it.
    fn name_of(&mut self, field: &Node) -> Option<&'static str> {
        let places = (self.next_name..self.names.len()).chain(0..self.next_name);
        let mut names = places.filter_map(|place| Some((place, *self.names.get(place)?)));
        let (place, name) = names.find(|(_, name)| name_hash(name) == field.name)?;
        self.next_name = place + 1;
        Some(name)
    }
}

impl<'de, R: MessageBits> de::MapAccess<'de> for FieldsByName<'_, '_, R> {
    type Error = FieldStop;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, FieldStop> {
        let name = self.next_name().map_err(FieldStop::Other)?;
        name.map(|name| seed.deserialize(BorrowedStrDeserializer::new(name))).transpose()
    }

    #[inline(never)]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, FieldStop> {
        let field = self.members.next(&mut self.decoder.walk, None);
        field.and_then(|field| self.decoder.value(field, seed)).map_err(FieldStop::Other)
    }
}

/// A [`Stop`] that can also name a missing field, without an allocator.
#[derive(Debug)]
enum FieldStop {
    Missing(&'static str),
    Other(Stop),
}

impl Display for FieldStop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing(name) => write!(f, "missing field `{name}`"),
            Self::Other(stop) => stop.fmt(f),
        }
    }
}

impl core::error::Error for FieldStop {}

impl de::Error for FieldStop {
    fn custom<T: Display>(text: T) -> Self {
        Self::Other(Stop::custom(text))
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }
}
