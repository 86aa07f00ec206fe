//! Encodes a message: `serializer` follows the value, `numbers` and `text` code its parts, and
//! `stage` gathers the bits.

mod numbers;
mod serializer;
mod stage;
mod text;

use rlpc_runtime::{BitWrite, shared};
use rlpc_tables::message::Predictor;
use serde_core::Serialize;

pub(crate) use self::stage::Discard;
use self::stage::{Stage, StageOutput};
use crate::error::{MessageError, Stop};
use crate::history::History;
use crate::tree::{HasTree, Tree, root_of};
use crate::walk::Walk;

struct MessageEncoder<'a> {
    walk: Walk,
    history: History<'a>,
    stage: Stage<'a>,
}

impl<'a> MessageEncoder<'a> {
    #[inline]
    fn new(
        tree: &'static Tree,
        history: &'a mut [Predictor],
        output: &'a mut dyn StageOutput,
    ) -> Self {
        Self { walk: Walk::new(tree), history: History(history), stage: Stage::new(output) }
    }

    /// Encodes `message` with the root node. It is not inlined, so that every call shares one copy
    /// of the type's `Serialize`.
    #[inline(never)]
    fn root<M: Serialize + ?Sized>(
        &mut self,
        code: &(impl HasTree + ?Sized),
        message: &M,
    ) -> Result<(), Stop> {
        let tree = code.rlpc_tree();
        self.value(root_of(code), message)?;
        // Only a variant that was added after the profile was completed can pass the bound.
        if tree.max_bits.is_some_and(|max_bits| self.stage.position() > max_bits) {
            return Err(self.walk.changed(tree.root, None));
        }
        Ok(())
    }
}

/// Encodes `message` into `output`, and returns its size in bits.
#[cfg_attr(rlpc_small, inline(never))]
#[cfg_attr(not(rlpc_small), inline(always))]
pub(crate) fn run<M: Serialize + ?Sized>(
    code: &(impl HasTree + ?Sized),
    message: &M,
    history: &mut [Predictor],
    output: &mut dyn StageOutput,
) -> Result<u64, MessageError> {
    let mut encoder = MessageEncoder::new(code.rlpc_tree(), history, output);
    let outcome = encoder.root(code, message).map(|()| {
        encoder.stage.finish();
        encoder.stage.position()
    });
    encoder.walk.finish(outcome)
}

/// As [`run`], for a message that is not in a series.
#[inline(always)]
pub(crate) fn alone<M: Serialize + ?Sized>(
    code: &(impl HasTree + ?Sized),
    message: &M,
    output: &mut dyn StageOutput,
) -> Result<u64, MessageError> {
    code.rlpc_tree().alone(|history| run(code, message, history, output))
}

/// Writes `message` whole, or not at all if it is wrong or the writer lacks room for it and
/// `spare_bits` more. If that takes two passes, `rewind` puts the history back between them.
#[inline]
pub(crate) fn write<M: Serialize + ?Sized>(
    code: &(impl HasTree + ?Sized),
    message: &M,
    writer: &mut (impl BitWrite + ?Sized),
    spare_bits: u64,
    history: &mut [Predictor],
    rewind: impl FnOnce(&mut [Predictor]),
) -> Result<(), MessageError> {
    // The first pass finds the size, and keeps a short message so that it needs no second pass.
    // The small build does without that shortcut, to save flash.
    if cfg!(rlpc_small) {
        writer.rlpc_check_room(run(code, message, history, &mut Discard)? + spare_bits)?;
    } else {
        let mut discard = Discard;
        let mut first = MessageEncoder::new(code.rlpc_tree(), history, &mut discard);
        let outcome = first.root(code, message);
        first.walk.finish(outcome)?;
        writer.rlpc_check_room(first.stage.position() + spare_bits)?;
        if let Some(word) = first.stage.one_word() {
            return Ok(writer.write_codeword(word)?);
        }
        if let Some((bytes, bit_len)) = first.stage.whole_message() {
            return Ok(write_bits(writer, bytes, bit_len)?);
        }
    }
    rewind(history);
    let mut outcome = Ok(());
    run(code, message, history, &mut |bytes: &[u8], bit_len: usize| {
        if outcome.is_ok() {
            outcome = write_bits(writer, bytes, bit_len);
        }
    })?;
    Ok(outcome?)
}

/// Writes the first `bit_len` bits of `bytes` in order, however the writer fills its own bytes.
fn write_bits(
    writer: &mut (impl BitWrite + ?Sized),
    bytes: &[u8],
    mut bit_len: usize,
) -> rlpc_runtime::Result<()> {
    // A word at a time is faster, and a byte at a time takes less flash.
    const STEP: usize = if cfg!(rlpc_small) { 1 } else { 8 };
    for part in bytes.chunks(STEP) {
        let window = part.iter().rfold(0, |window, &byte| window >> 8 | u64::from(byte) << 56);
        let count = bit_len.min(8 * STEP) as u8;
        writer.write_codeword(shared::codeword(
            window & !u64::MAX.unbounded_shr(count.into()),
            count,
        ))?;
        bit_len = bit_len.saturating_sub(8 * STEP);
    }
    Ok(())
}
