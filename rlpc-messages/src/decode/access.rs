//! Hands a visitor the parts of a struct, a tuple, a sequence or a map.

use core::marker::PhantomData;

use rlpc_tables::message::{Kind, add_name};
use serde_core::de::{self, Deserialize, DeserializeSeed, Visitor};

use super::source::MessageBits;
use super::{MessageDecoder, by_name};
use crate::error::Stop;
use crate::tree::{Node, NodeRef};
use crate::walk::Members;

const TOOK_FEWER: &str = "its `Deserialize` took fewer items than the message has";

/// Decodes a struct whose type accepts these field `names`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fields<'de, R: MessageBits, N: NodeRef, V: Visitor<'de>>(
    decoder: &mut MessageDecoder<'_, R>,
    node: N,
    names: &'static [&'static str],
    visitor: V,
) -> Result<V::Value, Stop> {
    let members = decoder.walk.enter_struct(node.get())?;
    if hash_names(names) != members.parent.detail && members.parent.kind != Kind::Untrained {
        return by_name::fields(decoder, members.parent, names, visitor);
    }
    // `names` includes aliases, so an untrained struct may take fewer fields than that.
    visit_members::<R, N, V>(decoder, members, names.len(), visitor, false)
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

/// Decodes a tuple or an array of `len` items.
#[inline]
pub(super) fn tuple<'de, R: MessageBits, N: NodeRef, V: Visitor<'de>>(
    decoder: &mut MessageDecoder<'_, R>,
    node: N,
    len: usize,
    visitor: V,
) -> Result<V::Value, Stop> {
    let members = decoder.walk.enter_tuple(node.get(), len)?;
    visit_members::<R, N, V>(decoder, members, len, visitor, true)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn visit_members<'de, R: MessageBits, N, V: Visitor<'de>>(
    decoder: &mut MessageDecoder<'_, R>,
    mut members: Members,
    mut left: usize,
    visitor: V,
    must_take_all: bool,
) -> Result<V::Value, Stop> {
    let parent = PhantomData::<N>;
    let outcome = visitor.visit_seq(MembersDecoder {
        decoder,
        members: &mut members,
        left: &mut left,
        parent,
    });
    match outcome {
        Ok(_) if must_take_all && left > 0 => Err(decoder.walk.refuse(members.parent, TOOK_FEWER)),
        Ok(value) => members.finish(&mut decoder.walk).map(|()| value),
        Err(stop) => Err(decoder.walk.blame(members.parent, stop)),
    }
}

/// Decodes the members of a struct or a tuple. The visitor gets it by value, because serde's
/// forwarding methods for a `&mut` are not always inlined.
struct MembersDecoder<'a, 'b, R, N> {
    decoder: &'a mut MessageDecoder<'b, R>,
    members: &'a mut Members,
    /// The most members that the type can still ask for.
    left: &'a mut usize,
    /// It gives each code's root its own copy of `visit_seq`. The compiler inlines a function that has
    /// one caller, and the members' nodes are then constants.
    parent: PhantomData<N>,
}

impl<'de, R: MessageBits, N> de::SeqAccess<'de> for MembersDecoder<'_, '_, R, N> {
    type Error = Stop;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Stop> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        *self.left = left;
        let node = self.members.next(&mut self.decoder.walk, None)?;
        self.decoder.value(node, seed).map(Some)
    }

    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, Stop> {
        self.next_element_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(*self.left)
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
    let len = decoder.item_count(node, kind)?;
    let (item_start, has_hint) = (decoder.reader.position(), decoder.may_allocate_for(len));
    let mut items = ItemsDecoder { decoder, node, left: len, item_start, has_hint };
    let value = visit(&mut items).map_err(|stop| items.decoder.walk.blame(node, stop))?;
    if items.left > 0 {
        return Err(items.decoder.walk.refuse(node, TOOK_FEWER));
    }
    items.decoder.walk.leave();
    Ok(value)
}

impl<R: MessageBits> MessageDecoder<'_, R> {
    /// Reads the length of a sequence or a map, and checks it against the limits.
    #[inline]
    pub(super) fn item_count(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        let (len, _) = self.key(node, kind)?;
        self.walk.count_items(node, len)?;
        // Each item takes at least one bit, except for a limited number such as `()`.
        if self.has_bits(len.saturating_sub(self.walk.empty_items_left.into())) == Some(false) {
            return Err(self.truncated(node));
        }
        Ok(len)
    }

    /// Whether a collection may allocate for `len` items before it has read them.
    ///
    /// The input must have a bit left for each of them. The whole message must also have a bit for
    /// every item that has been allocated so far, so that nested collections cannot all count the
    /// same bits.
    #[inline]
    fn may_allocate_for(&mut self, len: u64) -> bool {
        let total = self.hinted_items.saturating_add(len);
        let unread = len.max(total.saturating_sub(self.reader.position() - self.start));
        let is_allowed = self.has_bits(unread) == Some(true);
        if is_allowed {
            self.hinted_items = total;
        }
        is_allowed
    }
}

pub(super) struct ItemsDecoder<'a, 'b, R> {
    decoder: &'a mut MessageDecoder<'b, R>,
    node: &'static Node,
    left: u64,
    item_start: u64,
    /// Whether the collection is told how many items to expect.
    has_hint: bool,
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

    #[inline]
    fn proven_len(&self) -> Option<usize> {
        usize::try_from(self.left).ok().filter(|_| self.has_hint)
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
