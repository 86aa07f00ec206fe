//! Reads one chunk after another.

use rlpc_runtime::Error;
use rlpc_runtime::compress::{BlocksError, ByteCode, ByteKernel};

use super::fields::take_byte;
use super::layout::{ChunkHeader, GROUP, RUN_LEVELS, method};
use super::numbers::NumberDecoder;
use super::runs;
use crate::CompressErrorKind::{self, Damaged, Truncated};
use crate::Element;
use crate::element::MAX_SECTIONS;

pub(crate) struct ChunkDecoder {
    kernel: ByteKernel,
    /// For each section, the code that it last stored in this group.
    codes: [Option<ByteCode>; MAX_SECTIONS],
    /// How many chunks of this group have been read.
    chunks: usize,
    /// Holds the sections of wide elements until they are joined.
    sections: Vec<u8>,
    numbers: NumberDecoder,
}

impl ChunkDecoder {
    #[inline]
    pub(crate) fn new(kernel: ByteKernel) -> Self {
        Self {
            kernel,
            codes: Default::default(),
            chunks: 0,
            sections: Vec::new(),
            numbers: NumberDecoder::default(),
        }
    }

    /// Decodes one chunk into `out`, which has `header.len` bytes. `body` is the input after the
    /// header, and may go on past the chunk. Returns how many of its bytes the chunk took.
    pub(crate) fn decode(
        &mut self,
        header: ChunkHeader,
        body: &[u8],
        out: &mut [u8],
    ) -> Result<usize, CompressErrorKind> {
        let (element, count) = (header.element, header.elements());
        let (elements, left_over) = out.split_at_mut(count * element.size());
        let mut rest = body;
        let rules = match header.version {
            1 => SectionRules { allows_trees: false, run_levels: 0 },
            _ => SectionRules { allows_trees: true, run_levels: RUN_LEVELS },
        };
        if let Some(kind) = header.kind.filter(|_| count > 0 && header.has_ranges) {
            self.numbers.decode(self.kernel, kind, &mut rest, elements)?;
        } else if count > 0 && element == Element::U8 {
            if let Some(stored) =
                read_section(self.kernel, rules, &mut self.codes[0], &mut rest, elements)?
            {
                elements.copy_from_slice(stored);
            }
        } else if count > 0 {
            self.sections.resize(elements.len().max(self.sections.len()), 0);
            let mut sections: [&[u8]; MAX_SECTIONS] = [&[]; MAX_SECTIONS];
            for (index, place) in self.sections[..elements.len()].chunks_mut(count).enumerate() {
                let stored =
                    read_section(self.kernel, rules, &mut self.codes[index], &mut rest, place)?;
                sections[index] = stored.unwrap_or(place);
            }
            element.join(self.kernel, sections, elements);
        }
        left_over.copy_from_slice(rest.split_off(..left_over.len()).ok_or(Truncated)?);

        self.chunks += 1;
        if self.chunks == GROUP || header.is_last {
            self.codes.iter_mut().for_each(|code| *code = None);
            self.chunks = 0;
        }
        Ok(body.len() - rest.len())
    }
}

/// What a section may use.
#[derive(Clone, Copy)]
struct SectionRules {
    allows_trees: bool,
    /// How many levels of runs it may have.
    run_levels: u8,
}

/// Fills `out` from a section of version 2 that shares no code with any other.
pub(super) fn read_lone_section(
    kernel: ByteKernel,
    run_levels: u8,
    input: &mut &[u8],
    out: &mut [u8],
) -> Result<(), CompressErrorKind> {
    let rules = SectionRules { allows_trees: true, run_levels };
    if let Some(stored) = read_section(kernel, rules, &mut None, input, out)? {
        out.copy_from_slice(stored);
    }
    Ok(())
}

/// Takes one section of `out.len()` bytes from the front of `input`. If it is stored as it is, this
/// returns those bytes, which saves a copy. Otherwise it fills `out`.
fn read_section<'a>(
    kernel: ByteKernel,
    rules: SectionRules,
    code: &mut Option<ByteCode>,
    input: &mut &'a [u8],
    out: &mut [u8],
) -> Result<Option<&'a [u8]>, CompressErrorKind> {
    let code = match take_byte(input)? {
        method::STORED => return input.split_off(..out.len()).map(Some).ok_or(Truncated),
        method::REPEATED => {
            out.fill(take_byte(input)?);
            return Ok(None);
        }
        method::NEW_CODE => {
            let (new, size) = ByteCode::read(kernel, input).map_err(|error| match error {
                Error::Truncated { .. } => Truncated,
                _ => Damaged,
            })?;
            *input = &input[size..];
            code.insert(new)
        }
        method::PREVIOUS_CODE => code.as_ref().ok_or(Damaged)?,
        method @ (method::RUNS_OF_ONE_BYTE | method::RUNS_OF_ANY_BYTE) => {
            let inner_levels = rules.run_levels.checked_sub(1).ok_or(Damaged)?;
            return runs::decode(kernel, method, inner_levels, input, out).map(|()| None);
        }
        _ => return Err(Damaged),
    };
    if code.is_tree() && !rules.allows_trees {
        return Err(Damaged);
    }
    let size = code.unpack(kernel, input, out).map_err(|error| match error {
        BlocksError::Truncated => Truncated,
        BlocksError::Damaged => Damaged,
    })?;
    *input = &input[size..];
    Ok(None)
}
