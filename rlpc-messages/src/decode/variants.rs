//! Tells an enum which variant was read, and then decodes its content.

use rlpc_tables::message::{Kind, name_hash};
use serde_core::de::{self, DeserializeSeed, Visitor};

use super::deserializer::NodeDecoder;
use super::source::MessageBits;
use super::{MessageDecoder, access};
use crate::error::Stop;
use crate::tree::Node;

pub(super) struct VariantDecoder<'a, 'b, R> {
    content: NodeDecoder<'a, 'b, R>,
    tag: VariantTag,
}

/// Which variant was read.
///
/// A trained variant is identified by its name. Its index may mean another variant by now, and that
/// cannot be checked, because serde lists aliases among an enum's names.
enum VariantTag {
    /// Training never saw the variant, so its name is unknown.
    Untrained(u32),
    /// The type lists the name at this index, which a type that asks for a number is given.
    Listed(&'static str, u32),
    /// The type lists the name at another index.
    Shifted(&'static str),
}

impl<'a, 'b, R: MessageBits> VariantDecoder<'a, 'b, R> {
    /// Reads which variant of the enum at `parent` follows. `names` are those that the type accepts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(
        decoder: &'a mut MessageDecoder<'b, R>,
        parent: &'static Node,
        names: &'static [&'static str],
    ) -> Result<Self, Stop> {
        let (index, slot) = decoder.key(parent, Kind::Enum)?;
        let (index, variants) = (index as u32, parent.variants());
        let Some(node) = slot.and_then(|slot| variants.get(slot)) else {
            let content = NodeDecoder { decoder, node: parent.child(variants.len()) };
            return Ok(Self { content, tag: VariantTag::Untrained(index) });
        };
        let is_named = |name: &&str| name_hash(name) == node.name;
        let tag = match names.get(index as usize).copied().filter(is_named) {
            Some(name) => VariantTag::Listed(name, index),
            None => match names.iter().copied().find(is_named) {
                Some(name) => VariantTag::Shifted(name),
                None => return Err(decoder.walk.changed(node, None)),
            },
        };
        Ok(Self { content: NodeDecoder { decoder, node }, tag })
    }
}

impl<'de> de::Deserializer<'de> for VariantTag {
    type Error = Stop;

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        match self {
            Self::Untrained(index) => visitor.visit_u32(index),
            Self::Listed(name, _) | Self::Shifted(name) => visitor.visit_str(name),
        }
    }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        match self {
            Self::Untrained(index) | Self::Listed(_, index) => visitor.visit_u32(index),
            Self::Shifted(name) => visitor.visit_str(name),
        }
    }

    serde_core::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum ignored_any
    }
}

impl<'de, 'a, 'b, R: MessageBits> de::EnumAccess<'de> for VariantDecoder<'a, 'b, R> {
    type Error = Stop;
    type Variant = NodeDecoder<'a, 'b, R>;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), Stop> {
        Ok((seed.deserialize(self.tag)?, self.content))
    }
}

impl<'de, R: MessageBits> de::VariantAccess<'de> for NodeDecoder<'_, '_, R> {
    type Error = Stop;

    #[inline]
    fn unit_variant(mut self) -> Result<(), Stop> {
        self.expect(Kind::Unit).map(drop)
    }

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Stop> {
        let node = self.node;
        self.nested(node, |content| content.decoder.value(node, seed))
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Stop> {
        access::tuple(self.decoder, self.node, len, visitor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Stop> {
        access::fields(self.decoder, self.node, fields, visitor)
    }
}
