//! Follows a type through serde's data model, with the node for each of its parts.

use rlpc_tables::message::{Kind, SELF_DESCRIBING};
use serde_core::de::{self, DeserializeSeed, Visitor};

use super::convert::AnyInteger;
use super::source::MessageBits;
use super::variants::VariantDecoder;
use super::{MessageDecoder, access};
use crate::error::Stop;
use crate::tree::{Node, NodeRef};

/// Decodes one value.
pub(super) struct NodeDecoder<'a, 'b, R, N = &'static Node> {
    pub(super) decoder: &'a mut MessageDecoder<'b, R>,
    pub(super) node: N,
}

impl<R: MessageBits, N: NodeRef> NodeDecoder<'_, '_, R, N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expect(&mut self, kind: Kind) -> Result<&'static Node, Stop> {
        self.decoder.walk.expect(self.node.get(), kind)
    }

    /// Calls `visit` with the decoder of `node`, one level deeper.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nested<T>(
        self,
        node: &'static Node,
        visit: impl FnOnce(NodeDecoder<'_, '_, R>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.decoder.walk.enter(node)?;
        let value = visit(NodeDecoder { decoder: self.decoder, node })?;
        self.decoder.walk.leave();
        Ok(value)
    }
}

macro_rules! numbers {
    ($($method:ident: $read:ident($kind:ident), |$raw:ident| $visit:ident($value:expr);)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
            let $raw = self.decoder.$read(self.node.get(), Kind::$kind)?;
            visitor.$visit($value)
        }
    )*};
}

impl<'de, R: MessageBits, N: NodeRef> de::Deserializer<'de> for NodeDecoder<'_, '_, R, N> {
    type Error = Stop;

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Stop> {
        Err(self.decoder.walk.unsupported(self.node.get(), SELF_DESCRIBING))
    }

    serde_core::forward_to_deserialize_any!(identifier ignored_any);

    numbers! {
        deserialize_u8: integer(U8), |key| visit_u8(key as u8);
        deserialize_u16: integer(U16), |key| visit_u16(key as u16);
        deserialize_u32: integer(U32), |key| visit_u32(key as u32);
        deserialize_u64: integer(U64), |key| visit_u64(key);
        deserialize_i8: integer(I8), |key| visit_i8(Kind::I8.signed_of_key(key) as i8);
        deserialize_i16: integer(I16), |key| visit_i16(Kind::I16.signed_of_key(key) as i16);
        deserialize_i32: integer(I32), |key| visit_i32(Kind::I32.signed_of_key(key) as i32);
        deserialize_i64: integer(I64), |key| visit_i64(Kind::I64.signed_of_key(key));
        deserialize_f32: float(F32), |bits| visit_f32(f32::from_bits(bits as u32));
        deserialize_f64: float(F64), |bits| visit_f64(f64::from_bits(bits));
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        visitor.visit_u128(self.decoder.integer_as(self.node.get(), Kind::U128, AnyInteger::to)?)
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        visitor.visit_i128(self.decoder.integer_as(self.node.get(), Kind::I128, AnyInteger::to)?)
    }

    #[inline]
    fn deserialize_char<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Stop> {
        let node = self.expect(Kind::Char)?;
        match char::from_u32(self.decoder.key(node, Kind::Char)?.0 as u32) {
            Some(character) => visitor.visit_char(character),
            None => Err(self.decoder.invalid(self.node.get(), "a character is a surrogate")),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        visitor.visit_bool(self.decoder.boolean(self.node.get())?)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Stop> {
        let node = self.expect(Kind::Str)?;
        self.decoder.visit_string(node, visitor)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        self.deserialize_str(visitor)
    }

    fn deserialize_bytes<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Stop> {
        let node = self.expect(Kind::Bytes)?;
        self.decoder.visit_bytes(node, visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        self.deserialize_bytes(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Stop> {
        let option = self.expect(Kind::Option)?;
        if self.decoder.take_none(option)? {
            return visitor.visit_none();
        }
        // An option that shares its content's code need not count as a level of nesting: that
        // content is a number or a text, or it counts a level itself.
        let is_level = option.none_len == 0;
        if is_level {
            self.decoder.walk.enter(option)?;
        }
        let value =
            visitor.visit_some(NodeDecoder { decoder: self.decoder, node: option.child(0) });
        if is_level {
            self.decoder.walk.leave();
        }
        value
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Stop> {
        self.expect(Kind::Unit)?;
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Stop> {
        self.deserialize_unit(visitor)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Stop> {
        let node = self.node.get();
        self.nested(node, |decoder| visitor.visit_newtype_struct(decoder))
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Stop> {
        let node = self.expect(Kind::Seq)?;
        access::items(self.decoder, node, Kind::Seq, |items| visitor.visit_seq(items))
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Stop> {
        let node = self.expect(Kind::Map)?;
        access::items(self.decoder, node, Kind::Map, |entries| visitor.visit_map(entries))
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Stop> {
        access::tuple(self.decoder, self.node, len, visitor)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, Stop> {
        self.deserialize_tuple(len, visitor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Stop> {
        access::fields(self.decoder, self.node, fields, visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Stop> {
        let parent = self.expect(Kind::Enum)?;
        let (tag, node) = self.decoder.variant(parent, names)?;
        (visitor.visit_enum(VariantDecoder {
            decoder: &mut *self.decoder,
            parent,
            names,
            tag,
            node,
        }))
        .map_err(|stop| self.decoder.walk.blame(parent, stop))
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
