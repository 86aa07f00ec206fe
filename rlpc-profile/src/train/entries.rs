//! Turns what training has seen into the entries of a profile.

use std::cmp::Reverse;

use rlpc_tables::message::{KeyUnit, Kind, MAX_ARMS};

use super::fit::ranges::ChosenRanges;
use super::fit::steps::Steps;
use super::histogram::Bin;
use super::observed::{ObservedNode, ObservedTree};
use crate::file::json::JsonEntry;
use crate::file::{spell_range, step};

/// An entry for each node, in preorder. A tree that has seen nothing has none.
pub(super) fn of(tree: &ObservedTree) -> Vec<JsonEntry> {
    let mut entries = Vec::new();
    if tree.nodes[0].kind != Kind::Untrained {
        add(tree, &tree.nodes[0], &mut entries);
    }
    entries
}

fn add(tree: &ObservedTree, node: &ObservedNode, entries: &mut Vec<JsonEntry>) {
    if node.is_mixed || node.kind == Kind::Untrained {
        return entries.push(bare(node.path.clone(), Kind::Untrained));
    }
    let mut children = Vec::from_iter(node.children.iter().map(|&child| &tree.nodes[child]));
    let mut entry =
        JsonEntry { count: Some(node.values.count), ..bare(node.path.clone(), node.kind) };
    match node.kind {
        Kind::Unit | Kind::Bool => {}
        Kind::Link => (entry.link, entry.count) = (children.pop().map(|to| to.path.clone()), None),
        Kind::Option => entry.none = Some(node.values.without_key),
        Kind::Tuple | Kind::Array => entry.len = Some(node.len as u16),
        Kind::Struct => {
            entry.fields = Some(children.iter().map(|child| child.name.to_owned()).collect())
        }
        Kind::Enum => add_variants(node, &mut children, &mut entry),
        Kind::Str | Kind::Bytes => return add_text(node, entry, entries),
        kind if kind.is_number() => return add_number(node, entry, entries),
        kind => add_code(node, Steps::choose(kind, &node.values.keys), 0, &mut entry),
    }
    entries.push(entry);
    for child in &children {
        add(tree, child, entries);
    }
    // An option that was always `None`, or a collection that was always empty, has seen no child.
    let needed = match node.kind {
        Kind::Option | Kind::Seq => 1,
        Kind::Map => 2,
        _ => 0,
    };
    for number in children.len()..needed {
        entries.push(bare(child_path(node, number), Kind::Untrained));
    }
}

fn bare(path: String, kind: Kind) -> JsonEntry {
    JsonEntry { path: Some(path), kind: Some(kind.name().to_owned()), ..JsonEntry::default() }
}

fn child_path(node: &ObservedNode, number: usize) -> String {
    format!("{}{}", node.path, step(node.kind, number, ""))
}

/// Adds the number's `entry`, and one for each of its differences.
fn add_number(node: &ObservedNode, mut entry: JsonEntry, entries: &mut Vec<JsonEntry>) {
    let keys = &node.values.keys;
    let steps = Steps::choose(node.kind, keys);
    entry.decimals = steps.decimals.map(|decimals| decimals.0);
    entry.differences = (steps.differences > 0).then_some(steps.differences as u8);
    add_code(node, steps, 0, &mut entry);
    entries.push(entry);
    for number in 0..steps.differences {
        let mut change = JsonEntry {
            count: Some(keys.following_in_series[number]),
            alone: Some(keys.following_in_message[number]),
            ..bare(child_path(node, number), node.kind.signed())
        };
        add_code(node, steps, number + 1, &mut change);
        entries.push(change);
    }
}

/// Adds the code for the node's values when they are differenced `level` times.
fn add_code(node: &ObservedNode, steps: Steps, level: usize, entry: &mut JsonEntry) {
    let data = steps.data(&node.values.keys, level);
    let mut code = data.fit(node.values.keys.sample.seen());
    code.ranges.other += node.values.without_key;
    add_ranges(data.kind, code.unit, &code.ranges, entry);
    entry.bits = code.bits.map(rounded);
}

fn add_ranges(kind: Kind, unit: Option<KeyUnit>, choice: &ChosenRanges, entry: &mut JsonEntry) {
    let key_of = |quotient: u64| unit.and_then(|unit| unit.multiply(quotient)).unwrap_or(quotient);
    let pair = |bin: &Bin| (spell_range(kind, key_of(bin.first), key_of(bin.last)), bin.count);
    entry.unit = unit.map(|unit| unit.size);
    entry.ranges = Some(choice.ranges.iter().map(pair).collect());
    entry.spare = choice.spare.as_ref().map(pair);
    entry.other = Some(choice.other);
}

/// Gives codewords to the commonest variants, and puts those first among the `children`.
fn add_variants(node: &ObservedNode, children: &mut [&ObservedNode], entry: &mut JsonEntry) {
    let bins = node.values.variants.bins(usize::MAX);
    let count_of = |child: &ObservedNode| {
        let bin = bins.get(bins.partition_point(|bin| bin.last < child.number as u64));
        bin.filter(|bin| bin.first <= child.number as u64).map_or(0, |bin| bin.count)
    };
    children.sort_by_key(|child| Reverse(count_of(child)));
    let (coded, escaped) = children.split_at_mut(children.len().min(MAX_ARMS));
    coded.sort_by_key(|child| child.number);
    escaped.sort_by_key(|child| child.number);
    let named = |child: &&ObservedNode| (child.number as u32, child.name.to_owned());
    let counted =
        |child: &&ObservedNode| (child.number as u32, child.name.to_owned(), count_of(child));
    entry.variants = Some(coded.iter().map(counted).collect());
    entry.escaped = (!escaped.is_empty()).then(|| escaped.iter().map(named).collect());
    entry.other = Some(node.values.count.saturating_sub(coded.iter().map(|c| count_of(c)).sum()));
    let keys = &node.values.keys;
    entry.bits = Steps::choose(Kind::Enum, keys).data(keys, 0).measure_lone_keys().map(rounded);
}

fn add_text(node: &ObservedNode, mut entry: JsonEntry, entries: &mut Vec<JsonEntry>) {
    let (texts, is_string) = (&node.values.texts, node.kind == Kind::Str);
    let choice = texts.choose();
    entry.strings = is_string.then_some(choice.strings);
    (entry.spelled, entry.other) = (Some(choice.spelled), Some(0));
    entry.bits = texts.measure(node.kind).map(rounded);
    entry.time = (is_string && texts.look_like_times()).then_some(true);
    entries.push(entry);
    for (number, (kind, ranges)) in
        [(Kind::U64, choice.lengths), (Kind::U8, choice.bytes)].iter().enumerate()
    {
        let mut entry =
            JsonEntry { count: Some(ranges.total()), ..bare(child_path(node, number), *kind) };
        add_ranges(*kind, None, ranges, &mut entry);
        entries.push(entry);
    }
}

/// `bits` to two decimals.
fn rounded(bits: f64) -> f64 {
    libm::round(100.0 * bits) / 100.0
}
