//! Writes one chunk after another.

use rlpc_tables::message::Kind;

use super::layout::{ChunkHeader, GROUP, MAX_OVERHEAD};
use super::numbers::NumberEncoder;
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
    /// The type of the numbers, if the options name one.
    kind: Option<Kind>,
    numbers: NumberEncoder,
    selector: ElementSelector,
    writer: SectionsWriter,
    codes: PreviousCodes,
    /// How many chunks of this group have been written.
    chunks: usize,
    /// Holds a chunk that may be too large for the caller's buffer.
    trial: Vec<u8>,
    /// Holds a body of ranges until it is known to be the smaller.
    ranges: Vec<u8>,
}

impl ChunkEncoder {
    #[inline]
    pub(crate) fn new(options: &CompressOptions) -> Self {
        Self {
            version: options.version,
            element: options.usable_element(),
            kind: options.kind.filter(|_| options.is_version_2()),
            numbers: NumberEncoder::default(),
            selector: ElementSelector::default(),
            writer: SectionsWriter { coder: SectionEncoder::new(options), sections: Vec::new() },
            codes: Default::default(),
            chunks: 0,
            trial: Vec::new(),
            ranges: Vec::new(),
        }
    }

    /// Writes `bytes` as one chunk at the start of `out`, and returns its size. `bytes` must be at
    /// most `MAX_CHUNK` long, and `out` at least `MAX_OVERHEAD` longer than `bytes`.
    pub(crate) fn encode(&mut self, bytes: &[u8], is_last: bool, out: &mut [u8]) -> usize {
        let element = self.element.unwrap_or_default();
        let header = ChunkHeader {
            version: self.version,
            element,
            kind: self.kind,
            has_ranges: false,
            is_last,
            len: bytes.len(),
        };
        let size = match self.element {
            None => self.with_selected_element(header, bytes, out),
            Some(_) if self.kind.is_some() => self.with_ranges_or_sections(header, bytes, out),
            Some(_) => self.with_element(header, bytes, out),
        };

        self.chunks += 1;
        if self.chunks == GROUP || is_last {
            self.codes.iter_mut().for_each(|code| *code = None);
            self.selector = ElementSelector::default();
            self.chunks = 0;
        }
        size
    }

    fn with_selected_element(
        &mut self,
        header: ChunkHeader,
        bytes: &[u8],
        out: &mut [u8],
    ) -> usize {
        let (kernel, mut last_trial) = (self.writer.coder.kernel, None);
        let mut selector = std::mem::take(&mut self.selector);
        let element = selector.select(kernel, bytes, self.version, |element| {
            let before = self.codes.clone();
            let size = self.with_element(ChunkHeader { element, ..header }, bytes, out);
            last_trial = Some((element, std::mem::replace(&mut self.codes, before), size));
            size
        });
        self.selector = selector;
        match last_trial {
            // `out` still holds the last trial.
            Some((tried, codes, size)) if tried == element => {
                self.codes = codes;
                size
            }
            _ => self.with_element(ChunkHeader { element, ..header }, bytes, out),
        }
    }

    /// Writes a chunk as sections of the element that `header` names.
    fn with_element(&mut self, header: ChunkHeader, bytes: &[u8], out: &mut [u8]) -> usize {
        match header.element {
            Element::F64 => self.within_overhead(header, bytes, out),
            _ => self.writer.write(header, bytes, &mut self.codes, out),
        }
    }

    /// Writes a chunk of numbers in both ways, and keeps the smaller.
    fn with_ranges_or_sections(
        &mut self,
        header: ChunkHeader,
        bytes: &[u8],
        out: &mut [u8],
    ) -> usize {
        let codes = self.codes.clone();
        let size = self.within_overhead(header, bytes, out);
        let (numbers, left_over) = bytes.split_at(header.elements() * header.element.size());
        let Some(kind) = header.kind.filter(|_| !numbers.is_empty()) else { return size };

        self.ranges.resize(MAX_OVERHEAD, 0);
        let header_size = ChunkHeader { has_ranges: true, ..header }.write(&mut self.ranges);
        self.ranges.truncate(header_size);
        self.numbers.encode(&self.writer.coder.for_symbols(), kind, numbers, &mut self.ranges);
        self.ranges.extend_from_slice(left_over);
        if self.ranges.len() >= size {
            return size;
        }
        self.codes = codes;
        out[..self.ranges.len()].copy_from_slice(&self.ranges);
        self.ranges.len()
    }

    /// Writes a chunk as sections, or as one section of bytes if it would otherwise grow by more than
    /// `MAX_OVERHEAD`. That can happen with eight sections, or with the longer header of numbers.
    fn within_overhead(&mut self, header: ChunkHeader, bytes: &[u8], out: &mut [u8]) -> usize {
        let mut codes = self.codes.clone();
        self.trial.resize(bytes.len() + MAX_OVERHEAD + MAX_SECTIONS, 0);
        let size = self.writer.write(header, bytes, &mut codes, &mut self.trial);
        if size > bytes.len() + MAX_OVERHEAD {
            let header = ChunkHeader { element: Element::U8, ..header };
            return self.writer.write(header, bytes, &mut self.codes, out);
        }
        self.codes = codes;
        out[..size].copy_from_slice(&self.trial[..size]);
        size
    }
}

struct SectionsWriter {
    coder: SectionEncoder,
    /// Holds the sections of wide elements.
    sections: Vec<u8>,
}

impl SectionsWriter {
    /// Writes `header` and the sections of `bytes` at the start of `out`, and returns their size.
    fn write(
        &mut self,
        header: ChunkHeader,
        bytes: &[u8],
        codes: &mut PreviousCodes,
        out: &mut [u8],
    ) -> usize {
        let mut size = header.write(out);
        let (element, count) = (header.element, header.elements());
        let (mut sections, left_over) = bytes.split_at(count * element.size());
        if element != Element::U8 {
            self.sections.resize(sections.len(), 0);
            element.split(self.coder.kernel, sections, &mut self.sections);
            sections = &self.sections;
        }
        for (section, code) in sections.chunks(count.max(1)).zip(codes) {
            size += self.coder.encode(section, code, &mut out[size..]);
        }
        out[size..][..left_over.len()].copy_from_slice(left_over);
        size + left_over.len()
    }
}
