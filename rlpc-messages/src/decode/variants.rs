//! Reads which variant follows, and tells the enum's `Deserialize`.

use core::marker::PhantomData;
use core::mem::{Discriminant, discriminant};

use rlpc_tables::message::{Kind, name_hash};
use serde_core::de::{self, Deserialize, DeserializeSeed, Visitor};

use super::MessageDecoder;
use super::deserializer::NodeDecoder;
use super::source::MessageBits;
use crate::error::Stop;
use crate::tree::Node;

const NO_SUCH_VARIANT: &str = "the enum has no such variant, so the sender may have a newer type";

/// A variant of the enum at `parent` that has been identified.
pub(super) struct VariantDecoder<'a, 'b, R> {
    pub(super) decoder: &'a mut MessageDecoder<'b, R>,
    pub(super) parent: &'static Node,
    /// The names that the type accepts.
    pub(super) names: &'static [&'static str],
    pub(super) tag: VariantTag,
    /// The node of its content.
    pub(super) node: &'static Node,
}

/// Which variant was read.
///
/// A trained variant is identified by its name. Its index may mean another variant by now, and that
/// cannot be checked, because serde lists aliases among an enum's names.
pub(super) enum VariantTag {
    /// Training never saw the variant, so its name is unknown.
    Untrained(u32),
    /// The name is still at this index. A type that asks for a number gets the index.
    Listed(&'static str, u32),
    /// The type lists the name at another index.
    Shifted(&'static str),
}

impl<R: MessageBits> MessageDecoder<'_, R> {
    /// Reads which variant of the enum at `parent` follows, and gives the node of its content too.
    /// `names` are those that the type accepts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn variant(
        &mut self,
        parent: &'static Node,
        names: &'static [&'static str],
    ) -> Result<(VariantTag, &'static Node), Stop> {
        let (index, slot) = self.key(parent, Kind::Enum)?;
        let index = index as u32;
        let Some(node) = parent.variant(index, slot) else {
            // `#[serde(other)]` would accept such an index, and leave the variant's content unread.
            let is_past_end = !names.is_empty() && u64::from(index) >= names.len() as u64;
            // No writer puts a variant that has a codeword after the escape.
            if is_past_end || parent.has_codeword_for(index) {
                return Err(self.invalid(parent, NO_SUCH_VARIANT));
            }
            return Ok((VariantTag::Untrained(index), parent.unknown_variant()));
        };
        let is_named = |name: &&str| name_hash(name) == node.name;
        let tag = match names.get(index as usize).copied().filter(is_named) {
            Some(name) => VariantTag::Listed(name, index),
            None => match names.iter().copied().find(is_named) {
                Some(name) => VariantTag::Shifted(name),
                None => return Err(self.walk.changed(node, None)),
            },
        };
        Ok((tag, node))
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
        Ok((seed.deserialize(self.tag)?, NodeDecoder { decoder: self.decoder, node: self.node }))
    }

    #[inline]
    fn variant<V: Deserialize<'de>>(self) -> Result<(V, Self::Variant), Stop> {
        match self.tag {
            VariantTag::Untrained(index)
                if is_past_fallback::<V>(index)
                    || is_taken_for_known::<V>(index, self.parent, self.names) =>
            {
                Err(self.decoder.invalid(self.parent, NO_SUCH_VARIANT))
            }
            _ => self.variant_seed(PhantomData),
        }
    }
}

/// Whether `index` is past the end of an enum, and its identifier `V` accepts it only because of
/// `#[serde(other)]`.
///
/// The count of names cannot tell, since it includes aliases. But the fallback is always the last
/// variant. So if `index - 1` gives the fallback too, `index` is past the end.
#[cold]
fn is_past_fallback<'de, V: Deserialize<'de>>(index: u32) -> bool {
    let identify = |index: u32| identify::<V>(VariantTag::Untrained(index));
    let Some(before) = index.checked_sub(1).and_then(identify) else { return false };
    identify(index) == Some(before)
        && identify(u32::MAX) == Some(before)
        && (size_of::<V>() == 0 || identify(0) != Some(before))
}

/// Whether the identifier `V` would read `index` as a variant that the profile lists under another
/// index.
///
/// The writer then meant a different variant. For example, `Deserialize` does not count a variant with
/// `skip_deserializing`, and so takes its index for the next one's.
#[cold]
fn is_taken_for_known<'de, V: Deserialize<'de>>(
    index: u32,
    parent: &'static Node,
    names: &'static [&'static str],
) -> bool {
    let is_known = |name: &str| parent.variants().iter().any(|node| node.name == name_hash(name));
    !parent.variants().is_empty()
        && identify::<V>(VariantTag::Untrained(index)).is_some_and(|taken| {
            names.iter().any(|name| {
                identify::<V>(VariantTag::Shifted(name)) == Some(taken) && is_known(name)
            })
        })
}

/// Which variant the identifier `V` takes `tag` for. A derived identifier is an enum with no fields.
/// A larger one, such as a number, gives `None`.
fn identify<'de, V: Deserialize<'de>>(tag: VariantTag) -> Option<Discriminant<V>> {
    if size_of::<V>() > 1 {
        return None;
    }
    V::deserialize(tag).ok().map(|identifier| discriminant(&identifier))
}
