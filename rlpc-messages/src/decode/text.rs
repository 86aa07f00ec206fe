//! Decodes a string or a byte string.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

use rlpc_tables::message::Kind;
use serde_core::de::Visitor;

use super::MessageDecoder;
use super::source::MessageBits;
use crate::error::{MessageErrorKind, Stop};
use crate::tree::{Node, record};

const NOT_UTF8: &str = "a string is not UTF-8";

/// Where a string is put together.
pub(crate) enum TextBuffer<'a> {
    /// In the caller's buffer, and never on the heap.
    Given(&'a mut [u8]),
    /// In 256 bytes of stack, or on the heap if there is one and the string is longer. The array starts
    /// as `None`, so that a message with no such string need not clear it.
    Own(&'a mut Option<[u8; 256]>),
}

impl TextBuffer<'_> {
    #[inline]
    fn bytes(&mut self) -> &mut [u8] {
        match self {
            Self::Given(buffer) => buffer,
            Self::Own(buffer) => buffer.get_or_insert([0; _]),
        }
    }
}

/// The way in which a text is written.
enum TextForm {
    Frequent(&'static str),
    Spelled,
    Plain,
}

/// A text that has been decoded.
enum Text {
    Frequent(&'static str),
    /// It is this many bytes at the start of the scratch buffer.
    InScratch(usize),
    #[cfg(feature = "alloc")]
    OnHeap(Vec<u8>),
}

impl<R: MessageBits> MessageDecoder<'_, R> {
    #[inline]
    pub(super) fn visit_string<'de, V: Visitor<'de>>(
        &mut self,
        node: &'static Node,
        visitor: V,
    ) -> Result<V::Value, Stop> {
        let string = match self.text(node)? {
            Text::Frequent(string) => string,
            Text::InScratch(len) => match str::from_utf8(&self.scratch.bytes()[..len]) {
                Ok(string) => string,
                Err(_) => return Err(self.invalid(node, NOT_UTF8)),
            },
            #[cfg(feature = "alloc")]
            Text::OnHeap(bytes) => {
                let string = String::from_utf8(bytes).map_err(|_| self.invalid(node, NOT_UTF8))?;
                return visitor.visit_string(string);
            }
        };
        visitor.visit_str(string)
    }

    pub(super) fn visit_bytes<'de, V: Visitor<'de>>(
        &mut self,
        node: &'static Node,
        visitor: V,
    ) -> Result<V::Value, Stop> {
        match self.text(node)? {
            Text::Frequent(string) => visitor.visit_bytes(string.as_bytes()),
            Text::InScratch(len) => visitor.visit_bytes(&self.scratch.bytes()[..len]),
            #[cfg(feature = "alloc")]
            Text::OnHeap(bytes) => visitor.visit_byte_buf(bytes),
        }
    }

    /// Reads past a text, which needs no buffer.
    pub(super) fn skip_text(&mut self, node: &'static Node) -> Result<(), Stop> {
        match self.text_form(node)? {
            TextForm::Frequent(string) => self.walk.count_items(node, string.len() as u64),
            TextForm::Spelled => (0..self.spelled_len(node)?)
                .try_for_each(|_| self.key(node.child(1), Kind::U8).map(drop)),
            TextForm::Plain => {
                (0..self.plain_len(node)?).try_for_each(|_| self.take(node, 8).map(drop))
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, node: &'static Node) -> Result<Text, Stop> {
        match self.text_form(node)? {
            TextForm::Frequent(string) => {
                self.walk.count_items(node, string.len() as u64).map(|()| Text::Frequent(string))
            }
            TextForm::Spelled => self.spelled(node),
            TextForm::Plain => self.plain(node),
        }
    }

    /// Reads the codeword that starts a text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text_form(&mut self, node: &'static Node) -> Result<TextForm, Stop> {
        match self.text_form_by_table(node) {
            Some(form) => Ok(form),
            None => self.text_form_slowly(node),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text_form_by_table(&mut self, node: &'static Node) -> Option<TextForm> {
        let (number, entry, _) = self.entry_by_table(node)?;
        if number == node.speed()?.spare() {
            return Some(TextForm::Spelled);
        }
        Some(TextForm::Frequent(self.walk.tree.string(entry.string())))
    }

    #[cold]
    #[inline(never)]
    fn text_form_slowly(&mut self, node: &'static Node) -> Result<TextForm, Stop> {
        if self.refill(node)?
            && let Some(form) = self.text_form_by_table(node)
        {
            return Ok(form);
        }
        let Some(code) = node.code() else { return Ok(TextForm::Plain) };
        let slot = self.slot(node, &code)?;
        Ok(match record(&code, slot) {
            Some(_) if slot == code.arms => TextForm::Spelled,
            Some(record) => TextForm::Frequent(self.walk.tree.string(record)),
            None => TextForm::Plain,
        })
    }

    #[cold]
    #[inline(never)]
    fn plain(&mut self, node: &'static Node) -> Result<Text, Stop> {
        let len = self.plain_len(node)?;
        self.gather(node, len, |decoder| Ok(decoder.take(node, 8)? as u8))
    }

    #[inline(never)]
    fn spelled(&mut self, node: &'static Node) -> Result<Text, Stop> {
        let (len, bytes) = (self.spelled_len(node)?, node.child(1));
        self.gather(node, len, |decoder| Ok(decoder.key(bytes, Kind::U8)?.0 as u8))
    }

    fn plain_len(&mut self, node: &'static Node) -> Result<u64, Stop> {
        let len = self.varint(node)?;
        self.check_len(node, len, 8)
    }

    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn spelled_len(&mut self, node: &'static Node) -> Result<u64, Stop> {
        let (len, _) = self.key(node.child(0), Kind::U64)?;
        self.check_len(node, len, 1)
    }

    /// Returns `len` if the message can have so many more bytes, of at least `bits_each` bits.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn check_len(&mut self, node: &'static Node, len: u64, bits_each: u64) -> Result<u64, Stop> {
        self.walk.count_items(node, len)?;
        if self.has_bits(len.saturating_mul(bits_each)) == Some(false) {
            return Err(self.truncated(node));
        }
        Ok(len)
    }

    /// Reads `len` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn gather(
        &mut self,
        node: &'static Node,
        len: u64,
        next_byte: impl Fn(&mut Self) -> Result<u8, Stop>,
    ) -> Result<Text, Stop> {
        let available = self.scratch.bytes().len() as u64;
        if len <= available {
            for index in 0..len as usize {
                let byte = next_byte(self)?;
                self.scratch.bytes()[index] = byte;
            }
            return Ok(Text::InScratch(len as usize));
        }
        #[cfg(feature = "alloc")]
        if matches!(self.scratch, TextBuffer::Own(_)) {
            // The vector grows as bytes arrive, since a reader may not know how many it has.
            return (0..len).map(|_| next_byte(self)).collect::<Result<_, _>>().map(Text::OnHeap);
        }
        Err(self.walk.fail(MessageErrorKind::ScratchTooSmall { needed: len, available }, node))
    }
}
