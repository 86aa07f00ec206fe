//! Decodes a message: `deserializer` follows the type, and `numbers` and `text` decode its parts.
//!
//! Where the type has changed since training, `by_name`, `convert` and `skip` make up the difference.

mod access;
mod by_name;
mod convert;
mod deserializer;
mod numbers;
mod skip;
mod source;
mod text;
mod variants;

use core::marker::PhantomData;
use core::ops::Range;

use rlpc_runtime::{BitRead, Error, Unit, shared};
use rlpc_tables::message::Predictor;
use serde_core::de::{DeserializeOwned, DeserializeSeed};

use self::deserializer::NodeDecoder;
use self::source::{MessageBits, ReaderBits, SliceBits};
pub(crate) use self::text::TextBuffer;
use crate::error::{MessageError, MessageErrorKind, Stop};
use crate::history::History;
use crate::tree::{HasTree, Node, NodeRef, Tree, root_of};
use crate::walk::Walk;

struct MessageDecoder<'a, R> {
    walk: Walk,
    history: History<'a>,
    reader: R,
    scratch: TextBuffer<'a>,
    /// The reader's position at the start of the message.
    start: u64,
    /// How many items the sequences and maps so far were told to allocate for.
    hinted_items: u64,
    /// [`Self::skip`], if the code has removed fields. That function needs the decoders of all types,
    /// so it is called through this pointer, and a program with no `removed` does not link it.
    skip_removed: Option<Skip<Self>>,
}

type Skip<D> = fn(&mut D, &'static Node) -> Result<(), Stop>;

/// Decodes a message that is alone, and fills `bytes`.
#[inline]
pub(crate) fn from_bytes<M: DeserializeOwned>(
    code: &(impl HasTree + ?Sized),
    bytes: &[u8],
    scratch: TextBuffer<'_>,
) -> Result<M, MessageError> {
    code.rlpc_tree().alone(|history| {
        let mut short = [0; 8];
        let reader = SliceBits::new(bytes, 0..8 * bytes.len() as u64, &mut short);
        let mut decoder = MessageDecoder::new(code.rlpc_tree(), history, reader, scratch);
        let outcome = decoder.value(root_of(code), PhantomData);
        if outcome.is_ok()
            && let Err(error) = shared::check_padding(bytes, decoder.reader.position())
        {
            decoder.bits_failed(code.rlpc_tree().root, error);
        }
        decoder.walk.finish(outcome)
    })
}

/// Decodes the first message in these `bits` of `bytes`, and gives the position after it too.
#[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
pub(crate) fn from_part<M: DeserializeOwned>(
    code: &(impl HasTree + ?Sized),
    bytes: &[u8],
    bits: Range<u64>,
    history: &mut [Predictor],
    scratch: TextBuffer<'_>,
) -> (Result<M, MessageError>, u64) {
    let mut short = [0; 8];
    let mut reader = SliceBits::new(bytes, bits, &mut short);
    (from_reader(code, &mut reader, history, scratch), reader.position())
}

/// Decodes the next message of `reader`.
#[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
pub(crate) fn from_reader<M: DeserializeOwned>(
    code: &(impl HasTree + ?Sized),
    reader: &mut (impl BitRead + ?Sized),
    history: &mut [Predictor],
    scratch: TextBuffer<'_>,
) -> Result<M, MessageError> {
    let mut decoder =
        MessageDecoder::new(code.rlpc_tree(), history, ReaderBits::new(reader), scratch);
    let outcome = decoder.value(root_of(code), PhantomData);
    decoder.reader.catch_up();
    decoder.walk.finish(outcome)
}

/// Compiles a function that decodes a `Self` together with that type's `deserialize`.
///
/// rustc puts a method in the codegen unit of its `Self` type. Only there can `deserialize` be inlined,
/// which saves copying the message, and about a third of the time to read a series.
pub(crate) trait BesideDeserialize: Sized {
    #[cfg_attr(not(rlpc_small), inline(never))]
    fn beside_deserialize<T>(decode: impl FnOnce() -> T) -> T {
        decode()
    }
}

impl<M> BesideDeserialize for M {}

impl<'a, R: MessageBits> MessageDecoder<'a, R> {
    #[inline(always)]
    fn new(
        tree: &'static Tree,
        history: &'a mut [Predictor],
        reader: R,
        scratch: TextBuffer<'a>,
    ) -> Self {
        let (walk, history, start) = (Walk::new(tree), History(history), reader.position());
        let skip_removed = tree.has_removed.then_some(Self::skip as Skip<Self>);
        Self { walk, history, reader, scratch, start, hinted_items: 0, skip_removed }
    }

    /// Decodes a value with `node`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<'de, S: DeserializeSeed<'de>>(
        &mut self,
        node: impl NodeRef,
        seed: S,
    ) -> Result<S::Value, Stop> {
        seed.deserialize(NodeDecoder { decoder: self, node })
            .map_err(|stop| self.walk.blame(node.get(), stop))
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
