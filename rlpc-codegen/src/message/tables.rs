//! Lays a message code out as the runtime's tables, which `rlpc_tables::message` describes.

use std::ops::RangeInclusive;

use rlpc_profile::file::ProfileArm;
use rlpc_tables::message::{
    ChangeTable, CodeTableParts, Entry, KeyUnit, Kind, Packed, Record, SpeedTables, text_key,
};

use super::design::{DesignedNode, NodeSymbol, Role};

/// The most places in the index from keys to ranges, for each range.
const INDEX_PLACES_PER_RANGE: usize = 16;

/// The most keys in a direct table.
const MAX_DIRECT_KEYS: u64 = 512;

/// The arguments of `SpeedTables::new` and `with_direct`.
#[derive(Default)]
pub(crate) struct SpeedParts {
    pub(crate) entries: Vec<u8>,
    pub(crate) index: Vec<u8>,
    pub(crate) base: u64,
    pub(crate) shift: u32,
    pub(crate) decode: Vec<u8>,
    pub(crate) direct: Option<(u64, Vec<u8>)>,
}

/// The arguments of `ChangeTable::new`.
pub(crate) struct ChangeParts {
    pub(crate) entries: Vec<u8>,
    pub(crate) origin: u64,
    pub(crate) unit: u64,
}

impl DesignedNode {
    /// The table that decodes this node, which is a number's last change.
    pub(crate) fn change_table(&self) -> ChangeParts {
        let kind = self.profile.kind;
        let unit = self.profile.unit.unwrap_or(KeyUnit { size: 1, remainder: 0 });
        // Changes are small, so count from the quotient that is nearest to no change.
        let origin = kind.key_of_signed(0) / unit.size;
        let entry = |symbol: &NodeSymbol| {
            let Entry { first, packed, .. } = range_entry(kind, symbol, None);
            let widest = first.checked_add(1_u64.checked_shl(symbol.arm.field_bits())? - 1)?;
            // The decoder makes no check, so it is not given a field that could pass the greatest key.
            unit.multiply(widest).filter(|&key| key <= kind.max_key())?;
            let bias = i128::from(first) - i128::from(origin) - i128::from(packed.bits());
            ChangeTable::entry(bias, packed.bit_len() as u8)
        };
        let entries =
            by_prefix(self, ChangeTable::INDEX_BITS, |_, symbol| entry(symbol).unwrap_or_default());
        ChangeParts { entries, origin: origin * unit.size + unit.remainder, unit: unit.size }
    }

    /// The node's `CodeTable` and its tables for speed, if it has a code and if those are `wanted`.
    /// Its frequent strings are added to `text`.
    pub(crate) fn tables(
        &self,
        wanted: bool,
        text: &mut String,
    ) -> (Option<Vec<u8>>, Option<SpeedParts>) {
        let Some(codewords) = &self.codewords else { return (None, None) };
        let records = &records(self, text);
        let (arms, levels) = (self.profile.arms.len(), &codewords.levels);
        let (ranks, slots) = (&codewords.ranks, &codewords.indices);
        let mut code = Vec::new();
        CodeTableParts { records, arms, levels, ranks, slots }.write(&mut code);
        (Some(code), (wanted && !records.is_empty()).then(|| speed(self, records)))
    }
}

/// A record for each arm and the spare. Frequent strings are added to `text`.
fn records(node: &DesignedNode, text: &mut String) -> Vec<Record> {
    let record = |arm: &ProfileArm| {
        if !node.profile.kind.is_text() {
            return Record { first: arm.first, size: arm.field_bits() as u8 };
        }
        text.push_str(&arm.text);
        Record { first: (text.len() - arm.text.len()) as u64, size: arm.text.len() as u8 }
    };
    node.profile.arms.iter().chain(&node.profile.spare).map(record).collect()
}

fn speed(node: &DesignedNode, records: &[Record]) -> SpeedParts {
    let arms = &node.profile.arms;
    let (entries, index);
    if node.profile.kind.is_text() {
        entries = string_entries(node, records);
        index = string_index(&entries[..arms.len()]);
    } else {
        entries = range_entries(node);
        index = key_index(arms, &entries[..arms.len()]);
    }
    let decode = decode_table(node, &entries);
    let entries = Vec::from_iter(entries.into_iter().flat_map(Entry::to_bytes));
    let tables = SpeedTables::new(&entries, &index.index, index.base, index.shift, &decode);
    let direct = direct_keys(node)
        .map(|keys| (*keys.start(), keys.flat_map(|key| tables.direct_place(key)).collect()));
    SpeedParts { decode, entries, direct, ..index }
}

/// The keys for a direct table, if a few neighbours make up nine tenths of the node's values. With a
/// smaller share, the CPU would often mispredict whether a key is in the table.
fn direct_keys(node: &DesignedNode) -> Option<RangeInclusive<u64>> {
    let (kind, arms) = (node.profile.key_kind(), &node.profile.arms);
    if kind.is_text() || kind.is_float() {
        return None;
    }
    // The spare takes the values that are too rare for a range. If it is narrow, cover those too.
    let spare =
        node.profile.spare.as_ref().filter(|spare| spare.last - spare.first < MAX_DIRECT_KEYS);
    let count = |arms: &[ProfileArm]| arms.iter().map(|arm| u128::from(arm.count)).sum::<u128>();
    let runs = (0..arms.len()).map(|start| {
        let rest = &arms[start..];
        &rest[..rest.partition_point(|arm| arm.last - rest[0].first < MAX_DIRECT_KEYS)]
    });
    let best = runs.max_by_key(|run| count(run))?;
    let in_spare = |spare: &ProfileArm| {
        let start = arms.partition_point(|arm| arm.first < spare.first);
        &arms[start..][..arms[start..].partition_point(|arm| arm.last <= spare.last)]
    };
    let is_most = |run: &[ProfileArm]| 10 * count(run) >= 9 * count(arms);
    match spare.filter(|spare| is_most(in_spare(spare))) {
        Some(spare) => Some(spare.first..=spare.last),
        None => is_most(best).then_some(best.first()?.first..=best.last()?.last),
    }
}

/// An entry that codes nothing, and ends any search.
fn end_entry() -> Entry {
    Entry { first: u64::MAX, last: u64::MAX, packed: Packed::default(), in_gap: Packed::default() }
}

fn string_entries(node: &DesignedNode, records: &[Record]) -> Vec<Entry> {
    let entry = |(symbol, record): (&NodeSymbol, &Record)| Entry {
        first: text_key(symbol.arm.text.as_bytes()),
        last: record.first << 8 | u64::from(record.size),
        packed: Packed::new(symbol.codeword, symbol.length),
        ..end_entry()
    };
    let mut entries = Vec::from_iter(node.symbols.iter().zip(records).map(entry));
    entries.insert(node.profile.arms.len(), end_entry());
    entries
}

fn range_entries(node: &DesignedNode) -> Vec<Entry> {
    let (kind, arms) = (node.profile.key_kind(), &node.profile.arms);
    let entry = |(slot, symbol)| range_entry(kind, symbol, arms.get(slot + 1));
    let mut entries = Vec::from_iter(node.symbols[..arms.len()].iter().enumerate().map(entry));
    entries.push(end_entry());
    let Some(spare) = node.symbol(Role::Spare) else {
        entries.push(end_entry());
        return entries;
    };

    let spare = range_entry(kind, spare, None);
    let mut gap_start = 0;
    for (number, entry) in entries.iter_mut().enumerate() {
        if number == arms.len() {
            // Its gap is the part of the spare that lies after the last arm.
            entry.first = spare.last.saturating_add(1);
        }
        if spare.first <= gap_start && entry.first.saturating_sub(1) <= spare.last {
            entry.in_gap = spare.packed.plus(entry.first.wrapping_sub(spare.first));
        }
        gap_start = entry.last.saturating_add(1);
    }
    entries.push(spare);
    entries
}

/// A range also takes the keys after its last that its field can hold, up to the `next` range.
fn range_entry(kind: Kind, symbol: &NodeSymbol, next: Option<&ProfileArm>) -> Entry {
    let (first, field_bits) = (symbol.arm.first, symbol.arm.field_bits());
    let widest = first.checked_add(u64::MAX.unbounded_shr(64 - field_bits));
    let last = widest.unwrap_or(u64::MAX).min(next.map_or(kind.max_key(), |next| next.first - 1));
    let len = u32::from(symbol.length) + field_bits;
    // The fast decoder makes no check, so it is not given a field that could pass the greatest key.
    let is_usable = len <= Packed::MAX_LEN && widest.is_some_and(|widest| widest <= kind.max_key());
    let packed = is_usable.then(|| Packed::new(symbol.codeword << field_bits, len as u8));
    Entry { first, last, packed: packed.unwrap_or_default(), ..end_entry() }
}

fn decode_table(node: &DesignedNode, entries: &[Entry]) -> Vec<u8> {
    let longest = node.symbols.iter().map(|symbol| symbol.length).max().unwrap_or(1);
    by_prefix(node, longest.min(SpeedTables::MAX_DECODE_BITS), |slot, symbol| {
        let number = slot + usize::from(symbol.role == Role::Spare);
        [number as u8, entries[number].packed.bit_len() as u8]
    })
}

/// A table with a place for each value of the next `bits` bits. Where those start with the codeword of
/// an arm or the spare, it holds the `entry` for that slot and symbol. Other places hold zeros.
fn by_prefix<const N: usize>(
    node: &DesignedNode,
    bits: u8,
    entry: impl Fn(usize, &NodeSymbol) -> [u8; N],
) -> Vec<u8> {
    let mut table = vec![[0; N]; 1 << bits];
    for (slot, symbol) in node.symbols.iter().enumerate() {
        if matches!(symbol.role, Role::Arm | Role::Spare)
            && let Some(spare_bits) = bits.checked_sub(symbol.length)
        {
            let start = (symbol.codeword as usize) << spare_bits;
            table[start..][..1 << spare_bits].fill(entry(slot, symbol));
        }
    }
    table.into_flattened()
}

fn string_index(entries: &[Entry]) -> SpeedParts {
    let mut index = vec![SpeedTables::VACANT; (8 * entries.len()).next_power_of_two()];
    for (number, entry) in entries.iter().enumerate() {
        let mut places = SpeedTables::probe(entry.first, index.len());
        let place = places.find(|&place| index[place] == SpeedTables::VACANT);
        index[place.expect("the index has more places than strings")] = number as u8;
    }
    SpeedParts { index, ..SpeedParts::default() }
}

/// The index that finds the most values without a binary search.
///
/// An index cuts a span of keys into places of equal width, and finds only the first two ranges in
/// each place. A few outlying ranges can make the places much too wide for the rest, so this tries
/// spans that leave some out at each end.
fn key_index(arms: &[ProfileArm], entries: &[Entry]) -> SpeedParts {
    let most_places = (INDEX_PLACES_PER_RANGE * arms.len()).next_power_of_two().max(256) as u64;
    let left_out = [0, 1, 4, 16].into_iter().flat_map(|low| [0, 1, 4].map(|high| (low, high)));
    let spans = left_out.filter_map(|(low, high): (usize, usize)| {
        let inner = entries.get(low..entries.len().checked_sub(high)?)?;
        let (base, width) = (inner.first()?.first, inner.last()?.last - inner.first()?.first);
        let shift = (0..u64::BITS).find(|&shift| width >> shift < most_places)?;
        Some(KeySpan { base, shift, last_place: width >> shift })
    });
    let first_entry = |span: KeySpan, place: u64| {
        entries.partition_point(|entry| entry.last < span.base + (place << span.shift))
    };
    let misses = |&span: &KeySpan| -> u128 {
        let is_missed = |&(number, arm): &(usize, &ProfileArm)| {
            let place = arm.first.checked_sub(span.base).map(|distance| distance >> span.shift);
            let place = place.filter(|&place| place <= span.last_place);
            place.is_none_or(|place| number > first_entry(span, place) + 1)
        };
        arms.iter().enumerate().filter(is_missed).map(|(_, arm)| u128::from(arm.count)).sum()
    };
    let Some(span) = spans.min_by_key(misses) else { return SpeedParts::default() };
    let index = (0..=span.last_place).map(|place| first_entry(span, place) as u8).collect();
    SpeedParts { index, base: span.base, shift: span.shift, ..SpeedParts::default() }
}

/// The keys that an index covers.
#[derive(Clone, Copy)]
struct KeySpan {
    base: u64,
    shift: u32,
    last_place: u64,
}
