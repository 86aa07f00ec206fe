//! The settings of a compressor.

use rlpc_runtime::Code;
use rlpc_runtime::compress::{ByteCode, ByteKernel};
use rlpc_solver::ByteSolver;
use rlpc_tables::message::Kind;

use crate::numbers::{Number, element_of_kind};
use crate::signature::VERSION;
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
    /// The type of the numbers, if the input is an array of them. `element` then has their size.
    pub(crate) kind: Option<Kind>,
    pub(crate) max_distinct: Option<usize>,
    declared: Option<DeclaredCode>,
    pub(crate) version: u8,
    pub(crate) kernel: ByteKernel,
}

/// The stored forms of a code that the user gave.
#[derive(Clone, Debug)]
struct DeclaredCode {
    lengths: Vec<u8>,
    tree: Option<Vec<u8>>,
}

impl CompressOptions {
    /// The defaults: bytes, with a code chosen for each chunk.
    pub fn new() -> Self {
        Self {
            element: Some(Element::U8),
            kind: None,
            max_distinct: None,
            declared: None,
            version: VERSION,
            kernel: ByteKernel::best(),
        }
    }

    /// Treats the input as an array of this type.
    pub fn element(self, element: Element) -> Self {
        Self { element: Some(element), kind: None, ..self }
    }

    /// Treats the input as little-endian [numbers](crate::numbers) of the type `T`, and codes their
    /// values rather than their bytes. It takes the place of [`element`](Self::element).
    pub fn numbers<T: Number>(self) -> Self {
        Self { element: Some(element_of_kind(T::KIND)), kind: Some(T::KIND), ..self }
    }

    /// Selects an element for each chunk, for the command.
    #[doc(hidden)]
    pub fn select_elements(self) -> Self {
        Self { element: None, kind: None, ..self }
    }

    /// Gives each chunk the best code of up to this many different lengths. By default the count is
    /// chosen for each chunk, and a tree of no more bits takes the code's place.
    ///
    /// More lengths make the output smaller and reading slower. From 4 up, every byte is counted and
    /// not only a sample, which makes writing slower too. A count above 8 is treated as 8.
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

    /// Uses this code, and saves the time of counting and solving.
    ///
    /// Its lengths or its tree are stored in the output, so a reader does not need it. A chunk that has a
    /// byte outside the code, or that the code does not shrink, is compressed as if none were
    /// given.
    pub fn code(self, code: &(impl Code<u8> + ?Sized)) -> Self {
        let mut lengths = [0; 256];
        for (&byte, &length) in code.symbols().iter().zip(code.lengths()) {
            lengths[usize::from(byte)] = length;
        }
        let (lengths, tree) = (ByteCode::store(&lengths), ByteCode::store_tree_of(code));
        Self { declared: Some(DeclaredCode { lengths, tree }), ..self }
    }

    /// Writes this version of the format. The default is 2. Version 1 has no trees or runs, so it is
    /// slower to read and may be larger, but rlpc 0.1.1 can read it.
    ///
    /// Set it last, so that it can check the other options. If one of them is set afterwards,
    /// [`compress_into`](Self::compress_into) and an [`Encoder`](crate::io::Encoder) return the
    /// error. [`compress`](Self::compress) cannot, so it uses only a tree's lengths, and splits the
    /// input only as version 1 can.
    ///
    /// # Errors
    ///
    /// If `version` is not 1 or 2, or if it is 1 and the [`code`](Self::code) is a tree, the
    /// element is `F16` or `F64`, or [`numbers`](Self::numbers) is set.
    pub fn version(self, version: u8) -> Result<Self, CompressError> {
        if !(1..=VERSION).contains(&version) {
            return Err(CompressError::new(CompressErrorKind::UnknownVersion { version }));
        }
        let options = Self { version, ..self };
        options.check().map(|()| options)
    }

    /// Checks that the version can hold what the other options ask for.
    pub(crate) fn check(&self) -> Result<(), CompressError> {
        let has_tree = self.declared.as_ref().is_some_and(|code| code.tree.is_some());
        if !self.is_version_2()
            && (has_tree || self.kind.is_some() || self.usable_element() != self.element)
        {
            return Err(CompressError::new(CompressErrorKind::NeedsLaterVersion));
        }
        Ok(())
    }

    /// The element, or bytes in its place if the version lacks it.
    pub(crate) fn usable_element(&self) -> Option<Element> {
        let known = Element::of_version(self.version);
        self.element.map(|element| if known.contains(&element) { element } else { Element::U8 })
    }

    pub(crate) fn is_version_2(&self) -> bool {
        self.version >= 2
    }

    /// The stored form of the code that the user gave.
    pub(crate) fn declared(&self) -> Option<&[u8]> {
        let DeclaredCode { lengths, tree } = self.declared.as_ref()?;
        Some(tree.as_ref().filter(|_| self.is_version_2()).unwrap_or(lengths))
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
