//! The tree of nodes that generated code fills in.

use core::ops::Range;

use rlpc_tables::message::{
    ChangeTable, CodeTable, Decimals, KeyUnit, Kind, MAX_DEPTH, Packed, Predictor, Record,
    SpeedTables,
};

use crate::history::{self, HasHistory, LendHistory};

/// The link between a message code and its tables. Only generated code implements it.
pub trait HasTree: Send + Sync {
    /// The code's tables.
    fn rlpc_tree(&self) -> &'static Tree;
}

/// Leads to a node: it is a reference to one, or a [`Root`].
pub(crate) trait NodeRef: Copy {
    fn get(self) -> &'static Node;
}

impl NodeRef for &'static Node {
    #[inline(always)]
    fn get(self) -> &'static Node {
        self
    }
}

/// The root node of the code `C`.
///
/// It puts the code in the serializer's type. So a message type's `Serialize` or `Deserialize` is
/// compiled for that code, where the nodes of its own fields are constants. The compiler then drops the
/// checks of their kinds and names, and the steps that their numbers do not take.
#[cfg(not(rlpc_small))]
struct Root<'a, C: ?Sized>(&'a C);

#[cfg(not(rlpc_small))]
impl<C: HasTree + ?Sized> NodeRef for Root<'_, C> {
    #[inline(always)]
    fn get(self) -> &'static Node {
        self.0.rlpc_tree().root
    }
}

#[cfg(not(rlpc_small))]
impl<C: ?Sized> Copy for Root<'_, C> {}

#[cfg(not(rlpc_small))]
impl<C: ?Sized> Clone for Root<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

/// The root node of `code`. In the small build, all codes share one copy of a type's own functions.
#[inline(always)]
pub(crate) fn root_of<C: HasTree + ?Sized>(code: &C) -> impl NodeRef {
    #[cfg(not(rlpc_small))]
    return Root(code);
    #[cfg(rlpc_small)]
    code.rlpc_tree().root
}

/// The tables of a message code.
pub struct Tree {
    pub(crate) fingerprint: u32,
    pub(crate) root: &'static Node,
    text: &'static str,
    /// The first byte of a packet.
    pub(crate) version: u8,
    pub(crate) max_depth: u16,
    pub(crate) max_items: u64,
    pub(crate) max_bits: Option<u64>,
    /// Whether any of its nodes is `removed`.
    pub(crate) has_removed: bool,
    /// Makes the history for a message alone. That needs one only if a path with differences can occur
    /// twice in a message, as in a sequence.
    lend_history: Option<LendHistory>,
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
    /// - an option: the codeword for `None` in its content's code, left-aligned;
    /// - the changes of an option's content: the same, in their own code.
    pub(crate) detail: u32,
    /// The length of that codeword, or 0 if the option takes a bit of its own.
    pub(crate) none_len: u8,
    pub(crate) path: &'static str,
    /// A link has its target here. An enum has its known variants, and then one node for the others.
    /// A number has a node with a code for each of its differences.
    pub(crate) children: &'static [Node],
    /// The `CodeTable` of its node code, if it has one.
    code: &'static [u8],
    #[cfg(not(rlpc_small))]
    speed: Option<&'static SpeedTables<'static>>,
    /// The table for its last change, if it has differences.
    #[cfg(not(rlpc_small))]
    change_table: Option<&'static ChangeTable<'static>>,
    /// Its `kind`, or `Untrained` if it has decimals, differences or a unit. So one comparison finds
    /// a number that is coded as its key.
    pub(crate) plain_kind: Kind,
    pub(crate) decimals: Option<Decimals>,
    pub(crate) unit: Option<&'static KeyUnit>,
    /// The index of its predictor in a history. It is past the end if the node codes no differences.
    pub(crate) predictor: u16,
    /// The index of a variant that has no codeword, and so follows its enum's escape.
    pub(crate) escaped_index: Option<u32>,
    /// Whether a reader may skip this field if its type lacks it.
    pub(crate) is_removed: bool,
}

impl Tree {
    /// `text` holds every frequent string.
    #[must_use]
    pub const fn new(fingerprint: u32, root: &'static Node, text: &'static str) -> Self {
        Self {
            fingerprint,
            root,
            text,
            version: 0,
            max_depth: MAX_DEPTH as u16,
            max_items: u64::MAX,
            max_bits: None,
            has_removed: false,
            lend_history: None,
        }
    }

    /// Sets the first byte of a packet, and the bound on a message's size.
    #[must_use]
    pub const fn with_packets(self, version: u8, max_bits: Option<u64>) -> Self {
        Self { version, max_bits, ..self }
    }

    /// Lowers the limit on nesting.
    #[must_use]
    pub const fn with_max_depth(self, max_depth: u16) -> Self {
        Self { max_depth, ..self }
    }

    /// Limits the items of all of a message's sequences, maps and strings.
    #[must_use]
    pub const fn with_max_items(self, max_items: u64) -> Self {
        Self { max_items, ..self }
    }

    /// Says that some field is [removed](Node::removed).
    #[must_use]
    pub const fn with_removed(self) -> Self {
        Self { has_removed: true, ..self }
    }

    /// Says that even a message alone needs the history of the code `C`.
    #[must_use]
    pub const fn with_history<C: HasHistory>(self) -> Self {
        Self { lend_history: Some(history::lend::<C>), ..self }
    }

    /// Calls `code` with the history for a message alone.
    #[inline(always)]
    pub(crate) fn alone<T>(&self, code: impl FnOnce(&mut [Predictor]) -> T) -> T {
        let Some(lend) = self.lend_history else { return code(&mut []) };
        let (mut code, mut outcome) = (Some(code), None);
        lend(&mut |history| outcome = code.take().map(|code| code(history)));
        outcome.expect("a history is lent once")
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
            #[cfg(not(rlpc_small))]
            change_table: None,
            plain_kind: kind,
            decimals: None,
            unit: None,
            predictor: u16::MAX,
            escaped_index: None,
            is_removed: false,
        }
    }

    /// Adds the children, and the `detail` of a struct, a tuple or an array.
    #[must_use]
    pub const fn with_children(self, children: &'static [Self], detail: u32) -> Self {
        Self { children, detail, ..self }
    }

    /// Makes a number code its differences, with a node for each in `changes`.
    #[must_use]
    pub const fn with_changes(self, changes: &'static [Self], predictor: u16) -> Self {
        Self { children: changes, predictor, plain_kind: Kind::Untrained, ..self }
    }

    /// Makes a float code the integer that has this many decimal places.
    #[must_use]
    pub const fn with_decimals(self, decimals: u8) -> Self {
        Self { decimals: Some(Decimals(decimals)), plain_kind: Kind::Untrained, ..self }
    }

    /// Makes the node code take keys in this unit.
    #[must_use]
    pub const fn with_unit(self, unit: &'static KeyUnit) -> Self {
        Self { unit: Some(unit), plain_kind: Kind::Untrained, ..self }
    }

    /// Gives its index to a variant that has no codeword.
    #[must_use]
    pub const fn with_escaped_index(self, index: u32) -> Self {
        Self { escaped_index: Some(index), ..self }
    }

    /// Lets a reader skip this field.
    #[must_use]
    pub const fn removed(self) -> Self {
        Self { is_removed: true, ..self }
    }

    /// Gives an option, or the changes of its content, the codeword for `None`.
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

    /// Adds the table for a number's last change, except in the small build.
    #[must_use]
    pub const fn with_change_table(self, _table: &'static ChangeTable<'static>) -> Self {
        Self {
            #[cfg(not(rlpc_small))]
            change_table: Some(_table),
            ..self
        }
    }

    /// That table, if the node has one and is of this `kind`.
    #[inline(always)]
    pub(crate) fn change_table(&self, _kind: Kind) -> Option<&'static ChangeTable<'static>> {
        #[cfg(not(rlpc_small))]
        return self.change_table.filter(|_| self.kind == _kind);
        #[cfg(rlpc_small)]
        None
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
    /// a search.
    #[inline(always)]
    pub(crate) fn quick_key(&self, key: u64) -> Option<(usize, Packed)> {
        let speed = self.speed()?;
        if let Some(found) = speed.direct_key(key) {
            return Some(found);
        }
        speed.index_key(key).filter(|(_, packed)| packed.bit_len() > 0)
    }

    /// The integer of the float of this `kind` that has these `bits`, if it has one.
    #[inline(always)]
    pub(crate) fn integer_of_float(&self, kind: Kind, bits: u64) -> Option<u64> {
        match self.decimals {
            Some(decimals) => decimals.integer_of(kind, bits),
            None => Some(kind.key_of_float(bits)),
        }
    }

    /// `key` as the node code takes it, unless it does not fit the node's unit.
    #[inline(always)]
    pub(crate) fn in_units(&self, key: u64) -> Option<u64> {
        self.unit.map_or(Some(key), |unit| unit.divide(key))
    }

    /// The child that has `number`. An untrained node has no children, and returns itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn child(&'static self, number: usize) -> &'static Self {
        self.children.get(number).unwrap_or(self)
    }

    /// An enum's known variants: those that have a codeword, in the order of their slots, and then
    /// any that follow the escape.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn variants(&self) -> &'static [Self] {
        self.children.split_last().map_or(&[], |(_, known)| known)
    }

    /// The known variant that has `index`, which the enum's code took in `slot` or else by the escape.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn variant(&self, index: u32, slot: Option<usize>) -> Option<&'static Self> {
        match slot {
            Some(slot) => self.variants().get(slot),
            None => self.variants().iter().find(|node| node.escaped_index == Some(index)),
        }
    }

    /// Whether the enum's code has a codeword for the variant at `index`.
    #[cold]
    pub(crate) fn has_codeword_for(&self, index: u32) -> bool {
        let Some(code) = self.code() else { return false };
        let index = u64::from(index);
        let nearest = search(&code, |arm| arm.first <= index).and_then(|slot| record(&code, slot));
        nearest.is_some_and(|arm| arm.first == index)
    }

    /// The untrained node that an enum's other variants share.
    #[inline]
    pub(crate) fn unknown_variant(&'static self) -> &'static Self {
        self.children.last().unwrap_or(self)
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
