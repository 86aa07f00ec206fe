//! The tree of nodes that generated code fills in.

use core::ops::Range;

use rlpc_tables::message::{CodeTable, Kind, Packed, Record, SpeedTables};

/// The link between a message code and its tables. Only generated code implements it.
pub trait HasTree: Send + Sync {
    /// The code's tables.
    fn rlpc_tree(&self) -> &'static Tree;
}

/// The tables of a message code.
pub struct Tree {
    pub(crate) fingerprint: u32,
    pub(crate) root: &'static Node,
    text: &'static str,
}

/// One path into a message's type.
pub struct Node {
    pub(crate) kind: Kind,
    /// The `name_hash` of the field or the variant that leads here.
    pub(crate) name: u32,
    /// What else its kind needs:
    ///
    /// - a struct: the hash that `add_name` makes of its fields' names;
    /// - a tuple or an array: its count of items;
    /// - an option: the codeword for `None` in its content's code, left-aligned.
    pub(crate) detail: u32,
    /// The length of that codeword, or 0 if the option takes a bit of its own.
    pub(crate) none_len: u8,
    pub(crate) path: &'static str,
    /// A link has its target here. An enum has its trained variants, and then one node for the others.
    pub(crate) children: &'static [Node],
    /// The `CodeTable` of its node code, if it has one.
    code: &'static [u8],
    #[cfg(not(rlpc_small))]
    speed: Option<&'static SpeedTables<'static>>,
}

impl Tree {
    /// `text` holds every frequent string.
    #[must_use]
    pub const fn new(fingerprint: u32, root: &'static Node, text: &'static str) -> Self {
        Self { fingerprint, root, text }
    }

    /// The frequent string that `record` stands for.
    #[inline]
    pub(crate) fn string(&self, record: Record) -> &'static str {
        self.text.get(span_of(record)).unwrap_or_default()
    }

    /// As [`Self::string`], but with no check for the boundaries of characters.
    #[inline]
    pub(crate) fn bytes(&self, record: Record) -> &'static [u8] {
        self.text.as_bytes().get(span_of(record)).unwrap_or_default()
    }
}

#[inline]
fn span_of(record: Record) -> Range<usize> {
    let start = record.first as usize;
    start..start.wrapping_add(record.size.into())
}

impl Node {
    /// A node with no children and no code.
    #[must_use]
    pub const fn new(path: &'static str, kind: Kind, name: u32) -> Self {
        Self {
            kind,
            name,
            detail: 0,
            none_len: 0,
            path,
            children: &[],
            code: &[],
            #[cfg(not(rlpc_small))]
            speed: None,
        }
    }

    /// Adds the children, and the `detail` of a struct, a tuple or an array.
    #[must_use]
    pub const fn with_children(self, children: &'static [Self], detail: u32) -> Self {
        Self { children, detail, ..self }
    }

    /// Gives an option the codeword for `None` in its content's code.
    #[must_use]
    pub const fn with_none(self, codeword: u32, len: u8) -> Self {
        Self { detail: codeword << (32 - len), none_len: len, ..self }
    }

    /// Adds the `CodeTable` of a node code.
    #[must_use]
    pub const fn with_code(self, code: &'static [u8]) -> Self {
        Self { code, ..self }
    }

    /// Adds the tables for speed, except in the small build.
    #[must_use]
    pub const fn with_speed(self, _speed: &'static SpeedTables<'static>) -> Self {
        Self {
            #[cfg(not(rlpc_small))]
            speed: Some(_speed),
            ..self
        }
    }

    /// The tables for speed. The small build never has them, so the code that uses them takes no
    /// flash.
    #[inline(always)]
    pub(crate) fn speed(&self) -> Option<&'static SpeedTables<'static>> {
        #[cfg(not(rlpc_small))]
        return self.speed;
        #[cfg(rlpc_small)]
        None
    }

    /// The slot of `key`'s arm and what `key` is coded as, if the tables for speed give that without
    /// a search. Floats have no direct table.
    #[inline(always)]
    pub(crate) fn quick_key(&self, kind: Kind, key: u64) -> Option<(usize, Packed)> {
        let speed = self.speed()?;
        if !kind.is_float()
            && let Some(found) = speed.direct_key(key)
        {
            return Some(found);
        }
        speed.index_key(key).filter(|(_, packed)| packed.bit_len() > 0)
    }

    /// The child that has `number`. An untrained node has no children, and returns itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn child(&'static self, number: usize) -> &'static Self {
        self.children.get(number).unwrap_or(self)
    }

    /// An enum's trained variants.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn variants(&self) -> &'static [Self] {
        self.children.split_last().map_or(&[], |(_, trained)| trained)
    }

    /// The node code, unless the node is untrained.
    #[cfg_attr(rlpc_small, inline(never))]
    #[cfg_attr(not(rlpc_small), inline)]
    pub(crate) fn code(&self) -> Option<CodeTable<'static>> {
        CodeTable::new(self.code)
    }
}

/// [`CodeTable::record`], of which the small build keeps a single copy.
#[cfg_attr(rlpc_small, inline(never))]
#[cfg_attr(not(rlpc_small), inline)]
pub(crate) fn record(code: &CodeTable<'_>, slot: usize) -> Option<Record> {
    code.record(slot)
}

/// The slot of the last arm for which `is_at_or_before` holds. As for `partition_point`, it must
/// be true up to some arm and false after it.
#[inline]
pub(crate) fn search(
    code: &CodeTable<'_>,
    is_at_or_before: impl Fn(Record) -> bool,
) -> Option<usize> {
    // The arms before `low` are at or before, and those from `high` on are after.
    let (mut low, mut high) = (0, code.arms);
    while low < high {
        let middle = (low + high) / 2;
        let is_low = is_at_or_before(record(code, middle)?);
        (low, high) = core::hint::select_unpredictable(is_low, (middle + 1, high), (low, middle));
    }
    low.checked_sub(1)
}

#[cfg(all(test, rlpc_small))]
mod tests {
    use super::*;

    /// CI looks for this test, to be sure that it has selected the small build.
    #[test]
    fn the_small_build_drops_the_tables_for_speed() {
        static SPEED: SpeedTables<'_> = SpeedTables::new(&[], &[], 0, 0, &[0; 4]);
        assert!(Node::new("message", Kind::U8, 0).with_speed(&SPEED).speed().is_none());
    }
}
