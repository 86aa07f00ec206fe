//! Selects the element of each chunk, where the options name none.
//!
//! A [`Guess`] is cheap, and usually clear. But a real code can be a few percent larger than the
//! entropy, so a close call between two elements is settled by a *trial*, which compresses
//! the chunk both ways. To bound the time, a group has at most one trial.

use rlpc_runtime::compress::ByteKernel;

use super::guess::{Estimate, Guess};
use super::layout::MAX_CHUNK;
use crate::Element;

/// Two estimates call for a trial if they differ by at most `1 / CLOSE_CALL` of the larger.
const CLOSE_CALL: u32 = 16;

/// A trial's winner also serves later chunks, if its estimate has moved by at most `1 / SIMILAR`.
const SIMILAR: u32 = 32;

/// Serves one group, so that the choice does not depend on which thread had the group before.
#[derive(Default)]
pub(super) struct ElementSelector {
    /// The winner of this group's trial, if there has been one.
    winner: Option<Estimate>,
}

impl ElementSelector {
    /// Selects an element that this `version` of the format has. `compressed_size` tries one on `chunk`.
    pub(super) fn select(
        &mut self,
        kernel: ByteKernel,
        chunk: &[u8],
        version: u8,
        mut compressed_size: impl FnMut(Element) -> usize,
    ) -> Element {
        // Only the end of the input is short, so there is time to try everything. That matters for
        // a small file, where the stored codes are much of the size.
        if chunk.len() < MAX_CHUNK {
            let elements = Element::of_version(version).iter().copied();
            let best = elements.min_by_key(|&element| compressed_size(element));
            return best.unwrap_or_default();
        }
        let Guess::Numbers([best, other]) = Guess::of(kernel, chunk, version) else {
            return Element::U8;
        };
        if other.size - best.size > other.size / CLOSE_CALL {
            return best.element;
        }
        let winner = *self.winner.get_or_insert_with(|| {
            // The likelier winner goes last, so that the caller can keep what its trial wrote.
            let other_size = compressed_size(other.element);
            if compressed_size(best.element) <= other_size { best } else { other }
        });
        let is_like_the_trial = other.element == winner.element
            && other.size.abs_diff(winner.size) <= winner.size / SIMILAR;
        if is_like_the_trial { other.element } else { best.element }
    }
}
