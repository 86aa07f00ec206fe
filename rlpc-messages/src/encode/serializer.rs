//! Follows a value through serde's data model, with the node for each of its parts.

use core::fmt::Display;

use rlpc_tables::message::{FLATTEN, Kind, SKIP_IF, name_hash};
use serde_core::ser::{self, Serialize};

use super::MessageEncoder;
use crate::error::Stop;
use crate::tree::{Node, NodeRef};
use crate::walk::{Members, Walk};

const WRONG_LENGTH: &str = "its `Serialize` gave a length that is not its count of items";

impl MessageEncoder<'_> {
    /// Encodes `value` with `node`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value<T: Serialize + ?Sized>(
        &mut self,
        node: impl NodeRef,
        value: &T,
    ) -> Result<(), Stop> {
        value
            .serialize(NodeEncoder { encoder: self, node })
            .map_err(|stop| self.walk.blame(node.get(), stop))
    }

    /// As [`Self::value`], one level deeper.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nested<T: Serialize + ?Sized>(
        &mut self,
        node: &'static Node,
        value: &T,
    ) -> Result<(), Stop> {
        self.walk.enter(node)?;
        self.value(node, value)?;
        self.walk.leave();
        Ok(())
    }
}

/// Encodes one value.
struct NodeEncoder<'a, 'b, N = &'static Node> {
    encoder: &'a mut MessageEncoder<'b>,
    node: N,
}

impl<'a, 'b, N: NodeRef> NodeEncoder<'a, 'b, N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expect(&mut self, kind: Kind) -> Result<&'static Node, Stop> {
        self.encoder.walk.expect(self.node.get(), kind)
    }

    /// Encodes a 128-bit integer that has no key.
    fn huge(mut self, kind: Kind, number: u128) -> Result<(), Stop> {
        let node = self.expect(kind)?;
        let coder = self.encoder.history.coder(node);
        self.encoder.stage.put_huge(coder, number);
        Ok(())
    }

    #[inline]
    fn text(mut self, kind: Kind, text: &[u8]) -> Result<(), Stop> {
        let node = self.expect(kind)?;
        self.encoder.walk.count_items(node, text.len() as u64)?;
        self.encoder.put_text(node, text);
        Ok(())
    }

    /// Encodes which variant follows, and goes on to its content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(self, index: u32, name: &'static str) -> Result<NodeEncoder<'a, 'b>, Stop> {
        // The name is a constant here, and so is its hash.
        self.hashed_variant(index, name, name_hash(name))
    }

    #[cfg_attr(rlpc_small, inline(never))]
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn hashed_variant(
        mut self,
        index: u32,
        name: &'static str,
        hash: u32,
    ) -> Result<NodeEncoder<'a, 'b>, Stop> {
        let parent = self.expect(Kind::Enum)?;
        let slot = self.encoder.stage.put_key(parent, Kind::Enum, index.into());
        let node = match parent.variant(index, slot) {
            Some(node) if node.name == hash => node,
            known => unknown_variant(&mut self.encoder.walk, parent, known.is_some(), name, hash)?,
        };
        Ok(NodeEncoder { encoder: self.encoder, node })
    }

    /// Encodes the length of a sequence or a map, and goes on to its items.
    #[inline]
    fn items(mut self, kind: Kind, len: Option<usize>) -> Result<ItemsEncoder<'a, 'b>, Stop> {
        let Some(len) = len else {
            return Err(self.encoder.walk.unsupported(self.node.get(), FLATTEN));
        };
        let node = self.expect(kind)?;
        let Self { encoder, .. } = self;
        encoder.walk.enter(node)?;
        encoder.walk.count_items(node, len as u64)?;
        encoder.stage.put_key(node, kind, len as u64);
        let item_start = encoder.stage.position();
        Ok(ItemsEncoder { encoder, node, left: len, item_start })
    }
}

/// The node of a variant that the enum at `parent` does not know. It is an error if its index or
/// its name is known, since the variants have then moved.
#[cfg_attr(not(rlpc_small), cold)]
#[inline]
fn unknown_variant(
    walk: &mut Walk,
    parent: &'static Node,
    is_index_known: bool,
    name: &'static str,
    hash: u32,
) -> Result<&'static Node, Stop> {
    if is_index_known || parent.variants().iter().any(|node| node.name == hash) {
        return Err(walk.changed(parent, Some(name)));
    }
    Ok(parent.unknown_variant())
}

macro_rules! integers {
    ($($method:ident($value:ident: $ty:ty) => $kind:ident, $key:expr;)*) => {$(
        #[inline]
        fn $method(self, $value: $ty) -> Result<(), Stop> {
            self.encoder.integer(self.node.get(), Kind::$kind, $key)
        }
    )*};
}

impl<'a, 'b, N: NodeRef> ser::Serializer for NodeEncoder<'a, 'b, N> {
    type Ok = ();
    type Error = Stop;
    type SerializeSeq = ItemsEncoder<'a, 'b>;
    type SerializeMap = ItemsEncoder<'a, 'b>;
    type SerializeTuple = MembersEncoder<'a, 'b>;
    type SerializeTupleStruct = MembersEncoder<'a, 'b>;
    type SerializeTupleVariant = MembersEncoder<'a, 'b>;
    type SerializeStruct = MembersEncoder<'a, 'b>;
    type SerializeStructVariant = MembersEncoder<'a, 'b>;

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }

    integers! {
        serialize_u8(value: u8) => U8, value.into();
        serialize_u16(value: u16) => U16, value.into();
        serialize_u32(value: u32) => U32, value.into();
        serialize_u64(value: u64) => U64, value;
        serialize_i8(value: i8) => I8, Kind::I8.key_of_signed(value.into());
        serialize_i16(value: i16) => I16, Kind::I16.key_of_signed(value.into());
        serialize_i32(value: i32) => I32, Kind::I32.key_of_signed(value.into());
        serialize_i64(value: i64) => I64, Kind::I64.key_of_signed(value);
    }

    #[inline]
    fn serialize_f32(self, value: f32) -> Result<(), Stop> {
        self.encoder.float(self.node.get(), Kind::F32, value.to_bits().into())
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<(), Stop> {
        self.encoder.float(self.node.get(), Kind::F64, value.to_bits())
    }

    #[inline]
    fn serialize_char(mut self, value: char) -> Result<(), Stop> {
        let node = self.expect(Kind::Char)?;
        self.encoder.stage.put_key(node, Kind::Char, value.into());
        Ok(())
    }

    fn serialize_u128(self, value: u128) -> Result<(), Stop> {
        match u64::try_from(value) {
            Ok(key) => self.encoder.integer(self.node.get(), Kind::U128, key),
            Err(_) => self.huge(Kind::U128, value),
        }
    }

    fn serialize_i128(self, value: i128) -> Result<(), Stop> {
        match i64::try_from(value) {
            Ok(value) => {
                self.encoder.integer(self.node.get(), Kind::I128, Kind::I128.key_of_signed(value))
            }
            Err(_) => self.huge(Kind::I128, (value << 1 ^ value >> 127).cast_unsigned()),
        }
    }

    #[inline]
    fn serialize_bool(mut self, value: bool) -> Result<(), Stop> {
        self.expect(Kind::Bool)?;
        self.encoder.stage.put(value.into(), 1);
        Ok(())
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<(), Stop> {
        self.text(Kind::Str, text.as_bytes())
    }

    #[inline]
    fn serialize_bytes(self, bytes: &[u8]) -> Result<(), Stop> {
        self.text(Kind::Bytes, bytes)
    }

    fn collect_str<T: Display + ?Sized>(mut self, value: &T) -> Result<(), Stop> {
        let node = self.expect(Kind::Str)?;
        let reason = "its `Display` failed, or gave two different texts";
        match self.encoder.put_displayed(node, &value) {
            Ok(len) => self.encoder.walk.count_items(node, len as u64),
            Err(_) => Err(self.encoder.walk.refuse(node, reason)),
        }
    }

    #[inline]
    fn serialize_none(mut self) -> Result<(), Stop> {
        let option = self.expect(Kind::Option)?;
        let none = self.encoder.history.none_of(option);
        let len = u32::from(none.none_len.max(1));
        self.encoder.stage.put(none.detail.wrapping_shr(len.wrapping_neg()).into(), len);
        Ok(())
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(mut self, value: &T) -> Result<(), Stop> {
        let option = self.expect(Kind::Option)?;
        let (encoder, content) = (self.encoder, option.child(0));
        // Unless the content's code has a codeword for `None`, write a flag and count a level.
        let has_flag = option.none_len == 0;
        if has_flag {
            encoder.stage.put(1, 1);
            encoder.walk.enter(option)?;
        }
        encoder.value(content, value)?;
        if has_flag {
            encoder.walk.leave();
        }
        Ok(())
    }

    #[inline]
    fn serialize_unit(mut self) -> Result<(), Stop> {
        self.expect(Kind::Unit).map(drop)
    }

    #[inline]
    fn serialize_unit_struct(self, _: &'static str) -> Result<(), Stop> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Result<(), Stop> {
        self.encoder.nested(self.node.get(), value)
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Self::SerializeSeq, Stop> {
        self.items(Kind::Seq, len)
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap, Stop> {
        self.items(Kind::Map, len)
    }

    #[inline]
    fn serialize_tuple(self, len: usize) -> Result<Self::SerializeTuple, Stop> {
        let members = self.encoder.walk.enter_tuple(self.node.get(), len)?;
        Ok(MembersEncoder { encoder: self.encoder, members, left: len })
    }

    #[inline]
    fn serialize_tuple_struct(
        self,
        _: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTuple, Stop> {
        self.serialize_tuple(len)
    }

    #[inline]
    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Self::SerializeStruct, Stop> {
        let members = self.encoder.walk.enter_struct(self.node.get())?;
        Ok(MembersEncoder { encoder: self.encoder, members, left: 0 })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_unit_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
    ) -> Result<(), Stop> {
        self.variant(index, name)?.serialize_unit()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        value: &T,
    ) -> Result<(), Stop> {
        self.variant(index, name)?.serialize_newtype_struct(name, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTuple, Stop> {
        self.variant(index, name)?.serialize_tuple(len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeStruct, Stop> {
        self.variant(index, name)?.serialize_struct(name, len)
    }
}

/// Encodes the items of a sequence, or the entries of a map.
struct ItemsEncoder<'a, 'b> {
    encoder: &'a mut MessageEncoder<'b>,
    node: &'static Node,
    /// How many of those that the length promised are still to come.
    left: usize,
    item_start: u64,
}

impl ItemsEncoder<'_, '_> {
    #[inline]
    fn child<T: Serialize + ?Sized>(&mut self, number: usize, value: &T) -> Result<(), Stop> {
        self.encoder.value(self.node.child(number), value)
    }

    #[inline]
    fn end_item(&mut self) -> Result<(), Stop> {
        self.left = self.left.wrapping_sub(1);
        let end = self.encoder.stage.position();
        if core::mem::replace(&mut self.item_start, end) == end {
            return self.encoder.walk.count_empty_item(self.node);
        }
        Ok(())
    }

    #[inline]
    fn finish(self) -> Result<(), Stop> {
        self.encoder.walk.leave();
        match self.left {
            0 => Ok(()),
            _ => Err(self.encoder.walk.refuse(self.node, WRONG_LENGTH)),
        }
    }
}

impl ser::SerializeSeq for ItemsEncoder<'_, '_> {
    type Ok = ();
    type Error = Stop;

    #[inline]
    fn serialize_element<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Stop> {
        self.child(0, item)?;
        self.end_item()
    }

    #[inline]
    fn end(self) -> Result<(), Stop> {
        self.finish()
    }
}

impl ser::SerializeMap for ItemsEncoder<'_, '_> {
    type Ok = ();
    type Error = Stop;

    #[inline]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Stop> {
        self.child(0, key)
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Stop> {
        self.child(1, value)?;
        self.end_item()
    }

    #[inline]
    fn end(self) -> Result<(), Stop> {
        self.finish()
    }
}

/// Encodes the fields of a struct, or the items of a tuple.
struct MembersEncoder<'a, 'b> {
    encoder: &'a mut MessageEncoder<'b>,
    members: Members,
    /// How many of a tuple's items are still to come. A struct's fields are checked by name.
    left: usize,
}

impl MembersEncoder<'_, '_> {
    /// The node of the next field. `hash` is a constant once the caller is inlined.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn field(&mut self, name: &'static str, hash: u32) -> Result<&'static Node, Stop> {
        let walk = &mut self.encoder.walk;
        let node = self.members.next(walk, Some(name))?;
        if node.name != hash && self.members.parent.kind != Kind::Untrained {
            return Err(walk.changed(self.members.parent, Some(name)));
        }
        Ok(node)
    }
}

macro_rules! members {
    ($($trait:ident::$method:ident),*; $($with_names:ident),*) => {
        $(impl ser::$trait for MembersEncoder<'_, '_> {
            type Ok = ();
            type Error = Stop;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Stop> {
                let node = self.members.next(&mut self.encoder.walk, None)?;
                self.left = self.left.wrapping_sub(1);
                self.encoder.value(node, value)
            }

            #[inline]
            fn end(self) -> Result<(), Stop> {
                if self.left != 0 {
                    return Err(self.encoder.walk.refuse(self.members.parent, WRONG_LENGTH));
                }
                self.members.finish(&mut self.encoder.walk)
            }
        })*

        $(impl ser::$with_names for MembersEncoder<'_, '_> {
            type Ok = ();
            type Error = Stop;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Stop> {
                let node = self.field(name, name_hash(name))?;
                self.encoder.value(node, value)
            }

            fn skip_field(&mut self, _: &'static str) -> Result<(), Stop> {
                let node = self.members.rest.first().unwrap_or(self.members.parent);
                Err(self.encoder.walk.unsupported(node, SKIP_IF))
            }

            #[inline]
            fn end(self) -> Result<(), Stop> {
                self.members.finish(&mut self.encoder.walk)
            }
        })*
    };
}

members! {
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field,
    SerializeTupleVariant::serialize_field;
    SerializeStruct,
    SerializeStructVariant
}
