//! Encodes a message: `serializer` follows the value, `numbers` and `text` code its parts, and
//! `stage` gathers the bits.

mod numbers;
mod serializer;
mod stage;
mod text;

use rlpc_runtime::BitWrite;
use serde_core::Serialize;

use self::stage::{Stage, write_bits, write_bytes};
use crate::error::MessageError;
use crate::tree::Tree;
use crate::walk::Walk;

struct Encoder<'a> {
    walk: Walk,
    stage: Stage<'a>,
}

/// Encodes `message`, and calls `finish` with the stage. If the message is long, `sink` has had its
/// first bytes by then.
#[inline]
pub(crate) fn run<M: Serialize + ?Sized, T>(
    tree: &'static Tree,
    message: &M,
    sink: &mut dyn FnMut(&[u8]),
    finish: impl FnOnce(&mut Stage<'_>) -> T,
) -> Result<T, MessageError> {
    let mut encoder = Encoder { walk: Walk::new(tree), stage: Stage::new(sink) };
    encode_root(&mut encoder, message)?;
    Ok(finish(&mut encoder.stage))
}

/// Not inlined, so that every call shares one copy of the type's `Serialize`.
#[inline(never)]
fn encode_root<M: Serialize + ?Sized>(
    encoder: &mut Encoder<'_>,
    message: &M,
) -> Result<(), MessageError> {
    let outcome = encoder.value(encoder.walk.tree.root, message);
    encoder.walk.finish(outcome)
}

/// Writes `message` whole, or not at all if it is wrong or the writer lacks room.
pub(crate) fn write<M: Serialize + ?Sized>(
    tree: &'static Tree,
    message: &M,
    writer: &mut dyn BitWrite,
) -> Result<(), MessageError> {
    // The first pass keeps only a short message. Of a long one it learns the size.
    let is_written = run(tree, message, &mut |_| {}, |stage| {
        writer.rlpc_check_room(stage.position())?;
        if stage.has_spilled() { Ok(false) } else { stage.write_rest(writer).map(|()| true) }
    })??;
    if is_written {
        return Ok(());
    }
    let mut outcome = Ok(());
    let mut sink = |bytes: &[u8]| {
        if outcome.is_ok() {
            outcome = write_bytes(writer, bytes);
        }
    };
    let (last_bits, count) = run(tree, message, &mut sink, |stage| stage.spill_whole_bytes())?;
    outcome?;
    Ok(write_bits(writer, last_bits, count)?)
}
