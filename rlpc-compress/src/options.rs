//! The settings of a compressor.

use rlpc_runtime::Code;
use rlpc_runtime::compress::ByteKernel;
use rlpc_solver::ByteSolver;

use crate::{CompressError, CompressErrorKind, Element};

/// How to compress. The output records all that a reader needs, so decompressing takes no options.
///
/// ```
/// # use rlpc_compress as rlpc;
/// use rlpc::{CompressOptions, Element};
///
/// let samples: Vec<u8> = (0..5000_u16).flat_map(|i| (i % 7).to_le_bytes()).collect();
/// let packed = CompressOptions::new().element(Element::U16).max_distinct(2)?.compress(&samples);
/// assert!(packed.len() < samples.len() / 5);
/// assert_eq!(rlpc::decompress(&packed, samples.len())?, samples);
/// # Ok::<(), rlpc::CompressError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct CompressOptions {
    /// `None` selects one for each chunk.
    pub(crate) element: Option<Element>,
    pub(crate) max_distinct: Option<usize>,
    /// Each byte's length in the declared code, or 0.
    pub(crate) declared: Option<Box<[u8; 256]>>,
    pub(crate) kernel: ByteKernel,
}

impl CompressOptions {
    /// The defaults: bytes, with a code and a count of lengths chosen for each chunk.
    pub fn new() -> Self {
        Self {
            element: Some(Element::U8),
            max_distinct: None,
            declared: None,
            kernel: ByteKernel::best(),
        }
    }

    /// Treats the input as an array of this type.
    pub fn element(self, element: Element) -> Self {
        Self { element: Some(element), ..self }
    }

    /// Selects an element for each chunk, for the command.
    #[doc(hidden)]
    pub fn select_elements(self) -> Self {
        Self { element: None, ..self }
    }

    /// Gives each chunk the best code of up to this many different lengths. By default the count is
    /// chosen for each chunk. More lengths make the output smaller and reading slower. From 4 up,
    /// every byte is counted and not only a sample, which makes writing slower too. A count above 8
    /// is treated as 8.
    ///
    /// # Errors
    ///
    /// If `count` is 0.
    pub fn max_distinct(self, count: usize) -> Result<Self, CompressError> {
        if count == 0 {
            return Err(CompressError::new(CompressErrorKind::ZeroDistinct));
        }
        Ok(Self { max_distinct: Some(count.min(ByteSolver::MAX_DISTINCT)), ..self })
    }

    /// Uses this code's lengths, and saves the time of counting and solving.
    ///
    /// The lengths are stored in the output, so a reader does not need the code. A chunk that has a
    /// byte outside the code, or that the code does not shrink, is compressed as if none were
    /// given.
    pub fn code(self, code: &(impl Code<u8> + ?Sized)) -> Self {
        let mut lengths = Box::new([0; 256]);
        for (&byte, &length) in code.symbols().iter().zip(code.lengths()) {
            lengths[usize::from(byte)] = length;
        }
        Self { declared: Some(lengths), ..self }
    }

    /// Uses this kernel, for the project's own tests and benchmarks.
    #[doc(hidden)]
    pub fn kernel(self, kernel: ByteKernel) -> Self {
        Self { kernel, ..self }
    }
}

impl Default for CompressOptions {
    fn default() -> Self {
        Self::new()
    }
}
