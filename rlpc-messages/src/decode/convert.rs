//! Reads a number whose type is not the one in the profile.
//!
//! Any integer type can read any other, and either float the other, if it holds the value exactly.

use rlpc_tables::message::Kind;

use super::MessageDecoder;
use super::source::MessageBits;
use crate::error::{Mismatch, Stop};
use crate::tree::Node;

/// A value of any integer type.
#[derive(Clone, Copy)]
pub(super) enum AnyInteger {
    Unsigned(u128),
    Signed(i128),
}

impl AnyInteger {
    /// The value for which the default code of `kind` holds this `varint`.
    pub(super) fn from_varint(kind: Kind, varint: u128) -> Self {
        match kind.is_signed() {
            true => Self::Signed((varint >> 1 ^ (varint & 1).wrapping_neg()).cast_signed()),
            false => Self::Unsigned(varint),
        }
    }

    pub(super) fn to<T: TryFrom<u128> + TryFrom<i128>>(self) -> Option<T> {
        match self {
            Self::Unsigned(value) => value.try_into().ok(),
            Self::Signed(value) => value.try_into().ok(),
        }
    }

    /// Its key as a value of `kind`, if it has one.
    pub(super) fn key(self, kind: Kind) -> Option<u64> {
        let key = if kind.is_signed() { kind.key_of_signed(self.to()?) } else { self.to()? };
        (key <= kind.max_key()).then_some(key)
    }
}

impl<R: MessageBits> MessageDecoder<'_, R> {
    /// Decodes an integer of any width at `node`, for a type that asks for this `kind`. `convert`
    /// gives `None` if the value does not fit.
    pub(super) fn integer_as<T>(
        &mut self,
        node: &'static Node,
        kind: Kind,
        convert: impl FnOnce(AnyInteger) -> Option<T>,
    ) -> Result<T, Stop> {
        let value = match node.kind {
            Kind::Untrained => self.wide_integer(node, kind)?,
            written if written.is_integer() => self.any_integer(node)?,
            _ => return Err(self.walk.changed(node, None)),
        };
        convert(value).ok_or_else(|| self.walk.mismatch(node, None, Mismatch::TooNarrow))
    }

    /// As [`Self::integer`], where `node` is not of this `kind`.
    #[cold]
    #[inline(never)]
    pub(super) fn converted_integer(
        &mut self,
        node: &'static Node,
        kind: Kind,
    ) -> Result<u64, Stop> {
        match node.kind {
            Kind::Untrained => self.default_key(node, kind),
            _ => self.integer_as(node, kind, |value| value.key(kind)),
        }
    }

    /// As [`Self::float`], where `node` is not of this `kind`.
    #[cold]
    #[inline(never)]
    pub(super) fn converted_float(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        match node.kind {
            Kind::Untrained => self.default_key(node, kind).map(|key| kind.float_of_key(key)),
            Kind::F32 => Ok(f64::from(f32::from_bits(self.any_float(node)? as u32)).to_bits()),
            Kind::F64 => {
                let double = f64::from_bits(self.any_float(node)?);
                let single = double as f32;
                if f64::from(single) != double && !double.is_nan() {
                    return Err(self.walk.mismatch(node, None, Mismatch::TooNarrow));
                }
                Ok(single.to_bits().into())
            }
            _ => Err(self.walk.changed(node, None)),
        }
    }

    /// Decodes the integer at `node`, by the profile's type.
    pub(super) fn any_integer(&mut self, node: &'static Node) -> Result<AnyInteger, Stop> {
        self.wide_integer(node, node.kind)
    }

    /// Decodes the bits of the float at `node`, by the profile's type.
    pub(super) fn any_float(&mut self, node: &'static Node) -> Result<u64, Stop> {
        self.float_by_steps(node, node.kind)
    }
}
