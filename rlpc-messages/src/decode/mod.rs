//! Decodes a message: `deserializer` follows the type, and `numbers` and `text` decode its parts.

mod access;
mod deserializer;
mod numbers;
mod source;
mod text;
mod variants;

use rlpc_runtime::{BitRead, Error, Unit, shared};
use serde_core::de::{DeserializeOwned, DeserializeSeed};

use self::deserializer::NodeDecoder;
use self::source::{MessageBits, SliceBits};
pub(crate) use self::text::TextBuffer;
use crate::error::{MessageError, MessageErrorKind, Stop};
use crate::tree::{Node, Tree};
use crate::walk::Walk;

struct MessageDecoder<'a, R> {
    walk: Walk,
    reader: R,
    scratch: TextBuffer<'a>,
}

/// Decodes a message that fills `bytes`.
#[inline]
pub(crate) fn from_bytes<M: DeserializeOwned>(
    tree: &'static Tree,
    bytes: &[u8],
    scratch: TextBuffer<'_>,
) -> Result<M, MessageError> {
    let mut short = [0; 8];
    let reader = SliceBits::new(bytes, &mut short);
    let mut decoder = MessageDecoder { walk: Walk::new(tree), reader, scratch };
    let outcome = decoder.value(tree.root, core::marker::PhantomData);
    if outcome.is_ok()
        && let Err(error) = shared::check_padding(bytes, decoder.reader.position())
    {
        decoder.bits_failed(tree.root, error);
    }
    decoder.walk.finish(outcome)
}

/// Decodes the next message of `reader`.
#[inline]
pub(crate) fn from_reader<M: DeserializeOwned>(
    tree: &'static Tree,
    reader: &mut (impl BitRead + ?Sized),
    scratch: TextBuffer<'_>,
) -> Result<M, MessageError> {
    let mut decoder = MessageDecoder { walk: Walk::new(tree), reader, scratch };
    let outcome = decoder.value(tree.root, core::marker::PhantomData);
    decoder.walk.finish(outcome)
}

impl<R: MessageBits> MessageDecoder<'_, R> {
    /// Decodes a value with `node`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<'de, S: DeserializeSeed<'de>>(
        &mut self,
        node: &'static Node,
        seed: S,
    ) -> Result<S::Value, Stop> {
        seed.deserialize(NodeDecoder { decoder: self, node })
            .map_err(|stop| self.walk.blame(node, stop))
    }

    #[cold]
    fn bits_failed(&mut self, node: &'static Node, error: Error) -> Stop {
        self.walk.fail(MessageErrorKind::Bits(error), node)
    }

    /// Fails because the bits before the reader's position spell no valid value.
    #[cold]
    fn invalid(&mut self, node: &'static Node, reason: &'static str) -> Stop {
        self.bits_failed(node, Error::invalid_value(reason, Unit::Bit.at(self.reader.position())))
    }

    #[cold]
    fn truncated(&mut self, node: &'static Node) -> Stop {
        self.bits_failed(node, Error::Truncated { at: Unit::Bit.at(self.reader.position()) })
    }

    /// The next bits and how many are valid, as `BitRead::peek` gives them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek(&mut self, node: &'static Node, wanted: u32) -> Result<(u64, u32), Stop> {
        self.reader.peek(wanted).map_err(|error| self.bits_failed(node, error))
    }

    /// The next `count` bits as a number, first bit highest in either order of reader.
    #[inline]
    fn take(&mut self, node: &'static Node, count: u32) -> Result<u64, Stop> {
        let (window, valid) = self.peek(node, count.min(64))?;
        if valid < count {
            return Err(self.truncated(node));
        }
        self.reader.consume(count);
        Ok(window.unbounded_shr(64 - count))
    }

    /// Whether at least `count` bits are left, if the reader knows.
    #[inline]
    fn has_bits(&self, count: u64) -> Option<bool> {
        self.reader.rlpc_remaining().map(|remaining| count <= remaining)
    }
}
