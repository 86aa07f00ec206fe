//! Hands a visitor the made-up parts of a struct, a tuple, a collection or an enum.

use std::any::type_name;
use std::collections::BTreeSet;

use rlpc_tables::message::{Kind, MAX_TUPLE_LEN};
use serde::de::{self, DeserializeSeed, Visitor};

use super::tracer::{TraceError, TraceResult, Tracer};

type Names = &'static [&'static str];

pub(super) fn sequence<'de, V: Visitor<'de>>(
    tracer: &mut Tracer<'_>,
    visitor: V,
) -> TraceResult<V::Value> {
    let len = tracer.item_count(Kind::Seq)?;
    visitor.visit_seq(MadeUpParts { tracer, kind: Kind::Seq, names: &[], len, taken: 0 })
}

pub(super) fn map<'de, V: Visitor<'de>>(
    tracer: &mut Tracer<'_>,
    visitor: V,
) -> TraceResult<V::Value> {
    let len = tracer.item_count(Kind::Map)?;
    visitor.visit_map(MadeUpParts { tracer, kind: Kind::Map, names: &[], len, taken: 0 })
}

pub(super) fn tuple<'de, V: Visitor<'de>>(
    tracer: &mut Tracer<'_>,
    len: usize,
    visitor: V,
) -> TraceResult<V::Value> {
    let is_array = tracer.node().map_or(len > MAX_TUPLE_LEN, |node| node.kind == Kind::Array);
    let kind = if is_array { Kind::Array } else { Kind::Tuple };
    tracer.expect(kind)?;
    if let Some(node) = tracer.node().filter(|node| node.len != len) {
        let written = node.len;
        return Err(
            tracer.disagree(format_args!("the type writes {written} items here, and reads {len}"))
        );
    }
    members(MadeUpParts { tracer, kind, names: &[], len, taken: 0 }, visitor)
}

/// Makes a struct whose type accepts these field `names`, which include aliases.
pub(super) fn fields<'de, V: Visitor<'de>>(
    tracer: &mut Tracer<'_>,
    names: Names,
    visitor: V,
) -> TraceResult<V::Value> {
    tracer.expect(Kind::Struct)?;
    let written = written_names(tracer, names, "field")?;
    let mut rest = names.iter();
    if let Some(name) = written.iter().find(|&name| !rest.any(|read| read == name)) {
        return Err(
            tracer.disagree(format_args!("the type writes `{name}` later than it reads it"))
        );
    }
    let (len, names) = (names.len(), if tracer.node().is_some() { &written } else { names });
    members(MadeUpParts { tracer, kind: Kind::Struct, names, len, taken: 0 }, visitor)
}

/// Makes an enum whose type accepts these variant `names`, which include aliases.
pub(super) fn variant<'de, V: Visitor<'de>>(
    tracer: &mut Tracer<'_>,
    names: Names,
    visitor: V,
) -> TraceResult<V::Value> {
    tracer.expect(Kind::Enum)?;
    if names.is_empty() {
        return Err(
            tracer.fatal("the enum lists no variants, so `complete` cannot make a value of it")
        );
    }
    let written = written_names(tracer, names, "variant")?;
    // The decoder tells a type which variant follows by its name.
    if let Some(name) = repeated(names).or_else(|| repeated(&written)) {
        return Err(tracer.fatal(format_args!(
            "two variants have the name `{name}`, so one would be read as the other: rename one"
        )));
    }
    let rust_type = type_name::<V::Value>();
    let number = if tracer.is_recursing {
        tracer.search.exit(rust_type, names.len())
    } else {
        tracer.search.add_enum(&tracer.site, names.len());
        let rest = tracer.target.strip_prefix(&tracer.site[..]);
        rest.and_then(<[_]>::first).map_or(0, |&number| number % names.len())
    };
    let tag = MadeUpTag { number, name: names[number] };
    let value = tracer.descend(Kind::Enum, number, tag.name, |tracer| {
        visitor.visit_enum(MadeUpVariant { tracer, tag })
    })?;
    tracer.search.prove_exit(rust_type, number);
    Ok(value)
}

/// A name that occurs twice in `names`, if any does.
fn repeated(names: &[&'static str]) -> Option<&'static str> {
    let mut seen = BTreeSet::new();
    names.iter().copied().find(|&name| !seen.insert(name))
}

/// The names of the fields or the variants that are known to be written here. Each must be among the
/// `names` that are read.
fn written_names(
    tracer: &mut Tracer<'_>,
    names: Names,
    what: &str,
) -> TraceResult<Vec<&'static str>> {
    let children = tracer.node().map_or(&[][..], |node| &node.children);
    let written = Vec::from_iter(children.iter().map(|&child| tracer.tree.nodes[child].name));
    match written.iter().find(|name| !names.contains(name)) {
        Some(name) => Err(tracer
            .disagree(format_args!("the type writes a {what} `{name}`, and does not read one"))),
        None => Ok(written),
    }
}

/// Makes a struct or a tuple, whose visitor must take all the members that are written.
fn members<'de, V: Visitor<'de>>(
    mut parts: MadeUpParts<'_, '_>,
    visitor: V,
) -> TraceResult<V::Value> {
    let value = visitor.visit_seq(&mut parts)?;
    match parts.tracer.node().filter(|node| parts.taken < node.len) {
        Some(node) => Err(parts.tracer.disagree(format_args!(
            "the type writes {} members here, and reads {}",
            node.len, parts.taken
        ))),
        None => Ok(value),
    }
}

struct MadeUpParts<'a, 'b> {
    tracer: &'a mut Tracer<'b>,
    kind: Kind,
    /// A struct's fields.
    names: &'a [&'static str],
    /// The most parts that the visitor can take. A map's key and value are one.
    len: usize,
    taken: usize,
}

impl MadeUpParts<'_, '_> {
    fn next<'de, S: DeserializeSeed<'de>>(&mut self, seed: S) -> TraceResult<Option<S::Value>> {
        if self.taken == self.len {
            return Ok(None);
        }
        let (number, name) = match (self.kind, self.names.get(self.taken)) {
            (Kind::Struct, Some(name)) => (self.taken, *name),
            (Kind::Struct, None) => {
                return Err(self.tracer.disagree("the type reads more fields than it writes"));
            }
            (Kind::Tuple, _) => (self.taken, ""),
            _ => (0, ""),
        };
        self.taken += 1;
        self.tracer.descend(self.kind, number, name, |tracer| seed.deserialize(tracer)).map(Some)
    }
}

impl<'de> de::SeqAccess<'de> for MadeUpParts<'_, '_> {
    type Error = TraceError;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> TraceResult<Option<S::Value>> {
        self.next(seed)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.len - self.taken)
    }
}

impl<'de> de::MapAccess<'de> for MadeUpParts<'_, '_> {
    type Error = TraceError;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> TraceResult<Option<S::Value>> {
        self.next(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> TraceResult<S::Value> {
        self.tracer.descend(Kind::Map, 1, "", |tracer| seed.deserialize(tracer))
    }
}

/// Tells a type which variant follows: by name if it asks for an identifier, and otherwise by number,
/// as the decoder does.
#[derive(Clone, Copy)]
struct MadeUpTag {
    number: usize,
    name: &'static str,
}

impl<'de> de::Deserializer<'de> for MadeUpTag {
    type Error = TraceError;

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        visitor.visit_str(self.name)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        visitor.visit_u32(self.number as u32)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum ignored_any
    }
}

struct MadeUpVariant<'a, 'b> {
    tracer: &'a mut Tracer<'b>,
    tag: MadeUpTag,
}

impl<'de, 'a, 'b> de::EnumAccess<'de> for MadeUpVariant<'a, 'b> {
    type Error = TraceError;
    type Variant = &'a mut Tracer<'b>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> TraceResult<(S::Value, Self::Variant)> {
        Ok((seed.deserialize(self.tag)?, self.tracer))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Tracer<'_> {
    type Error = TraceError;

    fn unit_variant(self) -> TraceResult<()> {
        self.expect(Kind::Unit)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> TraceResult<S::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> TraceResult<V::Value> {
        tuple(self, len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, names: Names, visitor: V) -> TraceResult<V::Value> {
        fields(self, names, visitor)
    }
}
