//! Writes one chunk after another.

use super::layout::{ChunkHeader, GROUP};
use super::section::{SectionCode, SectionEncoder};
use super::select::ElementSelector;
use crate::element::MAX_SECTIONS;
use crate::{CompressOptions, Element};

/// For each section, the code that it last stored in this group.
type PreviousCodes = [Option<SectionCode>; MAX_SECTIONS];

pub(crate) struct ChunkEncoder {
    version: u8,
    /// The element that the options name, if they do.
    pub(crate) element: Option<Element>,
    selector: ElementSelector,
    coder: SectionEncoder,
    codes: PreviousCodes,
    /// How many chunks of this group have been written.
    chunks: usize,
    /// Holds the sections of wide elements.
    sections: Vec<u8>,
}

impl ChunkEncoder {
    #[inline]
    pub(crate) fn new(options: &CompressOptions) -> Self {
        Self {
            version: options.version,
            element: options.element,
            selector: ElementSelector::default(),
            coder: SectionEncoder::new(options),
            codes: [const { None }; MAX_SECTIONS],
            chunks: 0,
            sections: Vec::new(),
        }
    }

    /// Writes `bytes` as one chunk at the start of `out`, and returns its size. `bytes` must be at
    /// most `MAX_CHUNK` long, and `out` at least `MAX_OVERHEAD` longer than `bytes`.
    pub(crate) fn encode(&mut self, bytes: &[u8], is_last: bool, out: &mut [u8]) -> usize {
        let kernel = self.coder.kernel;
        let mut write = |element: Element, codes: &mut PreviousCodes| {
            let header = ChunkHeader { version: self.version, element, is_last, len: bytes.len() };
            let mut size = header.write(out);
            let count = header.elements();
            let (mut sections, left_over) = bytes.split_at(count * element.size());
            if element != Element::U8 {
                self.sections.resize(sections.len(), 0);
                element.split(kernel, sections, &mut self.sections);
                sections = &self.sections;
            }
            for (section, code) in sections.chunks(count.max(1)).zip(codes) {
                size += self.coder.encode(section, code, &mut out[size..]);
            }
            out[size..][..left_over.len()].copy_from_slice(left_over);
            size + left_over.len()
        };
        let mut last_trial = None;
        let element = self.element.unwrap_or_else(|| {
            self.selector.select(kernel, bytes, |element| {
                let mut codes = self.codes.clone();
                let size = write(element, &mut codes);
                last_trial = Some((element, codes, size));
                size
            })
        });
        let size = match last_trial {
            // `out` still holds the last trial.
            Some((tried, codes, size)) if tried == element => {
                self.codes = codes;
                size
            }
            _ => write(element, &mut self.codes),
        };

        self.chunks += 1;
        if self.chunks == GROUP || is_last {
            self.codes.iter_mut().for_each(|code| *code = None);
            self.selector = ElementSelector::default();
            self.chunks = 0;
        }
        size
    }
}
