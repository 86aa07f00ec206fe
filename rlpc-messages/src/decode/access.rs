//! Hands a visitor the parts of a struct, a tuple, a sequence or a map.

use rlpc_tables::message::{Kind, add_name, name_hash};
use serde_core::de::{self, DeserializeSeed, Visitor};

use super::MessageDecoder;
use super::source::MessageBits;
use crate::error::Stop;
use crate::tree::Node;
use crate::walk::{Members, Walk};

const TOOK_FEWER: &str = "its `Deserialize` took fewer items than the message has";

/// Decodes a struct whose type accepts these field `names`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fields<'de, R: MessageBits, V: Visitor<'de>>(
    decoder: &mut MessageDecoder<'_, R>,
    node: &'static Node,
    names: &'static [&'static str],
    visitor: V,
) -> Result<V::Value, Stop> {
    let members = decoder.walk.enter_struct(node)?;
    let unknown_name = if hash_names(names) == members.parent.detail {
        None
    } else {
        check_names(&mut decoder.walk, members.parent, names)?
    };
    // `names` includes aliases, so the type may take fewer fields than that.
    let access = MembersDecoder { decoder, members, left: names.len(), unknown_name };
    visit_members(access, visitor, false)
}

/// The hash of a struct's field names. The loop is unrolled for the first 16, so that the compiler
/// folds the hash into a constant.
#[cfg_attr(not(debug_assertions), inline(always))]
fn hash_names(names: &[&str]) -> u32 {
    let mut hash = 0;
    macro_rules! written_out {
        ($($place:literal)*) => {$(
            let Some(name) = names.get($place) else { return hash };
            hash = add_name(hash, name);
        )*};
    }
    written_out!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    names.iter().skip(16).fold(hash, |hash, name| add_name(hash, name))
}

/// Checks that the trained fields of `parent` are among `names`, in the same order, and returns the
/// first other name. It may be an alias, so it is reported only if the visitor asks for an extra field.
#[cold]
#[inline(never)]
fn check_names(
    walk: &mut Walk,
    parent: &'static Node,
    names: &'static [&'static str],
) -> Result<Option<&'static str>, Stop> {
    let mut trained = parent.children.iter().peekable();
    let mut unknown = None;
    for &name in names {
        if trained.next_if(|node| node.name == name_hash(name)).is_none() {
            unknown = unknown.or(Some(name));
        }
    }
    trained.next().map_or(Ok(unknown), |missing| Err(walk.changed(missing, None)))
}

/// Decodes a tuple or an array of `len` items.
#[inline]
pub(super) fn tuple<'de, R: MessageBits, V: Visitor<'de>>(
    decoder: &mut MessageDecoder<'_, R>,
    node: &'static Node,
    len: usize,
    visitor: V,
) -> Result<V::Value, Stop> {
    let members = decoder.walk.enter_tuple(node, len)?;
    visit_members(MembersDecoder { decoder, members, left: len, unknown_name: None }, visitor, true)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn visit_members<'de, R: MessageBits, V: Visitor<'de>>(
    mut access: MembersDecoder<'_, '_, R>,
    visitor: V,
    must_take_all: bool,
) -> Result<V::Value, Stop> {
    let outcome = visitor.visit_seq(&mut access);
    let MembersDecoder { decoder, members, left, .. } = access;
    match outcome {
        Ok(_) if must_take_all && left > 0 => Err(decoder.walk.refuse(members.parent, TOOK_FEWER)),
        Ok(value) => members.finish(&mut decoder.walk).map(|()| value),
        Err(stop) => Err(decoder.walk.blame(members.parent, stop)),
    }
}

struct MembersDecoder<'a, 'b, R> {
    decoder: &'a mut MessageDecoder<'b, R>,
    members: Members,
    /// The most members that the type can still ask for.
    left: usize,
    /// The field to blame if it asks for more than were trained.
    unknown_name: Option<&'static str>,
}

impl<'de, R: MessageBits> de::SeqAccess<'de> for MembersDecoder<'_, '_, R> {
    type Error = Stop;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Stop> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        let node = self.members.next(&mut self.decoder.walk, self.unknown_name)?;
        self.decoder.value(node, seed).map(Some)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

/// Reads the length of a sequence or a map, and lets `visit` take that many items.
#[inline]
pub(super) fn items<R: MessageBits, T>(
    decoder: &mut MessageDecoder<'_, R>,
    node: &'static Node,
    kind: Kind,
    visit: impl FnOnce(&mut ItemsDecoder<'_, '_, R>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    decoder.walk.enter(node)?;
    let (len, _) = decoder.key(node, kind)?;
    // Each item takes at least one bit, except for a limited number such as `()`.
    if decoder.has_bits(len.saturating_sub(decoder.walk.empty_items_left.into())) == Some(false) {
        return Err(decoder.truncated(node));
    }
    let item_start = decoder.reader.position();
    let mut items = ItemsDecoder { decoder, node, left: len, item_start };
    let value = visit(&mut items).map_err(|stop| items.decoder.walk.blame(node, stop))?;
    if items.left > 0 {
        return Err(items.decoder.walk.refuse(node, TOOK_FEWER));
    }
    items.decoder.walk.leave();
    Ok(value)
}

pub(super) struct ItemsDecoder<'a, 'b, R> {
    decoder: &'a mut MessageDecoder<'b, R>,
    node: &'static Node,
    left: u64,
    item_start: u64,
}

impl<R: MessageBits> ItemsDecoder<'_, '_, R> {
    #[inline]
    fn child<'de, S: DeserializeSeed<'de>>(
        &mut self,
        number: usize,
        seed: S,
    ) -> Result<S::Value, Stop> {
        self.decoder.value(self.node.child(number), seed)
    }

    /// The first part of the next item, unless there is none.
    #[inline]
    fn begin_item<'de, S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Stop> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        self.child(0, seed).map(Some)
    }

    #[inline]
    fn end_item(&mut self) -> Result<(), Stop> {
        let end = self.decoder.reader.position();
        if core::mem::replace(&mut self.item_start, end) == end {
            return self.decoder.walk.count_empty_item(self.node);
        }
        Ok(())
    }

    /// A collection allocates for this many items, so it is given only if their bits are there.
    #[inline]
    fn proven_len(&self) -> Option<usize> {
        usize::try_from(self.left).ok().filter(|_| self.decoder.has_bits(self.left) == Some(true))
    }
}

impl<'de, R: MessageBits> de::SeqAccess<'de> for ItemsDecoder<'_, '_, R> {
    type Error = Stop;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Stop> {
        let Some(item) = self.begin_item(seed)? else { return Ok(None) };
        self.end_item().map(|()| Some(item))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.proven_len()
    }
}

impl<'de, R: MessageBits> de::MapAccess<'de> for ItemsDecoder<'_, '_, R> {
    type Error = Stop;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Stop> {
        self.begin_item(seed)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Stop> {
        let value = self.child(1, seed)?;
        self.end_item().map(|()| value)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.proven_len()
    }
}
