//! Encodes a string or a byte string in the shortest of three ways: by a codeword of its own,
//! *spelled* with trained codes for its length and its bytes, or *plain*.

use core::fmt::{self, Display, Write};

use rlpc_tables::message::{CodeTable, Entry, Kind, MAX_FREQUENT_LEN, text_key};

use super::MessageEncoder;
use super::stage::Stage;
use crate::tree::{Node, Tree, record, search};

impl MessageEncoder<'_> {
    #[cfg_attr(not(rlpc_small), inline)]
    pub(super) fn put_text(&mut self, node: &'static Node, text: &[u8]) {
        let tree = self.walk.tree;
        if let Some(speed) = node.speed() {
            // Under eight bytes, equal keys mean equal strings.
            let is_same = |entry: Entry| text.len() < 8 || tree.bytes(entry.string()) == text;
            let found = speed.find_text(text_key(text), is_same);
            if let Some((bits, len)) = found
                .map(|entry| (entry.packed.bits(), entry.packed.bit_len()))
                .or_else(|| spell_short(node, text))
            {
                return self.stage.put(bits, len);
            }
        }
        self.put_text_slowly(node, text);
    }

    #[cold]
    #[inline(never)]
    fn put_text_slowly(&mut self, node: &'static Node, text: &[u8]) {
        if let Some(code) = node.code() {
            if let Some(slot) = find_frequent(self.walk.tree, &code, text) {
                return self.stage.put_codeword(&code, slot);
            }
            let spelled = Stage::count_bits(|stage| stage.put_spelled(node, &code, text));
            let plain_start = Stage::count_bits(|stage| stage.begin_plain(node, text.len()));
            if spelled <= plain_start + 8 * text.len() as u64 {
                return self.stage.put_spelled(node, &code, text);
            }
        }
        self.stage.begin_plain(node, text.len());
        self.stage.put_plain(text);
    }

    /// Encodes what `value` displays, without an allocator, and returns its length. A long text is
    /// formatted twice, first for its length, and is always plain.
    pub(super) fn put_displayed(
        &mut self,
        node: &'static Node,
        value: &dyn Display,
    ) -> Result<usize, fmt::Error> {
        let (mut start, mut len) = ([0; MAX_FREQUENT_LEN], 0_usize);
        for_each_part(value, &mut |part| {
            let places = start.get_mut(len..).unwrap_or_default();
            places.iter_mut().zip(part).for_each(|(place, &byte)| *place = byte);
            len = len.saturating_add(part.len());
        })?;
        if let Some(text) = start.get(..len) {
            self.put_text(node, text);
            return Ok(len);
        }
        self.stage.begin_plain(node, len);
        let end = self.stage.position() + 8 * len as u64;
        for_each_part(value, &mut |part| self.stage.put_plain(part))?;
        if self.stage.position() == end { Ok(len) } else { Err(fmt::Error) }
    }
}

impl Stage<'_> {
    fn put_spelled(&mut self, node: &'static Node, code: &CodeTable<'_>, text: &[u8]) {
        self.put_codeword(code, code.arms);
        self.put_key(node.child(0), Kind::U64, text.len() as u64);
        for &byte in text {
            self.put_key(node.child(1), Kind::U8, byte.into());
        }
    }

    fn begin_plain(&mut self, node: &Node, len: usize) {
        if let Some(code) = node.code() {
            self.put_codeword(&code, code.escape);
        }
        self.put_varint(len as u64);
    }

    fn put_plain(&mut self, text: &[u8]) {
        // Seven bytes at a time are faster, and one at a time takes less flash.
        const STEP: usize = if cfg!(rlpc_small) { 1 } else { 7 };
        for part in text.chunks(STEP) {
            let bits = part.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
            self.put(bits, 8 * part.len() as u32);
        }
    }
}

fn find_frequent(tree: &Tree, code: &CodeTable<'_>, text: &[u8]) -> Option<usize> {
    let slot = search(code, |record| tree.bytes(record) <= text)?;
    (tree.bytes(record(code, slot)?) == text).then_some(slot)
}

/// The bits of `text` spelled out, if they fit one word and are surely no more than plain ones.
#[inline]
fn spell_short(node: &'static Node, text: &[u8]) -> Option<(u64, u32)> {
    let speed = node.speed()?;
    let spelled = speed.entry(speed.spare())?.packed;
    let (mut bits, mut len) = (spelled.bits(), spelled.bit_len());
    let mut add = |node: &Node, key: u64| {
        let (_, packed) = node.quick_key(key)?;
        bits = bits.wrapping_shl(packed.bit_len()) | packed.bits();
        len += packed.bit_len();
        (len <= Stage::MAX_BITS).then_some(())
    };
    add(node.child(0), text.len() as u64)?;
    let bytes = node.child(1);
    text.iter().try_for_each(|&byte| add(bytes, byte.into()))?;
    // Plain takes at least a bit for the escape, a byte for the length, and the bytes.
    (len as usize <= 9 + 8 * text.len()).then_some((bits, len))
}

fn for_each_part(value: &dyn Display, visit: &mut dyn FnMut(&[u8])) -> fmt::Result {
    struct Parts<'a>(&'a mut dyn FnMut(&[u8]));

    impl Write for Parts<'_> {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            (self.0)(part.as_bytes());
            Ok(())
        }
    }

    write!(Parts(visit), "{value}")
}
