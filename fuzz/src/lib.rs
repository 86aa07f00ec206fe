//! The samples that the targets for frames and streams damage.
//!
//! Making a random code and checking it against the naive coder takes far longer than one decoding.
//! So an input names one of a fixed set of samples, each of which is made and checked only once.

use std::sync::OnceLock;

use fastrand::Rng;
use rlpc_testkit::random::{Case, CaseSymbol};

/// The count of samples in each [`Samples`].
const SAMPLES: usize = 512;

/// A place in the bytes, and the bits to flip there.
pub type Edit = (u16, u8);

/// A code, and the bytes of a message in it.
pub struct Encoded<S> {
    pub case: Case<S>,
    /// The count of symbols.
    pub count: usize,
    pub bytes: Vec<u8>,
}

impl<S> Encoded<S> {
    /// The bytes with `edits` applied and `tail` appended. They have no spare capacity, so a
    /// sanitizer sees a read of even one byte past the end.
    pub fn damaged(&self, edits: &[Edit], tail: &[u8]) -> Box<[u8]> {
        let mut bytes = [&self.bytes, tail].concat().into_boxed_slice();
        let size = bytes.len();
        for &(place, bits) in edits.iter().filter(|_| size > 0) {
            bytes[usize::from(place) % size] ^= bits;
        }
        bytes
    }
}

/// Samples whose codes have up to `most` symbols.
pub struct Samples<S> {
    most: usize,
    made: [OnceLock<Encoded<S>>; SAMPLES],
}

impl<S: CaseSymbol> Samples<S> {
    pub const fn new(most: usize) -> Self {
        Self { most, made: [const { OnceLock::new() }; SAMPLES] }
    }

    /// The sample that has this `number`. The first call makes it with `encode`, which gives the
    /// count of symbols and the bytes of a random message.
    pub fn get(
        &self,
        number: u16,
        encode: impl FnOnce(&Case<S>, &mut Rng) -> (usize, Vec<u8>),
    ) -> &Encoded<S> {
        let number = usize::from(number) % SAMPLES;
        self.made[number].get_or_init(|| {
            let rng = &mut Rng::with_seed((self.most * SAMPLES + number) as u64);
            let case = Case::random(rng, self.most);
            let (count, bytes) = encode(&case, rng);
            Encoded { case, count, bytes }
        })
    }
}

pub static FEW_BYTES: Samples<u8> = Samples::new(24);
pub static BYTES: Samples<u8> = Samples::new(256);
pub static WIDE: Samples<u16> = Samples::new(1_000);
pub static WIDEST: Samples<u32> = Samples::new(400);
